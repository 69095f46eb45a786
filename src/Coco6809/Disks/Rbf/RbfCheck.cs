namespace Coco6809.Disks.Rbf;

/// <summary>A cluster that is not as it should be.</summary>
/// <param name="Path">The file that claims it.</param>
/// <param name="OtherPath">The file that claimed it first, if two do.</param>
readonly record struct ClusterFault(int Cluster, string Path, string? OtherPath = null);

/// <summary>Walks a whole volume and compares what its files use with what its map says.</summary>
sealed class RbfCheck
{
    public const int DeepestDirectory = 64;

    /// <summary>A walk that has found this many goes no further.</summary>
    const int MostFaults = 10_000;

    const string SystemArea = "the disk's header and map";

    readonly RbfVolume volume;
    readonly string?[] owners;
    readonly HashSet<int> seen = [];
    readonly Dictionary<string, int> descriptors = [];

    /// <summary>For each file's descriptor, the first cluster that it shares.</summary>
    readonly Dictionary<int, ClusterFault> overlaps = [];
    int entriesSeen;

    public RbfCheck(RbfVolume volume)
    {
        this.volume = volume;
        int size = volume.Header.ClusterSize;
        owners = new string?[(volume.Header.TotalSectors + size - 1) / size];
        Visit("/", volume.Header.RootDescriptor, 0);
        // The root's descriptor may share a cluster with the map, and on a Dragon boot code lies between them.
        for (int cluster = 0; cluster * size < volume.Header.RootDescriptor; cluster++)
        {
            owners[cluster] ??= cluster * size < volume.FirstDataSector || volume.Map.IsUsed(cluster)
                ? SystemArea
                : null;
        }
        for (int cluster = 0; cluster < volume.Map.Clusters; cluster++)
        {
            if (owners[cluster] is { } path && !volume.Map.IsUsed(cluster))
                Unmarked.Add(new(cluster, path));
            else if (owners[cluster] is null && volume.Map.IsUsed(cluster))
                Unclaimed.Add(cluster);
        }
    }

    public int Directories { get; private set; }

    public int Files { get; private set; }

    /// <summary>Files that cannot be read, and why.</summary>
    public List<(string Path, string Fault)> BadFiles { get; } = [];

    /// <summary>Clusters that two files claim.</summary>
    public List<ClusterFault> Shared { get; } = [];

    /// <summary>Clusters in a file that the map calls free.</summary>
    public List<ClusterFault> Unmarked { get; } = [];

    /// <summary>Clusters in no file that the map calls used. A boot track is such, and they do no harm.</summary>
    public List<int> Unclaimed { get; } = [];

    /// <summary>The first reason why a write could destroy data; null if the volume is intact.</summary>
    public string? Fault =>
        BadFiles is [var (path, fault), ..] ? $"{path}: {fault.Replace("the disk is damaged: ", "")}"
        : Shared is [var shared, ..] ? Describe(shared)
        : Unmarked is [var unmarked, ..] ? $"sector {SectorOf(unmarked)} of {unmarked.Path} is marked as free"
        : null;

    /// <summary>The file that holds a sector, if one does.</summary>
    public string? OwnerOf(int sector) =>
        owners[sector / volume.Header.ClusterSize] is not SystemArea and var path ? path : null;

    /// <summary>The file behind a path that this check gave. A damaged name may not lead back to it.</summary>
    public RbfFile FileAt(string path) => volume.Open(descriptors[path]);

    /// <summary>What a file shares with another, so that one of them must be wrong; null if nothing.</summary>
    public string? OverlapOf(RbfFile file) => overlaps.TryGetValue(file.Sector, out var fault) ? Describe(fault) : null;

    string Describe(ClusterFault shared) =>
        $"{shared.OtherPath} and {shared.Path} both claim sector {SectorOf(shared)}";

    int SectorOf(ClusterFault fault) => fault.Cluster * volume.Header.ClusterSize;

    void Visit(string path, int sector, int depth)
    {
        try
        {
            var file = volume.Open(sector);
            var descriptor = file.Descriptor;
            bool isNew = seen.Add(sector);
            if (!isNew && descriptor.IsDirectory)
                throw RbfVolume.Damaged("this directory is also reached by another path, or is inside itself");
            // The link count says that a file has several names.
            if (!isNew && descriptor.LinkCount > 1)
                return;
            descriptors[path] = sector;
            bool isAlone = Claim(path, [new(sector, 1), .. file.CheckedSegments(descriptor)]);
            if (!descriptor.IsDirectory)
            {
                Files += depth > 0 ? 1 : throw RbfVolume.Damaged("the root is not a directory");
                return;
            }
            Directories++;
            if (depth > DeepestDirectory)
                throw RbfVolume.Damaged($"directories are nested more than {DeepestDirectory} deep");
            foreach (var entry in isAlone ? file.Entries().Where(entry => !entry.IsSelfOrParent) : [])
            {
                if (++entriesSeen > RbfDirectory.MostEntries)
                {
                    throw new DiskException(
                        DiskError.DiskFull, $"the disk is over the limit of {RbfDirectory.MostEntries} files");
                }
                if (BadFiles.Count + Shared.Count > MostFaults)
                    throw RbfVolume.Damaged($"the check stops here, after {MostFaults} faults");
                Visit($"{path.TrimEnd('/')}/{entry.Name}", entry.Sector, depth + 1);
            }
        }
        catch (DiskException damage)
        {
            BadFiles.Add((path, damage.Message));
        }
    }

    /// <summary>
    /// Says whether no other file had any of them. It stops at a segment's first clash, to stay linear.
    /// </summary>
    bool Claim(string path, List<RbfSegment> segments)
    {
        int size = volume.Header.ClusterSize, before = Shared.Count;
        foreach (var segment in segments)
        {
            for (int cluster = segment.Start / size; cluster * size < segment.End; cluster++)
            {
                if (owners[cluster] is { } other && !ReferenceEquals(other, path))
                {
                    Shared.Add(new(cluster, path, other));
                    overlaps.TryAdd(descriptors[path], Shared[^1]);
                    overlaps.TryAdd(descriptors[other], Shared[^1]);
                    break;
                }
                owners[cluster] = path;
            }
        }
        return Shared.Count == before;
    }
}
