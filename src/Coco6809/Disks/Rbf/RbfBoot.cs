using Coco6809.Formats;

namespace Coco6809.Disks.Rbf;

/// <summary>Makes a volume bootable: the track that the ROM loads, and the file that the kernel then loads.</summary>
static class RbfBoot
{
    public const string FileName = "OS9Boot";
    public const int DragonTrackStart = 2;

    const int CocoTrack = 34, CocoTrackSectors = 18, DragonTrackSectors = 16;

    public static bool SuitsCoco(RbfVolume volume) =>
        volume.Header.IsHardDisk || volume.Header.SectorsPerTrack >= CocoTrackSectors;

    /// <summary>Track 34 of side 0. A hard disk has it where a single-sided floppy does.</summary>
    public static int CocoTrackStart(RbfVolume volume)
    {
        var header = volume.Header;
        if (!SuitsCoco(volume))
        {
            throw new DiskException(
                DiskError.WrongType,
                $"a CoCo boots from a track of {CocoTrackSectors} sectors, and this disk has {header.SectorsPerTrack}");
        }
        int shortfall = header.SectorsPerTrack - header.Track0Sectors;
        return header.IsHardDisk
            ? CocoTrack * CocoTrackSectors
            : CocoTrack * header.Sides * header.SectorsPerTrack - shortfall;
    }

    public static RbfSegment TrackAt(int start) =>
        new(start, start == DragonTrackStart ? DragonTrackSectors : CocoTrackSectors);

    public static byte[] ReadTrack(RbfVolume volume, int start) =>
    [
        .. Enumerable.Range(start, TrackAt(start).Count)
            .SelectMany(number => volume.ReadStoredSector(number).ToArray()),
    ];

    public static void WriteTrack(RbfVolume volume, int start, ReadOnlySpan<byte> track)
    {
        int size = volume.SectorSize;
        var sectors = new RbfSegment(start, (track.Length + size - 1) / size);
        string range = $"the boot track needs sectors {start} to {sectors.End - 1}";
        if (start < volume.FirstDataSector || sectors.End > volume.Header.TotalSectors)
            throw new DiskException(DiskError.BadSector, $"{range}, which this disk does not have to spare");
        var check = new RbfCheck(volume);
        if (Enumerable.Range(start, sectors.Count).Select(check.OwnerOf)
            .FirstOrDefault(path => path is not null) is { } owner)
            throw new DiskException(DiskError.DiskFull, $"{range}, but {owner} is there; write the track first");
        for (int i = 0; i < sectors.Count; i++)
            volume.WriteSector(start + i, track[(i * size)..]);
        volume.Map.Mark(sectors, used: true);
    }

    /// <summary>Writes OS9Boot in place of any old one, and points the header at it.</summary>
    /// <param name="mayBeFragmented">The boot module can follow a file descriptor, as NitrOS-9's can.</param>
    public static RbfFile WriteBootFile(RbfVolume volume, ReadOnlySpan<byte> contents, bool mayBeFragmented)
    {
        if (contents.IsEmpty)
            throw new DiskException(DiskError.EndOfFile, "the boot file is empty");
        if (volume.Find(FileName) is not null)
            volume.Root.Delete(FileName);
        var file = volume.Root.CreateFile(FileName, Os9Access.Read | Os9Access.Write);
        file.Write(0, contents);
        file.Trim();
        var segments = file.Descriptor.Segments();
        // The boot module reads consecutive sectors, however many segments they are.
        bool isInOnePiece = segments.Zip(segments.Skip(1)).All(pair => pair.First.End == pair.Second.Start);
        bool isPlain = isInOnePiece && contents.Length <= ushort.MaxValue;
        if (!isPlain && !mayBeFragmented)
        {
            string fault = isInOnePiece ? "is over 65535 bytes" : "does not fit in one piece";
            throw new DiskException(
                DiskError.SegmentListFull, $"the boot file {fault}, so it needs an extended boot (-e)");
        }
        (volume.Header.BootSector, volume.Header.BootSize) = isPlain
            ? (segments[0].Start, contents.Length)
            : (file.Sector, 0);
        volume.WriteSector(0, volume.Header.Bytes);
        return file;
    }
}
