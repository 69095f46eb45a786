using Coco6809.Disks.Containers;

namespace Coco6809.Disks.Rbf;

/// <summary>
/// An OS-9 file system on a disk image. Every failure is a <see cref="DiskException"/>, and leaves the volume
/// consistent. Attributes are stored but not enforced. While it is in use, nothing else may write the image.
/// </summary>
sealed class RbfVolume
{
    const int UsualAllocation = 8;

    /// <summary>The directories that have been read, by each of their sectors.</summary>
    readonly Dictionary<int, RbfDirectory> directories = [];

    RbfVolume(DiskImage image, RbfHeader header)
    {
        (Image, Header) = (image, header);
        SectorSize = image.Geometry.SectorSize;
        Map = new(this);
    }

    public DiskImage Image { get; }

    public RbfHeader Header { get; }

    public RbfAllocationMap Map { get; }

    public int SectorSize { get; }

    /// <summary>Dates new files.</summary>
    public Func<DateTime> Clock { get; set; } = () => DateTime.Now;

    /// <summary>Writes fail with error 242.</summary>
    public bool IsReadOnly { get; set; }

    public RbfFile Root => Open(Header.RootDescriptor);

    /// <summary>The first sector after the header and the allocation map.</summary>
    public int FirstDataSector => Header.MapSector + (Header.MapBytes + SectorSize - 1) / SectorSize;

    /// <summary>PD.SAS: the fewest sectors by which a directory or a growing file is extended.</summary>
    public int SegmentAllocation => Header.Options[14] is > 0 and var size ? size : UsualAllocation;

    /// <exception cref="DiskException">The image holds no RBF volume.</exception>
    public static RbfVolume Mount(DiskImage image)
    {
        if (Fault(image) is { } fault)
            throw ForeignFormats.Refusal(image, $"not an OS-9 disk: {fault}");
        return new(image, RbfHeader.TryRead(image.Read(0))!) { IsReadOnly = image.IsWriteProtected };
    }

    public static bool IsOn(DiskImage image) => Fault(image) is null;

    public int RoundUp(int sectors) => (sectors + Header.ClusterSize - 1) & -Header.ClusterSize;

    /// <summary>The file whose descriptor is in that sector.</summary>
    public RbfFile Open(int descriptorSector) =>
        descriptorSector >= FirstDataSector && descriptorSector < Header.TotalSectors
            ? new(this, descriptorSector)
            : throw Damaged($"its descriptor is said to be in sector {descriptorSector}, where no file can be");

    /// <summary>Follows a path from the root; null if its last or any other name is missing.</summary>
    public RbfFile? Find(string path) => Root.Find(path);

    public ReadOnlySpan<byte> ReadSector(int number) =>
        number < Header.TotalSectors && Image.Read(number) is var data && data.Length == SectorSize
            ? data
            : throw NoSector(number);

    public void WriteSector(int number, ReadOnlySpan<byte> data)
    {
        if (IsReadOnly)
            throw new DiskException(DiskError.WriteProtected, "the disk is write-protected");
        directories.GetValueOrDefault(number)?.IsStale = true;
        if (number >= Header.TotalSectors || !Image.Write(number, data))
            throw NoSector(number);
    }

    /// <summary>As <see cref="ReadSector"/>, for a sector in use: one that the file leaves out has been lost.</summary>
    public ReadOnlySpan<byte> ReadStoredSector(int number) => number < Image.StoredSectors
        ? ReadSector(number)
        : throw new DiskException(
            DiskError.BadSector,
            $"the image is cut short: it has {Image.StoredSectors} sectors, and {number} is needed");

    public RbfDirectory? KnownDirectory(int descriptorSector) =>
        directories.GetValueOrDefault(descriptorSector) is { IsStale: false } known && known.Sector == descriptorSector
            ? known
            : null;

    /// <summary>Lets a write to the sector outdate the directory. Any other that had it is outdated now.</summary>
    public void Watch(int sector, RbfDirectory directory)
    {
        if (directories.GetValueOrDefault(sector) is { } other && other != directory)
            other.IsStale = true;
        directories[sector] = directory;
    }

    public static DiskException Damaged(string fault) =>
        new(DiskError.IllegalBlockAddress, $"the disk is damaged: {fault}");

    static string? Fault(DiskImage image) => image.StoredSectors == 0 || image.Read(0).Length < RbfHeader.Size
        ? "it has no sector 0"
        : new RbfHeader(image.Read(0)[..RbfHeader.Size].ToArray()).Fault();

    static DiskException NoSector(int number) => new(DiskError.BadSector, $"the image has no sector {number}");
}
