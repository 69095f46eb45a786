using Coco6809.Formats;

namespace Coco6809.Tests.Fuzzing;

static class ModuleSeals
{
    /// <summary>Gives each module in a file right checksums, and the last the size that is left.</summary>
    public static void Mend(byte[] file)
    {
        const int Shortest = Os9Module.CommonHeaderSize + Os9Module.CrcSize;
        for (var rest = file.AsSpan(); rest is [0x87, 0xCD, ..] && rest.Length >= Shortest;)
        {
            int size = (rest[2] << 8) | rest[3];
            if (size < Shortest || size > rest.Length || rest[size..] is not [0x87, 0xCD, ..])
                size = Math.Min(rest.Length, ushort.MaxValue);
            (rest[2], rest[3]) = ((byte)(size >> 8), (byte)size);
            ModuleChecksums.Seal(rest[..size]);
            rest = rest[size..];
        }
    }
}
