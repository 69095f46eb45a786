using Coco6809.Disks;
using Coco6809.Disks.Rbf;

namespace Coco6809.Os9.Boot;

/// <summary>A file or directory to be made. It may be a host file that the guest moved to another directory.</summary>
/// <param name="Sector">That of its descriptor.</param>
sealed record Addition(string Name, int Sector, RbfDescriptor Descriptor, List<Addition> Children);

/// <summary>What became of one directory's entries.</summary>
sealed record Difference(
    int Directory, List<RbfEntry> Gone, List<(RbfEntry Old, string Name)> Renamed, List<Addition> Added);

/// <summary>Works out from the sectors that the guest wrote which files it made, renamed and deleted.</summary>
sealed class FolderDifferences(FolderDrive drive)
{
    const int SectorSize = Drive.SectorSize, DeepestTree = 64;

    readonly HashSet<int> added = [], deleted = [];

    /// <summary>The files to delete, each before the directory that holds it.</summary>
    public List<(int Directory, string Name, int File)> Deletions { get; } = [];

    public bool IsDeleted(int file) => deleted.Contains(file);

    /// <summary>The sectors that hold a file's bytes.</summary>
    public static IEnumerable<int> Sectors(RbfDescriptor descriptor) => descriptor.Segments()
        .SelectMany(segment => Enumerable.Range(segment.Start, segment.Count))
        .Take((int)((descriptor.Size + SectorSize - 1) / SectorSize));

    public Difference Compare(PlacedFile directory)
    {
        var before = Parse(directory.Entries).ToDictionary(entry => entry.Sector);
        var now = EntriesOf(drive.DescriptorOf(directory));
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

    /// <summary>
    /// Call when all directories have been compared. A file that only lost its entry, as to a stray write, stays on
    /// the host unless it has been listed elsewhere.
    /// </summary>
    public void FindDeletions(int directory, List<RbfEntry> gone)
    {
        foreach (var entry in gone)
        {
            int number = FolderDrive.NumberAt(entry.Sector)!.Value;
            if (!(drive.Find(number) is { MayBeDeleted: true } || added.Contains(entry.Sector)) || !deleted.Add(number))
                continue;
            if (drive.Find(number)?.Entries is { } children)
                FindDeletions(number, Parse(children));
            Deletions.Add((directory, entry.Name, number));
        }
    }

    static List<RbfEntry> Parse(ReadOnlySpan<byte> directory) =>
        new RbfDirectory(0, directory).Entries().FindAll(entry => !entry.IsSelfOrParent);

    List<RbfEntry> EntriesOf(RbfDescriptor directory)
    {
        byte[] bytes = [.. Sectors(directory).Take(FolderDrive.MostFiles / 8).SelectMany(drive.Read)];
        return Parse(bytes.AsSpan(0, (int)Math.Min(directory.Size, bytes.Length)));
    }

    List<Addition> Gather(List<RbfEntry> entries, int depth)
    {
        List<Addition> additions = [];
        foreach (var entry in entries)
        {
            var descriptor = new RbfDescriptor(drive.Read(entry.Sector));
            if (depth > DeepestTree || added.Contains(entry.Sector))
                throw new DiskException(
                    DiskError.IllegalBlockAddress, $"`{entry.Name}` is listed twice or lies too deep");
            foreach (int sector in Sectors(descriptor))
                drive.Keep(sector);
            added.Add(entry.Sector);
            var children = descriptor.IsDirectory ? Gather(EntriesOf(descriptor), depth + 1) : [];
            additions.Add(new(entry.Name, entry.Sector, descriptor, children));
        }
        return additions;
    }
}
