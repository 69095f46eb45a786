using Coco6809.Cpu;
using Coco6809.Symbols;

namespace Coco6809.Targets;

/// <param name="Name">The device, and the file where that is known.</param>
readonly record struct PathInfo(int Number, string Name, int Mode);

enum ProcessState
{
    Active,
    Sleeping,
    Waiting,
    Dead,
}

/// <param name="Modules">Those that it has linked, its own first.</param>
/// <param name="MappedBlocks">Ranges of addresses at which it has mapped memory that is not its own.</param>
/// <param name="Registers">As it will have them when it next runs.</param>
sealed record ProcessInfo(
    int Id,
    int ParentId,
    ProcessState State,
    int Priority,
    int DataStart,
    int DataEnd,
    IReadOnlyList<MappedImage> Modules,
    IReadOnlyList<Range> MappedBlocks,
    IReadOnlyList<PathInfo> Paths,
    Registers Registers)
{
    /// <summary>
    /// The block of RAM in each 8K of its addresses, where the system needs that to look at it later.
    /// </summary>
    public int[] Blocks { get; init; } = [];

    /// <summary>The module that it was started with, while it has that linked.</summary>
    public CodeImage? Program => Modules.Count > 0 ? Modules[0].Image : null;
}

/// <param name="Storage">The address of its driver's variables for it.</param>
sealed record DeviceInfo(string Name, string Driver, string Manager, int Port, int Storage, int Users);

/// <summary>The routine is called when the status register, with some bits flipped, has a bit of the mask.</summary>
sealed record PolledInterrupt(int Status, int Flip, int Mask, CodePlace Routine, int Storage, int Priority);

/// <summary>One of the system's structures. A symbol that starts with the prefix is an offset in it.</summary>
sealed record Structure(
    string Title, string? Prefix, int Address, IReadOnlyList<(string Name, int Offset, int Size)> Fields);

/// <summary>What an observer must know of a system call.</summary>
[Flags]
enum CallTraits
{
    None = 0,

    /// <summary>The caller's program is over.</summary>
    NeverReturns = 1,

    /// <summary>Other images may be in memory afterwards.</summary>
    LoadsCode = 2,

    /// <summary>The system has entered an image that it had read, which can be located from its next call on.</summary>
    EntersImage = 4,

    /// <summary>X is the routine that is to be entered for each signal.</summary>
    SetsSignalHandler = 8,

    /// <summary>A process starts, or starts again with another program.</summary>
    StartsProgram = 16,
}

/// <summary>
/// The operating system of a target that has one, for observers that must not know which it is. A process's thread
/// has the process's number.
/// </summary>
interface IOsView
{
    /// <summary>The bytes of a system call's instruction, with its code.</summary>
    const int CallLength = 3;

    IEnumerable<string> CallNames { get; }

    IReadOnlyList<ProcessInfo> Processes();

    /// <summary>A byte as that process would read it.</summary>
    int Peek(ProcessInfo process, int address);

    /// <summary>Empty for a system that has no drivers.</summary>
    IReadOnlyList<DeviceInfo> Devices();

    IReadOnlyList<PolledInterrupt> Interrupts();

    /// <summary>Those that the running system code is working on.</summary>
    /// <remarks>The registers are as they were when the code's module was entered.</remarks>
    IEnumerable<Structure> Structures(int entryU, int entryY);

    /// <summary>Whether the running process is about to run its program's first instruction, at that address.</summary>
    bool IsStarting(int address);

    /// <summary>The code of the system call that the instruction at that address makes, if it makes one.</summary>
    int? CallAt(int address);

    CallTraits TraitsOf(int call);

    /// <summary>The cycles of a call that are charged when its caller next runs, with no instruction to show.</summary>
    int WakingCycles { get; }

    string CallName(int call);

    /// <summary>In any letter case.</summary>
    int? FindCall(string name);

    /// <summary>The call that the running process is about to make, with its arguments.</summary>
    string DescribeRequest(int call);

    /// <summary>What the call that has just returned gave the running process.</summary>
    string DescribeResult(int call);

    string ErrorText(int error);

    /// <summary>Whether an image could have that name.</summary>
    bool IsLegalName(string name);
}
