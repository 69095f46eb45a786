using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Targets;

/// <summary>A byte of the RAM, or of the ROMs that follow it, whichever CPU address reaches it.</summary>
readonly record struct PhysicalAddress(int Value);

/// <summary>An image that is in memory, whether or not the CPU sees it now.</summary>
/// <param name="PhysicalAddress">Of its offset 0. A fixed image has only its place within a block, which is 0.</param>
readonly record struct LoadedImage(CodeImage Image, int PhysicalAddress, int LinkCount);

/// <summary>The call by which a program was entered, where it may end by returning.</summary>
/// <param name="Slot">Where on the stack the return address is.</param>
readonly record struct EntryCall(int ReturnAddress, int Slot);

/// <summary>
/// Something that runs a program: a CPU, its memory and the code in it. It is made with an optional
/// <see cref="BusObserver"/>. Looking at it never changes it.
/// </summary>
abstract class Target : IDisposable
{
    /// <summary>
    /// An operating system's own code runs as this thread plus the number of the process that it is serving, if any.
    /// </summary>
    public const int SystemThread = 256;

    /// <summary>How many of the last instructions a <see cref="StopPoint"/> shows.</summary>
    protected const int TrailLength = 8;

    const long FrameTicks = Ticks.PerSecond / 60;

    RunOutcome? final;

    public abstract Processor Cpu { get; }

    /// <summary>Memory as the CPU sees it now, but for the I/O page.</summary>
    public abstract MemoryMap Map { get; }

    /// <summary>The whole computer, if there is one. It can still be looked at when the run has ended.</summary>
    public virtual Computer? Machine => null;

    public virtual IOsView? Os => null;

    /// <summary>Whose code is running: a process's number, a system thread, or 0 with no operating system.</summary>
    public int Thread
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => KnownThread >= 0 ? KnownThread : FindThread();
    }

    /// <summary>The thread that the program was started as.</summary>
    public virtual int MainThread => 0;

    /// <summary>Whether an operating system's own code is running.</summary>
    public bool IsInSystem => Thread >= SystemThread;

    /// <summary>The CPU's count of cycles when the program started.</summary>
    public long FirstCycle { get; protected set; }

    /// <summary>
    /// The run began when the machine was switched on, so the system itself is what the user looks at.
    /// </summary>
    public virtual bool IsFromReset => false;

    public EntryCall? EntryCall { get; protected set; }

    /// <summary>For a target with a <see cref="Machine"/>: what ends the run, besides the program.</summary>
    public MachineGoal? Goal { get; set; }

    /// <summary>The CPU's count of cycles from which <see cref="Run"/> stops between two instructions.</summary>
    public long PauseAt { get; set; } = long.MaxValue;

    /// <summary>Bytes of the host's memory that are kept, besides saved states, for playing the past back.</summary>
    public virtual long JournalWeight => 0;

    /// <summary>How the run ended; null until it has, and after going back into it.</summary>
    public RunOutcome? Outcome => Ending is null ? null : final;

    /// <summary>Where the running code's variables count from.</summary>
    public virtual int DataStart => 0;

    /// <summary>The running thread if the target keeps track of it, which spares a call at each instruction.</summary>
    protected int KnownThread { get; set; }

    /// <summary>Set to end the run. The first ending stands.</summary>
    protected RunOutcome? Ending { get; set; }

    /// <summary>What the CPU would read, with no side effect on any device.</summary>
    public int Peek(int address) => Machine is { } machine ? machine.Peek(address & 0xFFFF) : Map.Read(address);

    /// <summary>Writes as the CPU would, so that a device's register can be set too.</summary>
    public void Poke(int address, int value)
    {
        if (Machine is { } machine && (address & 0xFFFF) >= MemoryMap.IoPage)
            machine.Write(address & 0xFFFF, value, Cpu.Cycles);
        else
            Map.Write(address, value);
    }

    public PhysicalAddress Translate(int address) => new(Map.Translate(address));

    public abstract IReadOnlyList<LoadedImage> Images();

    /// <summary>The images that the running code can see.</summary>
    public abstract IEnumerable<MappedImage> Mapped();

    /// <summary>Where an address of the running code lies.</summary>
    public abstract CodePlace Locate(int address);

    /// <summary>Whether several images were built for that place, so that which is there can change unseen.</summary>
    public virtual bool IsContested(CodePlace place) => false;

    /// <summary>Whether the code at that address, as the CPU sees it now, is the machine's or its system's.</summary>
    public virtual bool IsSystemCode(int address) => IsInSystem;

    /// <summary>The running code as it stands, with the instruction at that address as the one at fault.</summary>
    public abstract StopPoint StopAt(int address);

    /// <summary>Writes a state to come back to in this run. From the first call on, a journal is kept.</summary>
    public abstract void Save(Stream stream);

    /// <summary>
    /// Goes back to a saved state. Running from there repeats the past, but nothing that it did to the host.
    /// </summary>
    public abstract void Load(Stream stream);

    /// <summary>No state from before that cycle will be loaded again.</summary>
    public virtual void ForgetBefore(long cycle)
    {
    }

    /// <summary>Runs on. Null if it was paused, or the observer stopped it; it can then run again.</summary>
    /// <exception cref="Host.HostFileException">The run has ended, and a file could not be written.</exception>
    public RunOutcome? Run()
    {
        while (Advance())
        {
        }
        return Outcome;
    }

    /// <summary>Runs for a short stretch, on a machine a sixtieth of a second. False if it ended or stopped.</summary>
    public bool Advance()
    {
        bool goesOn = Ending is null && RunStretch();
        if (Ending is not null && final is null)
            WriteBack(final = Conclude(Ending));
        else if (!goesOn)
            Flush();
        return goesOn && Ending is null;
    }

    /// <summary>Ends the run from outside, as a failed check does, and fills in the outcome's counts.</summary>
    public virtual RunOutcome Abort(RunOutcome outcome)
    {
        Ending ??= outcome;
        return Run()!;
    }

    public abstract void Dispose();

    /// <summary>The host is attended to at each sixtieth of a second, however the run is cut up.</summary>
    protected static long FrameEnd(Computer computer) => (computer.Time / FrameTicks + 1) * FrameTicks;

    protected virtual int FindThread() => 0;

    /// <summary>False if it was paused, or the observer stopped it before an instruction.</summary>
    protected abstract bool RunStretch();

    /// <summary>Hands the host what the program has printed so far.</summary>
    protected virtual void Flush()
    {
    }

    /// <summary>Closes the program's streams, and gives the outcome with its counts.</summary>
    protected abstract RunOutcome Conclude(RunOutcome ending);

    /// <summary>Writes the files that the run has changed.</summary>
    protected virtual void WriteBack(RunOutcome outcome)
    {
    }

    protected ExecutedInstruction[] Disassemble(IEnumerable<int> addresses) =>
        [.. addresses.Select(at => new ExecutedInstruction(Locate(at), Disassembler.Decode(Peek, at, Cpu.Model).Text))];
}
