using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Cartridges;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.DriveWire;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Media;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>A whole Color Computer: devices wired to a board. It is for one thread at a time.</summary>
sealed class Computer
{
    readonly SavedState state;
    Action<long, float>? speaker;
    bool stopRequested;
    int? trappedGap;

    Computer(MachineSpec spec)
    {
        bool isCoco3 = spec.Model == MachineModel.Coco3;
        int ram = spec.RamKilobytes << 10;
        Spec = spec;
        Board = new(spec.Cpu, isCoco3 ? new GimeMemoryMap(ram, spec.Banks) : new SamMemoryMap(ram, spec.Banks));
        Memory.Rom.Fill(0xFF);
        (spec.Rom ?? Firmware.For(spec.Model)).CopyTo(Memory.Rom);
        var cartridge = spec.Cartridge ?? (spec.Rom is null ? Firmware.DiskRom(spec.Model) : []);

        Raster = Board.Add(new Raster(Board));
        Pias = Board.Add(new Pias(Board, spec));
        Input = Board.Add(new InputPorts(Board, Raster, hasSecondButtons: isCoco3));
        Slot = Board.Add(new CartridgeSlot(Board, cartridge));
        HardDisk = Board.Add(new VirtualHardDisk(Board));
        Cassette = Board.Add(new CassetteDeck(Board));
        DriveWire = Board.Add(new DriveWirePorts(Board));
        Chipset = Board.Add<Chipset>(isCoco3
            ? new GimeChipset(Board, Raster, Input, Slot)
            : new SamChipset(Board, Raster, hasT1: spec.Model == MachineModel.Coco2B));

        Board.Trapping += StopAtGap;
        state = new(this);
    }

    public MachineSpec Spec { get; }

    public Motherboard Board { get; }

    public Raster Raster { get; }

    public Pias Pias { get; }

    public InputPorts Input { get; }

    public CartridgeSlot Slot { get; }

    public VirtualHardDisk HardDisk { get; }

    public CassetteDeck Cassette { get; }

    public DriveWirePorts DriveWire { get; }

    public Chipset Chipset { get; }

    /// <summary>The CPU. <see cref="Observe"/> and <see cref="Rewire"/> replace it, so do not keep it.</summary>
    public Processor Cpu => Board.Cpu;

    /// <summary>The physical memory, and the translation of the CPU's addresses to it.</summary>
    public MemoryMap Memory => Board.Memory;

    public ComputerBus Bus => new(Board);

    public Keyboard Keyboard => Input.Keyboard;

    public Joystick RightJoystick => Input.Right;

    public Joystick LeftJoystick => Input.Left;

    /// <summary>The four drives. A disk may be changed between runs.</summary>
    public IReadOnlyList<FloppyDrive> Drives => Slot.Controller.Drives;

    /// <summary>The virtual hard disks, which may be changed between runs.</summary>
    public MountedDisk?[] HardDisks => HardDisk.Disks;

    /// <summary>Every drive, by the name that messages and saved states give it.</summary>
    public IEnumerable<(string Drive, MountedDisk? Disk)> Disks =>
    [
        .. Drives.Select((drive, number) => ($"drive {number}", drive.Disk)),
        .. HardDisks.Select((disk, number) => ($"hard drive {number}", disk)),
        .. (DriveWire.Server?.Disks ?? []).Select((disk, number) => ($"DriveWire drive {number}", disk)),
    ];

    public DisplayKind Display
    {
        get => Raster.Chip.Display;
        set => Raster.Chip.Display = value;
    }

    /// <summary><see cref="Ticks"/> since the power came on.</summary>
    public long Time => Board.Time;

    /// <summary>A machine that has just been switched on.</summary>
    /// <exception cref="MachineException">There is no such machine.</exception>
    public static Computer Create(MachineSpec spec)
    {
        spec.Validate();
        var computer = new Computer(spec);
        computer.Reset();
        return computer;
    }

    /// <summary>Presses the reset button. RAM keeps its contents.</summary>
    public void Reset() => Board.Reset();

    /// <summary>Puts something with no saved state at addresses in the I/O page, or with null takes it away.</summary>
    public void Attach(IoDevice? device, int first, int last) => Board.Map(device, first, last);

    /// <summary>What the CPU would read, in the I/O page too, with no side effect.</summary>
    public int Peek(int address) => Board.Peek(address);

    /// <summary>Writes to RAM as the CPU sees it. ROM and the I/O page are left alone.</summary>
    public void Poke(int address, int value) => Memory.Write(address, value);

    /// <summary>A read cycle, with its side effects.</summary>
    public int Read(int address, long cycle) => Board.Read(address, cycle);

    public void Write(int address, int value, long cycle) => Board.Write(address, value, cycle);

    /// <summary>
    /// Runs to the first instruction boundary at or after a time or a cycle, whichever is sooner. How a stretch is cut
    /// into runs makes no difference to the guest. Returns false if it stopped early: the bus refused an instruction,
    /// <see cref="Stop"/> was called, or the CPU has just locked up, as it does at a <see cref="StrayCall"/>.
    /// </summary>
    public bool RunUntil(long time = Ticks.Never, long cycle = long.MaxValue)
    {
        stopRequested = false;
        Board.Settle();
        while (!stopRequested && Time < time && Cpu.Cycles < cycle)
        {
            long pause = Math.Min(time, Board.NextEvent);
            if (Raster.IsDrawing)
                pause = Math.Min(pause, Ticks.NextInLine(Time, 0));
            if (!Cpu.Run(Math.Min(cycle, Board.Clock.Deadline(Cpu.Cycles, pause))))
                stopRequested = true;
            if (trappedGap is { } gap)
                StrayCall.UndoTrap(this, gap);
            trappedGap = null;
            long now = Time;
            Board.RingAlarms(now);
            if (Raster.IsDrawing)
                Raster.DrawTo(now - now % Ticks.PerLine);
        }
        Board.Mixer.Flush(Time);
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
        Board.Cpu = Processor.Create(Spec.Cpu, bus);
        Cpu.Load(new BinaryReader(state));
    }

    /// <summary>
    /// Calls <paramref name="present"/> after each frame. The frame is reused. Null stops the drawing.
    /// </summary>
    public void Watch(Action<Frame>? present) => Raster.Watch(present);

    /// <summary>Gives the sound's level, from 0 to 1, now and at the time of each change. Null stops that.</summary>
    public void Listen(Action<long, float>? levelChanged)
    {
        // With no listener first, so that the sources begin again at the present time.
        Board.Mixer.Listen(null);
        Board.Settle();
        Board.Mixer.Listen(speaker = levelChanged);
        Board.Settle();
    }

    /// <summary>The text screen, a line for each row, without trailing spaces; empty in a graphics mode.</summary>
    public string ScreenText() => Raster.Chip.Text();

    /// <summary>
    /// Writes the whole state, between runs, with the keys that are down and the text still to be typed. Machines that
    /// the guest cannot tell apart write the same bytes.
    /// </summary>
    public void Save(Stream stream) => state.Save(stream);

    /// <summary>
    /// Takes on a saved state. The machine must be built alike and hold the same images, except that a drive which was
    /// empty may hold anything and keeps it.
    /// </summary>
    /// <exception cref="MachineException">
    /// The state is damaged or is another machine's; nothing has changed.
    /// </exception>
    public void Load(Stream stream)
    {
        state.Load(stream);
        if (speaker is not null)
            Listen(speaker);
    }

    void StopAtGap()
    {
        if (!StrayCall.IsGap(this, Cpu.Pc))
            return;
        trappedGap = Cpu.Pc;
        Stop();
    }
}
