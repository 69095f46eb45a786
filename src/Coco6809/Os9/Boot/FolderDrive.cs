using System.Numerics;
using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Boot;

/// <summary>The guest has opened more of a folder than a drive can show. The message is ready for the user.</summary>
sealed class DriveLimitException(string message) : Exception(message);

/// <summary>A host file or folder whose descriptor the guest has read, and which so has a place on the drive.</summary>
/// <param name="Descriptor">As the guest first saw it.</param>
/// <param name="Entries">For a folder, its directory as the guest first saw it.</param>
sealed record PlacedFile(int Number, int Start, RbfDescriptor Descriptor, byte[]? Entries)
{
    /// <summary>Of the host's file, when the guest first saw it.</summary>
    public HostStamp? Stamp { get; init; }

    /// <summary>
    /// Its bytes when the guest first changed it. The guest's version needs them if the host's changes.
    /// </summary>
    public byte[]? Original { get; set; }

    public bool IsChanged { get; set; }

    /// <summary>Level 1 empties a file that it deletes, and Level 2 leaves it no links.</summary>
    public bool MayBeDeleted { get; set; }
}

/// <summary>
/// A host folder as an RBF disk that is made up as it is read, so that a file costs nothing until the guest opens it.
/// What the guest writes is kept in memory, for <see cref="FolderChanges"/> to bring to the host.
/// The disk has three parts: free space; a cluster for the descriptor of each of the folder's file numbers; and the
/// host's files, in the order opened. The allocation map always shows the last two as in use.
/// </summary>
sealed class FolderDrive(HostFolder folder, long writeLimit) : Drive(folder)
{
    public const long LargestFile = 256 << 20;
    public const long MostOpened = (long)(TotalSectors - FirstFileSector) * SectorSize;
    public const int MostFiles = 100_000;

    const int ClusterSize = 16;

    /// <summary>What one sector of the allocation map covers. RBF cannot free a segment that spans two.</summary>
    const int Span = SectorSize * 8 * ClusterSize;
    const int FreeSpans = 64, DescriptorSpans = 49, MapSectors = FreeSpans + DescriptorSpans + 128;
    const int FirstFileSector = (FreeSpans + DescriptorSpans) * Span, TotalSectors = MapSectors * Span;

    // I$Dup does not check its path number, and takes 255 for the low byte of the execution directory's sector. That
    // must not be a likely path's number, or a program's mistake would go unnoticed here alone.
    const int FirstDescriptor = FreeSpans * Span + 0xC0;

    /// <summary>What RBF may take beyond the files' sizes while they are open.</summary>
    const long AllocationSlack = 4 << 20;

    /// <summary>How many bytes of <see cref="PlacedFile.Original"/> are kept for all files together.</summary>
    const long MostOriginals = 64 << 20;

    readonly Dictionary<int, (byte[] Bytes, DateTime Time)> written = [];
    readonly Dictionary<int, PlacedFile> byNumber = [];
    readonly List<PlacedFile> placed = [];
    readonly List<int> starts = [];
    int nextSector = FirstFileSector, openFile;
    long allocated, originals;

    public IReadOnlyList<PlacedFile> Files => placed;

    /// <summary>
    /// The folder's number for the file whose descriptor is in that sector; null for one that the guest made.
    /// </summary>
    public static int? NumberAt(int sector) =>
        sector is >= FirstDescriptor and < FirstFileSector && sector % ClusterSize == 0
            ? (sector - FirstDescriptor) / ClusterSize
            : null;

    public override int SectorOf(int file) => file < MostFiles
        ? FirstDescriptor + file * ClusterSize
        : throw new DriveLimitException(
            $"the directories opened in {folder.HostPath} list more than the limit of {MostFiles} files");

    public PlacedFile? Find(int number) => byNumber.GetValueOrDefault(number);

    public bool IsWritten(int sector) => written.ContainsKey(sector);

    /// <summary>In the host's UTC.</summary>
    public DateTime WrittenAt(int sector) => written.GetValueOrDefault(sector).Time;

    public bool IsChangedOnHost(PlacedFile file) => folder.Stamp(file.Number) != file.Stamp;

    /// <summary>As the guest has left it.</summary>
    public RbfDescriptor DescriptorOf(PlacedFile file) => new(Read(SectorOf(file.Number)));

    public override byte[] Read(int sector) => sector switch
    {
        _ when written.TryGetValue(sector, out var known) => [.. known.Bytes],
        0 => Header(),
        1 => [0xFF, 0xFF, .. new byte[SectorSize - 2]],
        > FreeSpans and <= MapSectors => [.. Enumerable.Repeat((byte)0xFF, SectorSize)],
        _ when NumberAt(sector) is { } number => [.. Place(number).Descriptor.Bytes],
        < TotalSectors => ReadFile(sector),
        _ => throw NoSector(sector),
    };

    public override void Write(int sector, byte[] bytes)
    {
        if (sector >= TotalSectors)
            throw NoSector(sector);
        if (sector is > FreeSpans and <= MapSectors)
            return;
        if (sector is > 0 and <= FreeSpans)
            CountAllocation(Read(sector), bytes);
        else if (!IsWritten(sector))
            folder.Tree.CountWritten(SectorSize);
        if ((NumberAt(sector) is { } number ? Place(number) : FileAt(sector)) is { } file)
        {
            file.MayBeDeleted |= sector < FirstFileSector
                && new RbfDescriptor(bytes) is { Size: 0 } or { LinkCount: 0 };
            if (file is { IsChanged: false, MayBeDeleted: false, Entries: null })
                KeepOriginal(file);
            file.IsChanged = true;
        }
        written[sector] = (bytes, DateTime.UtcNow);
    }

    /// <summary>Copies a sector of a host file into memory, where it outlasts that file.</summary>
    public void Keep(int sector)
    {
        if (sector >= FirstDescriptor && !IsWritten(sector))
            Write(sector, Read(sector));
    }

    /// <summary>Lets go of the host file that was last read.</summary>
    public void Release()
    {
        if (openFile != 0)
            folder.Close(openFile, wasWriting: false);
        openFile = 0;
    }

    void KeepOriginal(PlacedFile file)
    {
        if (originals + file.Descriptor.Size > MostOriginals || IsChangedOnHost(file))
            return;
        byte[] bytes = new byte[file.Descriptor.Size];
        ReadHost(file, 0, bytes);
        (file.Original, originals) = (bytes, originals + bytes.Length);
    }

    /// <summary>Setting a file's size writes no sector of it, but must not get round the limit.</summary>
    void CountAllocation(byte[] before, byte[] after)
    {
        static long Bytes(byte[] map) => (long)map.Sum(bits => BitOperations.PopCount(bits)) * ClusterSize * SectorSize;
        long total = allocated + Bytes(after) - Bytes(before);
        allocated = total - AllocationSlack <= writeLimit ? total : throw new WriteLimitException();
    }

    byte[] Header()
    {
        var header = new RbfHeader(new byte[SectorSize])
        {
            TotalSectors = TotalSectors,
            TrackSize = 32,
            SectorsPerTrack = 32,
            MapBytes = MapSectors * SectorSize,
            ClusterSize = ClusterSize,
            RootDescriptor = SectorOf(folder.Root),
            Attributes = 0xFF,
        };
        RbfFields.WriteName(header.Name, "Host folder");
        RbfFields.WriteDate(header.Created, folder.Tree.Now());
        return header.Bytes;
    }

    PlacedFile Place(int number)
    {
        if (Find(number) is { } known)
            return known;
        var stamp = folder.Stamp(number);
        var descriptor = folder.Descriptor(number);
        if (descriptor.Size > LargestFile)
        {
            throw new DriveLimitException(
                $"{folder.HostPathOf(number)} is over the limit of {LargestFile >> 20} MB for a file under --boot");
        }
        int clusters = (int)((descriptor.Size + ClusterSize * SectorSize - 1) / (ClusterSize * SectorSize));
        int end = nextSector + Math.Max(clusters, 1) * ClusterSize;
        if (end > TotalSectors)
        {
            throw new DriveLimitException(
                $"the files opened in {folder.HostPath} come to more than the limit of {MostOpened >> 20} MB");
        }
        List<RbfSegment> segments = [];
        for (int at = nextSector; at < end && clusters > 0; at = segments[^1].End)
            segments.Add(new(at, Math.Min(end - at, Span - at % Span)));
        descriptor.SetSegments(segments);
        var file = new PlacedFile(
            number, nextSector, descriptor, descriptor.IsDirectory ? List(number, descriptor.Size) : null)
        {
            Stamp = stamp,
        };
        placed.Add(byNumber[number] = file);
        starts.Add(nextSector);
        nextSector = end;
        return file;
    }

    byte[] List(int directory, long size)
    {
        byte[] entries = new byte[size];
        folder.Read(directory, 0, entries);
        for (int at = 0; at < entries.Length; at += RbfEntry.Size)
        {
            var number = entries.AsSpan(at + RbfFields.LongestName, 3);
            if (entries[at] != 0)
                BigEndian.Write(number, SectorOf(BigEndian.Read(number)));
        }
        return entries;
    }

    PlacedFile? FileAt(int sector) => sector < FirstFileSector || sector >= nextSector ? null
        : starts.BinarySearch(sector) is var index && index >= 0 ? placed[index] : placed[~index - 1];

    byte[] ReadFile(int sector)
    {
        byte[] bytes = new byte[SectorSize];
        if (FileAt(sector) is not { } file)
            return bytes;
        long position = (long)(sector - file.Start) * SectorSize;
        if (position >= file.Descriptor.Size)
            return bytes;
        if ((file.Entries ?? file.Original) is { } known)
            known.AsSpan((int)position, Math.Min(SectorSize, known.Length - (int)position)).CopyTo(bytes);
        else
            ReadHost(file, position, bytes);
        return bytes;
    }

    void ReadHost(PlacedFile file, long position, byte[] bytes)
    {
        if (openFile != file.Number)
        {
            Release();
            folder.Open(file.Number, writing: false);
            openFile = file.Number;
        }
        folder.Read(file.Number, position, bytes);
    }
}
