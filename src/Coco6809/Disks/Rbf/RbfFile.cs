using Coco6809.Disks.Containers;
using Coco6809.Formats;

namespace Coco6809.Disks.Rbf;

/// <summary>
/// A file or a directory. It keeps nothing but its descriptor's sector number, so any number of them may be in use
/// for one file. A directory reads and writes as a file of 32-byte entries.
/// </summary>
sealed partial record RbfFile(RbfVolume Volume, int Sector)
{
    /// <summary>A copy; <see cref="Update"/> changes the one on the disk.</summary>
    public RbfDescriptor Descriptor => new([.. Volume.ReadStoredSector(Sector)]);

    public long Size => Descriptor.Size;

    public bool IsDirectory => Descriptor.IsDirectory;

    public Os9Access Attributes
    {
        get => Descriptor.Attributes;
        set => Update(descriptor => descriptor.Attributes = value);
    }

    public int Owner { get => Descriptor.Owner; set => Update(descriptor => descriptor.Owner = value); }

    public void SetModified(DateTime time) => Update(descriptor => RbfFields.WriteDate(descriptor.Modified, time));

    public void Update(Action<RbfDescriptor> change)
    {
        var descriptor = Descriptor;
        change(descriptor);
        Volume.WriteSector(Sector, descriptor.Bytes);
    }

    /// <summary>Returns how many bytes there were to read; 0 at the end of the file.</summary>
    public int Read(long offset, Span<byte> buffer)
    {
        var descriptor = Descriptor;
        var segments = CheckedSegments(descriptor);
        int count = (int)Math.Clamp(descriptor.Size - offset, 0, buffer.Length);
        for (int done = 0, length; done < count; done += length)
        {
            var (number, within) = Locate(segments, offset + done);
            length = Math.Min(count - done, Volume.SectorSize - within);
            Volume.ReadStoredSector(number).Slice(within, length).CopyTo(buffer[done..]);
        }
        return count;
    }

    public byte[] ReadAll()
    {
        var descriptor = Descriptor;
        CheckedSegments(descriptor);
        if (descriptor.Size > Volume.Image.Length)
            throw RbfVolume.Damaged($"its size of {descriptor.Size} bytes is more than the whole image holds");
        byte[] bytes = new byte[descriptor.Size];
        Read(0, bytes);
        return bytes;
    }

    /// <summary>
    /// Writes all of the data or none. A file that grows gets room to spare, until <see cref="Trim"/>.
    /// </summary>
    public void Write(long offset, ReadOnlySpan<byte> data)
    {
        if (data.IsEmpty)
            return;
        var descriptor = Descriptor;
        var segments = CheckedSegments(descriptor);
        if (offset + data.Length > descriptor.Size)
            Grow(descriptor, segments, offset + data.Length, offset, withSpare: true);
        Put(segments, offset, data);
    }

    /// <summary>Cuts the file short, or extends it with zeros.</summary>
    public void SetSize(long size)
    {
        var descriptor = Descriptor;
        var segments = CheckedSegments(descriptor);
        if (size > descriptor.Size)
        {
            Grow(descriptor, segments, size, size, withSpare: false);
            return;
        }
        descriptor.Size = size;
        Release(descriptor, segments);
    }

    /// <summary>Gives back the room beyond the end, as closing a file does. A directory keeps its room.</summary>
    public void Trim()
    {
        if (Descriptor is { IsDirectory: false } descriptor)
            Release(descriptor, CheckedSegments(descriptor));
    }

    /// <summary>Splits each segment where it passes to the next sector of the map. No data moves.</summary>
    public void SplitSegments() => Update(descriptor =>
    {
        var segments = CheckedSegments(descriptor).SelectMany(Volume.Map.Split).ToList();
        if (segments.Count > descriptor.MostSegments)
        {
            throw new DiskException(
                DiskError.SegmentListFull,
                $"it would need {segments.Count} segments, and a file may have {descriptor.MostSegments}; "
                    + "copy the files to a disk with larger clusters (`format -c`)");
        }
        descriptor.SetSegments(segments);
    });

    /// <summary>The segments, once they are known to be on the disk, apart, and enough for the size.</summary>
    public List<RbfSegment> CheckedSegments(RbfDescriptor descriptor)
    {
        var segments = descriptor.Segments();
        for (int i = 0; i < segments.Count; i++)
        {
            var (start, end) = (segments[i].Start, segments[i].End);
            if (start < Volume.FirstDataSector || end > Volume.Header.TotalSectors)
                throw RbfVolume.Damaged($"the file claims sectors {start} to {end - 1}, where no file can be");
            bool overlaps = segments[i].Contains(Sector);
            for (int earlier = 0; earlier < i; earlier++)
                overlaps |= segments[earlier].Start < end && start < segments[earlier].End;
            if (overlaps)
                throw RbfVolume.Damaged($"the file claims some of sectors {start} to {end - 1} twice");
        }
        long room = (long)Allocated(segments) * Volume.SectorSize;
        return descriptor.Size <= room
            ? segments
            : throw RbfVolume.Damaged($"the file claims {descriptor.Size} bytes, but its sectors hold {room}");
    }

    static int Allocated(List<RbfSegment> segments) => segments.Sum(segment => segment.Count);

    long SectorsFor(long size) => (size + Volume.SectorSize - 1) / Volume.SectorSize;

    (int Number, int Within) Locate(List<RbfSegment> segments, long offset)
    {
        var (index, within) = Math.DivRem(offset, Volume.SectorSize);
        int segment = 0;
        for (; index >= segments[segment].Count; segment++)
            index -= segments[segment].Count;
        return (segments[segment].Start + (int)index, (int)within);
    }

    void Put(List<RbfSegment> segments, long offset, ReadOnlySpan<byte> data)
    {
        Span<byte> sector = stackalloc byte[Volume.SectorSize];
        for (int length; !data.IsEmpty; data = data[length..], offset += length)
        {
            var (number, within) = Locate(segments, offset);
            length = Math.Min(data.Length, sector.Length - within);
            Volume.ReadSector(number).CopyTo(sector);
            data[..length].CopyTo(sector[within..]);
            Volume.WriteSector(number, sector);
        }
    }

    void Grow(RbfDescriptor descriptor, List<RbfSegment> segments, long size, long zerosEnd, bool withSpare)
    {
        int allocated = Allocated(segments);
        if (SectorsFor(size) - allocated is > 0 and var needed)
        {
            // Room in proportion keeps files that grow side by side from filling their segment lists.
            int spare = withSpare ? Math.Max(Volume.SegmentAllocation, descriptor.IsDirectory ? 0 : allocated / 4) : 0;
            Extend(descriptor, segments, size > uint.MaxValue ? long.MaxValue : needed, spare);
        }
        byte[] zeros = new byte[Volume.SectorSize];
        for (long at = descriptor.Size; at < zerosEnd; at += zeros.Length)
            Put(segments, at, zeros.AsSpan(0, (int)Math.Min(zeros.Length, zerosEnd - at)));
        descriptor.Size = size;
        Volume.WriteSector(Sector, descriptor.Bytes);
    }

    void Extend(RbfDescriptor descriptor, List<RbfSegment> segments, long needed, int wanted)
    {
        int after = segments.Count == 0 ? Sector + 1 : segments[^1].End;
        // The rest of the last cluster is the file's already.
        var slack = new RbfSegment(after, Volume.RoundUp(after) - after);
        int lacking = (int)Math.Min(needed, Volume.Header.TotalSectors + 1L) - slack.Count;
        var runs = (wanted > needed + slack.Count && Volume.Map.Choose(wanted, slack.End) is [_] roomy ? roomy : null)
            ?? (lacking <= 0 ? [] : Volume.Map.Choose(lacking, slack.End))
            ?? throw Full(needed);
        if (runs.Count > 0 && (runs.Max(run => (long)run.End) + 1) * Volume.SectorSize > DiskImage.SizeLimit)
            throw new DiskException(DiskError.DiskFull, $"the image would pass {DiskImage.SizeLimit >> 20} MB");
        foreach (var run in runs.Prepend(slack))
            Append(segments, run);
        if (segments.Count > descriptor.MostSegments)
        {
            throw new DiskException(
                DiskError.SegmentListFull,
                runs.Count > 1 || segments.Count(segment => segment.Count < Volume.Map.Span) > 2
                    ? $"the free space is in too many pieces; a file may have {descriptor.MostSegments}"
                    : $"a file has at most {descriptor.MostSegments} segments of {Volume.Map.Span} sectors here; "
                        + "a larger one needs larger clusters (`format -c`)");
        }
        foreach (var run in runs)
            Volume.Map.Mark(run, used: true);
        descriptor.SetSegments(segments);
    }

    DiskException Full(long needed) => new(
        DiskError.DiskFull,
        $"the disk is full: {Math.Min(needed, int.MaxValue)} more sectors are needed, "
            + $"and {Volume.Map.FreeSectors} are free");

    void Append(List<RbfSegment> segments, RbfSegment run)
    {
        if (segments.Count > 0 && segments[^1].End == run.Start && !Volume.Map.CrossesSpans(segments[^1]))
        {
            run = new(segments[^1].Start, segments[^1].Count + run.Count);
            segments.RemoveAt(segments.Count - 1);
        }
        segments.AddRange(Volume.Map.Split(run));
    }

    /// <summary>Frees the whole clusters beyond the size.</summary>
    void Release(RbfDescriptor descriptor, List<RbfSegment> segments)
    {
        List<RbfSegment> kept = [];
        long wanted = SectorsFor(descriptor.Size);
        foreach (var segment in segments)
        {
            int end = Math.Min(segment.End, Volume.RoundUp(segment.Start + (int)Math.Min(wanted, segment.Count)));
            if (end > segment.Start)
                kept.Add(new(segment.Start, end - segment.Start));
            if (end < segment.End)
                Volume.Map.Mark(new(end, segment.End - end), used: false);
            wanted = Math.Max(0, wanted - segment.Count);
        }
        descriptor.SetSegments(kept);
        if (!descriptor.Bytes.AsSpan().SequenceEqual(Volume.ReadSector(Sector)))
            Volume.WriteSector(Sector, descriptor.Bytes);
    }
}
