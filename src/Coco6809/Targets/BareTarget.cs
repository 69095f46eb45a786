using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Targets;

/// <summary>The CPU and 64K of RAM, with no device and no interrupt, for the routines of any board.</summary>
sealed class BareTarget : FixedTarget
{
    /// <summary>The entry returns to the 6809's reserved vector, where no program has code.</summary>
    const int ReturnAddress = Vectors.Trap;

    /// <summary>The host's limits are looked at this often.</summary>
    const long Stretch = 1 << 20;

    /// <summary>Time is counted as on a board with a clock of 1 MHz.</summary>
    const double CyclesPerSecond = 1e6;

    readonly BusState bus;

    /// <param name="sources">Tells where the program's variables are, so that the stack is put elsewhere.</param>
    public BareTarget(
        LoadImage image, FixedProgram program, SourceMap sources, CpuModel model, RunLimits limits,
            BusObserver? observer)
        : base(program, limits)
    {
        var plainBus = new PlainBus(bus = new(Map));
        Cpu = bus.Cpu = observer is null
            ? Processor.Create(model, plainBus)
            : Processor.Create(model, new ObservedBus<PlainBus>(plainBus, observer));
        foreach (var (address, bytes) in image.Blocks)
        {
            for (int i = 0; i < bytes.Length; i++)
                Map.Write(address + i, bytes.Span[i]);
        }
        int slot = StackTop(image, sources) - 2;
        Map.Pages.WriteWord(slot, ReturnAddress);
        EntryCall = new(ReturnAddress, slot);
        Cpu.Registers = new() { Pc = EntryOf(image), S = slot, Cc = ConditionCodes.IrqMask | ConditionCodes.FirqMask };
        Cpu.Activity = Activity.Running;
        bus.AllowExecution(.., allowed: true);
        foreach (int address in program.SelfJumps.Append(ReturnAddress))
            bus.Deny(address);
    }

    public override Processor Cpu { get; }

    public override MemoryMap Map { get; } = new FlatMemory();

    public override void Save(Stream stream)
    {
        Cpu.Save(new BinaryWriter(stream));
        stream.Write(Map.Ram);
    }

    public override void Load(Stream stream)
    {
        Cpu.Load(new BinaryReader(stream));
        stream.ReadExactly(Map.Ram);
        Ending = null;
    }

    public override void Dispose()
    {
    }

    protected override bool RunStretch()
    {
        long due = (Cpu.Cycles / Stretch + 1) * Stretch;
        bool goesOn = Cpu.Cycles < PauseAt && (Cpu.Run(Math.Min(due, Deadline)) || Stopped());
        if (bus.Vector != 0)
            TakeVector(bus.Vector);
        else if (Cpu.Activity is Activity.Syncing or Activity.Waiting)
            Ending ??= Crash("the CPU waits for an interrupt, and a bare CPU has none");
        CheckCycles();
        if (Cpu.Cycles >= due)
            CheckHost();
        return goesOn;
    }

    protected override List<int> Trail(int count) => bus.Trail.Between(0, bus.Trail.LastCycle, count);

    protected override RunOutcome Conclude(RunOutcome ending) =>
        ending with { Cycles = Cycles, Elapsed = TimeSpan.FromSeconds(Cycles / CyclesPerSecond) };

    /// <summary>With no entry given, the program's reset vector; with none of that, its first byte.</summary>
    int EntryOf(LoadImage image) => image.Entry != 0 ? image.Entry
        : Map.Pages.ReadWord(Vectors.Reset) is not 0 and var reset ? reset
        : image.Blocks.Count > 0 ? image.Blocks[0].Address : 0;

    /// <summary>The top of the largest gap between the program's bytes and variables.</summary>
    int StackTop(LoadImage image, SourceMap sources)
    {
        var variables =
            Program.Images.Take(1).SelectMany(sources.Sections).Where(each => each.Space == AddressSpace.Data)
            .SelectMany(section => section.Lines.Select(line => (Start: section.Address + line.Offset, line.Length)));
        var (top, room, end) = (MemoryMap.IoPage, -1, 0);
        foreach (var (start, length) in image.Blocks.Select(block => (Start: block.Address, block.Bytes.Length))
            .Concat(variables).Append((Start: MemoryMap.IoPage, Length: 0x10000)).OrderBy(part => part.Start))
        {
            if (start - end > room)
                (top, room) = (start, start - end);
            end = Math.Max(end, start + length);
        }
        return Math.Max(top, 2);
    }

    /// <summary>The CPU has stopped before its deadline. True if it can go on at once.</summary>
    bool Stopped()
    {
        if (CpuFaults.LockUp(Cpu, Map) is { } fault)
            Ending = Crash(fault);
        else if (bus.IsExecutable(Cpu.Pc))
            return false;
        else if (Cpu.Pc == ReturnAddress || FixedProgram.IsSelfJump(Map, Cpu.Pc))
            Ending = Finished;
        else
            bus.AllowExecution(Cpu.Pc..(Cpu.Pc + 1), allowed: true);
        return true;
    }

    /// <summary>The CPU has gone through the program's own vector, if it has one.</summary>
    void TakeVector(int vector)
    {
        bus.Vector = 0;
        if (Cpu.Pc != 0 && vector != Vectors.Reset)
            return;
        Ending ??= Crash(
            vector is Vectors.Swi or Vectors.Swi2 or Vectors.Swi3
                ? $"a software interrupt has no handler: its vector, at ${vector:X4}, holds 0"
                : CpuFaults.OfVector(Cpu, vector),
            registers: InterruptFrame.Pull(Cpu, Map));
    }

    sealed class FlatMemory : MemoryMap
    {
        public FlatMemory() : base(0x10000, banks: 0) => MapAll();

        protected override void MapAll() => MapRam(0, RamSize, 0);
    }
}
