using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Cartridges;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Media;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>A whole Color Computer: what every model shares. It is for one thread at a time.</summary>
abstract partial class Computer
{
    const int CartridgeRom = 0x8000;

    readonly EventQueue events = new();
    readonly FloppyController floppyController;
    readonly VirtualHardDisk hardDisk;
    Beam? beam;
    Action<long, float>? speaker;
    bool stopRequested;
    int? trappedGap;

    protected Computer(MachineSpec spec, MemoryMap memory)
    {
        (Spec, Memory) = (spec, memory);
        Cpu = Processor.Create(spec.Cpu, Bus);
        floppyController = new(events, () => Time);
        hardDisk = new(Peek, Poke);
        Attach(hardDisk, VirtualHardDisk.First, VirtualHardDisk.Last);
        Attach(floppyController, FloppyController.First, FloppyController.Last);

        memory.Rom.Fill(0xFF);
        (spec.Rom ?? Firmware.For(spec.Model)).CopyTo(memory.Rom);
        if (spec is { Rom: null, Cartridge: null })
            Firmware.DiskRom(spec.Model).CopyTo(memory.Rom[CartridgeRom..]);
        if (spec.Cartridge is not { } cartridge)
            return;
        // A small ROM ignores the high address lines, and so repeats.
        int size = (int)uint.Max(0x800, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)cartridge.Length));
        for (int at = CartridgeRom; at < MemoryMap.RomSize; at += size)
            cartridge.CopyTo(memory.Rom[at..]);
        cartridgeStarts = !cartridge.AsSpan().StartsWith("DK"u8);
    }

    public MachineSpec Spec { get; }

    /// <summary>The CPU. <see cref="Observe"/> and <see cref="Rewire"/> replace it, so do not keep it.</summary>
    public Processor Cpu { get; private set; }

    /// <summary>The physical memory, and the translation of the CPU's addresses to it.</summary>
    public MemoryMap Memory { get; }

    public ComputerBus Bus => new(this);

    public Keyboard Keyboard { get; } = new();

    public Joystick RightJoystick { get; } = new();

    public Joystick LeftJoystick { get; } = new();

    /// <summary>The four drives. A disk may be changed between runs.</summary>
    public IReadOnlyList<FloppyDrive> Drives => floppyController.Drives;

    /// <summary>The virtual hard disks, which may be changed between runs.</summary>
    public MountedDisk?[] HardDisks => hardDisk.Disks;

    public DisplayKind Display
    {
        get => Video.Display;
        set => Video.Display = value;
    }

    /// <summary><see cref="Ticks"/> since the power came on.</summary>
    public long Time => Clock.TimeOf(Cpu.Cycles);

    protected CpuClock Clock { get; } = new();

    protected abstract VideoChip Video { get; }

    /// <summary>A machine that has just been switched on.</summary>
    /// <exception cref="MachineException">There is no such machine.</exception>
    public static Computer Create(MachineSpec spec)
    {
        spec.Validate();
        Computer computer = spec.Model == MachineModel.Coco3 ? new Coco3(spec) : new Coco2(spec);
        computer.BeginField(0);
        computer.Reset();
        return computer;
    }

    /// <summary>Presses the reset button. RAM keeps its contents.</summary>
    public void Reset()
    {
        CatchUp(Time);
        DrawTo(Time);
        Pia0.Reset();
        Pia1.Reset();
        floppyController.Reset();
        ResetChips();
        Cpu.Reset();
        UpdateDiskLines(Cpu.Cycles);
        UpdateSound(Time);
    }

    /// <summary>
    /// Runs to the first instruction boundary at or after a time or a cycle, whichever is sooner. How a stretch is cut
    /// into runs makes no difference to the guest. Returns false if it stopped early: the bus refused an instruction,
    /// <see cref="Stop"/> was called, or the CPU has just locked up.
    /// </summary>
    public bool RunUntil(long time = Ticks.Never, long cycle = long.MaxValue)
    {
        stopRequested = false;
        UpdateInterrupts(Time, Cpu.Cycles);
        while (!stopRequested && Time < time && Cpu.Cycles < cycle)
        {
            long pause = Math.Min(time, events.NextTime);
            if (beam is not null)
                pause = Math.Min(pause, Ticks.NextInLine(Time, 0));
            if (!Cpu.Run(Math.Min(cycle, Clock.Deadline(Cpu.Cycles, pause))))
                stopRequested = true;
            if (trappedGap is { } gap)
                StrayCall.UndoTrap(this, gap);
            trappedGap = null;
            long now = Time;
            DispatchEvents(now);
            beam?.DrawTo(now - now % Ticks.PerLine, fieldStart, layout);
        }
        return !stopRequested;
    }

    public bool RunFor(double seconds) => RunUntil(Time + Ticks.FromSeconds(seconds));

    /// <summary>
    /// Ends the run after the current instruction; for a device, a bus or a consumer of frames to call.
    /// </summary>
    public void Stop()
    {
        stopRequested = true;
        Cpu.StopBy(Cpu.Cycles);
    }

    /// <summary>
    /// Shows every cycle to an observer from now on; with null, to none, at no cost. Call between runs.
    /// </summary>
    public void Observe(BusObserver? observer)
    {
        if (observer is null)
            Rewire(Bus);
        else
            Rewire(new ObservedBus<ComputerBus>(Bus, observer));
    }

    /// <summary>Moves the CPU, as it stands, to a bus that wraps <see cref="Bus"/>, or back to that itself.</summary>
    public void Rewire<TBus>(TBus bus) where TBus : struct, IBus
    {
        using var state = new MemoryStream();
        Cpu.Save(new BinaryWriter(state));
        state.Position = 0;
        Cpu = Processor.Create(Spec.Cpu, bus);
        Cpu.Load(new BinaryReader(state));
    }

    /// <summary>
    /// Has each whole frame from now on drawn and handed over, always in the same object; null ends it.
    /// </summary>
    public void Watch(Action<Frame>? present) => beam = present is null ? null : new(Video, present, Time);

    /// <summary>Has the sound's level, from 0 to 1, told now and at the time of each change; null ends it.</summary>
    public void Listen(Action<long, float>? levelChanged)
    {
        (speaker, soundLevel) = (levelChanged, float.NaN);
        UpdateSound(Time);
    }

    /// <summary>The text screen, a line for each row, without trailing spaces; empty in a graphics mode.</summary>
    public string ScreenText() => Video.Text();

    /// <summary>The 6309 has met an illegal instruction.</summary>
    public void Trapping()
    {
        if (!StrayCall.IsGap(this, Cpu.Pc))
            return;
        trappedGap = Cpu.Pc;
        Stop();
    }

    protected abstract void ResetChips();

    /// <summary>Lets the beam draw what came before a change to the picture.</summary>
    protected void DrawTo(long time) => beam?.DrawTo(time, fieldStart, layout);
}
