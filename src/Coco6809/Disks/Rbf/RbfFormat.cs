using System.Numerics;
using Coco6809.Disks.Containers;
using Coco6809.Formats;

namespace Coco6809.Disks.Rbf;

/// <summary>Describes a new, empty RBF volume, and makes it in memory.</summary>
sealed record RbfFormat(DiskGeometry Geometry)
{
    public const int MostSectors = 0xFFFFFF;

    /// <summary>Where a Dragon's boot code ends, and its root directory starts.</summary>
    public const int DragonRoot = 18;

    const byte Unused = 0xE5;
    const int DiskId = 0x0180;

    public int TotalSectors { get; init; } = Geometry.SectorCount;

    public string Name { get; init; } = "CoCo Disk";

    public DateTime Created { get; init; } = DateTime.Now;

    /// <summary>Null for the smallest whose allocation map fits.</summary>
    public int? ClusterSize { get; init; }

    public int SegmentAllocation { get; init; } = 8;

    public int Interleave { get; init; } = 3;

    public bool IsHardDisk { get; init; }

    public bool IsDoubleDensity { get; init; } = true;

    public bool Is96Tpi { get; init; }

    public bool IsDragon { get; init; }

    /// <summary>The header has the fields of OS-9/68K.</summary>
    public bool Is68K { get; init; }

    /// <summary>The file has every sector. Otherwise it ends with the last one that has been written.</summary>
    public bool IsFullSize { get; init; }

    /// <summary>A volume of any size, with no floppy's shape.</summary>
    public static RbfFormat HardDisk(int sectors, int sectorSize = 256)
    {
        int perTrack = sectors <= 18 * ushort.MaxValue ? 18 : 256;
        int cylinders = Math.Min((sectors + perTrack - 1) / perTrack, ushort.MaxValue);
        return new(new DiskGeometry(cylinders, 1, perTrack, sectorSize)) { TotalSectors = sectors, IsHardDisk = true };
    }

    /// <exception cref="DiskException">No such volume can exist.</exception>
    public RbfVolume Create()
    {
        if (Fault() is { } fault)
            throw new DiskException(DiskError.BadMode, fault);
        var header = Header();
        int rootEnd = (header.RootDescriptor + 1 + SegmentAllocation + header.ClusterSize - 1) & -header.ClusterSize;
        if (rootEnd > TotalSectors)
            throw new DiskException(DiskError.DiskFull, $"{TotalSectors} sectors are too few; it takes {rootEnd}");
        var image = DiskImage.Blank(Geometry with { Cylinders = Geometry.Cylinders + (IsHardDisk ? 1 : 0) });
        byte[] unused = new byte[Geometry.SectorSize];
        unused.AsSpan().Fill(Unused);
        // From the end, so that the image is allocated once.
        for (int number = IsFullSize ? TotalSectors - 1 : -1; number >= rootEnd; number--)
            image.Write(number, unused);
        image.Write(rootEnd - 1, []);
        image.Write(0, header.Bytes);
        WriteMap(image, header);
        var volume = RbfVolume.Mount(image);
        volume.Map.Mark(new(0, rootEnd), used: true);
        WriteRoot(volume, rootEnd);
        return volume;
    }

    string? Fault()
    {
        if (TotalSectors is < 1 or > MostSectors)
            return $"a volume has 1 to {MostSectors} sectors, not {TotalSectors}";
        if (Geometry.SectorSize is not (256 or 512 or 1024))
            return $"a sector has 256, 512 or 1024 bytes, not {Geometry.SectorSize}";
        if (Geometry.Track0Sectors > Geometry.SectorsPerTrack)
            return "track 0 cannot have more sectors than the others";
        if (ClusterSize is { } size && (!BitOperations.IsPow2(size) || size > 0x8000))
            return $"a cluster size is a power of two, not {size}";
        if (ClusterSize < SmallestCluster())
            return $"{TotalSectors} sectors need a cluster size of at least {SmallestCluster()}";
        if (Name.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return "a disk's name must be printable ASCII";
        return IsFullSize && (long)(TotalSectors + Geometry.SectorsPerTrack) * Geometry.SectorSize > DiskImage.SizeLimit
            ? $"a full-size image may be at most {DiskImage.SizeLimit >> 20} MB"
            : null;
    }

    int SmallestCluster() =>
        (int)BitOperations.RoundUpToPowerOf2((uint)((TotalSectors - 1) / (ushort.MaxValue * 8) + 1));

    RbfHeader Header()
    {
        int cluster = ClusterSize ?? SmallestCluster();
        int mapBytes = (TotalSectors + cluster * 8 - 1) / (cluster * 8);
        int mapEnd = 1 + (mapBytes + Geometry.SectorSize - 1) / Geometry.SectorSize;
        var header = new RbfHeader(new byte[RbfHeader.Size])
        {
            TotalSectors = TotalSectors,
            TrackSize = Geometry.SectorsPerTrack,
            MapBytes = mapBytes,
            ClusterSize = cluster,
            RootDescriptor = IsDragon ? Math.Max(DragonRoot, mapEnd) : mapEnd,
            Attributes = 0xFF,
            DiskId = DiskId,
            Format = IsHardDisk ? 0 : (Geometry.Sides - 1) | (IsDoubleDensity ? 2 : 0) | (Is96Tpi ? 4 : 0),
            SectorsPerTrack = Geometry.SectorsPerTrack,
        };
        RbfFields.WriteDate(header.Created, Created);
        RbfFields.WriteName(header.Name, Name);
        Options().CopyTo(header.Options);
        BigEndian.Write(header.Bytes.AsSpan(0x68, 2), Geometry.SectorSize);
        if (Is68K)
        {
            // DD.SYNC, DD.MapLSN and DD.VersID
            "Cruz\0\0\0\x01"u8.CopyTo(header.Bytes.AsSpan(0x60));
            header.Bytes[0x6B] = 1;
        }
        return header;
    }

    /// <summary>PD.DTP, DRV, STP, TYP and DNS; then CYL, SID, VFY, SCT and T0S; then ILV and SAS.</summary>
    byte[] Options()
    {
        var (cylinders, sides, perTrack, _, _) = Geometry;
        byte[] shape =
        [
            (byte)(cylinders >> 8), (byte)cylinders, (byte)sides, 0, (byte)(perTrack >> 8), (byte)perTrack,
            (byte)(Geometry.Track0Sectors >> 8), (byte)Geometry.Track0Sectors,
        ];
        return Is68K
            ? [1, 0, 3, 0x21, 3, 0, .. shape, 0, (byte)SegmentAllocation, (byte)Interleave, 0, 0, 0, 1, 0, 0, 0, 7]
            : [1, 1, 0, (byte)(IsHardDisk ? 0x80 : 0x20), 1, .. shape, (byte)Interleave, (byte)SegmentAllocation];
    }

    /// <summary>Bits for clusters that the disk does not have are set, so that nothing is put there.</summary>
    void WriteMap(DiskImage image, RbfHeader header)
    {
        int size = Geometry.SectorSize, clusters = TotalSectors / header.ClusterSize;
        byte[] map = new byte[(header.MapBytes + size - 1) / size * size];
        for (int bit = clusters; bit < map.Length * 8; bit++)
            map[bit / 8] |= (byte)(0x80 >> (bit % 8));
        for (int offset = 0; offset < map.Length; offset += size)
            image.Write(1 + offset / size, map.AsSpan(offset, size));
    }

    void WriteRoot(RbfVolume volume, int end)
    {
        int root = volume.Header.RootDescriptor;
        var descriptor = new RbfDescriptor(new byte[Geometry.SectorSize])
        {
            Attributes = Os9Access.Directory | Os9Access.Everyone,
            LinkCount = 1,
        };
        RbfFields.WriteDate(descriptor.Modified, Created);
        RbfFields.WriteDate(descriptor.Created, Created);
        descriptor.SetSegments([new(root + 1, end - root - 1)]);
        volume.WriteSector(root, descriptor.Bytes);
        volume.Root.Write(0, [.. RbfFile.EntryBytes("..", root), .. RbfFile.EntryBytes(".", root)]);
    }
}
