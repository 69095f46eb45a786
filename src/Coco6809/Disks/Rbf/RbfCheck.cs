namespace Coco6809.Disks.Rbf;

/// <summary>A cluster that is not as it should be.</summary>
/// <param name="Path">The file that claims it.</param>
/// <param name="OtherPath">The file that claimed it first, if two do.</param>
readonly record struct ClusterFault(int Cluster, string Path, string? OtherPath = null);

/// <summary>The sectors that a file or a directory uses.</summary>
/// <param name="Segments">The first is its descriptor.</param>
/// <param name="Parent">Null for the root.</param>
sealed record RbfClaim(string Path, bool IsDirectory, List<RbfSegment> Segments, RbfClaim? Parent)
{
    public int Descriptor => Segments[0].Start;

    public IEnumerable<RbfClaim> SelfAndAbove()
    {
        for (var claim = this; claim is not null; claim = claim.Parent)
            yield return claim;
    }
}

/// <summary>Walks a whole volume and compares what its files use with what its map says.</summary>
sealed class RbfCheck
{
    public const int DeepestDirectory = 64;

    /// <summary>A walk that has found this many goes no further.</summary>
    const int MostFaults = 10_000;

    const string SystemArea = "the disk's header and map";

    readonly RbfVolume volume;
    readonly int clusterSize;
    readonly HashSet<int> seen = [];

    /// <summary>A bit for each cluster that is in a file, laid out as the map is.</summary>
    readonly byte[] claimed;

    /// <summary>The clusters that each file was the first to claim.</summary>
    readonly List<(int First, int End, RbfClaim Owner)> runs = [];

    /// <summary>For each file's descriptor, the first cluster that it shares.</summary>
    readonly Dictionary<int, ClusterFault> overlaps = [];

    /// <summary>By cluster. It is large, so it is made only when a cluster's file is asked for.</summary>
    RbfClaim?[]? owners;
    int entriesSeen;

    public RbfCheck(RbfVolume volume)
    {
        (this.volume, clusterSize) = (volume, volume.Header.ClusterSize);
        claimed = new byte[volume.Header.TotalSectors / clusterSize / 8 + 1];
        Visit("/", volume.Header.RootDescriptor, null, 0);
        // The root's descriptor may share a cluster with the map, and on a Dragon boot code lies between them.
        for (int cluster = 0; cluster * clusterSize < volume.Header.RootDescriptor; cluster++)
        {
            if (cluster * clusterSize < volume.FirstDataSector || volume.Map.IsUsed(cluster))
                Set(cluster);
        }
        foreach (int cluster in Differences(inFile: true))
            Unmarked.Add(new(cluster, Owners[cluster]?.Path ?? SystemArea));
    }

    /// <summary>Each file and directory that can be read, after the directory that holds it.</summary>
    public List<RbfClaim> Claims { get; } = [];

    /// <summary>Segments that pass from one sector of the map to the next, which real RBF cannot free.</summary>
    public List<(RbfClaim File, RbfSegment Segment)> Crossings { get; } = [];

    public int Directories { get; private set; }

    public int Files { get; private set; }

    /// <summary>Files that cannot be read, and why.</summary>
    public List<(string Path, string Fault)> BadFiles { get; } = [];

    /// <summary>Clusters that two files claim.</summary>
    public List<ClusterFault> Shared { get; } = [];

    /// <summary>Clusters in a file that the map calls free.</summary>
    public List<ClusterFault> Unmarked { get; } = [];

    /// <summary>Clusters in no file that the map calls used. A boot track is such, and they do no harm.</summary>
    public List<int> Unclaimed => field ??= Differences(inFile: false);

    /// <summary>The first reason why a write could destroy data; null if the volume is intact.</summary>
    public string? Fault =>
        BadFiles is [var (path, fault), ..] ? $"{path}: {fault.Replace("the disk is damaged: ", "")}"
        : Shared is [var shared, ..] ? Describe(shared)
        : Unmarked is [var unmarked, ..] ? $"sector {SectorOf(unmarked)} of {unmarked.Path} is marked as free"
        : null;

    public bool IsIntact => Fault is null && Crossings.Count == 0;

    RbfClaim?[] Owners
    {
        get
        {
            if (owners is not null)
                return owners;
            owners = new RbfClaim?[claimed.Length * 8];
            foreach (var (first, end, owner) in runs)
                owners.AsSpan(first..end).Fill(owner);
            return owners;
        }
    }

    /// <summary>Whether a directory leads to the descriptor in that sector.</summary>
    public bool HasFileAt(int descriptor) => seen.Contains(descriptor);

    /// <summary>The file that holds a sector, if one does.</summary>
    public string? OwnerOf(int sector) => Owners[sector / clusterSize]?.Path;

    /// <summary>The file behind a path that this check gave. A damaged name may not lead back to it.</summary>
    public RbfFile FileAt(string path) => volume.Open(Claims.FindLast(claim => claim.Path == path)!.Descriptor);

    /// <summary>What a file shares with another, so that one of them must be wrong; null if nothing.</summary>
    public string? OverlapOf(RbfFile file) => overlaps.TryGetValue(file.Sector, out var fault) ? Describe(fault) : null;

    string Describe(ClusterFault shared) =>
        $"{shared.OtherPath} and {shared.Path} both claim sector {SectorOf(shared)}";

    int SectorOf(ClusterFault fault) => fault.Cluster * clusterSize;

    void Visit(string path, int sector, RbfClaim? parent, int depth)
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
            var claim = new RbfClaim(
                path, descriptor.IsDirectory, [new(sector, 1), .. file.CheckedSegments(descriptor)], parent);
            bool isAlone = Claim(claim);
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
                Visit($"{path.TrimEnd('/')}/{entry.Name}", entry.Sector, claim, depth + 1);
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
    bool Claim(RbfClaim file)
    {
        int sharedBefore = Shared.Count, runsBefore = runs.Count;
        Claims.Add(file);
        foreach (var segment in file.Segments)
        {
            int first = segment.Start / clusterSize, end = (segment.End + clusterSize - 1) / clusterSize;
            int clash = FirstClaimed(first, end);
            if (clash < end && Owners[clash] is { } other)
            {
                Shared.Add(new(clash, file.Path, other.Path));
                overlaps.TryAdd(file.Descriptor, Shared[^1]);
                overlaps.TryAdd(other.Descriptor, Shared[^1]);
            }
            runs.Add((first, clash, file));
            if (!volume.Header.Is68K && volume.Map.CrossesSpans(segment))
                Crossings.Add((file, segment));
        }
        // Only now, because a descriptor and the first segment may share a cluster.
        for (int i = runsBefore; i < runs.Count; i++)
        {
            var (first, end, _) = runs[i];
            owners?.AsSpan(first..end).Fill(file);
            for (; first < end && (first % 8 != 0 || end - first < 8); first++)
                Set(first);
            claimed.AsSpan(first / 8, (end - first) / 8).Fill(byte.MaxValue);
            for (first += (end - first) & ~7; first < end; first++)
                Set(first);
        }
        return Shared.Count == sharedBefore;
    }

    void Set(int cluster) => claimed[cluster / 8] |= (byte)(0x80 >> (cluster % 8));

    int FirstClaimed(int cluster, int end)
    {
        while (cluster < end && (claimed[cluster / 8] & (0x80 >> (cluster % 8))) == 0)
            cluster = claimed[cluster / 8] == 0 ? (cluster | 7) + 1 : cluster + 1;
        return Math.Min(cluster, end);
    }

    /// <summary>The clusters that are in a file and marked as free, or else the other way round.</summary>
    List<int> Differences(bool inFile)
    {
        List<int> clusters = [];
        int size = volume.SectorSize, limit = volume.Map.Clusters;
        for (int start = 0; start * 8 < limit; start += size)
        {
            var ours = claimed.AsSpan(start, Math.Min(size, claimed.Length - start));
            if (inFile && !ours.ContainsAnyExcept((byte)0))
                continue;
            var map = volume.ReadSector(volume.Header.MapSector + start / size);
            for (int i = 0; i < ours.Length; i++)
            {
                int bits = inFile ? ours[i] & ~map[i] : map[i] & ~ours[i];
                for (int cluster = (start + i) * 8; bits != 0 && cluster < limit; bits = bits << 1 & 0xFF, cluster++)
                {
                    if (bits >= 0x80)
                        clusters.Add(cluster);
                }
            }
        }
        return clusters;
    }
}
