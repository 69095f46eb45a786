using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Hardware.Video;

/// <summary>The GIME's picture: its own text and graphics, and its imitation of the VDG's.</summary>
sealed class GimeVideo(MemoryMap memory, Gime gime, Mc6883 sam, Mc6821.Port vdgPins) : VideoChip
{
    const int Graphics = 0x80, BurstInverted = 0x20, Hertz50 = 0x08, VirtualWidth = 0x80;
    const int Blink = 0x80, Underline = 0x40;

    /// <summary>A row that never ends repeats down the whole picture.</summary>
    const int Endless = 255;

    int rowAddress, rowLine;

    // Tandy does not publish where the picture lies in the field; these lines are measured on XRoar's 1986 chip.
    public override FieldLayout Layout
    {
        get
        {
            var (top, height) = (gime.IsCompatible ? 0 : gime[Gime.Vres] >> 5 & 3) switch
            {
                0 => (43, VdgMode.Height),
                // The reserved height never ends the top border (MAME and XRoar).
                2 => (43, 0),
                3 => (26, 225),
                _ => (40, 200),
            };
            return (gime[Gime.Vmode] & Hertz50) != 0 ? new(314, 4, top + 27, height, 46) : new(263, 4, top, height, 19);
        }
    }

    public override uint Border => Palette[
        !gime.IsCompatible ? gime[Gime.Brdr] & 0x3F
        : Vdg.IsGraphics ? (Vdg.ColourSet == 0 ? 0x12 : 0x3F)
        : Vdg.HasTextBorder ? (Vdg.ColourSet == 0 ? 0x12 : 0x26)
        : 0];

    static ReadOnlySpan<byte> GraphicsBytes => [16, 20, 32, 40, 64, 80, 128, 160];

    static ReadOnlySpan<byte> RowHeights => [1, 1, 2, 8, 9, 10, 11, Endless];

    // Of CoCo 2 graphics by the SAM's mode, and of CoCo 2 text by $FF9C. MAME and XRoar agree, and MAME's were checked
    // on a real machine.
    static ReadOnlySpan<byte> SamRowHeights => [3, 3, 3, 2, 2, 1, 1, 1];

    static ReadOnlySpan<byte> TextRowHeights => [11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 4, 3, 2, 1, 12];

    uint[] Palette => GimePalette.For(Display, gime[Gime.Vmode]);

    VdgMode Vdg => new(vdgPins.DrivenHigh, IsT1: true) { IsGime = true };

    bool IsText => gime.IsCompatible ? !Vdg.IsGraphics : (gime[Gime.Vmode] & Graphics) == 0;

    bool HasAttributes => !gime.IsCompatible && (gime[Gime.Vres] & 1) != 0;

    int Columns => gime.IsCompatible ? VdgMode.Columns : gime.PictureWidth / ((gime[Gime.Vres] & 0x10) != 0 ? 8 : 16);

    int BytesPerRow =>
        gime.IsCompatible ? ((sam.VideoMode & 1) != 0 ? Vdg.BytesPerLine : VdgMode.Columns)
        : IsText ? Columns * (HasAttributes ? 2 : 1)
        : GraphicsBytes[gime[Gime.Vres] >> 2 & 7];

    bool IsVirtual => (gime[Gime.Hoffset] & VirtualWidth) != 0;

    int Stride => IsVirtual ? 256 : BytesPerRow;

    /// <summary>The SAM's mode does not change VDG text, so the GIME has no Semigraphics 8, 12 or 24.</summary>
    int RowHeight =>
        !gime.IsCompatible ? RowHeights[gime[Gime.Vmode] & 7]
        : IsText ? TextRowHeights[gime[Gime.Vscroll] & 15]
        : SamRowHeights[sam.VideoMode];

    int Depth => 1 << Math.Min(gime[Gime.Vres] & 3, 2);

    /// <summary>After the sync and three lines of blanking (XRoar).</summary>
    public override int AddressLine => 7;

    public override string Mode => gime.IsCompatible
        ? $"CoCo 2 {Vdg.Describe(RowHeight)}"
        : (IsText
            ? $"{Columns}x{Layout.Height / RowHeight} text{(HasAttributes ? " with attributes" : "")}"
            : $"{BytesPerRow * 8 / Depth}x{Layout.Height / RowHeight} graphics, {1 << Depth} colours")
        + $", {Stride} bytes a row";

    public override int StartAddress => (gime[Gime.Vbank] & 3) << 19 | (gime.IsCompatible
        ? (gime[Gime.VoffsetHigh] & 0xE0) << 11 | sam.VideoAddress | (gime[Gime.VoffsetLow] & 0x3F) << 3
        : gime[Gime.VoffsetHigh] << 11 | gime[Gime.VoffsetLow] << 3);

    public override void LatchAddress() => rowAddress = StartAddress;

    public override void BeginPicture()
    {
        int scroll = gime[Gime.Vscroll] & 15;
        rowLine = gime.IsCompatible || EndsRow(scroll) ? 0 : scroll;
    }

    public override void PaintLine(Span<uint> row, long time)
    {
        Span<byte> bytes = stackalloc byte[BytesPerRow];
        Fetch(rowAddress, bytes);
        Span<uint> colours = stackalloc uint[16];
        uint[] palette = Palette;
        for (int i = 0; i < colours.Length; i++)
            colours[i] = palette[gime[Gime.Palette + i] & 0x3F];
        var picture = Centre(row, gime.PictureWidth);
        if (gime.IsCompatible)
            Vdg.Paint(picture, bytes, rowLine % VdgMode.CellLines, colours, colours[8], ArtifactDisplay());
        else if (IsText)
            PaintText(picture, bytes, colours, gime.Timer.BlinkAt(time));
        else
            Dots.PaintPacked(picture, bytes, Depth, colours);
    }

    public override void EndLine()
    {
        rowLine = (rowLine + 1) & 15;
        if (EndsRow(rowLine))
            (rowAddress, rowLine) = (rowAddress + Stride, 0);
    }

    public override string Text()
    {
        if (!IsText)
            return "";
        byte[][] rows = new byte[Math.Max(1, Layout.Height / Math.Max(RowHeight, Font.Rows))][];
        for (int row = 0; row < rows.Length; row++)
            Fetch(StartAddress + row * Stride, rows[row] = new byte[BytesPerRow]);
        int step = HasAttributes ? 2 : 1;
        return TextOf(Columns, rows.Length, (column, row) =>
            gime.IsCompatible ? VdgMode.Character(rows[row][column]) : Font.Character(rows[row][column * step] & 0x7F));
    }

    /// <summary>
    /// A count of four bits ends the row when it has all the bits of the height. That matters when the height changes
    /// in
    /// mid-row, or the scroll is beyond it (XRoar).
    /// </summary>
    bool EndsRow(int line) => (line & RowHeight) == RowHeight || (!gime.IsCompatible && (gime[Gime.Vmode] & 7) == 0);

    DisplayKind ArtifactDisplay() =>
        Display == DisplayKind.Rgb || (gime[Gime.Vmode] & BurstInverted) == 0 ? Display
        : Display == DisplayKind.Composite ? DisplayKind.CompositeSwapped
        : DisplayKind.Composite;

    /// <summary>The horizontal offset is added in eight bits, so a row wraps round within 256 bytes.</summary>
    void Fetch(int address, Span<byte> bytes)
    {
        var ram = memory.Ram;
        int offset = 2 * (gime[Gime.Hoffset] & 0x7F);
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] = ram[(address + (byte)(offset + i)) & (ram.Length - 1)];
    }

    void PaintText(Span<uint> picture, ReadOnlySpan<byte> bytes, ReadOnlySpan<uint> colours, bool blinkedOff)
    {
        int columns = Columns, width = picture.Length / columns;
        bool hasAttributes = HasAttributes, isUnderline = rowLine == (RowHeight == 9 ? 8 : Math.Max(7, RowHeight - 2));
        for (int column = 0; column < columns; column++)
        {
            var cell = picture.Slice(column * width, width);
            int dots = Font.Dots(bytes[hasAttributes ? 2 * column : column] & 0x7F, rowLine) << 2;
            if (!hasAttributes)
            {
                Dots.PaintByte(cell, dots, colours[0], colours[1]);
                continue;
            }
            int attribute = bytes[2 * column + 1];
            if ((attribute & Underline) != 0 && isUnderline)
                dots = 0xFF;
            if ((attribute & Blink) != 0 && blinkedOff)
                dots = 0;
            Dots.PaintByte(cell, dots, colours[attribute & 7], colours[8 + (attribute >> 3 & 7)]);
        }
    }
}
