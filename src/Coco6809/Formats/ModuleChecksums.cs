namespace Coco6809.Formats;

/// <summary>The header parity and the 24-bit CRC of an OS-9 module.</summary>
static class ModuleChecksums
{
    public const int CrcSeed = 0xFFFFFF;

    const int ParityOffset = 8;

    /// <summary>The byte that belongs after the first eight of the header.</summary>
    public static byte Parity(ReadOnlySpan<byte> header)
    {
        int sum = 0xFF;
        foreach (byte value in header[..ParityOffset])
            sum ^= value;
        return (byte)sum;
    }

    /// <summary>The value that belongs in the three bytes after <paramref name="body"/>.</summary>
    public static int Crc(ReadOnlySpan<byte> body) => Accumulate(CrcSeed, body) ^ 0xFFFFFF;

    /// <summary>One step of F$CRC.</summary>
    public static int Accumulate(int crc, ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            // Long division by x^24 + x^23 + x^6 + x^5 + x + 1, a byte at a time. Through x^23, each bit of the
            // quotient flips the next, and the last one is left over at the top of the remainder.
            int quotient = (byte)(crc >> 16) ^ value;
            quotient ^= quotient >> 1;
            quotient ^= quotient >> 2;
            quotient ^= quotient >> 4;
            crc = ((crc << 8) ^ (quotient << 23) ^ (quotient << 6) ^ (quotient << 5) ^ (quotient << 1) ^ quotient)
                & 0xFFFFFF;
        }
        return crc;
    }

    /// <summary>Fills in the parity byte and the last three bytes of a whole module.</summary>
    public static void Seal(Span<byte> module)
    {
        module[ParityOffset] = Parity(module);
        int crc = Crc(module[..^3]);
        (module[^3], module[^2], module[^1]) = ((byte)(crc >> 16), (byte)(crc >> 8), (byte)crc);
    }
}
