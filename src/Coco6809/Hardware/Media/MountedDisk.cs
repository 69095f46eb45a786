using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using static Coco6809.Hardware.Media.DiskChanges;

namespace Coco6809.Hardware.Media;

/// <summary>An image as a guest sees it. What the guest writes is kept beside the image, which never changes.</summary>
sealed class MountedDisk(DiskImage image)
{
    /// <summary>
    /// A flat image has no order of sectors; they get that of Disk BASIC's DSKINI, which suits any reader.
    /// </summary>
    const int Interleave = 5;

    readonly Dictionary<int, SectorId[]> originalTracks = [];
    int? fingerprint;

    public DiskImage Original => image;

    public DiskChanges Changes { get; set; } = new();

    public bool IsWriteProtected { get; init; } = image.IsWriteProtected;

    /// <summary>Called once, when the guest first changes the disk.</summary>
    public Action? OnFirstWrite { get; set; }

    public bool IsModified => Changes.Written.Count > 0 || Changes.Formatted.Count > 0;

    /// <summary>Only a DMK image says how it was recorded. Any other reads in either density.</summary>
    public bool HasDensity => image.Container == DiskContainer.Dmk;

    /// <summary>Tells one original image from another.</summary>
    public int Identity => fingerprint ??= Fingerprint.Of(image.Bytes);

    bool Grows =>
        image is { Container: DiskContainer.Raw or DiskContainer.Vhd, Geometry.SectorSize: HardSectorSize };

    /// <summary>A track's ID fields, in the order in which they pass the head.</summary>
    public SectorId[] SectorIds(int cylinder, int side)
    {
        int track = Place(cylinder, side, 0);
        if (Changes.Formatted.TryGetValue(track, out var ids) || originalTracks.TryGetValue(track, out ids))
            return ids;
        var stored = image.SectorIds(cylinder, side);
        return originalTracks[track] = image.Container == DiskContainer.Dmk ? [.. stored] : Interleaved(stored);
    }

    public ReadOnlySpan<byte> Read(int cylinder, int side, int sector) =>
        Changes.Written.TryGetValue(Place(cylinder, side, sector), out byte[]? data)
            ? data
            : image.Read(cylinder, side, sector);

    public SectorMarks Marks(int cylinder, int side, int sector) =>
        Changes.Written.ContainsKey(Place(cylinder, side, sector))
            ? Changes.Marks.GetValueOrDefault(Place(cylinder, side, sector))
            : image.Marks(cylinder, side, sector);

    public void Write(int cylinder, int side, int sector, ReadOnlySpan<byte> data, SectorMarks marks = default)
    {
        int place = Place(cylinder, side, sector);
        Store(place, data);
        if (marks == SectorMarks.None)
            Changes.Marks.Remove(place);
        else
            Changes.Marks[place] = marks;
    }

    /// <summary>A sector of a hard disk; empty past the end.</summary>
    public ReadOnlySpan<byte> Read(int logical) =>
        Changes.Written.TryGetValue(Logical | logical, out byte[]? data) ? data : image.Read(logical);

    public void Write(int logical, ReadOnlySpan<byte> data) => Store(Logical | logical, data);

    public void FormatTrack(int cylinder, int side, IReadOnlyList<FormattedSector> sectors)
    {
        foreach (var id in SectorIds(cylinder, side))
        {
            Changes.Written.Remove(Place(cylinder, side, id.Sector));
            Changes.Marks.Remove(Place(cylinder, side, id.Sector));
        }
        Changes.Formatted[Place(cylinder, side, 0)] = [.. sectors.Select(sector => sector.Id)];
        foreach (var sector in sectors)
            Write(cylinder, side, sector.Id.Sector, sector.Data.Span, sector.Marks);
    }

    /// <summary>A copy of the image with the guest's changes.</summary>
    /// <exception cref="DiskException">The image's container cannot hold them.</exception>
    public DiskImage ToImage()
    {
        var copy = Reshaping.NewShape(this) is { } shape ? Reshaping.LayOut(this, shape) : WithChanges();
        return Reshaping.ReadsBack(this, copy) ? copy : throw CannotHold("the geometry that the disk was given");
    }

    DiskImage WithChanges()
    {
        var copy = CopyWithRoom();
        foreach (var (track, ids) in Changes.Formatted)
        {
            var (cylinder, side, _) = Split(track);
            FormattedSector[] sectors =
            [
                .. ids.Select(id => new FormattedSector(id, Changes.Written[track | id.Sector])
                {
                    Marks = Marks(cylinder, side, id.Sector),
                }),
            ];
            if (!copy.FormatTrack(cylinder, side, sectors))
                throw CannotHold($"the format that track {cylinder}, side {side} was given");
        }
        foreach (var (place, data) in Changes.Written)
        {
            var (cylinder, side, sector) = Split(place);
            if (place >= Logical ? !copy.Write(place - Logical, data) : !copy.Write(cylinder, side, sector, data))
                throw CannotHold("a sector that was written");
            if (Changes.Marks.GetValueOrDefault(place).HasFlag(SectorMarks.Deleted))
                copy.MarkDeleted(cylinder, side, sector);
        }
        return copy;
    }

    /// <summary>Whether a hard disk has a sector, or can grow to have it, as a file with no header can.</summary>
    public bool CanHold(int logical) =>
        image.Read(logical).Length == HardSectorSize || (Grows && logical < MostHardSectors);

    void Store(int place, ReadOnlySpan<byte> data)
    {
        Changes.Written[place] = data.ToArray();
        OnFirstWrite?.Invoke();
        OnFirstWrite = null;
    }

    DiskImage CopyWithRoom()
    {
        int last = Changes.Written.Keys.LastOrDefault() - Logical;
        byte[] bytes = new byte[Math.Max(image.Bytes.Length, Grows && last >= 0 ? (last + 1) * HardSectorSize : 0)];
        image.Bytes.CopyTo(bytes);
        return bytes.Length == 0 ? DiskImage.Blank(image.Geometry) : DiskImage.Open(bytes);
    }

    static DiskException CannotHold(string what) => new(DiskError.WrongType, $"this kind of image cannot hold {what}");

    static SectorId[] Interleaved(IReadOnlyList<SectorId> ids)
    {
        var slots = new SectorId?[ids.Count];
        int slot = 0;
        foreach (var id in ids)
        {
            while (slots[slot] is not null)
                slot = (slot + 1) % slots.Length;
            slots[slot] = id;
            slot = (slot + Interleave) % slots.Length;
        }
        return [.. slots.Select(id => id!.Value)];
    }
}
