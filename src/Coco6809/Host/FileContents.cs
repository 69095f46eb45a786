namespace Coco6809.Host;

/// <summary>An open file's bytes. Each part is read when it is first asked for, and stays as it was then.</summary>
sealed class FileContents
{
    public const int PageSize = 256;

    const int MostPagesAhead = 256, ChunkSize = 1 << 16;

    readonly FileStream file;
    readonly string path;
    readonly Dictionary<int, ReadOnlyMemory<byte>> pages = [];
    byte[]? everything;
    int nextPage = -1, pagesAhead;

    /// <exception cref="HostFileException">It is larger than the limit.</exception>
    public FileContents(FileStream file, string path, int limit)
    {
        (this.file, this.path) = (file, path);
        long length = file.CanSeek ? file.Length : 0;
        // A pipe or a device does not tell its length.
        everything = length == 0 ? InputFile.Read(file, path, limit) : null;
        Length = length <= limit ? everything?.Length ?? (int)length : throw InputFile.TooLarge(path, limit);
    }

    public int Length { get; }

    public bool IsAllRead => everything is not null;

    /// <summary>The last page may be short, and those after it are empty.</summary>
    /// <exception cref="HostFileException">It cannot be read.</exception>
    public ReadOnlySpan<byte> Page(int number)
    {
        int offset = number * PageSize;
        if (offset >= Length)
            return [];
        if (everything is not null)
            return everything.AsSpan(offset, Math.Min(PageSize, Length - offset));
        if (pages.TryGetValue(number, out var known))
            return known.Span;
        // Whoever reads in order gets twice as much each time.
        pagesAhead = number == nextPage ? Math.Min(pagesAhead * 2, MostPagesAhead) : 1;
        byte[] bytes = Read(offset, Math.Min(pagesAhead * PageSize, Length - offset));
        nextPage = number;
        for (int at = 0; at < bytes.Length; at += PageSize)
            pages.TryAdd(nextPage++, bytes.AsMemory(at, Math.Min(PageSize, bytes.Length - at)));
        return pages[number].Span;
    }

    /// <exception cref="HostFileException">It cannot be read.</exception>
    public ReadOnlySpan<byte> ReadAll()
    {
        if (everything is not null)
            return everything;
        everything = Read(0, Length);
        foreach (var (number, page) in pages)
            page.CopyTo(everything.AsMemory(number * PageSize));
        pages.Clear();
        return everything;
    }

    /// <summary>Whether the file has kept its length, and all that has been read from it.</summary>
    public bool IsStillTrue()
    {
        if (file.Length != Length && (file.Length != 0 || everything is null))
            return false;
        for (int at = 0; at < everything?.Length; at += ChunkSize)
        {
            if (!Holds(at, everything.AsSpan(at, Math.Min(ChunkSize, Length - at))))
                return false;
        }
        return pages.All(page => Holds(page.Key * PageSize, page.Value.Span));
    }

    bool Holds(int offset, ReadOnlySpan<byte> bytes) => bytes.SequenceEqual(Read(offset, bytes.Length));

    byte[] Read(int offset, int count)
    {
        try
        {
            byte[] bytes = new byte[count];
            file.Position = offset;
            return file.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
                ? bytes
                : throw new IOException("another program has made it shorter");
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("read", path, failure);
        }
    }
}
