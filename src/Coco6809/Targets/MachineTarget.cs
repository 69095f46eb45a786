using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Host;
using Coco6809.Isa;

namespace Coco6809.Targets;

/// <summary>A Disk BASIC binary or a cartridge, on the whole machine. What goes through CHROUT is its output.</summary>
sealed class MachineTarget : FixedTarget
{
    const int RomStart = 0x8000, CartridgeStart = 0xC000, PatienceSeconds = 10;

    /// <summary>BASIC's DEVNUM, which is 0 for the screen.</summary>
    const int DeviceNumber = 0x6F;

    /// <summary>
    /// With this many bytes alike, code at an address of the ROM is the ROM's, or a copy of it in RAM.
    /// </summary>
    const int RomEvidence = 6;

    readonly Computer computer;
    readonly Watch watch;
    readonly Stream output;
    readonly MemoryStream unwritten = new();

    /// <summary>What the CPU saw from <see cref="RomStart"/> up when the program started.</summary>
    readonly byte[] rom = new byte[0x10000 - RomStart];
    readonly long firstTime;

    /// <summary>The cycle of the latest character, so that a run which has gone back prints nothing twice.</summary>
    long printedAt = -1;

    /// <param name="entry">Null for a program that nothing called.</param>
    public MachineTarget(
        Computer computer, FixedProgram program, EntryCall? entry, RunLimits limits, Stream output,
            BusObserver? observer)
        : base(program, limits)
    {
        (this.computer, this.output, EntryCall, watch) = (computer, output, entry, new(this, computer));
        (FirstCycle, firstTime) = (Cpu.Cycles, computer.Time);
        for (int address = RomStart; address < 0x10000; address++)
            rom[address - RomStart] = (byte)Map.Read(address);
        watch.Trap([Firmware.Chrout, entry?.ReturnAddress ?? Firmware.Chrout, .. program.SelfJumps]);
        var bus = new WatchedBus(computer, watch);
        if (observer is null)
            computer.Rewire(bus);
        else
            computer.Rewire(new ObservedBus<WatchedBus>(bus, observer));
    }

    public override Processor Cpu => computer.Cpu;

    public override MemoryMap Map => computer.Memory;

    public override Computer Machine => computer;

    /// <summary>
    /// Runs a machine that has just been switched on until its cartridge's first instruction is next.
    /// </summary>
    /// <exception cref="MachineException">The ROM does not start it.</exception>
    public static void RunToCartridge(Computer computer)
    {
        var arrival = new Arrival(computer);
        computer.Rewire(new WatchedBus(computer, arrival));
        if (computer.RunFor(PatienceSeconds) || computer.Cpu.Activity != Activity.Running)
            throw new MachineException($"the cartridge had not been started after {PatienceSeconds} seconds");
    }

    /// <summary>The ROM, a copy of it in RAM, and the jumps and routines that BASIC keeps in RAM.</summary>
    public override bool IsSystemCode(int address) =>
        (address is >= 0x9F and < 0xAB or >= 0x100 and < 0x200 or >= 0xFEED || IsRom(address))
        && Locate(address).Image is null;

    public override void Save(Stream stream) => computer.Save(stream);

    public override void Load(Stream stream)
    {
        computer.Load(stream);
        watch.ForgetFault();
        Ending = null;
    }

    /// <summary>The machine is left able to run on by itself, as it must to draw a last picture.</summary>
    public override void Dispose()
    {
        unwritten.Dispose();
        computer.Observe(null);
    }

    protected override bool RunStretch()
    {
        long frameEnd = FrameEnd(computer);
        bool goesOn = Cpu.Cycles < PauseAt && computer.RunUntil(frameEnd, Deadline);
        watch.CheckCpu();
        if (watch.Fault is { } fault)
            Ending ??= StrayCall.Of(computer) is { } stray ? Strayed(stray) : Crash(fault, null, watch.FaultRegisters);
        if (computer.Time >= frameEnd)
            EndFrame();
        CheckCycles();
        return goesOn;
    }

    protected override void Flush()
    {
        if (unwritten.Length == 0)
            return;
        try
        {
            unwritten.WriteTo(output);
            output.Flush();
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Ending = Ending is null or { Kind: OutcomeKind.Exited } ? RunOutcome.From(failure) : Ending;
        }
        unwritten.SetLength(0);
    }

    protected override List<int> Trail(int count) => watch.Trail.Between(0, watch.Trail.LastCycle, count);

    protected override RunOutcome Conclude(RunOutcome ending)
    {
        Flush();
        return (Goal?.Judge(Ending!) ?? Ending!) with
        {
            Cycles = Cycles,
            Elapsed = TimeSpan.FromSeconds((double)(computer.Time - firstTime) / Ticks.PerSecond),
        };
    }

    bool IsRom(int address) => address >= RomStart && (Map.Translate(address) >= Map.RamSize
        || (rom.AsSpan(address - RomStart, Math.Min(RomEvidence, 0x10000 - address)) is var bytes
            && bytes.ContainsAnyExcept((byte)0)
            && bytes.SequenceEqual([.. Enumerable.Range(address, bytes.Length).Select(at => (byte)Map.Read(at))])));

    void EndFrame()
    {
        // Code that is in no image has no trap.
        Ending ??= HasStopped(Cpu.Pc) ? Finished : Goal?.Verdict;
        Flush();
        CheckHost();
    }

    bool HasStopped(int address)
    {
        const int Masks = ConditionCodes.IrqMask | ConditionCodes.FirqMask;
        return (Cpu.Cc & Masks) == Masks && Cpu.Activity == Activity.Running && FixedProgram.IsSelfJump(Map, address);
    }

    /// <summary>False if the run ends before the instruction at that address.</summary>
    bool Reach(int address, long cycle)
    {
        if (address == Firmware.Chrout && cycle > printedAt && IsSystemCode(address)
            && (computer.Spec.Rom is null || Map.Read(DeviceNumber) == 0))
        {
            printedAt = cycle;
            unwritten.WriteByte(Cpu.A == '\r' ? (byte)'\n' : (byte)Cpu.A);
        }
        // Tandy's ROM also runs the instruction that a program returns to. Ours does not.
        bool hasReturned = address == EntryCall?.ReturnAddress && IsSystemCode(address)
            && (computer.Spec.Rom is null || Cpu.S == EntryCall.Value.Slot + 2);
        if (hasReturned || HasStopped(address))
            Ending ??= Finished;
        return Ending is null;
    }

    /// <summary>The fault is put down to the program's latest instruction, which made the call.</summary>
    RunOutcome Strayed(StrayCall stray)
    {
        var trail = Trail(TrailLength);
        int caller = trail.Where(at => !IsSystemCode(at)).DefaultIfEmpty(stray.Address).Last();
        var stop = StopAt(caller, Cpu.Registers with { Pc = stray.Address });
        return new(OutcomeKind.Crashed, 0, stray.Error.Message, stray.Error.Hint, stop with
        {
            Trail = Disassemble(trail.Where(at => at != stray.Address)),
        });
    }

    sealed class Watch(MachineTarget target, Computer computer) : MachineWatch(computer)
    {
        public void Trap(IEnumerable<int> addresses)
        {
            foreach (int address in addresses)
                SetTrap(address);
        }

        public override bool Trapped(int address, long cycle) => target.Reach(address, cycle);
    }

    /// <summary>A ROM that begins with <c>DK</c> is entered after those letters.</summary>
    sealed class Arrival : MachineWatch
    {
        public Arrival(Computer computer) : base(computer) =>
            SetTrap(computer.Spec.Cartridge is [(byte)'D', (byte)'K', ..] ? CartridgeStart + 2 : CartridgeStart);

        /// <summary>A CoCo 3 starts by running code of its own at the same address.</summary>
        public override bool Trapped(int address, long cycle) =>
            !Enumerable.Range(address, RomEvidence).All(
                at => Computer.Memory.Read(at) == Computer.Memory.Rom[MemoryMap.CartridgeOffset + at - CartridgeStart]);
    }
}
