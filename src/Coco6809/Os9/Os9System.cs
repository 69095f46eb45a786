using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9;

/// <summary>OS-9 with a program started on it: the built-in kernel, or a real one on the whole machine.</summary>
abstract class Os9System : Target, IOsView
{
    /// <summary>F$VModul, by which a real kernel enters a module that it has read.</summary>
    const SystemCall ValidateModule = (SystemCall)0x2E;

    public sealed override IOsView Os => this;

    /// <summary>The process whose own code the CPU is running; 0 in the kernel or a driver.</summary>
    public int CurrentProcess => Thread is < SystemThread and var process ? process : 0;

    /// <summary>The process that the program was started as; 0 until it has been.</summary>
    public int MainProcess { get; protected set; }

    public sealed override int MainThread => MainProcess;

    /// <summary>A process's variables count from its data area, and a driver's from U.</summary>
    public override int DataStart => Running?.DataStart ?? Cpu.U;

    public virtual int WakingCycles => 0;

    public IEnumerable<string> CallNames => Definitions.CallNames;

    ProcessInfo? Running =>
        CurrentProcess is > 0 and var id ? Processes().FirstOrDefault(each => each.Id == id) : null;

    /// <summary>The system that the settings ask for, about to run the first of one file's modules.</summary>
    /// <exception cref="Host.HostFileException">The disk does not boot.</exception>
    public static Os9System Start(
        IReadOnlyList<Os9Module> program, RunSettings settings, FileTree files, BusObserver? observer) =>
        settings.Boot is null
            ? new BuiltInKernel(program, settings, files, observer)
            : new BootedSystem(program, settings, files, observer);

    public abstract IReadOnlyList<ProcessInfo> Processes();

    public abstract int Peek(ProcessInfo process, int address);

    public virtual IReadOnlyList<DeviceInfo> Devices() => [];

    public virtual IReadOnlyList<PolledInterrupt> Interrupts() => [];

    public virtual IEnumerable<Structure> Structures(int entryU, int entryY) => [];

    public override IEnumerable<MappedImage> Mapped() => Running?.Modules ?? [];

    public bool IsStarting(int address) => Cpu.S == Cpu.X && Cpu.U == Cpu.Dp << 8
        && Running is { Modules: [var (module, start), ..] } process
        && address == start + module.Entry && Cpu.Y == process.DataEnd;

    public int? CallAt(int address) =>
        Map.Read(address) == 0x10 && Map.Read(address + 1) == 0x3F ? Map.Read(address + 2) : null;

    public virtual CallTraits TraitsOf(int call) => (SystemCall)call switch
    {
        SystemCall.Exit => CallTraits.NeverReturns,
        SystemCall.Chain => CallTraits.NeverReturns | CallTraits.LoadsCode | CallTraits.StartsProgram,
        SystemCall.Fork => CallTraits.LoadsCode | CallTraits.StartsProgram,
        SystemCall.Load or SystemCall.NMLoad => CallTraits.LoadsCode,
        SystemCall.Icpt => CallTraits.SetsSignalHandler,
        ValidateModule => CallTraits.EntersImage,
        _ => CallTraits.None,
    };

    public string CallName(int call) => Definitions.CallName(call);

    public int? FindCall(string name) => Definitions.FindCall(name);

    public string DescribeRequest(int call) => CallText.Request((SystemCall)call, Cpu.Registers, Peek);

    public string DescribeResult(int call) => CallText.Result((SystemCall)call, Cpu.Registers, Peek);

    public string ErrorText(int error) => Definitions.ErrorText(error);

    public bool IsLegalName(string name) => Names.IsLegal(name);
}
