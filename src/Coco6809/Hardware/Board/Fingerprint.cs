using System.Buffers.Binary;
using System.Numerics;

namespace Coco6809.Hardware.Board;

/// <summary>CRC-32C, which the host computes in hardware. It tells damage and mix-ups, not forgery.</summary>
static class Fingerprint
{
    public static int Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            crc = BitOperations.Crc32C(crc, value);
        return (int)~crc;
    }
}
