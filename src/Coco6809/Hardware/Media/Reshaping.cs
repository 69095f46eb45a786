using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using static Coco6809.Hardware.Media.DiskChanges;

namespace Coco6809.Hardware.Media;

/// <summary>
/// Follows a guest that formats a floppy to another geometry. A raw image does not say where its tracks are: whoever
/// opens it next goes by the OS-9 header on it, or by its size. So its sectors must move to suit that reading.
/// </summary>
static class Reshaping
{
    /// <summary>Null if the sectors can stay where they are in the file.</summary>
    public static DiskGeometry? NewShape(MountedDisk disk)
    {
        var old = disk.Original.Geometry;
        if (disk.Original.Container != DiskContainer.Raw || !IsChangedAsFloppy(disk))
            return null;
        var formatted = disk.Changes.Formatted.Keys.Select(Split).ToList();
        int cylinders = formatted.Count == 0 ? old.Cylinders : formatted.Max(track => track.Cylinder) + 1;
        var shape = old;
        if (HeaderOf(disk) is { } header)
        {
            shape = old with
            {
                Sides = header.Sides,
                SectorsPerTrack = header.SectorsPerTrack,
                Track0Sectors = header.Track0Sectors,
            };
            int perCylinder = shape.Sides * shape.SectorsPerTrack;
            cylinders = Math.Min((header.TotalSectors + perCylinder - 1) / perCylinder, FloppyDrive.LastCylinder + 1);
        }
        else if (formatted.Exists(track => track.Side == 1))
        {
            (shape, cylinders) = (old with { Sides = 2 }, Math.Max(cylinders, old.Cylinders));
        }
        else if (RbfVolume.IsOn(disk.Original))
        {
            // Disk BASIC has taken over an OS-9 disk, and knows only side 0.
            shape = old with { Sides = 1, Track0Sectors = old.SectorsPerTrack };
        }
        return shape == old ? null : shape with { Cylinders = cylinders };
    }

    /// <summary>A raw image of that shape, with the sectors as the guest sees them.</summary>
    public static DiskImage LayOut(MountedDisk disk, DiskGeometry shape)
    {
        var image = DiskImage.Blank(shape);
        for (int logical = 0; logical < shape.SectorCount; logical++)
        {
            var (cylinder, side, sector) = shape.Locate(logical);
            image.Write(logical, disk.Read(cylinder, side, sector));
        }
        return image;
    }

    /// <summary>Whether whoever opens the image's bytes finds each sector where the guest put it.</summary>
    public static bool ReadsBack(MountedDisk disk, DiskImage image)
    {
        if (!IsChangedAsFloppy(disk))
            return true;
        var reopened = DiskImage.Open(image.ToBytes());
        // A JVC or VDK header keeps its count of sides, by which OS-9's logical sectors would be numbered wrongly.
        if (HeaderOf(disk) is { } header && header.Sides != reopened.Geometry.Sides
            && header.Sides != RbfHeader.TryRead(disk.Original.Read(0))?.Sides)
        {
            return false;
        }
        foreach (var (place, data) in disk.Changes.Written.Where(each => each.Key < Logical))
        {
            var (cylinder, side, sector) = Split(place);
            // A guest may format more tracks than its file system then uses.
            if (!reopened.Read(cylinder, side, sector).SequenceEqual(data)
                && !(reopened.Read(cylinder, side, sector).IsEmpty && HeaderOf(disk) is not null && IsFiller(data)))
            {
                return false;
            }
        }
        return true;
    }

    static bool IsFiller(byte[] data) => !data.AsSpan().ContainsAnyExcept(data[0]);

    static bool IsChangedAsFloppy(MountedDisk disk) => disk.Changes.Written.Keys.Any(place => place < Logical);

    static RbfHeader? HeaderOf(MountedDisk disk) =>
        RbfHeader.TryRead(disk.Read(0, 0, disk.Original.Geometry.FirstSector));
}
