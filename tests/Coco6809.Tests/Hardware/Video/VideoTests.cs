using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;

namespace Coco6809.Tests.Hardware.Video;

/// <summary>
/// Sizes and colours are those of the MC6847's data sheet and the GIME's register reference. MAME 0.251 shows the
/// same pictures, but for its font, its artifact colours and the vertical scroll, which it does not make.
/// </summary>
public class VideoTests
{
    const int VdgLeft = 104, Top = 24;

    /// <summary>Letters that have these dots in all of the chips that have them.</summary>
    static readonly Dictionary<char, string> Glyphs = new()
    {
        ['H'] = "#...# #...# #...# ##### #...# #...# #...#",
        ['L'] = "#.... #.... #.... #.... #.... #.... #####",
        ['T'] = "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#..",
        ['x'] = "..... ..... #...# .#.#. ..#.. .#.#. #...#",
        ['z'] = "..... ..... ##### ...#. ..#.. .#... #####",
    };

    [Theory]
    [InlineData(0x80, 1, 64, 64, "green yellow blue red")]
    [InlineData(0x90, 1, 128, 64, "dark green")]
    [InlineData(0xA8, 2, 128, 64, "buff cyan magenta orange")]
    [InlineData(0xB8, 3, 128, 96, "dark buff")]
    [InlineData(0xC0, 4, 128, 96, "green yellow blue red")]
    [InlineData(0xD0, 5, 128, 192, "dark green")]
    [InlineData(0xE8, 6, 128, 192, "buff cyan magenta orange")]
    [InlineData(0xF0, 6, 256, 192, "dark green")]
    public void Vdg_graphics(int pins, int sam, int width, int height, string colours)
    {
        string[] names = colours.Split(' ');
        var frame = Show(MachineModel.Coco2, $"VDG={pins}", $"SAMV={sam}");
        AssertPicture(
            frame, 512, 192, Top, Name,
            (x, y) => names[Pixel(y * height / 192 * width + x * width / 512, names.Length / 2)]);
        Assert.Equal((pins & 8) == 0 ? "green" : "buff", Name(frame.Pixels[0]));
    }

    [Theory]
    [InlineData(0x00, 0, 12, 2)] // SG4
    [InlineData(0x00, 2, 3, 2)] // SG8
    [InlineData(0x00, 4, 2, 2)] // SG12
    [InlineData(0x00, 6, 1, 2)] // SG24
    [InlineData(0x10, 0, 12, 3)] // SG6
    public void Vdg_semigraphics(int pins, int sam, int linesPerRow, int blocksDown)
    {
        string[] names = ["green", "yellow", "blue", "red", "buff", "cyan", "magenta", "orange"];
        AssertPicture(Show(MachineModel.Coco2, $"VDG={pins}", $"SAMV={sam}"), 512, 192, Top, Name, (x, y) =>
        {
            int value = Pattern(y / linesPerRow * 32 + x / 16), block = y % 12 * blocksDown / 12 * 2 + x / 8 % 2;
            return value < 0x80 ? null
                : (value >> (2 * blocksDown - 1 - block) & 1) == 0 ? "dark"
                : names[blocksDown == 2 ? value >> 4 & 7 : value >> 6];
        });
    }

    [Theory]
    [InlineData("Coco2", 0x00, 0x48, 'H', 3, true, "dark")]
    [InlineData("Coco2", 0x00, 0x08, 'H', 3, false, "dark")]
    [InlineData("Coco2B", 0x10, 0x18, 'x', 1, true, "dark")]
    [InlineData("Coco2B", 0x20, 0x48, 'H', 1, false, "dark")]
    [InlineData("Coco2B", 0x40, 0x54, 'T', 1, true, "green")]
    [InlineData("Coco3", 0x50, 0x18, 'x', 1, true, "green")]
    public void Vdg_text(string model, int pins, int code, char glyph, int firstLine, bool darkOnGreen, string border)
    {
        var computer =
            Guest.Start(Enum.Parse<MachineModel>(model), $"ldd #{pins * 256 + code} | sta $FF22 | stb $400 | sync");
        var frame = Screenshot.Take(computer);
        AssertPicture(frame, 512, 12, Top, Name, (x, y) =>
            x >= 16 ? null
            : IsDot(glyph, x / 2 - (model == "Coco3" ? 1 : 2), y - firstLine) == darkOnGreen ? "dark" : "green");
        Assert.Equal(border, Name(frame.Pixels[0]));
    }

    [Theory]
    [InlineData(0xAA, "Composite", "blue")]
    [InlineData(0x55, "Composite", "orange")]
    [InlineData(0xAA, "CompositeSwapped", "orange")]
    [InlineData(0xFF, "Composite", "buff")]
    public void Alternate_dots_are_a_colour_on_a_television(int dots, string display, string colour)
    {
        var computer =
            Guest.Start(MachineModel.Coco2, $"ldd #{dots * 0x101} | std $400 | std $402 | lda #$F8 | sta $FF22 | sync");
        computer.Display = Enum.Parse<DisplayKind>(display);
        Assert.All(
            Screenshot.Take(computer).Pixels.AsSpan(Top * Frame.Width + VdgLeft + 8, 32).ToArray(),
            pixel => Assert.Equal(colour, Name(pixel)));
    }

    [Theory]
    [InlineData(0x80, 0x00, 128, 192, 1, 1)]
    [InlineData(0x80, 0x06, 40, 192, 4, 1)]
    [InlineData(0x82, 0x09, 128, 192, 2, 2)]
    [InlineData(0x83, 0x0C, 320, 192, 1, 8)]
    [InlineData(0x80, 0x10, 512, 192, 1, 1)]
    [InlineData(0x80, 0x34, 640, 200, 1, 1)]
    [InlineData(0x80, 0x75, 320, 225, 2, 1)]
    [InlineData(0x80, 0x1A, 256, 192, 4, 1)]
    [InlineData(0x82, 0x3D, 640, 200, 2, 2)]
    [InlineData(0x87, 0x1E, 320, 192, 4, 999)]
    public void Gime_graphics(int vmode, int vres, int width, int lines, int depth, int linesPerRow)
    {
        var frame = Show(MachineModel.Coco3, $"VMODE={vmode}", $"VRES={vres}");
        int across = width % 5 == 0 ? 640 : 512, top = lines == 192 ? Top : lines == 200 ? 21 : 7;
        AssertPicture(
            frame, across, lines, top, RgbBits,
            (x, y) => $"{4 * Pixel(y / linesPerRow * width + x * width / across, depth) + 1}");
        Assert.Equal("2", RgbBits(frame.Pixels[(top - 1) * Frame.Width + 360]));
        Assert.Equal("2", RgbBits(frame.Pixels[(top + lines) * Frame.Width + 360]));
    }

    [Fact]
    public void The_Gime_scrolls_within_a_virtual_screen() => AssertPicture(
        Show(MachineModel.Coco3, $"VMODE={0x83}", $"VRES={0x16}", "VSCROLL=3", $"HOFFSET={0xF0}"),
        640, 192, Top, RgbBits,
        (x, y) => $"{4 * Pixel((y + 3) / 8 * 512 + (0x70 * 4 + x / 4) % 512, 4) + 1}");

    [Theory]
    [InlineData(0x00, 32)]
    [InlineData(0x05, 40)]
    [InlineData(0x11, 64)]
    [InlineData(0x14, 80)]
    [InlineData(0x15, 80)]
    public void Gime_text(int vres, int columns)
    {
        var computer = Guest.RunRom(new(MachineModel.Coco3), "video.asm", "VMODE=3", $"VRES={vres}");
        int size = 1 + (vres & 1), across = columns % 5 == 0 ? 640 : 512;
        AssertPicture(Screenshot.Take(computer), across, 192, Top, RgbBits, (x, y) =>
        {
            int dot = x * columns * 8 / across, cell = (y / 8 * columns + dot / 8) * size;
            int attribute = size == 2 ? Pattern(cell + 1) : 0;
            char glyph = (char)(Pattern(cell) & 0x7F);
            if (!Glyphs.ContainsKey(glyph))
                return null;
            bool lit = IsDot(glyph, dot % 8 - 1, y % 8) || ((attribute & 0x40) != 0 && y % 8 == 7);
            return $"{4 * (!lit ? attribute & 7 : size == 1 ? 1 : 8 + (attribute >> 3 & 7)) + 1}";
        });
        string[] rows = computer.ScreenText().Split('\n')[..^1];
        Assert.Equal(24, rows.Length);
        Assert.Equal(Font.Character(Pattern((23 * columns + 2) * size) & 0x7F), rows[23][2]);
    }

    [Fact]
    public void A_change_of_border_shows_where_the_beam_was()
    {
        // At the fall of field sync, red; 100 lines and 30 cycles later, blue.
        var frame = Screenshot.Take(Guest.Start(
            MachineModel.Coco3,
            "lda #$4C | sta $FF90 | ldd #$0035 | stb $FF03 | top: lda $FF02 | sync | lda #$24 | sta $FF9A"
            + "| ldx #714 | wait: leax -1,x | bne wait | lda #$09 | sta $FF9A | bra top"));
        const int Row = 100 - 19;
        string At(int x, int y) => Name(frame.Pixels[y * Frame.Width + x]);
        Assert.Equal(("red", "red", "blue", "blue"), (At(719, Row - 1), At(0, Row), At(719, Row), At(0, Row + 1)));
    }

    /// <summary>From XRoar. MAME agrees where a line is 16 bytes, and is one byte later where it is 32.</summary>
    [Theory]
    [InlineData(0xE0, 6, "nop", 208, 384)]
    [InlineData(0xE0, 6, "brn *", 224, 400)]
    [InlineData(0x80, 1, "nop", 224, 416)]
    [InlineData(0x80, 1, "brn *", 256, 416)]
    public void A_change_of_colour_set_shows_from_a_later_byte(int pins, int sam, string delay, int from, int to)
    {
        var computer = Guest.Start(
            MachineModel.Coco2,
            $"sta {0xFFC0 + (sam & 1)} | sta {0xFFC2 + (sam >> 1 & 1)} | sta {0xFFC4 + (sam >> 2)} | sta $FFD1"
            + $"| lda #$35 | sta $FF01 | line: tst $FF00 | sync | mul | ldd #{pins * 0x101 + 8} | {delay} | nop"
            + "| stb $FF22 | nop | nop | nop | sta $FF22 | bra line");
        uint[] row = Screenshot.Take(computer).Pixels.AsSpan(100 * Frame.Width + VdgLeft, 512).ToArray();
        Assert.Equal((from, to - 1), (Array.FindIndex(row, IsBuff), Array.FindLastIndex(row, IsBuff)));

        static bool IsBuff(uint pixel) => Name(pixel) == "buff";
    }

    // BASIC's CMP command sets these values to imitate the VDG's colours.
    [Theory]
    [InlineData(18, "green")]
    [InlineData(36, "yellow")]
    [InlineData(11, "blue")]
    [InlineData(7, "red")]
    [InlineData(63, "buff")]
    [InlineData(31, "cyan")]
    [InlineData(9, "magenta")]
    [InlineData(38, "orange")]
    [InlineData(0, "dark")]
    public void Composite_palette(int value, string colour) =>
        Assert.Equal(colour, Name(GimePalette.For(DisplayKind.Composite, 0)[value]));

    static bool IsDot(char glyph, int x, int y) =>
        x is >= 0 and < 5 && y is >= 0 and < 7 && Glyphs[glyph][6 * y + x] == '#';

    static Frame Show(MachineModel model, params string[] defines) =>
        Screenshot.Take(Guest.RunRom(new(model), "video.asm", defines));

    static int Pattern(int offset) => (37 * offset + 11 * (offset >> 8)) & 0xFF;

    static int Pixel(int index, int depth) =>
        Pattern(index * depth / 8) >> (8 - depth - index * depth % 8) & ((1 << depth) - 1);

    static void AssertPicture(
        Frame frame, int width, int height, int top, Func<uint, string> describe, Func<int, int, string?> expected)
    {
        var described = new Dictionary<uint, string>();
        for (int y = 0; y < height; y++)
        {
            // Every column is visited on one line in three.
            for (int x = y % 3; x < width; x += 3)
            {
                uint pixel = frame.Pixels[(top + y) * Frame.Width + (Frame.Width - width) / 2 + x];
                string found =
                    described.TryGetValue(pixel, out string? known) ? known : described[pixel] = describe(pixel);
                if (expected(x, y) is { } wanted && wanted != found)
                    Assert.Fail($"({x}, {y}) is {found}, not {wanted}");
            }
        }
    }

    public static string RgbBits(uint pixel)
    {
        static uint Spread(uint level) => (level / 0x55 & 2) << 2 | (level / 0x55 & 1);
        return $"{Spread(pixel & 0xFF) << 2 | Spread(pixel >> 8 & 0xFF) << 1 | Spread(pixel >> 16 & 0xFF)}";
    }

    public static string Name(uint pixel)
    {
        var colour = System.Drawing.Color.FromArgb((byte)pixel, (byte)(pixel >> 8), (byte)(pixel >> 16));
        return Math.Max(colour.R, Math.Max(colour.G, colour.B)) < 0x60 ? "dark"
            : colour.GetBrightness() > 0.9 ? "buff"
            : colour.GetHue() switch
            {
                < 10 or > 335 => "red",
                < 45 => "orange",
                < 80 => "yellow",
                < 150 => "green",
                < 195 => "cyan",
                < 265 => "blue",
                _ => "magenta",
            };
    }
}
