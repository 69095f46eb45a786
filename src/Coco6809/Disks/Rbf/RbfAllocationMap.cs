namespace Coco6809.Disks.Rbf;

/// <summary>The bit for each cluster. It is read from the disk at each use, so raw writes to it are seen.</summary>
sealed class RbfAllocationMap(RbfVolume volume)
{
    /// <summary>RBF keeps a map sector's number in a byte, so it would take sector 0 for the 256th.</summary>
    const int MostUsableSectors = 255;

    readonly int clusterSize = volume.Header.ClusterSize;
    readonly int bitsPerSector = volume.SectorSize * 8;

    /// <summary>For each sector of the map, the bits of the clusters that are being held back.</summary>
    readonly Dictionary<int, byte[]> heldBack = [];

    /// <summary>
    /// Freed clusters are used again only if there is no other room. A file that is replaced then stays whole in the
    /// image file until its successor is complete.
    /// </summary>
    public bool HoldsBackFreed { get; set; }

    /// <summary>
    /// The sectors that one sector of the map covers. RBF frees a segment within one sector of the map (ClrFBits in
    /// NitrOS-9's rbf.asm), and writes over the memory after its buffer if the segment goes on.
    /// </summary>
    public int Span => bitsPerSector * clusterSize;

    /// <summary>Whole clusters that the map has bits for.</summary>
    public int Clusters { get; } =
        Math.Min(volume.Header.TotalSectors / volume.Header.ClusterSize, volume.Header.MapBytes * 8);

    public int FreeSectors => FreeRuns().Sum(run => run.Count);

    public bool IsUsed(int cluster)
    {
        var (sector, bit) = Math.DivRem(cluster, bitsPerSector);
        return (volume.ReadSector(volume.Header.MapSector + sector)[bit / 8] & (0x80 >> (bit % 8))) != 0;
    }

    /// <summary>Marks every cluster that the sectors touch.</summary>
    public void Mark(RbfSegment sectors, bool used)
    {
        int end = Math.Min((sectors.End + clusterSize - 1) / clusterSize, volume.Header.MapBytes * 8);
        for (int cluster = sectors.Start / clusterSize; cluster < end;)
        {
            int number = volume.Header.MapSector + cluster / bitsPerSector;
            byte[] bits = [.. volume.ReadSector(number)];
            if (HoldsBackFreed && !used)
                heldBack.TryAdd(number, [.. bits]);
            for (int bit = cluster % bitsPerSector; bit < bitsPerSector && cluster < end; bit++, cluster++)
            {
                bits[bit / 8] =
                    (byte)(used ? bits[bit / 8] | (0x80 >> (bit % 8)) : bits[bit / 8] & ~(0x80 >> (bit % 8)));
            }
            volume.WriteSector(number, bits);
        }
    }

    /// <summary>The runs of free sectors, in order. Each is whole clusters.</summary>
    public IEnumerable<RbfSegment> FreeRuns() => FreeRuns(Clusters, holdsBack: false, enough: Clusters);

    public bool CrossesSpans(RbfSegment segment) => segment.Start / Span != (segment.End - 1) / Span;

    /// <summary>The run as segments that RBF can count and free.</summary>
    public IEnumerable<RbfSegment> Split(RbfSegment run)
    {
        for (int start = run.Start, end; start < run.End; start = end)
        {
            end = Math.Min(
                Math.Min(run.End, start - start % Span + Span), (start + RbfDescriptor.LongestSegment) & -clusterSize);
            yield return new(start, end - start);
        }
    }

    /// <summary>A run of <paramref name="enough"/> clusters is cut there, to spare reading the map.</summary>
    IEnumerable<RbfSegment> FreeRuns(int limit, bool holdsBack, int enough)
    {
        // A damaged map may call the header and itself free.
        int cluster = volume.RoundUp(volume.FirstDataSector) / clusterSize;
        while ((cluster = Next(cluster, used: false, limit, holdsBack)) < limit)
        {
            int end = Next(cluster, used: true, Math.Min(limit, cluster + enough), holdsBack);
            yield return new(cluster * clusterSize, (end - cluster) * clusterSize);
            cluster = end;
        }
    }

    /// <summary>
    /// Chooses free runs that come to <paramref name="count"/> sectors, as few as it can, without marking them.
    /// Returns null if there is not that much room.
    /// </summary>
    /// <param name="after">The sector that would carry on the file's last segment.</param>
    public List<RbfSegment>? Choose(int count, int after) =>
        heldBack.Count > 0 && Choose(count, after, holdsBack: true) is [_] apart
            ? apart
            : Choose(count, after, holdsBack: false);

    List<RbfSegment>? Choose(int count, int after, bool holdsBack)
    {
        count = volume.RoundUp(count);
        int limit = volume.Header.Is68K ? Clusters : Math.Min(Clusters, MostUsableSectors * bitsPerSector);
        int first = after / clusterSize, end = first + count / clusterSize;
        if (after >= volume.FirstDataSector && after % clusterSize == 0 && end <= limit
            && Next(first, true, end, holdsBack) == end)
            return [new(after, count)];
        List<RbfSegment> runs = [], chosen = [];
        foreach (var run in FreeRuns(limit, holdsBack, enough: count / clusterSize))
        {
            if (run.Count >= count)
                return [run with { Count = count }];
            runs.Add(run);
        }
        foreach (var run in runs.OrderByDescending(run => run.Start == after).ThenByDescending(run => run.Count))
        {
            chosen.Add(run with { Count = Math.Min(run.Count, count) });
            if ((count -= run.Count) <= 0)
                return chosen;
        }
        return null;
    }

    /// <summary>
    /// The first cluster from there that is used or free, as asked; <paramref name="end"/> if none is.
    /// </summary>
    int Next(int cluster, bool used, int end, bool holdsBack)
    {
        while (cluster < end)
        {
            var (sector, bit) = Math.DivRem(cluster, bitsPerSector);
            var bytes = Bits(volume.Header.MapSector + sector, holdsBack)[(bit / 8)..];
            int skipped = bytes.IndexOfAnyExcept(used ? byte.MinValue : byte.MaxValue);
            if (skipped != 0)
                cluster = (cluster & ~7) + (skipped < 0 ? bytes.Length : skipped) * 8;
            else if ((bytes[0] & (0x80 >> (bit % 8))) != 0 == used)
                return cluster;
            else
                cluster++;
        }
        return end;
    }

    ReadOnlySpan<byte> Bits(int sector, bool holdsBack)
    {
        var bits = volume.ReadSector(sector);
        if (!holdsBack || !heldBack.TryGetValue(sector, out byte[]? before))
            return bits;
        byte[] both = [.. bits];
        for (int i = 0; i < both.Length; i++)
            both[i] |= before[i];
        return both;
    }
}
