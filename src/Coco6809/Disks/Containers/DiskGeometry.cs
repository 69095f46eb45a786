namespace Coco6809.Disks.Containers;

/// <summary>The shape of a disk. Logical sectors run through both sides of a cylinder before the next.</summary>
/// <param name="FirstSector">The number in the first sector's ID field.</param>
sealed record DiskGeometry(
    int Cylinders, int Sides, int SectorsPerTrack = 18, int SectorSize = 256, int FirstSector = 1)
{
    /// <summary>Sectors on side 0 of cylinder 0, which the standard OS-9 format records in single density.</summary>
    public int Track0Sectors { get; init; } = SectorsPerTrack;

    public int SectorCount => Cylinders * Sides * SectorsPerTrack - (SectorsPerTrack - Track0Sectors);

    public int SectorsOn(int cylinder, int side) =>
        (uint)cylinder >= Cylinders || (uint)side >= Sides ? 0 : cylinder + side == 0 ? Track0Sectors : SectorsPerTrack;

    /// <summary>The logical number of a sector, or -1 if the disk has none there.</summary>
    public int LogicalNumber(int cylinder, int side, int sector)
    {
        int index = sector - FirstSector, track = cylinder * Sides + side;
        if ((uint)index >= SectorsOn(cylinder, side))
            return -1;
        return track == 0 ? index : Track0Sectors + (track - 1) * SectorsPerTrack + index;
    }

    public (int Cylinder, int Side, int Sector) Locate(int logical)
    {
        int slot = logical < Track0Sectors ? logical : logical + SectorsPerTrack - Track0Sectors;
        var (track, index) = Math.DivRem(slot, SectorsPerTrack);
        return (track / Sides, track % Sides, FirstSector + index);
    }
}

/// <summary>A sector's ID field. Its data is 128 bytes, shifted left by <paramref name="SizeCode"/>.</summary>
readonly record struct SectorId(byte Cylinder, byte Side, byte Sector, byte SizeCode)
{
    public int Size => 128 << (SizeCode & 3);
}

/// <summary>A sector as Write Track lays it down.</summary>
readonly record struct FormattedSector(SectorId Id, ReadOnlyMemory<byte> Data)
{
    public SectorMarks Marks { get; init; }
}

/// <summary>What a DMK image records of a sector besides its bytes. Saved states hold these by number.</summary>
[Flags]
enum SectorMarks
{
    None = 0,
    SingleDensity = 1,
    Deleted = 2,
    BadIdCrc = 4,
    BadDataCrc = 8,
}
