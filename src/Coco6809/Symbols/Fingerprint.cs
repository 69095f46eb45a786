namespace Coco6809.Symbols;

/// <summary>Tells one build's bytes from another's: their count and their 64-bit FNV-1a hash.</summary>
sealed record Fingerprint(int Length, ulong Hash)
{
    public static Fingerprint Of(ReadOnlySpan<byte> bytes)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (byte value in bytes)
            hash = (hash ^ value) * 0x100000001B3;
        return new(bytes.Length, hash);
    }
}
