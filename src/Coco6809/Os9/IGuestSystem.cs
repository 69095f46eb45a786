using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;

namespace Coco6809.Os9;

/// <summary>A module where a process sees it.</summary>
readonly record struct MappedModule(Os9Module Module, int Address)
{
    public bool Contains(int address) => (uint)(address - Address) < Module.Bytes.Length;
}

/// <summary>An entry of the module directory.</summary>
readonly record struct ModuleInfo(Os9Module Module, int PhysicalAddress, int LinkCount);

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
/// <param name="MappedBlocks">Ranges of addresses that it got from F$MapBlk.</param>
/// <param name="Registers">As it will have them when it next runs.</param>
sealed record ProcessInfo(
    int Id,
    int ParentId,
    ProcessState State,
    int Priority,
    int DataStart,
    int DataEnd,
    IReadOnlyList<MappedModule> Modules,
    IReadOnlyList<Range> MappedBlocks,
    IReadOnlyList<PathInfo> Paths,
    Registers Registers)
{
    /// <summary>The module that it was started with, while it has that linked.</summary>
    public Os9Module? Program => Modules.Count > 0 ? Modules[0].Module : null;
}

/// <summary>
/// An OS-9 system with a program started on it: the built-in kernel, or a real one on the whole machine. It is made
/// with an optional <see cref="BusObserver"/>. Looking at it never changes it.
/// </summary>
interface IGuestSystem : IDisposable
{
    Processor Cpu { get; }

    /// <summary>Memory as the CPU sees it now.</summary>
    MemoryMap Memory { get; }

    /// <summary>The process whose own code the CPU is running; 0 in the kernel or a driver.</summary>
    int CurrentProcess { get; }

    /// <summary>The process that the program was started as; 0 until it has been.</summary>
    int MainProcess { get; }

    /// <summary>The CPU's count of cycles when the program started.</summary>
    long FirstCycle => 0;

    IReadOnlyList<ProcessInfo> Processes();

    IReadOnlyList<ModuleInfo> Modules();

    /// <summary>Where an address of the running code lies.</summary>
    CodePlace Locate(int address);

    /// <summary>The running process as it stands, with the instruction at that address as the one at fault.</summary>
    StopPoint StopAt(int address);

    /// <summary>The CPU's count of cycles from which <see cref="Run"/> stops between two instructions.</summary>
    long PauseAt { get; set; }

    /// <summary>Bytes of the host's memory that are kept, besides saved states, for playing the past back.</summary>
    long JournalWeight { get; }

    /// <summary>Writes a state to come back to in this run. From the first call on, a journal is kept.</summary>
    void Save(Stream stream);

    /// <summary>
    /// Goes back to a saved state. Running from there repeats the past, but nothing that it did to the host.
    /// </summary>
    void Load(Stream stream);

    /// <summary>No state from before that cycle will be loaded again.</summary>
    void ForgetBefore(long cycle);

    /// <summary>
    /// Runs on. Null if it was paused, or the observer stopped it before an instruction; it can then run again.
    /// </summary>
    RunOutcome? Run();

    /// <summary>Ends the run from outside, as a failed check does, and fills in the outcome's counts.</summary>
    RunOutcome Abort(RunOutcome outcome);
}
