namespace Coco6809.Hardware.Video;

/// <summary>
/// The VDG's mode pins as port B of the second PIA drives them, and the picture that they make of a line's bytes.
/// Colours are in the order of the GIME's palette, which imitates this chip.
/// </summary>
/// <param name="IsT1">
/// The MC6847T1, and the GIME, have lower case and a border for text in place of Semigraphics 6.
/// </param>
readonly record struct VdgMode(int Pins, bool IsT1)
{
    public const int Width = 512, Height = 192, CellLines = 12, Columns = 32;

    /// <summary>
    /// Where the pairs of colours for two-colour graphics and for text begin. Each pair is dark, bright.
    /// </summary>
    const int TwoColourPairs = 8, TextPairs = 12;

    /// <summary>The GIME draws letters one dot further left than a VDG does (MAME and XRoar).</summary>
    public bool IsGime { get; init; }

    public bool IsGraphics => (Pins & 0x80) != 0;

    public int ColourSet => Pins >> 3 & 1;

    public int BytesPerLine => IsGraphics && Gm is 0 or 1 or 3 or 5 ? 16 : 32;

    /// <summary>Whether text has a border in its background colour rather than black.</summary>
    public bool HasTextBorder => IsT1 && Gm >> 1 == 2;

    int Gm => Pins >> 4 & 7;

    /// <summary>GM0 is also wired to INT/EXT.</summary>
    bool Gm0 => (Gm & 1) != 0;

    /// <summary>Inverse capitals read as lower case, which is what the CoCo's software means by them.</summary>
    public static char Character(int value) => Font.Character(value >= 0x80 ? ' ' : Glyph(value, lowerCase: true));

    public string Describe(int linesPerRow) => (IsGraphics
        ? $"{BytesPerLine * (Gm0 ? 8 : 4)}x{Height / linesPerRow} graphics, {(Gm0 ? 2 : 4)} colours"
        : $"{Columns}x{Height / linesPerRow} text and semigraphics") + $", colour set {ColourSet}";

    /// <param name="cellLine">The line within a row of text, from 0 to 11.</param>
    /// <param name="black">The background of semigraphics.</param>
    public void Paint(
        Span<uint> picture, ReadOnlySpan<byte> bytes, int cellLine,
        ReadOnlySpan<uint> colours, uint black, DisplayKind display)
    {
        var pair = colours[(TwoColourPairs + 2 * ColourSet)..];
        if (!IsGraphics)
        {
            for (int column = 0; column < Columns; column++)
                PaintCell(picture.Slice(16 * column, 16), bytes[column], cellLine, colours, black);
        }
        else if (!Gm0)
            Dots.PaintPacked(picture, bytes, 2, colours[(4 * ColourSet)..]);
        else if (Gm == 7 && ColourSet == 1 && display != DisplayKind.Rgb)
            Dots.PaintArtifacts(picture, bytes, pair[0], pair[1], display == DisplayKind.CompositeSwapped);
        else
            Dots.PaintPacked(picture, bytes, 1, pair);
    }

    static int Glyph(int value, bool lowerCase) =>
        lowerCase && value < 0x20 ? value + 0x60 : (value & 0x20) != 0 ? value & 0x3F : 0x40 | value;

    static int Blocks(int pair) => ((pair & 2) != 0 ? 0xF0 : 0) | ((pair & 1) != 0 ? 0x0F : 0);

    // Bit 7 of the byte is wired to A/S and bit 6 to INV.
    void PaintCell(Span<uint> cell, int value, int line, ReadOnlySpan<uint> colours, uint black)
    {
        bool external = Gm0 && !IsT1;
        if (value >= 0x80)
        {
            var (pair, colour) = external
                ? (value >> (4 - line / 4 * 2), 4 * ColourSet + (value >> 6))
                : (value >> (2 - line / 6 * 2), value >> 4 & 7);
            Dots.PaintByte(cell, Blocks(pair), black, colours[colour]);
            return;
        }
        bool lowerCase = Gm0 && IsT1 && value < 0x20;
        bool inverse = (value >= 0x40 || lowerCase) != (IsT1 && (Gm & 2) != 0);
        // No external character generator is fitted, so the chip shows the byte itself.
        int dots = external ? value : Font.Dots(Glyph(value, lowerCase), line - (IsT1 ? 1 : 3)) << (IsGime ? 2 : 1);
        int dark = TextPairs + 2 * ColourSet;
        Dots.PaintByte(cell, inverse ? ~dots : dots, colours[dark], colours[dark + 1]);
    }
}
