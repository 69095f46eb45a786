using Coco6809.Hardware.Machines;

namespace Coco6809.Hardware.Video;

/// <summary>The glyphs of roms/font.asm and the characters that they stand for, by the GIME's codes.</summary>
static class Font
{
    public const int Rows = 8;

    const string BelowSpace = "ÇüéâäàåçêëèïîßÄÅóæÆôöøûùØÖÜ§£±°ƒ";

    static byte[]? glyphs;

    /// <summary>Five dots, in the low bits.</summary>
    public static int Dots(int code, int row) =>
        (uint)row < Rows ? (glyphs ??= Firmware.Assemble("font.asm"))[code * Rows + row] : 0;

    /// <summary>The arrows at $5E and $5F read as the ASCII characters that programs mean by those codes.</summary>
    public static char Character(int code) => code switch
    {
        < 0x20 => BelowSpace[code],
        0x60 => '^',
        0x7F => '_',
        _ => (char)code,
    };
}
