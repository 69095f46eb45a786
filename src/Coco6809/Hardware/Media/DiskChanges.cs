using Coco6809.Disks.Containers;

namespace Coco6809.Hardware.Media;

/// <summary>What a guest has done to a disk. It is the disk's part of a saved state.</summary>
sealed class DiskChanges
{
    /// <summary>Marks a place as a logical sector number rather than a cylinder, side and sector.</summary>
    public const int Logical = 1 << 30;

    public const int LongestSector = 1024, HardSectorSize = 256;
    public const int MostHardSectors = DiskImage.SizeLimit / HardSectorSize;

    const int MostSectorsInTrack = 256;

    /// <summary>The sectors' bytes, by place.</summary>
    public SortedDictionary<int, byte[]> Written { get; } = [];

    /// <summary>The ID fields of each track that was formatted, by the place of its sector 0.</summary>
    public SortedDictionary<int, SectorId[]> Formatted { get; } = [];

    /// <summary>The marks of those written sectors that have any, by place.</summary>
    public SortedDictionary<int, SectorMarks> Marks { get; } = [];

    public static int Place(int cylinder, int side, int sector) => cylinder << 16 | side << 8 | sector;

    public static (int Cylinder, int Side, int Sector) Split(int place) =>
        (place >> 16, place >> 8 & 0xFF, place & 0xFF);

    /// <exception cref="InvalidDataException">No guest could have done that.</exception>
    public static DiskChanges Load(BinaryReader reader, int version)
    {
        var changes = new DiskChanges();
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            var (place, length) = (reader.ReadInt32(), reader.ReadInt32());
            Require(place >= Logical
                ? place - Logical < MostHardSectors && length == HardSectorSize
                : IsOnFloppy(place) && length is > 0 and <= LongestSector);
            changes.Written[place] = reader.ReadBytes(length);
        }
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            var (track, sectors) = (reader.ReadInt32(), reader.ReadInt32());
            Require(IsOnFloppy(track) && Split(track).Sector == 0 && sectors is >= 0 and <= MostSectorsInTrack);
            var ids = changes.Formatted[track] = new SectorId[sectors];
            foreach (ref var id in ids.AsSpan())
            {
                id = new(reader.ReadByte(), reader.ReadByte(), reader.ReadByte(), reader.ReadByte());
                Require(changes.Written.ContainsKey(track | id.Sector));
            }
        }
        for (int count = version >= 2 ? reader.ReadInt32() : 0; count > 0; count--)
        {
            int place = reader.ReadInt32();
            Require(IsOnFloppy(place) && changes.Written.ContainsKey(place));
            changes.Marks[place] = (SectorMarks)reader.ReadByte();
        }
        return changes;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Written.Count);
        foreach (var (place, data) in Written)
        {
            writer.Write(place);
            writer.Write(data.Length);
            writer.Write(data);
        }
        writer.Write(Formatted.Count);
        foreach (var (track, ids) in Formatted)
        {
            writer.Write(track);
            writer.Write(ids.Length);
            foreach (var id in ids)
                writer.Write([id.Cylinder, id.Side, id.Sector, id.SizeCode]);
        }
        writer.Write(Marks.Count);
        foreach (var (place, marks) in Marks)
        {
            writer.Write(place);
            writer.Write((byte)marks);
        }
    }

    static bool IsOnFloppy(int place) => Split(place) is ( >= 0 and <= FloppyDrive.LastCylinder, 0 or 1, _);

    static void Require(bool holds)
    {
        if (!holds)
            throw new InvalidDataException("it has a sector that no disk can have");
    }
}
