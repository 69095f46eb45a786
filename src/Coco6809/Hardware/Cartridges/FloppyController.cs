using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Cartridges;

/// <summary>Tandy's disk cartridge: the DSKREG latch at $FF40, a WD1773 at $FF48, and four drives.</summary>
sealed class FloppyController : Device
{
    const int MotorOn = 0x08, DoubleDensity = 0x20, SideOrDrive3 = 0x40, HaltEnable = 0x80;

    readonly Motherboard board;
    readonly Wd1773 chip;
    readonly FloppyDrive[] drives = [new(), new(), new(), new()];
    int latch;
    bool halts, interrupts;

    public FloppyController(Motherboard board)
    {
        (this.board, Alarm) = (board, board.NewAlarm(Continue));
        chip = new(Alarm);
        board.Halt.Connect(() => halts);
        board.Nmi.Connect(() => interrupts);
    }

    public override string Tag => "floppy";

    public IReadOnlyList<FloppyDrive> Drives => drives;

    public bool HasDisk => Array.Exists(drives, drive => drive.Disk is not null);

    /// <summary>The chip's next step.</summary>
    public EventQueue.Alarm Alarm { get; }

    /// <summary>The CPU is held between the bytes of a transfer.</summary>
    bool Halts => (latch & HaltEnable) != 0 && !chip.Drq;

    /// <summary>The density bit also gates the interrupt.</summary>
    bool Interrupts => chip.Intrq && (latch & DoubleDensity) != 0;

    public override void Reset(long time)
    {
        chip.Reset();
        SetLatch(0);
        UpdateLines();
    }

    public override int Peek(int address) => IsChip(address) ? chip.Peek(address & 3, board.Time) : Floating;

    public override int Read(int address, long time)
    {
        int value = IsChip(address) ? chip.Read(address & 3, time) : Floating;
        UpdateLines();
        return value;
    }

    public override void Write(int address, int value, long time)
    {
        if (IsChip(address))
            chip.Write(address & 3, value, time);
        else
            SetLatch(value);
        UpdateLines();
    }

    public override void Serialize(StateCodec state)
    {
        SetLatch(state.Value(latch, 0, 0xFF));
        chip.Serialize(state);
        foreach (var drive in drives)
            drive.Serialize(state);
        if (state.Version >= 2)
            Alarm.Serialize(state);
        (halts, interrupts) = (Halts, Interrupts);
    }

    static bool IsChip(int address) => (address & 8) != 0;

    void Continue(long time)
    {
        chip.Continue(time);
        UpdateLines();
    }

    void UpdateLines()
    {
        if (chip.Intrq)
            latch &= ~HaltEnable;
        if (halts != Halts)
        {
            halts = !halts;
            board.Halt.Update();
        }
        if (interrupts != Interrupts)
        {
            interrupts = !interrupts;
            board.Nmi.Update();
        }
    }

    void SetLatch(int value)
    {
        latch = value;
        int selected = value & 7;
        bool bit6 = (value & SideOrDrive3) != 0;
        chip.Drive = selected != 0 ? Drives[int.TrailingZeroCount(selected)] : bit6 ? Drives[3] : null;
        chip.Side = selected != 0 && bit6 ? 1 : 0;
        chip.IsDoubleDensity = (value & DoubleDensity) != 0;
        chip.MotorOn = (value & MotorOn) != 0;
    }
}
