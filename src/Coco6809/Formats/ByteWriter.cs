using System.Text;

namespace Coco6809.Formats;

/// <summary>Builds a file from big-endian numbers and byte strings.</summary>
sealed class ByteWriter
{
    byte[] buffer = new byte[1024];

    public int Length { get; private set; }

    public void Byte(int value) => Append(1)[0] = (byte)value;

    public void Word(int value)
    {
        var word = Append(2);
        (word[0], word[1]) = ((byte)(value >> 8), (byte)value);
    }

    public void Long(int value)
    {
        Word(value >> 16);
        Word(value);
    }

    public void Bytes(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Append(bytes.Length));

    public void Zeros(int count) => Append(count);

    /// <summary>One byte for each character.</summary>
    public void Text(ReadOnlySpan<char> text) => Encoding.Latin1.GetBytes(text, Append(text.Length));

    public void Name(string name)
    {
        Text(name);
        Byte(0);
    }

    public void Hex(int value, int digits)
    {
        var text = Append(digits);
        for (int i = digits - 1; i >= 0; i--, value >>= 4)
            text[i] = "0123456789ABCDEF"u8[value & 15];
    }

    public byte[] ToArray() => buffer.AsSpan(0, Length).ToArray();

    Span<byte> Append(int count)
    {
        if (count > buffer.Length - Length)
            Grow((long)Length + count);
        Length += count;
        return buffer.AsSpan(Length - count, count);
    }

    // The runtime refuses an array of int.MaxValue bytes as it does any that it has no memory for.
    void Grow(long needed) =>
        Array.Resize(ref buffer, (int)Math.Min(Math.Max(buffer.Length * 2L, needed), int.MaxValue));
}
