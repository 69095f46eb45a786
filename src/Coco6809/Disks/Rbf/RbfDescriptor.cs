using Coco6809.Formats;

namespace Coco6809.Disks.Rbf;

/// <summary>A run of logical sectors.</summary>
readonly record struct RbfSegment(int Start, int Count)
{
    public int End => Start + Count;

    public bool Contains(int sector) => sector >= Start && sector < End;
}

/// <summary>A copy of a file descriptor sector.</summary>
sealed class RbfDescriptor(byte[] sector)
{
    public const int LongestSegment = ushort.MaxValue;
    public const int SegmentsOffset = 16, SegmentSize = 5;

    public byte[] Bytes => sector;

    /// <summary>FD.ATT</summary>
    public Os9Access Attributes { get => (Os9Access)sector[0]; set => sector[0] = (byte)value; }

    /// <summary>FD.OWN</summary>
    public int Owner { get => BigEndian.Read(sector.AsSpan(1, 2)); set => BigEndian.Write(sector.AsSpan(1, 2), value); }

    /// <summary>FD.DAT</summary>
    public Span<byte> Modified => sector.AsSpan(3, 5);

    /// <summary>FD.LNK</summary>
    public int LinkCount { get => sector[8]; set => sector[8] = (byte)value; }

    /// <summary>FD.SIZ</summary>
    public long Size
    {
        get => (uint)BigEndian.Read(sector.AsSpan(9, 4));
        set => BigEndian.Write(sector.AsSpan(9, 4), (int)value);
    }

    /// <summary>FD.Creat</summary>
    public Span<byte> Created => sector.AsSpan(13, 3);

    public bool IsDirectory => (Attributes & Os9Access.Directory) != 0;

    public int MostSegments => (sector.Length - SegmentsOffset) / SegmentSize;

    /// <summary>FD.SEG, up to the first empty entry.</summary>
    public List<RbfSegment> Segments()
    {
        List<RbfSegment> segments = [];
        for (int i = 0; i < MostSegments && BigEndian.Read(Entry(i)[3..]) is > 0 and var count; i++)
            segments.Add(new(BigEndian.Read(Entry(i)[..3]), count));
        return segments;
    }

    public void SetSegments(List<RbfSegment> segments)
    {
        sector.AsSpan(SegmentsOffset).Clear();
        for (int i = 0; i < segments.Count; i++)
        {
            BigEndian.Write(Entry(i)[..3], segments[i].Start);
            BigEndian.Write(Entry(i)[3..], segments[i].Count);
        }
    }

    Span<byte> Entry(int index) => sector.AsSpan(SegmentsOffset + index * SegmentSize, SegmentSize);
}
