using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;

namespace Coco6809.Disks.Transactions;

/// <summary>An image that a command has opened, with its file systems.</summary>
sealed class OpenImage(ImageFile file)
{
    /// <summary>Damaged directories can share their entries, and so seem to hold far more than the disk does.</summary>
    const int MostListed = 4 * RbfDirectory.MostEntries;

    readonly DiskImage image = file.Image;
    readonly Dictionary<int, BasicVolume> drives = [];
    RbfVolume? volume;
    int listed;

    public ImageFile File => file;

    public string Path => file.File.Path;

    public DiskImage Image => image;

    public RbfVolume Rbf
    {
        get
        {
            if (!RbfVolume.IsOn(image) && HasBasic)
                throw new DiskException(DiskError.WrongType, "it is a Disk BASIC disk; use `coco disk --decb`");
            volume ??= RbfVolume.Mount(image);
            (volume.Clock, volume.Map.HoldsBackFreed) = (() => Workspace.Now, true);
            return volume;
        }
    }

    /// <summary>The state of the OS-9 volume before this command changed it.</summary>
    public RbfCheck Check
    {
        get
        {
            // For its message about a Disk BASIC disk.
            _ = Rbf;
            return file.Check;
        }
    }

    bool HasBasic => new BasicVolume(image).Fault() is null;

    /// <summary>The Disk BASIC drive that starts at that sector.</summary>
    public BasicVolume Basic(int start, int granules)
    {
        file.BasicDrives.Add(start);
        return drives.TryGetValue(start, out var drive) ? drive
            : drives[start] = new(image, start) { Granules = granules };
    }

    /// <summary>A directory's entries, for a command that walks through them.</summary>
    public List<RbfEntry> List(RbfFile directory)
    {
        var entries = listed <= MostListed ? directory.Entries() : [];
        return (listed += entries.Count) <= MostListed
            ? entries
            : throw new DiskException(DiskError.DiskFull, $"one command may list at most {MostListed} entries");
    }

    /// <summary>A disk may hold both file systems; then the command's own is meant.</summary>
    public bool IsBasic(bool prefersBasic) =>
        RbfVolume.IsOn(image) ? prefersBasic && HasBasic : prefersBasic || HasBasic;

    /// <summary>Call before any change: on a damaged disk, one write can destroy other files.</summary>
    public void PrepareToWrite(string? damage)
    {
        if (damage is not null)
            throw RbfVolume.Damaged($"{damage}. Copy its files to a new image before writing");
        if (!file.File.IsClaimed && file.File.IsReadOnly)
            throw new DiskException(DiskError.WriteProtected, "the image file is read-only");
    }
}
