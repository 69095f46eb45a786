using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using static Coco6809.Os9.Boot.FolderDifferences;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Does to a host folder what the guest did to its drive: first all that adds data, then all that removes it. It all
/// goes through <see cref="HostFolder"/>, whose checks keep even a made-up directory entry inside the folder.
/// </summary>
sealed class FolderChanges(FolderDrive drive)
{
    const int SectorSize = Drive.SectorSize;

    readonly HostFolder folder = (HostFolder)drive.Volume;
    readonly FolderDifferences found = new(drive);
    readonly List<Difference> differences = [];
    readonly List<PlacedFile> shortened = [];

    /// <summary>New files that wait under a spare name, because another file has theirs.</summary>
    readonly List<(int Directory, string Spare, Addition File)> waiting = [];

    /// <summary>The files whose names the guest has taken away.</summary>
    readonly HashSet<int> leaving = [];

    /// <summary>A message for each thing that could not be done.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>A message for each file that the host changed too, before the guest did.</summary>
    public List<string> Conflicts { get; } = [];

    public bool HasRemovals => leaving.Count + found.Deletions.Count + shortened.Count > 0;

    /// <summary>Makes the new files and writes the changed ones. Nothing is deleted, renamed or made shorter.</summary>
    public void Write()
    {
        // A folder's files have higher numbers than it has, so they are deleted first.
        var changed = drive.Files.Where(file => file.IsChanged).OrderByDescending(file => file.Number).ToList();
        foreach (var directory in changed.Where(file => file.Entries is not null))
            Try(directory.Number, null, () => differences.Add(found.Compare(directory)));
        foreach (var difference in differences)
        {
            found.FindDeletions(difference.Directory, difference.Gone);
            leaving.UnionWith(difference.Renamed.Select(each => FolderDrive.NumberAt(each.Old.Sector)!.Value));
        }
        differences.RemoveAll(each => found.IsDeleted(each.Directory));
        foreach (var difference in differences)
            Create(difference.Directory, difference.Added);
        foreach (var file in changed.Where(file => !found.IsDeleted(file.Number)))
        {
            if (file.Entries is null && drive.DescriptorOf(file).Size < file.Descriptor.Size)
                shortened.Add(file);
            else
                Try(file.Number, null, () => Update(file));
        }
        drive.Release();
    }

    /// <summary>Does the rest.</summary>
    /// <param name="mayRemove">All that the guest saved is on the host, here and on its other drives.</param>
    public void Finish(bool mayRemove)
    {
        foreach (var file in mayRemove ? shortened : [])
            Try(file.Number, null, () => Update(file));
        drive.Release();
        if (mayRemove && Faults.Count == 0)
        {
            foreach (var (directory, name, file) in found.Deletions)
                Try(directory, name, () => Delete(directory, name, file));
            foreach (var difference in differences)
                Rename(difference.Directory, difference.Renamed);
        }
        foreach (var (directory, spare, file) in waiting)
            Try(directory, file.Name, () => Settle(directory, spare, file, mayRemove));
    }

    void Delete(int directory, string name, int file)
    {
        if (drive.Find(file) is not { Entries: null } placed || !drive.IsChangedOnHost(placed))
            folder.Delete(directory, name, file);
        else if (folder.Stamp(file) is not null)
            folder.Tree.Notice($"{folder.HostPathOf(file)} is not deleted, because it was changed on the host");
    }

    /// <summary>A file whose new name is still another's goes by way of a spare one, so that two can swap.</summary>
    void Rename(int directory, List<(RbfEntry Old, string Name)> renamed)
    {
        var oldNames = renamed.Select(each => each.Old.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<(string Spare, string Name)> swapped = [];
        foreach (var (old, name) in renamed)
        {
            bool isTaken = oldNames.Contains(name) && !Names.Match(old.Name, name);
            if (isTaken)
                swapped.Add(($"_renaming.{old.Sector}", name));
            Try(directory, name, () => Move(directory, old.Name, isTaken ? swapped[^1].Spare : name));
        }
        foreach (var (spare, name) in swapped)
            Try(directory, name, () => Move(directory, spare, name));
    }

    void Move(int directory, string from, string to)
    {
        var entry = folder.Find(directory, from) ?? throw new FileNotFoundException();
        folder.Write(directory, entry.Offset, RbfFile.EntryBytes(to, entry.Sector));
    }

    void Settle(int directory, string spare, Addition file, bool mayRemove)
    {
        if (folder.Find(directory, file.Name) is not { } other)
            Move(directory, spare, file.Name);
        else if (mayRemove || !IsLeaving(other.Sector))
            ReportBoth(other.Sector, file.Sector, spare);
        else
            folder.Tree.Notice($"the guest's new {folder.HostPathOf(other.Sector)} is in {spare} beside it");
    }

    /// <summary>If the host's change came last, the files are as the built-in kernel would have left them.</summary>
    void ReportBoth(int file, int descriptorSector, string spare)
    {
        string message = $"both the guest and the host changed {folder.HostPathOf(file)}; "
            + $"the guest's version is in {spare} beside it";
        if (folder.Stamp(file)?.Time > drive.WrittenAt(descriptorSector))
            folder.Tree.Notice(message);
        else
            Conflicts.Add(message);
    }

    bool IsLeaving(int file) => leaving.Contains(file) || found.IsDeleted(file);

    void Create(int directory, List<Addition> additions)
    {
        foreach (var addition in additions)
            Try(directory, addition.Name, () => Create(directory, addition));
    }

    void Create(int directory, Addition addition)
    {
        var (name, _, descriptor, children) = addition;
        int? other = folder.Find(directory, name)?.Sector;
        if (other is { } same && descriptor.IsDirectory && !IsLeaving(same) && folder.Descriptor(same).IsDirectory)
        {
            Create(same, children);
            return;
        }
        if (other is not null)
            name = HostNames.ForGuestVersion(name, each =>
                folder.Find(directory, each) is not null, Names.LongestFileName);
        int file = folder.Create(directory, name, descriptor.Attributes, descriptor.Owner);
        if (descriptor.IsDirectory)
            Create(file, children);
        else
            FillNew(directory, name, file, descriptor);
        if (other is not null)
            waiting.Add((directory, name, addition));
    }

    void Update(PlacedFile file)
    {
        var descriptor = drive.DescriptorOf(file);
        bool hasNewBytes = file.Entries is null
            && (descriptor.Size != file.Descriptor.Size
                || Sectors(descriptor).Index().Any(each => !IsOriginal(file, each)));
        bool hasNewAttributes = descriptor.Attributes != file.Descriptor.Attributes;
        if (hasNewBytes && drive.IsChangedOnHost(file))
        {
            foreach (int sector in Sectors(descriptor))
                drive.Keep(sector);
            var (directory, name) = folder.EntryOf(file.Number);
            Create(directory, new Addition(name, drive.SectorOf(file.Number), descriptor, []));
            return;
        }
        if (hasNewBytes && hasNewAttributes)
            SetAttributes(file.Number, descriptor.Attributes | Os9Access.Read | Os9Access.Write);
        if (hasNewBytes)
            Fill(file.Number, descriptor, file);
        if (hasNewAttributes)
            SetAttributes(file.Number, descriptor.Attributes);
    }

    bool IsOriginal(PlacedFile file, (int Index, int Sector) part) =>
        part.Sector == file.Start + part.Index && !drive.IsWritten(part.Sector);

    /// <summary>A new file that cannot be written whole is not left behind.</summary>
    void FillNew(int directory, string name, int file, RbfDescriptor descriptor)
    {
        try
        {
            Fill(file, descriptor, original: null);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            folder.Delete(directory, name, file);
            throw;
        }
    }

    /// <summary>What the file gains is written first, so that a full disk leaves it as it was.</summary>
    void Fill(int file, RbfDescriptor descriptor, PlacedFile? original)
    {
        long before = original?.Descriptor.Size ?? 0;
        long size = Math.Min(descriptor.Size, (long)Sectors(descriptor).Count() * SectorSize);
        void Write(long from, long to)
        {
            foreach (var (index, sector) in Sectors(descriptor).Index())
            {
                long position = (long)index * SectorSize;
                var (start, end) =
                    ((int)Math.Clamp(from - position, 0, SectorSize), Math.Min(to - position, SectorSize));
                // A gap that was never written needs no zeros, unless old bytes lie there.
                bool differs = drive.IsWritten(sector)
                    || (position < before && !IsOriginal(original!, (index, sector)));
                if (start < end && differs)
                    folder.Write(file, position + start, drive.Read(sector).AsSpan(start..(int)end));
            }
        }

        folder.Open(file, writing: true);
        long sizeAtEnd = before;
        try
        {
            Write(before, size);
            sizeAtEnd = size;
            Write(0, Math.Min(before, size));
        }
        finally
        {
            folder.SetSize(file, sizeAtEnd);
            folder.Close(file, wasWriting: true);
        }
    }

    void SetAttributes(int file, Os9Access attributes)
    {
        var descriptor = folder.Descriptor(file);
        descriptor.Attributes = attributes;
        folder.SetDescriptor(file, descriptor);
    }

    void Try(int file, string? name, Action change)
    {
        string path = Path.Join(folder.HostPathOf(file), name);
        try
        {
            change();
        }
        catch (Exception failure) when (failure is DiskException or DriveLimitException or WriteLimitException)
        {
            string reason = failure is WriteLimitException ? "it is past the limit on writing" : failure.Message;
            Faults.Add($"cannot write {path}: {reason}");
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Faults.Add(HostFileException.From("write", path, failure).Message);
        }
    }
}
