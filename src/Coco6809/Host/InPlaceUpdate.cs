namespace Coco6809.Host;

/// <summary>Bytes for a place in a file.</summary>
readonly record struct FileEdit(int Offset, ReadOnlyMemory<byte> Bytes)
{
    public const int UsualSize = 1 << 20;

    /// <summary>
    /// Writes nothing. The edits before it must be on the host's disk before any after it are written.
    /// </summary>
    public static FileEdit Barrier => default;

    /// <summary>A whole file's contents, as edits of a size that is quick to compare.</summary>
    public static IEnumerable<FileEdit> Covering(ReadOnlyMemory<byte> contents)
    {
        for (int at = 0; at < contents.Length; at += UsualSize)
            yield return new(at, contents[at..Math.Min(at + UsualSize, contents.Length)]);
    }
}

/// <summary>Changes a file where it is, so that all who have it open see the change, and can take it back.</summary>
/// <param name="oldLength">A device does not tell its own.</param>
/// <param name="sync">Returns once that part of the file is on the host's disk.</param>
sealed class InPlaceUpdate(Stream file, int oldLength, Action<Range> sync)
{
    const int BlockSize = 256;

    readonly Stack<FileEdit> overwritten = [];
    Range? unsynced;
    bool hasGrown, isAtBarrier;

    /// <summary>Writes the edits in their order, but only the blocks of each that differ from the file.</summary>
    public void Apply(IEnumerable<FileEdit> edits, int length)
    {
        if (length > oldLength)
        {
            file.SetLength(length);
            hasGrown = true;
        }
        foreach (var edit in edits)
        {
            isAtBarrier |= edit.Bytes.IsEmpty && unsynced is not null;
            Write(edit, isUndoable: true);
        }
        if (length >= oldLength || file.Length == 0)
            return;
        var tail = new FileEdit(length, Read(length, oldLength - length));
        file.SetLength(length);
        overwritten.Push(tail);
    }

    /// <summary>Goes back through the same states, so that being killed is as safe as in <see cref="Apply"/>.</summary>
    public void Undo()
    {
        if (file.Length is > 0 and var length && length < oldLength)
            file.SetLength(oldLength);
        while (overwritten.TryPop(out var old))
            Write(old, isUndoable: false);
        if (hasGrown)
            file.SetLength(oldLength);
        hasGrown = false;
    }

    void Write(FileEdit edit, bool isUndoable)
    {
        var bytes = edit.Bytes.Span;
        byte[] old = Read(edit.Offset, bytes.Length);
        for (int end = 0; (end += bytes[end..].CommonPrefixLength(old.AsSpan(end))) < old.Length;)
        {
            int start = end -= end % BlockSize;
            while (end < old.Length && Math.Min(BlockSize, old.Length - end) is var size
                && !bytes.Slice(end, size).SequenceEqual(old.AsSpan(end, size)))
            {
                end += size;
            }
            if (isUndoable)
                PrepareFor(new(edit.Offset + start, old.AsMemory(start..end)));
            file.Position = edit.Offset + start;
            file.Write(bytes[start..end]);
        }
    }

    /// <summary>Before a write, which may fail half-way. A barrier that no write follows costs nothing.</summary>
    void PrepareFor(FileEdit old)
    {
        if (isAtBarrier)
            sync(unsynced!.Value);
        var (start, end) = (old.Offset, old.Offset + old.Bytes.Length);
        unsynced = !isAtBarrier && unsynced is { } known
            ? Math.Min(known.Start.Value, start)..Math.Max(known.End.Value, end)
            : start..end;
        isAtBarrier = false;
        if (start < oldLength)
            overwritten.Push(old);
    }

    byte[] Read(int offset, int count)
    {
        byte[] bytes = new byte[count];
        file.Position = offset;
        file.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        return bytes;
    }
}
