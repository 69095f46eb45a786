namespace Coco6809.Hardware.Board;

/// <summary>The contents of a saved state from version 2 on: parts, each a tag, a length and that many bytes.</summary>
sealed class StateParts
{
    readonly BinaryReader reader;
    readonly Dictionary<string, (long Start, int Length)> parts = [];

    /// <exception cref="InvalidDataException">The parts do not fill the state, or a tag is there twice.</exception>
    public StateParts(BinaryReader reader)
    {
        this.reader = reader;
        for (var stream = reader.BaseStream; stream.Position < stream.Length;)
        {
            var (tag, length) = (reader.ReadString(), reader.ReadInt32());
            if (length < 0 || length > stream.Length - stream.Position || !parts.TryAdd(tag, (stream.Position, length)))
                throw new InvalidDataException("its parts do not fit together");
            stream.Position += length;
        }
    }

    /// <summary>The tags of the parts that have not been read.</summary>
    public IReadOnlyCollection<string> Unread => parts.Keys;

    public static void Write(BinaryWriter writer, string tag, Action writeContents)
    {
        writer.Write(tag);
        writer.Write(0);
        var stream = writer.BaseStream;
        long start = stream.Position;
        writeContents();
        long end = stream.Position;
        stream.Position = start - sizeof(int);
        writer.Write((int)(end - start));
        stream.Position = end;
    }

    public bool Has(string tag) => parts.ContainsKey(tag);

    public int LengthOf(string tag) => parts.GetValueOrDefault(tag).Length;

    /// <exception cref="InvalidDataException">There is no such part, or it is not of the length that was
    /// read.</exception>
    public void Read(string tag, Action readContents)
    {
        if (!parts.Remove(tag, out var part))
            throw new InvalidDataException($"it has no part `{tag}`");
        reader.BaseStream.Position = part.Start;
        readContents();
        if (reader.BaseStream.Position != part.Start + part.Length)
            throw new InvalidDataException($"its part `{tag}` is of the wrong length");
    }
}
