using Coco6809.Hardware.Board;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Chips;

[Flags]
enum GimeSource
{
    Cartridge = 0x01,
    Keyboard = 0x02,
    VerticalBorder = 0x08,
    HorizontalBorder = 0x10,
    Timer = 0x20,
}

/// <summary>
/// The GIME's registers from $FF90 to $FFBF, and its interrupts. The MMU's are kept by the memory map.
/// </summary>
sealed class Gime(GimeMemoryMap map, Mc6883 sam)
{
    public const int Init0 = 0xFF90, Init1 = 0xFF91, Irqenr = 0xFF92, Firqenr = 0xFF93;
    public const int TimerHigh = 0xFF94, TimerLow = 0xFF95;
    public const int Vmode = 0xFF98, Vres = 0xFF99, Brdr = 0xFF9A, Vbank = 0xFF9B, Vscroll = 0xFF9C;
    public const int VoffsetHigh = 0xFF9D, VoffsetLow = 0xFF9E, Hoffset = 0xFF9F;
    public const int Mmu = 0xFFA0, Palette = 0xFFB0, End = 0xFFC0;

    const int Coco = 0x80, Ien = 0x20, Fen = 0x10, Mc2 = 0x04, Tins = 0x20;

    readonly byte[] registers = new byte[End - Init0];
    int irqPending, firqPending;

    public GimeTimer Timer { get; } = new();

    public bool Irq => irqPending != 0 && (this[Init0] & Ien) != 0;

    public bool Firq => firqPending != 0 && (this[Init0] & Fen) != 0;

    /// <summary>Whether the picture is made as a CoCo 2 makes it.</summary>
    public bool IsCompatible => (this[Init0] & Coco) != 0;

    /// <summary>Whether the cartridge is selected at $FF40 to $FF4F as well as at $FF50 to $FF5F.</summary>
    public bool SelectsDiskRegisters => (this[Init0] & Mc2) != 0;

    /// <summary>The ticks across the picture: 512 for 32 and 64 columns, 640 for 40 and 80.</summary>
    public int PictureWidth => !IsCompatible && (this[Vres] & 0x04) != 0 ? 640 : 512;

    /// <summary>A timer that stands at zero interrupts when its enable goes from 0 to 1 ( XRoar and MAME).</summary>
    int StoppedTimer => Timer.Expiry == Ticks.Never ? (int)GimeSource.Timer : 0;

    int RightBorder => Beam.LeftEdge + (Frame.Width + PictureWidth) / 2;

    /// <summary>What was last written to a register.</summary>
    public int this[int address] => registers[address - Init0];

    public void Reset()
    {
        registers.AsSpan(0, Mmu - Init0).Clear();
        irqPending = firqPending = 0;
        Timer.Reset();
        Remap();
    }

    public void Remap() => map.Select(this[Init0], this[Init1] & 1, sam.Ty);

    /// <summary>A source is latched only where it is enabled, and stays until that register is read.</summary>
    public void Raise(GimeSource source)
    {
        irqPending |= (int)source & this[Irqenr];
        firqPending |= (int)source & this[Firqenr];
    }

    public void CatchUp(long from, long to)
    {
        if (Timer.CatchUp(to))
            Raise(GimeSource.Timer);
        if (Awaits(GimeSource.HorizontalBorder) && Ticks.NextInLine(from, RightBorder) <= to)
            Raise(GimeSource.HorizontalBorder);
    }

    /// <summary>When the timer or the horizontal border will next latch something.</summary>
    public long NextInterrupt(long time) => Math.Min(
        Awaits(GimeSource.Timer) ? Timer.Expiry : Ticks.Never,
        Awaits(GimeSource.HorizontalBorder) ? Ticks.NextInLine(time, RightBorder) : Ticks.Never);

    public int Peek(int address) => address switch
    {
        Irqenr => irqPending,
        Firqenr => firqPending,
        >= Mmu and < Palette => map.Blocks[address - Mmu] & 0x3F,
        >= Palette and < End => this[address] & 0x3F,
        _ => IoDevice.Floating,
    };

    public void Acknowledge(int address)
    {
        if (address == Irqenr)
            irqPending = 0;
        else
            firqPending = 0;
    }

    public void Write(int address, int value, long time)
    {
        int newlySet = value & ~this[address];
        registers[address - Init0] = (byte)value;
        switch (address)
        {
            case Init0:
                Remap();
                break;
            case Init1:
                Timer.SelectInput((value & Tins) != 0, time);
                Remap();
                break;
            case Irqenr: irqPending = (irqPending & value) | (StoppedTimer & newlySet); break;
            case Firqenr: firqPending = (firqPending & value) | (StoppedTimer & newlySet); break;
            case TimerHigh: Timer.WriteHigh(value, time); break;
            case TimerLow: Timer.WriteLow(value); break;
            case >= Mmu and < Palette:
                // Only an expansion beyond 512K latches the top two bits.
                map.SetBlock(address - Mmu, map.RamSize > 512 << 10 ? value : value & 0x3F);
                break;
        }
    }

    public void Serialize(StateCodec state)
    {
        state.Bytes(registers);
        state.Field(ref irqPending, 0xFF);
        state.Field(ref firqPending, 0xFF);
        Timer.Serialize(state);
        for (int i = 0; i < map.Blocks.Length; i++)
            map.SetBlock(i, state.Value(map.Blocks[i], 0, 0xFF, nameof(Mmu)));
        Remap();
    }

    /// <summary>Whether that source would latch something new.</summary>
    public bool Awaits(GimeSource source) =>
        (((this[Irqenr] & ~irqPending) | (this[Firqenr] & ~firqPending)) & (int)source) != 0;
}
