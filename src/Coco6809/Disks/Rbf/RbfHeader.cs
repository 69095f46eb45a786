using System.Numerics;

namespace Coco6809.Disks.Rbf;

/// <summary>Logical sector 0 of an RBF volume. The comments give OS-9's names for the fields.</summary>
sealed class RbfHeader(byte[] sector)
{
    public const int Size = 256;

    public byte[] Bytes => sector;

    /// <summary>DD.TOT</summary>
    public int TotalSectors { get => Get(0x00, 3); init => Set(0x00, 3, value); }

    /// <summary>DD.TKS</summary>
    public int TrackSize { get => Get(0x03, 1); init => Set(0x03, 1, value); }

    /// <summary>DD.MAP</summary>
    public int MapBytes { get => Get(0x04, 2); init => Set(0x04, 2, value); }

    /// <summary>DD.BIT: sectors for each bit of the allocation map.</summary>
    public int ClusterSize { get => Get(0x06, 2); init => Set(0x06, 2, value); }

    /// <summary>DD.DIR</summary>
    public int RootDescriptor { get => Get(0x08, 3); init => Set(0x08, 3, value); }

    /// <summary>DD.OWN</summary>
    public int Owner => Get(0x0B, 2);

    /// <summary>DD.ATT</summary>
    public int Attributes { get => Get(0x0D, 1); init => Set(0x0D, 1, value); }

    /// <summary>DD.DSK</summary>
    public int DiskId { get => Get(0x0E, 2); init => Set(0x0E, 2, value); }

    /// <summary>DD.FMT: bit 0 for two sides, bit 1 for double density, bit 2 for 96 tracks an inch.</summary>
    public int Format { get => Get(0x10, 1); init => Set(0x10, 1, value); }

    /// <summary>DD.SPT, or what stands in for it on a volume that leaves it out.</summary>
    public int SectorsPerTrack
    {
        get => Get(0x11, 2) is > 0 and var count ? count : TrackSize > 0 ? TrackSize : 18;
        init => Set(0x11, 2, value);
    }

    /// <summary>DD.BT</summary>
    public int BootSector { get => Get(0x15, 3); set => Set(0x15, 3, value); }

    /// <summary>DD.BSZ</summary>
    public int BootSize { get => Get(0x18, 2); set => Set(0x18, 2, value); }

    /// <summary>DD.DAT</summary>
    public Span<byte> Created => sector.AsSpan(0x1A, 5);

    /// <summary>DD.NAM</summary>
    public Span<byte> Name => sector.AsSpan(0x1F, 32);

    /// <summary>DD.OPT: the path options of the drive that formatted it.</summary>
    public Span<byte> Options => sector.AsSpan(0x3F, 32);

    public int Sides => (Format & 1) + 1;

    /// <summary>Bit 7 of PD.TYP.</summary>
    public bool IsHardDisk => (Options[3] & 0x80) != 0;

    /// <summary>PD.T0S, where the options are those of an RBF drive with this track size.</summary>
    public int Track0Sectors => Options[0] == 1 && Get(0x48, 2) == SectorsPerTrack && Get(0x4A, 2) is > 0 and var count
        && count < SectorsPerTrack ? count : SectorsPerTrack;

    /// <summary>DD.SYNC is there.</summary>
    public bool Is68K => sector.AsSpan(0x60).StartsWith("Cruz"u8);

    /// <summary>DD.VersID, which OS-9/68K added.</summary>
    public int Version => Get(0x6A, 2);

    /// <summary>DD.MapLSN, which OS-9/68K added.</summary>
    public int MapSector => Get(0x64, 4) is > 0 and var first && first < RootDescriptor ? first : 1;

    /// <summary>DD.LSNSize, which OS-9/68K added.</summary>
    public int SectorSize => Get(0x68, 2) is 512 or 1024 ? Get(0x68, 2) : 256;

    /// <summary>The header, if the sector makes sense as one.</summary>
    public static RbfHeader? TryRead(ReadOnlySpan<byte> sector) =>
        sector.Length >= Size && new RbfHeader(sector[..Size].ToArray()) is var header && header.Fault() is null
            ? header
            : null;

    /// <summary>Why this is not the header of an RBF volume, or null if it is.</summary>
    public string? Fault()
    {
        if (!BitOperations.IsPow2(ClusterSize))
            return $"its cluster size of {ClusterSize} is not a power of two";
        if (RootDescriptor < 2 || RootDescriptor >= TotalSectors)
            return $"its root directory is at sector {RootDescriptor} of {TotalSectors}";
        if (MapBytes == 0 || MapBytes < TotalSectors / ClusterSize / 8)
            return $"its allocation map of {MapBytes} bytes is too small for {TotalSectors} sectors";
        if (MapSector + (MapBytes + SectorSize - 1) / SectorSize > RootDescriptor)
            return $"its allocation map of {MapBytes} bytes runs into the root directory";
        return null;
    }

    int Get(int offset, int length) => BigEndian.Read(sector.AsSpan(offset, length));

    void Set(int offset, int length, int value) => BigEndian.Write(sector.AsSpan(offset, length), value);
}
