using System.Numerics;
using Coco6809.Host;

namespace Coco6809.Disks.Containers;

/// <summary>An image that is a header, which may be empty, and then sectors in logical order.</summary>
/// <param name="geometry">What the header says, or else what the content suggests.</param>
sealed class FlatImage(ImageBytes bytes, DiskContainer container, int headerSize, DiskGeometry geometry) : DiskImage
{
    const int MostCylinders = 256;

    public override DiskContainer Container => container;

    public override DiskGeometry Geometry => geometry;

    public override bool IsWriteProtected => container == DiskContainer.Vdk && (bytes.Read(10, 1)[0] & 1) != 0;

    public override ReadOnlySpan<byte> Bytes => bytes.All;

    public override int Length => bytes.Length;

    public override IEnumerable<int> WrittenSectors =>
        bytes.Written?.SelectMany(SectorsIn).Distinct().Where(Exists) ?? base.WrittenSectors;

    public override int StoredSectors
    {
        get
        {
            int slots = (bytes.Length - headerSize) / Stride;
            return slots <= geometry.Track0Sectors ? slots : Math.Max(slots - Track0Padding, geometry.Track0Sectors);
        }
    }

    /// <summary>Unused sectors that follow a short track 0, so that every track is as long in the file.</summary>
    public int Track0Padding { get; init; }

    /// <summary>A status byte comes before each sector, as a JVC header may ask.</summary>
    public bool HasStatusBytes { get; init; }

    int Stride => geometry.SectorSize + (HasStatusBytes ? 1 : 0);

    /// <summary>Tools leave the unused end of a disk out of the file. It reads as zeros.</summary>
    public override ReadOnlySpan<byte> Read(int logical) =>
        Exists(logical) ? bytes.Read(OffsetOf(logical), geometry.SectorSize) : [];

    public override bool Write(int logical, ReadOnlySpan<byte> data)
    {
        long end = OffsetOf(logical) + geometry.SectorSize;
        if (!Exists(logical) || end > SizeLimit)
            return false;
        bytes.Write((int)OffsetOf(logical), data[..Math.Min(data.Length, geometry.SectorSize)], (int)end);
        return IsModified = true;
    }

    public override ReadOnlySpan<byte> Read(int cylinder, int side, int sector) =>
        Read(geometry.LogicalNumber(cylinder, side, sector));

    public override bool Write(int cylinder, int side, int sector, ReadOnlySpan<byte> data) =>
        Write(geometry.LogicalNumber(cylinder, side, sector), data);

    public override IReadOnlyList<SectorId> SectorIds(int cylinder, int side)
    {
        byte sizeCode = (byte)BitOperations.Log2((uint)geometry.SectorSize / 128);
        return
        [
            .. Enumerable.Range(geometry.FirstSector, geometry.SectorsOn(cylinder, side))
                .Select(sector => new SectorId((byte)cylinder, (byte)side, (byte)sector, sizeCode)),
        ];
    }

    public override bool FormatTrack(int cylinder, int side, IReadOnlyList<FormattedSector> sectors)
    {
        var shape = geometry with { Cylinders = Math.Max(geometry.Cylinders, cylinder + 1) };
        // Without a header, the file's sides are whatever the format that is being written says they are.
        if (side == 1 && container == DiskContainer.Raw)
            shape = shape with { Sides = 2 };
        if (cylinder >= MostCylinders || !sectors.All(sector =>
            sector.Id.Size == shape.SectorSize && shape.LogicalNumber(cylinder, side, sector.Id.Sector) >= 0))
        {
            return false;
        }
        if (container == DiskContainer.Vdk && shape.Cylinders != geometry.Cylinders)
            bytes.Write(8, [(byte)shape.Cylinders], 0);
        geometry = shape;
        return sectors.All(sector => Write(cylinder, side, sector.Id.Sector, sector.Data.Span));
    }

    public override IEnumerable<FileEdit> TakeEdits() => bytes.TakeEdits();

    IEnumerable<int> SectorsIn(Range part)
    {
        int first = Math.Max(part.Start.Value - headerSize, 0) / Stride;
        for (int slot = first; headerSize + (long)slot * Stride < part.End.Value; slot++)
            yield return slot < geometry.Track0Sectors ? slot : slot - Track0Padding;
    }

    bool Exists(int logical) => logical >= 0 && (logical < geometry.SectorCount || logical < StoredSectors);

    long OffsetOf(int logical) => headerSize + (HasStatusBytes ? 1 : 0)
        + (long)Stride * (logical < geometry.Track0Sectors ? logical : logical + Track0Padding);
}
