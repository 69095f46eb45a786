using System.Numerics;

namespace Coco6809.Disks.Containers;

/// <summary>An image that is a header, which may be empty, and then sectors in logical order.</summary>
/// <param name="geometry">What the header says, or else what the content suggests.</param>
sealed class FlatImage(byte[] bytes, DiskContainer container, int headerSize, DiskGeometry geometry) : DiskImage
{
    const int MostCylinders = 256;

    static readonly byte[] Unwritten = new byte[1024];

    byte[] buffer = bytes;
    int length = bytes.Length;

    public override DiskContainer Container => container;

    public override DiskGeometry Geometry => geometry;

    public override bool IsWriteProtected => container == DiskContainer.Vdk && (buffer[10] & 1) != 0;

    public override ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, length);

    public override int StoredSectors
    {
        get
        {
            int slots = (length - headerSize) / Stride;
            return slots <= geometry.Track0Sectors ? slots : Math.Max(slots - Track0Padding, geometry.Track0Sectors);
        }
    }

    /// <summary>Unused sectors that follow a short track 0, so that every track is as long in the file.</summary>
    public int Track0Padding { get; init; }

    /// <summary>A status byte comes before each sector, as a JVC header may ask.</summary>
    public bool HasStatusBytes { get; init; }

    int Stride => geometry.SectorSize + (HasStatusBytes ? 1 : 0);

    public override ReadOnlySpan<byte> Read(int logical)
    {
        if (!Exists(logical))
            return [];
        long offset = OffsetOf(logical);
        if (offset + geometry.SectorSize <= length)
            return buffer.AsSpan((int)offset, geometry.SectorSize);
        // Tools leave the unused end of a disk out of the file.
        return offset >= length
            ? Unwritten.AsSpan(0, geometry.SectorSize)
            : (byte[])[.. Bytes[(int)offset..], .. Unwritten.AsSpan(0, (int)offset + geometry.SectorSize - length)];
    }

    public override bool Write(int logical, ReadOnlySpan<byte> data)
    {
        long end = OffsetOf(logical) + geometry.SectorSize;
        if (!Exists(logical) || end > SizeLimit)
            return false;
        if (end > buffer.Length)
            Array.Resize(ref buffer, (int)Math.Clamp(buffer.Length * 2L, end, SizeLimit));
        length = Math.Max(length, (int)end);
        data[..Math.Min(data.Length, geometry.SectorSize)].CopyTo(buffer.AsSpan((int)OffsetOf(logical)));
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
            buffer[8] = (byte)shape.Cylinders;
        geometry = shape;
        return sectors.All(sector => Write(cylinder, side, sector.Id.Sector, sector.Data.Span));
    }

    bool Exists(int logical) => logical >= 0 && (logical < geometry.SectorCount || logical < StoredSectors);

    long OffsetOf(int logical) => headerSize + (HasStatusBytes ? 1 : 0)
        + (long)Stride * (logical < geometry.Track0Sectors ? logical : logical + Track0Padding);
}
