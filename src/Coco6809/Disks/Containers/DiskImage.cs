using Coco6809.Host;

namespace Coco6809.Disks.Containers;

enum DiskContainer
{
    /// <summary>Sectors and nothing else: a JVC file without a header.</summary>
    Raw,
    Jvc,
    Vdk,
    Dmk,

    /// <summary>Raw, and too large for a floppy.</summary>
    Vhd,
}

/// <summary>
/// A disk image. Its bytes change only where sectors are written, so a header stays as it is.
/// </summary>
abstract class DiskImage
{
    /// <summary>The largest image file, in bytes.</summary>
    public const int SizeLimit = 1 << 30;

    public abstract DiskContainer Container { get; }

    public abstract DiskGeometry Geometry { get; }

    /// <summary>The header asks that the disk not be written. Obeying is up to the caller.</summary>
    public virtual bool IsWriteProtected => false;

    public bool IsModified { get; protected set; }

    /// <summary>The image file as it now stands.</summary>
    public abstract ReadOnlySpan<byte> Bytes { get; }

    /// <summary>That of <see cref="Bytes"/>, without reading them.</summary>
    public virtual int Length => Bytes.Length;

    /// <summary>The logical sectors that may have been written.</summary>
    public virtual IEnumerable<int> WrittenSectors => Enumerable.Range(0, StoredSectors);

    /// <summary>How many logical sectors the file holds. It may stop short of the geometry's last.</summary>
    public virtual int StoredSectors => Geometry.SectorCount;

    /// <summary>Tells the container by its content. The image takes the array over, and writes into it.</summary>
    /// <exception cref="DiskException">The header is damaged.</exception>
    public static DiskImage Open(byte[] bytes) =>
        DmkImage.TryOpen(bytes) ?? (DiskImage)FlatImageReader.Open(new MemoryBytes(bytes));

    /// <summary>The same for a file, of which a flat image reads only what it needs.</summary>
    public static DiskImage Open(ImageBytes bytes) =>
        (DmkImage.HasHeader(bytes.Read(0, Math.Min(bytes.Length, 256))) ? DmkImage.TryOpen([.. bytes.All]) : null)
        ?? (DiskImage)FlatImageReader.Open(bytes);

    /// <summary>A raw image, all zeros, whose file grows as it is written.</summary>
    public static DiskImage Blank(DiskGeometry geometry) =>
        new FlatImage(new MemoryBytes([]), DiskContainer.Raw, 0, geometry)
        {
            Track0Padding = geometry.SectorsPerTrack - geometry.Track0Sectors,
        };

    /// <summary>A logical sector's data; empty if there is no such sector.</summary>
    public abstract ReadOnlySpan<byte> Read(int logical);

    /// <summary>Writes up to a sector of data, and says whether there is such a sector.</summary>
    public abstract bool Write(int logical, ReadOnlySpan<byte> data);

    /// <summary>The data of the sector with that number on that track; empty if there is none.</summary>
    public abstract ReadOnlySpan<byte> Read(int cylinder, int side, int sector);

    public abstract bool Write(int cylinder, int side, int sector, ReadOnlySpan<byte> data);

    /// <summary>A track's ID fields, in the order in which they pass the head.</summary>
    public abstract IReadOnlyList<SectorId> SectorIds(int cylinder, int side);

    /// <summary>What is unusual about the sector with that number on that track.</summary>
    public virtual SectorMarks Marks(int cylinder, int side, int sector) => SectorMarks.None;

    /// <summary>Gives a sector the mark of deleted data, if the container records marks.</summary>
    public virtual void MarkDeleted(int cylinder, int side, int sector)
    {
    }

    /// <summary>Replaces a track, and says whether the container can hold such a one.</summary>
    public abstract bool FormatTrack(int cylinder, int side, IReadOnlyList<FormattedSector> sectors);

    /// <summary>Edits of the file that cover all that was written since the last call.</summary>
    public virtual IEnumerable<FileEdit> TakeEdits() => FileEdit.Covering(ToBytes());

    public byte[] ToBytes() => Bytes.ToArray();
}
