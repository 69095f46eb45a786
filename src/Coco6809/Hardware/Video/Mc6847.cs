using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Hardware.Video;

/// <summary>The MC6847 video display generator, or its T1 form, reading the addresses that the SAM counts.</summary>
sealed class Mc6847(MemoryMap memory, Mc6883 sam, Mc6821.Port modePins, bool isT1) : VideoChip
{
    static readonly uint Black = Frame.Colour(0, 0, 0);
    static readonly uint Green = Frame.Colour(0x1C, 0xD5, 0x10), DarkGreen = Frame.Colour(0x00, 0x38, 0x00);
    static readonly uint Buff = Frame.Colour(0xF0, 0xF0, 0xE4), Orange = Frame.Colour(0xF0, 0x78, 0x18);

    static readonly uint[] Colours =
    [
        Green, Frame.Colour(0xE8, 0xE0, 0x30), Frame.Colour(0x28, 0x20, 0xE0), Frame.Colour(0xC0, 0x14, 0x20),
        Buff, Frame.Colour(0x18, 0xD0, 0xB0), Frame.Colour(0xE8, 0x28, 0xE8), Orange,
        DarkGreen, Green, Black, Buff,
        DarkGreen, Green, Frame.Colour(0x50, 0x10, 0x00), Frame.Colour(0xFF, 0xB8, 0x48),
    ];

    SamVideoCounter counter;
    int cellLine;

    /// <summary>
    /// Field sync is low for the 32 lines after the picture; blanking and the top border take 38 more.
    /// </summary>
    public override FieldLayout Layout => new(Lines: 262, SyncLines: 32, Top: 70, VdgMode.Height, FirstShown: 46);

    public override uint Border =>
        Pins.IsGraphics ? Colours[4 * Pins.ColourSet] : Pins.HasTextBorder ? Colours[13 + 2 * Pins.ColourSet] : Black;

    /// <summary>The SAM holds its counter at the start address for as long as field sync is low.</summary>
    public override int AddressLine => Layout.SyncLines;

    public override int StartAddress => sam.VideoAddress;

    public override string Mode =>
        $"{Pins.Describe(SamVideoCounter.LinesPerRow(sam.VideoMode))}, SAM mode {sam.VideoMode}";

    VdgMode Pins => new(modePins.DrivenHigh, isT1);

    public override void LatchAddress() => counter = new(StartAddress);

    public override void BeginPicture() => cellLine = 0;

    /// <summary>
    /// The chip takes its mode with a byte, and shows that byte after the one before it (MAME and XRoar).
    /// </summary>
    public override long ModeChangeTime(long time)
    {
        const int FirstByte = Beam.LeftEdge + (Frame.Width - VdgMode.Width) / 2, Delay = 24;
        int tick = (int)(time % Ticks.PerLine), byteTicks = VdgMode.Width / Pins.BytesPerLine;
        int shown = FirstByte + ((tick + Delay - FirstByte + 2 * byteTicks - 1) & -byteTicks);
        return time - tick + Math.Min(shown, Ticks.PerLine);
    }

    public override void PaintLine(Span<uint> row, long time)
    {
        Span<byte> bytes = stackalloc byte[Pins.BytesPerLine];
        var ahead = counter;
        foreach (ref byte value in bytes)
        {
            value = ByteAt(ahead.Address);
            ahead.Step(sam.VideoMode);
        }
        Pins.Paint(Centre(row, VdgMode.Width), bytes, cellLine, Colours, Black, Display);
    }

    public override void EndLine()
    {
        // The chip goes on fetching into the border.
        for (int fetches = Pins.BytesPerLine == 32 ? 42 : 22; fetches > 0; fetches--)
            counter.Step(sam.VideoMode);
        counter.LineSync(sam.VideoMode);
        cellLine = (cellLine + 1) % VdgMode.CellLines;
    }

    public override string Text() => Pins.IsGraphics ? "" : TextOf(VdgMode.Columns, 16, (column, row) =>
        VdgMode.Character(ByteAt(sam.VideoAddress + row * VdgMode.Columns + column)));

    byte ByteAt(int address) => memory.Ram[address & (sam.Reach - 1)];
}
