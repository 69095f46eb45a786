namespace Coco6809.Disks.Rbf;

/// <summary>Says what a byte of an OS-9 volume belongs to.</summary>
static class RbfPlace
{
    /// <summary>Each field by its first byte, under OS-9's name for it.</summary>
    static readonly (int Start, string Name)[] HeaderFields =
    [
        (0x00, "DD.TOT"), (0x03, "DD.TKS"), (0x04, "DD.MAP"), (0x06, "DD.BIT"), (0x08, "DD.DIR"), (0x0B, "DD.OWN"),
        (0x0D, "DD.ATT"), (0x0E, "DD.DSK"), (0x10, "DD.FMT"), (0x11, "DD.SPT"), (0x13, "DD.RES"), (0x15, "DD.BT"),
        (0x18, "DD.BSZ"), (0x1A, "DD.DAT"), (0x1F, "DD.NAM"), (0x3F, "DD.OPT"), (0x5F, "the part that OS-9/68K added"),
    ];

    static readonly (int Start, string Name)[] DescriptorFields =
        [(0, "FD.ATT"), (1, "FD.OWN"), (3, "FD.DAT"), (8, "FD.LNK"), (9, "FD.SIZ"), (13, "FD.Creat")];

    /// <param name="bootTrack">The sectors that the boot track has if the disk has one.</param>
    public static string Describe(RbfVolume volume, RbfCheck check, int sector, int offset, RbfSegment bootTrack)
    {
        var header = volume.Header;
        if (sector >= header.TotalSectors)
            return $"past the end of the volume, which has {header.TotalSectors} sectors";
        if (sector == 0)
            return $"{FieldAt(HeaderFields, offset)} in the disk's header";
        if (sector >= header.MapSector && sector < volume.FirstDataSector)
            return InMap(header, (sector - header.MapSector) * volume.SectorSize + offset);
        if (check.OwnerOf(sector) is { } path)
            return InFile(check.FileAt(path), path, sector, offset);
        if (!volume.Map.IsUsed(sector / header.ClusterSize))
            return "free";
        return bootTrack.Contains(sector) ? "in no file, where the boot track goes" : "in no file, but marked as used";
    }

    static string FieldAt((int Start, string Name)[] fields, int offset) =>
        Array.FindLast(fields, field => field.Start <= offset).Name;

    static string InMap(RbfHeader header, int offset)
    {
        long sectors = 8L * header.ClusterSize;
        return offset < header.MapBytes
            ? $"the allocation map's bits for sectors {offset * sectors} to {(offset + 1) * sectors - 1}"
            : "past the end of the allocation map";
    }

    static string InFile(RbfFile file, string path, int sector, int offset)
    {
        var descriptor = file.Descriptor;
        if (sector == file.Sector)
        {
            int segment = (offset - RbfDescriptor.SegmentsOffset) / RbfDescriptor.SegmentSize + 1;
            return offset < RbfDescriptor.SegmentsOffset
                ? $"{FieldAt(DescriptorFields, offset)} in the descriptor of {path}"
                : $"segment {segment} of FD.SEG in the descriptor of {path}";
        }
        long before = 0;
        foreach (var segment in descriptor.Segments())
        {
            long at = (before + sector - segment.Start) * file.Volume.SectorSize + offset;
            if (segment.Contains(sector) && at < descriptor.Size)
                return descriptor.IsDirectory ? InDirectory(file, path, at) : $"byte {at} of {path}";
            before += segment.Count;
        }
        return $"room that {path} has and does not use";
    }

    static string InDirectory(RbfFile directory, string path, long at)
    {
        string? name = directory.Entries().Find(entry => entry.Offset == at - at % RbfEntry.Size).Name;
        string field = at % RbfEntry.Size < RbfFields.LongestName ? "name" : "sector number";
        return $"{(name is null ? "a free entry" : $"the {field} of `{name}`")} in the directory {path}";
    }
}
