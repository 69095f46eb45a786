using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Cartridges;

/// <summary>Tandy's disk cartridge: the DSKREG latch at $FF40, a WD1773 at $FF48, and four drives.</summary>
sealed class FloppyController(EventQueue events, Func<long> now) : IoDevice
{
    public const int First = 0xFF40, Last = 0xFF5F;

    const int MotorOn = 0x08, DoubleDensity = 0x20, SideOrDrive3 = 0x40, HaltEnable = 0x80;

    readonly Wd1773 chip = new(events);
    int latch;

    public IReadOnlyList<FloppyDrive> Drives { get; } = [new(), new(), new(), new()];

    /// <summary>The CPU is held between the bytes of a transfer.</summary>
    public bool Halt => (latch & HaltEnable) != 0 && !chip.Drq;

    /// <summary>The density bit also gates the interrupt.</summary>
    public bool Nmi => chip.Intrq && (latch & DoubleDensity) != 0;

    public void Reset()
    {
        chip.Reset();
        SetLatch(0);
    }

    public override int Peek(int address) => IsChip(address) ? chip.Peek(address & 3, now()) : Floating;

    public override int Read(int address, long time) => IsChip(address) ? chip.Read(address & 3, time) : Floating;

    public override void Write(int address, int value, long time)
    {
        if (IsChip(address))
            chip.Write(address & 3, value, time);
        else
            SetLatch(value);
        ReleaseHaltOnInterrupt();
    }

    public void Continue(long time)
    {
        chip.Continue(time);
        ReleaseHaltOnInterrupt();
    }

    public void Serialize(StateCodec state)
    {
        SetLatch(state.Value(latch, 0, 0xFF));
        chip.Serialize(state);
        foreach (var drive in Drives)
            drive.Serialize(state);
    }

    static bool IsChip(int address) => (address & 8) != 0;

    void ReleaseHaltOnInterrupt()
    {
        if (chip.Intrq)
            latch &= ~HaltEnable;
    }

    void SetLatch(int value)
    {
        latch = value;
        int selected = value & 7;
        bool bit6 = (value & SideOrDrive3) != 0;
        chip.Drive = selected != 0 ? Drives[int.TrailingZeroCount(selected)] : bit6 ? Drives[3] : null;
        chip.Side = selected != 0 && bit6 ? 1 : 0;
        chip.MotorOn = (value & MotorOn) != 0;
    }
}
