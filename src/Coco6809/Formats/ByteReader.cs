using System.Runtime.CompilerServices;
using System.Text;

namespace Coco6809.Formats;

/// <summary>Reads big-endian numbers and byte strings; running off the end is an InvalidDataException.</summary>
ref struct ByteReader(ReadOnlyMemory<byte> memory, int position = 0)
{
    const int LongestTitle = 4096;

    readonly ReadOnlySpan<byte> bytes = memory.Span;

    /// <summary>An object repeats its names, and a link's time goes mostly on touching fresh memory.</summary>
    RecentNames recentNames;

    public int Position { get; private set; } = position;

    public readonly int Remaining => bytes.Length - Position;

    public byte Byte() => Position < bytes.Length ? bytes[Position++] : throw CutShort();

    public int Word() => (Byte() << 8) | Byte();

    public int Long() => (Word() << 16) | Word();

    public ReadOnlyMemory<byte> Bytes(int count)
    {
        if ((uint)count > (uint)Remaining)
            throw CutShort();
        Position += count;
        return memory.Slice(Position - count, count);
    }

    /// <summary>The bytes up to the next NUL, one in each character.</summary>
    public string Name()
    {
        int length = bytes[Position..].IndexOf((byte)0);
        if (length < 0)
            throw CutShort();
        var name = bytes.Slice(Position, length);
        Position += length + 1;
        int hash = 0;
        foreach (byte each in name)
            hash = hash * 31 + each;
        ref string? known = ref recentNames[hash & (RecentNames.Count - 1)];
        return known is not null && Ascii.Equals(name, known) ? known : known = Encoding.Latin1.GetString(name);
    }

    /// <summary>The name of a section or a member, which maps and messages repeat for all that is in it.</summary>
    public string Title() => Name() is { Length: <= LongestTitle } name
        ? name
        : throw Unexpected($"a name over the limit of {LongestTitle} characters ends");

    /// <summary>An error about the byte that was read last.</summary>
    public readonly InvalidDataException Unexpected(string what) => new($"{what} at offset {Position - 1}");

    readonly InvalidDataException CutShort() => new($"it is cut short after {bytes.Length} bytes");

    [InlineArray(Count)]
    struct RecentNames
    {
        public const int Count = 128;

        string? first;
    }
}
