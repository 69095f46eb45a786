using System.Text;
using Coco6809.Formats;

namespace Coco6809.Tests.Os9;

/// <summary>
/// Makes a program of any text. Each line is <c>CALL A B X Y U</c>, and what makes no sense counts as 0. A register is
/// a number, <c>_</c> to leave it alone, <c>data</c> for the data area, or else text to point at, with <c>\xNN</c>
/// escapes.
/// </summary>
static class CallScript
{
    const int MostCalls = 200, LongestText = 200;

    public static byte[] Module(string script)
    {
        List<byte> code = [0x87, 0xCD, 0, 0, 0, 13, 0x11, 0x81, 0, 0, 17, 4, 0, .. Os9Module.StoredName("main")];
        foreach (string line in script.Split('\n').Take(MostCalls))
        {
            string[] words = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), "_", "_", "_", "_", "_", "_"];
            if (!Enum.TryParse(words[0], out SystemCall call) || code.Count > 0x4000)
                continue;
            code.AddRange(Pointer(words[3], [0x8E], 0x30, 0x01));
            code.AddRange(Pointer(words[4], [0x10, 0x8E], 0x31, 0x02));
            code.AddRange(Pointer(words[5], [0xCE], 0x33, 0x03));
            code.AddRange(words[1] == "_" ? [] : [0x86, (byte)Number(words[1])]);
            code.AddRange(words[2] == "_" ? [] : [0xC6, (byte)Number(words[2])]);
            code.AddRange([0x10, 0x3F, (byte)call]);
        }
        return Sealed([.. code, 0x5F, 0x10, 0x3F, (byte)SystemCall.Exit]);
    }

    /// <summary>A program whose instructions are those bytes.</summary>
    public static byte[] OfCode(byte[] code) => Sealed([.. Module("")[..17], .. code.Take(0x4000)]);

    static byte[] Sealed(byte[] body)
    {
        byte[] module = [.. body, 0, 0, 0];
        (module[2], module[3]) = ((byte)(module.Length >> 8), (byte)module.Length);
        ModuleChecksums.Seal(module);
        return module;
    }

    static long Number(string word) => long.TryParse(word, out long number) ? number : 0;

    static byte[] Pointer(string word, byte[] load, byte lea, byte register)
    {
        if (word == "_")
            return [];
        // PSHS D; TFR DP,A; CLRB; TFR D,r; PULS D
        if (word == "data")
            return [0x34, 0x06, 0x1F, 0xB8, 0x5F, 0x1F, register, 0x35, 0x06];
        if (long.TryParse(word, out long number))
            return [.. load, (byte)(number >> 8), (byte)number];
        byte[] text = [.. Unescaped(word).Take(LongestText), 0x0D];
        // LEAr text,PCR; LBRA past it
        return [lea, 0x8C, 3, 0x16, 0, (byte)text.Length, .. text];
    }

    static IEnumerable<byte> Unescaped(string word) => word.Split(@"\x").SelectMany((part, index) =>
        index > 0 && part is [var high, var low, ..] && char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low)
            ? [Convert.ToByte(part[..2], 16), .. Encoding.Latin1.GetBytes(part[2..])]
            : Encoding.Latin1.GetBytes(part));
}
