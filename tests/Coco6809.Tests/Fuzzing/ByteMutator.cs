using System.Text;

namespace Coco6809.Tests.Fuzzing;

/// <summary>Makes one random change to a copy of some bytes.</summary>
sealed class ByteMutator(Random random, IReadOnlyList<byte[]> corpus, IReadOnlyList<string> words, bool keepsLength)
{
    const int LongestRun = 256;

    static readonly uint[] Edges =
    [
        0, 1, 2, 3, 0x0D, 0x10, 0x20, 0x2F, 0x40, 0x7F, 0x80, 0xC0, 0xFE, 0xFF, 0x100, 0x1000, 0x7FFF, 0x8000, 0xFFFE,
        0xFFFF, 0x10000, 0xFFFFFF, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF,
    ];

    public byte[] Mutate(byte[] input)
    {
        if (input.Length == 0)
            return Piece();
        int at = Place(input);
        int length = random.Length(Math.Min(LongestRun, input.Length - at));
        return random.Next(keepsLength && random.Next(20) > 0 ? 6 : 10) switch
        {
            0 => Overwrite(input, at, [(byte)(input[at] ^ (1 << random.Next(8)))]),
            1 => Overwrite(input, at, [(byte)random.Next(256)]),
            2 => Overwrite(input, at, [(byte)(input[at] + random.Next(-8, 9))]),
            3 or 4 => Overwrite(input, at, Integer()),
            5 => Overwrite(input, at, Piece()),
            6 => input[..at],
            7 => [.. input[..at], .. input[(at + length)..]],
            8 => [.. input[..at], .. Piece(), .. input[at..]],
            _ => [.. input[..at], .. Repeated(input[at..(at + length)]), .. input[at..]],
        };
    }

    /// <summary>Mostly near where the bytes vary, because a disk image is nearly all filler.</summary>
    int Place(byte[] input)
    {
        int at = random.Next(4) == 0 ? random.Length(input.Length) - 1 : random.Next(input.Length);
        for (int tries = 0; tries < 200 && IsFiller(input.AsSpan(Math.Max(0, at - 8)..(at + 1))); tries++)
            at = random.Next(input.Length);
        return at;

        static bool IsFiller(ReadOnlySpan<byte> run) => run.Length > 8 && !run.ContainsAnyExcept(run[0]);
    }

    byte[] Integer()
    {
        byte[] bytes = BitConverter.GetBytes(random.Pick(Edges))[..random.Length(4)];
        if (random.Next(4) > 0)
            Array.Reverse(bytes);
        return bytes;
    }

    byte[] Piece()
    {
        if (words.Count > 0 && random.Next(3) == 0)
            return Encoding.Latin1.GetBytes(random.Pick(words));
        byte[] other = random.Pick(corpus);
        if (other.Length == 0 || random.Next(4) == 0)
            return Repeated(Integer());
        int at = Place(other);
        return other[at..(at + random.Length(Math.Min(LongestRun, other.Length - at)))];
    }

    byte[] Repeated(byte[] run) => [.. Enumerable.Repeat(run, random.Length(64)).SelectMany(bytes => bytes)];

    static byte[] Overwrite(byte[] input, int at, ReadOnlySpan<byte> bytes)
    {
        byte[] changed = [.. input];
        bytes[..Math.Min(bytes.Length, input.Length - at)].CopyTo(changed.AsSpan(at));
        return changed;
    }
}
