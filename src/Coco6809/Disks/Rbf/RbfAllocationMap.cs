namespace Coco6809.Disks.Rbf;

/// <summary>The bit for each cluster. It is read from the disk at each use, so raw writes to it are seen.</summary>
sealed class RbfAllocationMap(RbfVolume volume)
{
    readonly int clusterSize = volume.Header.ClusterSize;
    readonly int bitsPerSector = volume.SectorSize * 8;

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
            for (int bit = cluster % bitsPerSector; bit < bitsPerSector && cluster < end; bit++, cluster++)
            {
                bits[bit / 8] =
                    (byte)(used ? bits[bit / 8] | (0x80 >> (bit % 8)) : bits[bit / 8] & ~(0x80 >> (bit % 8)));
            }
            volume.WriteSector(number, bits);
        }
    }

    /// <summary>The runs of free sectors, in order. Each is whole clusters.</summary>
    public IEnumerable<RbfSegment> FreeRuns()
    {
        // A damaged map may call the header and itself free.
        int cluster = volume.RoundUp(volume.FirstDataSector) / clusterSize;
        while ((cluster = Next(cluster, used: false, Clusters)) < Clusters)
        {
            int end = Next(cluster, used: true, Clusters);
            yield return new(cluster * clusterSize, (end - cluster) * clusterSize);
            cluster = end;
        }
    }

    /// <summary>
    /// Chooses free runs that come to <paramref name="count"/> sectors, as few as it can, without marking them.
    /// Returns null if there is not that much room.
    /// </summary>
    /// <param name="after">The sector that would carry on the file's last segment.</param>
    public List<RbfSegment>? Choose(int count, int after)
    {
        count = volume.RoundUp(count);
        int first = after / clusterSize, end = first + count / clusterSize;
        if (after >= volume.FirstDataSector && after % clusterSize == 0 && end <= Clusters
            && Next(first, true, end) == end)
            return [new(after, count)];
        List<RbfSegment> runs = [], chosen = [];
        foreach (var run in FreeRuns())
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
    int Next(int cluster, bool used, int end)
    {
        while (cluster < end)
        {
            var (sector, bit) = Math.DivRem(cluster, bitsPerSector);
            var bytes = volume.ReadSector(volume.Header.MapSector + sector)[(bit / 8)..];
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
}
