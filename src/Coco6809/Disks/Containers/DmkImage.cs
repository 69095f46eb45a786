using System.Buffers.Binary;
using Coco6809.Disks.Rbf;

namespace Coco6809.Disks.Containers;

/// <summary>A DMK image: whole tracks as the controller sees them, each behind a table of its ID fields.</summary>
sealed class DmkImage : DiskImage
{
    const int HeaderSize = 16;
    const int SingleSidedFlag = 0x10;
    const int UndoubledFlags = 0xC0;
    const int LongestTrack = 0x4000;
    const int MostCylinders = 255;

    readonly int trackSize;
    readonly int sides;
    byte[] file;
    DiskGeometry geometry;

    DmkImage(byte[] bytes)
    {
        file = bytes;
        trackSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(2));
        sides = (bytes[4] & SingleSidedFlag) != 0 ? 1 : 2;
        geometry = Survey();
    }

    public override DiskContainer Container => DiskContainer.Dmk;

    public override DiskGeometry Geometry => geometry;

    public override bool IsWriteProtected => file[0] == 0xFF;

    public override ReadOnlySpan<byte> Bytes => file;

    bool Doubles => (file[4] & UndoubledFlags) == 0;

    public static DmkImage? TryOpen(byte[] bytes) => HasHeader(bytes) ? new(bytes) : null;

    public static bool HasHeader(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= HeaderSize && bytes is [0 or 0xFF, > 0, ..] && !bytes.Slice(5, 11).ContainsAnyExcept((byte)0)
        && BinaryPrimitives.ReadUInt16LittleEndian(bytes[2..]) is > DmkTrack.TableSize and <= LongestTrack
        && (bytes[4] & 0x0F) == 0;

    public override ReadOnlySpan<byte> Read(int logical)
    {
        var (cylinder, side, sector) = geometry.Locate(logical);
        return logical < 0 ? [] : Read(cylinder, side, sector);
    }

    public override bool Write(int logical, ReadOnlySpan<byte> data)
    {
        var (cylinder, side, sector) = geometry.Locate(logical);
        return logical >= 0 && Write(cylinder, side, sector, data);
    }

    public override ReadOnlySpan<byte> Read(int cylinder, int side, int sector) => Track(cylinder, side).Read(sector);

    public override bool Write(int cylinder, int side, int sector, ReadOnlySpan<byte> data) =>
        Track(cylinder, side).Write(sector, data) && (IsModified = true);

    public override IReadOnlyList<SectorId> SectorIds(int cylinder, int side) => Track(cylinder, side).Ids();

    public override SectorMarks Marks(int cylinder, int side, int sector) => Track(cylinder, side).Marks(sector);

    public override void MarkDeleted(int cylinder, int side, int sector) =>
        IsModified |= Track(cylinder, side).Write(sector, [], isDeleted: true);

    public override bool FormatTrack(int cylinder, int side, IReadOnlyList<FormattedSector> sectors)
    {
        if ((uint)cylinder >= MostCylinders || (uint)side >= sides || !DmkTrack.Fits(sectors, trackSize, Doubles))
            return false;
        file[1] = (byte)Math.Max(file[1], cylinder + 1);
        Array.Resize(ref file, Math.Max(file.Length, HeaderSize + file[1] * sides * trackSize));
        Track(cylinder, side).Format(sectors);
        geometry = Survey();
        return IsModified = true;
    }

    DmkTrack Track(int cylinder, int side)
    {
        long start = HeaderSize + ((long)cylinder * sides + side) * trackSize;
        bool exists = (uint)cylinder < file[1] && (uint)side < sides && start + trackSize <= file.Length;
        return new(exists ? file.AsSpan((int)start, trackSize) : [], Doubles);
    }

    /// <summary>The header gives only the tracks; their sectors, and an RBF header among them, give the rest.</summary>
    DiskGeometry Survey()
    {
        var first = SectorIds(0, 0);
        var usual = SectorIds(1, 0) is { Count: > 0 } second ? second : first;
        if (usual.Count == 0)
            return new(file[1], sides);
        int firstSector = usual.Min(id => id.Sector);
        int usedSides = SectorIds(0, 1).Count == 0 ? 1 : RbfHeader.TryRead(Read(0, 0, firstSector))?.Sides ?? sides;
        return new(file[1], usedSides, usual.Count, usual[0].Size, firstSector)
        {
            Track0Sectors = first.Count > 0 ? Math.Min(first.Count, usual.Count) : usual.Count,
        };
    }
}
