using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Works out from the sectors that the guest wrote what it did to a folder, and does the same on the host. It all goes
/// through <see cref="HostFolder"/>, whose checks keep even a made-up directory entry inside the folder.
/// </summary>
sealed class FolderChanges(FolderDrive drive)
{
    const int SectorSize = Drive.SectorSize, DeepestTree = 64;

    /// <summary>
    /// A file or directory to be made. It may be a host file that the guest moved to another directory.
    /// </summary>
    sealed record Addition(string Name, RbfDescriptor Descriptor, List<Addition> Children);

    /// <summary>What became of one directory's entries.</summary>
    sealed record Difference(
        int Directory, List<RbfEntry> Gone, List<(RbfEntry Old, string Name)> Renamed, List<Addition> Added);

    readonly HostFolder folder = (HostFolder)drive.Volume;
    readonly HashSet<int> added = [], deleted = [];
    readonly List<string> faults = [];

    /// <summary>Does all that can be done, and returns a message for each thing that could not.</summary>
    public List<string> Apply()
    {
        // A folder's files have higher numbers than it has, so they are deleted first.
        var changed = drive.Files.Where(file => file.IsChanged).OrderByDescending(file => file.Number).ToList();
        List<Difference> differences = [];
        foreach (var directory in changed.Where(file => file.Entries is not null))
            Try(directory.Number, null, () => differences.Add(Compare(directory)));
        drive.Release();
        foreach (var difference in differences)
            Delete(difference.Directory, difference.Gone);
        foreach (var difference in differences.Where(each => !deleted.Contains(each.Directory)))
        {
            Rename(difference.Directory, difference.Renamed);
            Create(difference.Directory, difference.Added);
        }
        foreach (var file in changed.Where(file => !deleted.Contains(file.Number)))
            Try(file.Number, null, () => Update(file));
        drive.Release();
        return faults;
    }

    static List<RbfEntry> Parse(ReadOnlySpan<byte> directory)
    {
        List<RbfEntry> entries = [];
        for (int at = 0; at + RbfEntry.Size <= directory.Length; at += RbfEntry.Size)
        {
            var entry = new RbfEntry(
                RbfFields.ReadName(directory.Slice(at, RbfFields.LongestName)),
                BigEndian.Read(directory.Slice(at + RbfFields.LongestName, 3)),
                at);
            if (entry is { Name.Length: > 0, IsSelfOrParent: false })
                entries.Add(entry);
        }
        return entries;
    }

    /// <summary>The sectors that hold a file's bytes.</summary>
    static IEnumerable<int> Sectors(RbfDescriptor descriptor) => descriptor.Segments()
        .SelectMany(segment => Enumerable.Range(segment.Start, segment.Count))
        .Take((int)((descriptor.Size + SectorSize - 1) / SectorSize));

    RbfDescriptor DescriptorAt(int sector) => new(drive.Read(sector));

    List<RbfEntry> EntriesOf(RbfDescriptor directory)
    {
        byte[] bytes = [.. Sectors(directory).Take(FolderDrive.MostFiles / 8).SelectMany(drive.Read)];
        return Parse(bytes.AsSpan(0, (int)Math.Min(directory.Size, bytes.Length)));
    }

    Difference Compare(PlacedFile directory)
    {
        var before = Parse(directory.Entries).ToDictionary(entry => entry.Sector);
        var now = EntriesOf(DescriptorAt(drive.SectorOf(directory.Number)));
        var names = now.Select(entry => (entry.Sector, entry.Name)).ToHashSet();
        var difference = new Difference(directory.Number, [], [], []);
        foreach (var entry in now)
        {
            // Of two entries for one file, the one with its old name is the file, and the other a copy.
            if (!before.TryGetValue(entry.Sector, out var old)
                || (old.Name != entry.Name && names.Contains((old.Sector, old.Name))))
            {
                difference.Added.AddRange(Gather([entry], depth: 0));
                continue;
            }
            before.Remove(entry.Sector);
            if (old.Name != entry.Name)
                difference.Renamed.Add((old, entry.Name));
        }
        difference.Gone.AddRange(before.Values);
        return difference;
    }

    List<Addition> Gather(List<RbfEntry> entries, int depth)
    {
        List<Addition> additions = [];
        foreach (var entry in entries)
        {
            var descriptor = DescriptorAt(entry.Sector);
            if (depth > DeepestTree || added.Contains(entry.Sector))
                throw new DiskException(
                    DiskError.IllegalBlockAddress, $"`{entry.Name}` is listed twice or lies too deep");
            foreach (int sector in Sectors(descriptor))
                drive.Keep(sector);
            added.Add(entry.Sector);
            additions.Add(
                new(entry.Name, descriptor, descriptor.IsDirectory ? Gather(EntriesOf(descriptor), depth + 1) : []));
        }
        return additions;
    }

    /// <summary>
    /// A file that only lost its entry, as to a stray write, stays on the host unless it has been listed elsewhere.
    /// </summary>
    void Delete(int directory, IEnumerable<RbfEntry> entries)
    {
        foreach (var entry in entries)
        {
            int number = FolderDrive.NumberAt(entry.Sector)!.Value;
            bool isDeleted = drive.Find(number) is { MayBeDeleted: true };
            if (!(isDeleted || (added.Contains(entry.Sector) && faults.Count == 0)) || !deleted.Add(number))
                continue;
            if (drive.Find(number)?.Entries is { } children)
                Delete(number, Parse(children));
            Try(directory, entry.Name, () => folder.Delete(directory, entry.Name, number));
        }
    }

    /// <summary>A file whose new name is still another's goes by way of a spare one, so that two can swap.</summary>
    void Rename(int directory, List<(RbfEntry Old, string Name)> renamed)
    {
        void Move(RbfEntry old, string from, string to) => Try(directory, to, () => folder.Write(
            directory,
            (folder.Find(directory, from) ?? throw new FileNotFoundException()).Offset,
            RbfFile.EntryBytes(to, FolderDrive.NumberAt(old.Sector)!.Value)));

        List<(RbfEntry Old, string Spare, string Name)> waiting = [];
        foreach (var (old, name) in renamed)
        {
            if (renamed.Exists(other => other.Old != old && Names.Match(other.Old.Name, name)))
                waiting.Add((old, $"_renaming.{old.Sector}", name));
            Move(old, old.Name, waiting is [.., var last] && last.Old == old ? last.Spare : name);
        }
        foreach (var (old, spare, name) in waiting)
            Move(old, spare, name);
    }

    void Create(int directory, List<Addition> additions)
    {
        foreach (var (name, descriptor, children) in additions)
        {
            Try(directory, name, () =>
            {
                int file = folder.Create(directory, name, descriptor.Attributes, descriptor.Owner);
                if (descriptor.IsDirectory)
                    Create(file, children);
                else
                    FillNew(directory, name, file, descriptor);
            });
        }
    }

    void Update(PlacedFile file)
    {
        var descriptor = DescriptorAt(drive.SectorOf(file.Number));
        bool hasNewBytes = file.Entries is null
            && (descriptor.Size != file.Descriptor.Size
                || Sectors(descriptor).Index().Any(each => !IsOriginal(file, each)));
        bool hasNewAttributes = descriptor.Attributes != file.Descriptor.Attributes;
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
            faults.Add($"cannot write {path}: {reason}");
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            faults.Add(HostFileException.From("write", path, failure).Message);
        }
    }
}
