using Coco6809.Host;

namespace Coco6809.Disks.Containers;

/// <summary>The bytes of a flat image, which grow as they are written.</summary>
abstract class ImageBytes
{
    public int Length { get; protected set; }

    public abstract ReadOnlySpan<byte> All { get; }

    /// <summary>The places that may have been written; null if any may have been.</summary>
    public virtual IEnumerable<Range>? Written => null;

    /// <summary>What lies past the end reads as zeros.</summary>
    public abstract ReadOnlySpan<byte> Read(long offset, int count);

    /// <param name="end">The length that it is to have at least.</param>
    public abstract void Write(int offset, ReadOnlySpan<byte> data, int end);

    /// <summary>Edits that cover all that was written since the last call.</summary>
    public abstract IEnumerable<FileEdit> TakeEdits();
}

/// <summary>An image that is all in memory. It takes the array over.</summary>
sealed class MemoryBytes : ImageBytes
{
    static readonly byte[] Zeros = new byte[1024];

    byte[] buffer;

    public MemoryBytes(byte[] bytes) => (buffer, Length) = (bytes, bytes.Length);

    public override ReadOnlySpan<byte> All => buffer.AsSpan(0, Length);

    public override ReadOnlySpan<byte> Read(long offset, int count)
    {
        if (offset + count <= Length)
            return buffer.AsSpan((int)offset, count);
        if (offset >= Length && count <= Zeros.Length)
            return Zeros.AsSpan(0, count);
        byte[] padded = new byte[count];
        All[(int)Math.Min(offset, Length)..].CopyTo(padded);
        return padded;
    }

    public override void Write(int offset, ReadOnlySpan<byte> data, int end)
    {
        if (end > buffer.Length)
            Array.Resize(ref buffer, (int)Math.Clamp(buffer.Length * 2L, end, DiskImage.SizeLimit));
        Length = Math.Max(Length, end);
        data.CopyTo(buffer.AsSpan(offset));
    }

    public override IEnumerable<FileEdit> TakeEdits() => FileEdit.Covering(buffer.AsMemory(0, Length));
}

/// <summary>An image that is read from its file as it is needed. What is written stays in memory.</summary>
sealed class PagedBytes : ImageBytes
{
    const int PageSize = FileContents.PageSize;

    readonly FileContents file;
    readonly Dictionary<int, byte[]> written = [];
    HashSet<int> fresh = [];

    public PagedBytes(FileContents file) => (this.file, Length) = (file, file.Length);

    public override ReadOnlySpan<byte> All =>
        written.Count == 0 && Length == file.Length ? file.ReadAll() : Read(0, Length);

    public override IEnumerable<Range> Written =>
        written.Keys.Select(page => (page * PageSize)..((page + 1) * PageSize));

    public override ReadOnlySpan<byte> Read(long offset, int count)
    {
        if (offset < Length && (int)(offset % PageSize) is var within && within + count <= PageSize
            && Page((int)(offset / PageSize)) is var whole && within + count <= whole.Length)
        {
            return whole.Slice(within, count);
        }
        return Gather(offset, count);
    }

    public override void Write(int offset, ReadOnlySpan<byte> data, int end)
    {
        Length = Math.Max(Length, end);
        for (int count; !data.IsEmpty; data = data[count..], offset += count)
        {
            var (number, within) = Math.DivRem(offset, PageSize);
            count = Math.Min(data.Length, PageSize - within);
            if (!written.TryGetValue(number, out byte[]? page))
            {
                page = new byte[PageSize];
                if (count < PageSize)
                    file.Page(number).CopyTo(page);
                written[number] = page;
            }
            data[..count].CopyTo(page.AsSpan(within));
            fresh.Add(number);
        }
    }

    public override IEnumerable<FileEdit> TakeEdits()
    {
        int[] pages = [.. fresh];
        Array.Sort(pages);
        fresh = [];
        for (int first = 0, end; first < pages.Length; first = end)
        {
            end = first + 1;
            while (end < pages.Length && pages[end] == pages[end - 1] + 1
                && (end - first) * PageSize < FileEdit.UsualSize)
                end++;
            int offset = pages[first] * PageSize;
            yield return new(offset, Gather(offset, Math.Min((end - first) * PageSize, Length - offset)));
        }
    }

    ReadOnlySpan<byte> Page(int number) => written.TryGetValue(number, out byte[]? page) ? page : file.Page(number);

    byte[] Gather(long offset, int count)
    {
        byte[] bytes = new byte[count];
        for (long at = offset; at < Math.Min(offset + count, Length); at += PageSize - at % PageSize)
        {
            var page = Page((int)(at / PageSize));
            page = page[Math.Min((int)(at % PageSize), page.Length)..];
            page[..Math.Min(page.Length, count - (int)(at - offset))].CopyTo(bytes.AsSpan((int)(at - offset)));
        }
        return bytes;
    }
}
