using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Host;

namespace Coco6809.Disks;

/// <summary>A sector to write.</summary>
/// <param name="Interim">Its contents for the time being; null for those that it has in the end.</param>
readonly record struct SectorWrite(int Sector, byte[]? Interim = null);

/// <summary>
/// A disk image in a host file. Changes collect in memory, and are then written into the file itself, in an order
/// that keeps the files on the disk safe at each step.
/// </summary>
sealed class ImageFile : IDisposable
{
    /// <summary>No floppy is larger.</summary>
    const int LargestReadAtOnce = 4 << 20;

    DiskImage? original;
    RbfCheck? check;

    /// <param name="toChange">Keeps other writers out from the start, so that nothing that is read can be
    /// outdated.</param>
    /// <exception cref="HostFileException">It cannot be read, or stays locked.</exception>
    /// <exception cref="DiskException">Its header is damaged.</exception>
    public ImageFile(string path, bool toChange = false)
    {
        File = new(path, DiskImage.SizeLimit, toChange);
        try
        {
            Image = Open();
        }
        catch
        {
            File.Dispose();
            throw;
        }
    }

    public SharedFile File { get; }

    /// <summary>With the changes so far.</summary>
    public DiskImage Image { get; private set; }

    /// <summary>The state of the OS-9 volume before any change.</summary>
    public RbfCheck Check => check ??= new(RbfVolume.Mount(Original));

    /// <summary>The first sectors of the Disk BASIC drives that may be changed, besides every 630th.</summary>
    public HashSet<int> BasicDrives { get; } = [];

    DiskImage Original => original ??= Open();

    /// <summary>The whole image in memory, as it was at one moment.</summary>
    public static DiskImage Read(string path)
    {
        using var file = new SharedFile(path, DiskImage.SizeLimit);
        file.Contents.ReadAll();
        return DiskImage.Open(new PagedBytes(file.Contents));
    }

    /// <summary>Lets other commands change the file during a long run. A floppy is read whole first.</summary>
    /// <param name="whole">So is any other image.</param>
    public void Share(bool whole = false)
    {
        if (whole || File.Contents.Length <= LargestReadAtOnce)
            File.Contents.ReadAll();
        File.StopReading();
    }

    /// <summary>Drops all changes, and starts again from what the file now holds.</summary>
    public void Reload()
    {
        File.Reload();
        (Image, original, check) = (Open(), null, null);
    }

    /// <summary>Adds the writes that turn the file into <paramref name="changed"/>.</summary>
    public void Stage(DiskImage changed, FileTransaction transaction)
    {
        int[] sectors = ChangedSectors(changed);
        transaction.Update(
            File, Edits(changed, sectors), changed.Length, (long)sectors.Length * changed.Geometry.SectorSize);
    }

    /// <exception cref="HostFileException">It could not be written, and is as it was.</exception>
    public void Save(DiskImage changed)
    {
        var transaction = new FileTransaction();
        Stage(changed, transaction);
        transaction.Commit();
    }

    /// <summary>
    /// The same for a guest's work, which is kept beside the file if another program has changed that.
    /// </summary>
    public void SaveOrKeepBeside(DiskImage changed)
    {
        try
        {
            File.PrepareToWrite();
        }
        catch (HostFileException conflict) when (File.Contents.IsAllRead)
        {
            string spare = HostNames.ForGuestVersion(File.Path, Path.Exists, int.MaxValue);
            OutputFile.Write(spare, changed.Bytes);
            throw new HostFileException($"{conflict.Message}; the guest's version is in {spare}", conflict);
        }
        Save(changed);
    }

    /// <summary>The writes that turn the file into <paramref name="changed"/>, in their order.</summary>
    public IEnumerable<FileEdit> Edits(DiskImage changed) => Edits(changed, ChangedSectors(changed));

    public void Dispose() => File.Dispose();

    DiskImage Open() => DiskImage.Open(new PagedBytes(File.Contents));

    /// <summary>In order. None for a disk that has been given another shape, on which no old file is left.</summary>
    int[] ChangedSectors(DiskImage changed)
    {
        if (changed.Geometry with { Cylinders = 0 } != Original.Geometry with { Cylinders = 0 })
            return [];
        int[] sectors =
            [.. changed.WrittenSectors.Where(each => !changed.Read(each).SequenceEqual(Original.Read(each)))];
        Array.Sort(sectors);
        return sectors;
    }

    IEnumerable<FileEdit> Edits(DiskImage changed, int[] sectors)
    {
        // A disk may hold both file systems. Each orders the sectors that it knows.
        var order = new WriteOrder(sectors);
        if (sectors.Length > 0 && RbfVolume.IsOn(Original))
            RbfWriteOrder.Plan(RbfVolume.Mount(Original), Check, changed, order);
        var drives = new HashSet<int>(BasicDrives);
        drives.UnionWith(sectors.Select(sector => sector - sector % BasicVolume.DriveSectors).Append(0));
        foreach (int start in drives)
            BasicWriteOrder.Plan(new(Original, start), changed, order);
        return Play(order, changed);
    }

    /// <summary>A second image turns sectors into the container's bytes. The last edits bring any header.</summary>
    IEnumerable<FileEdit> Play(WriteOrder order, DiskImage changed)
    {
        var working = Open();
        foreach (var (step, writes) in order.Steps())
        {
            // A power cut may lose any writes since the last barrier. Each costs time, so they stand only where an old
            // file is at stake: before its sectors are used again, before its entry changes, and before it is freed.
            if (step is WriteStep.Contents or WriteStep.FileDescriptors or WriteStep.Release)
                yield return FileEdit.Barrier;
            if (writes.Count == 0)
                continue;
            foreach (var (sector, interim) in writes)
                working.Write(sector, interim ?? changed.Read(sector));
            foreach (var edit in working.TakeEdits().Where(edit => edit.Offset + edit.Bytes.Length <= changed.Length))
                yield return edit;
        }
        foreach (var edit in changed.TakeEdits())
            yield return edit;
    }
}
