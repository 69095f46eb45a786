using Coco6809.Disks.Containers;

namespace Coco6809.Disks.Rbf;

/// <summary>Orders the writes to an OS-9 volume by what each sector was before, whoever made the changes.</summary>
static class RbfWriteOrder
{
    public static void Plan(RbfVolume before, RbfCheck check, DiskImage after, WriteOrder order)
    {
        order.Put(WriteStep.Header, 0);
        PlanMap(before, after, order);
        var touched = check.Claims.FindAll(
            claim => claim.Segments.Exists(run => !order.ChangedIn(run.Start, run.Count).IsEmpty));
        List<int> entrySectors = [];
        foreach (var directory in touched.Where(claim => claim.IsDirectory))
        {
            foreach (var (start, count) in directory.Segments.Skip(1))
                entrySectors.AddRange(order.ChangedIn(start, count));
        }
        var unlinked = Unlink(before, after, touched, entrySectors, order);
        foreach (var claim in touched.Where(
            claim => !claim.SelfAndAbove().Any(each => unlinked.Contains(each.Descriptor))))
        {
            order.Put(claim.IsDirectory ? WriteStep.DirectoryDescriptors : WriteStep.FileDescriptors, claim.Descriptor);
            foreach (var (start, count) in claim.IsDirectory ? claim.Segments.Skip(1) : [])
            {
                foreach (int sector in order.ChangedIn(start, count))
                    order.Put(WriteStep.Entries, sector);
            }
        }
    }

    static void PlanMap(RbfVolume before, DiskImage after, WriteOrder order)
    {
        foreach (int sector in order.ChangedIn(
            before.Header.MapSector, before.FirstDataSector - before.Header.MapSector))
        {
            byte[] both = [.. after.Read(sector)];
            var old = before.Image.Read(sector);
            for (int i = 0; i < Math.Min(both.Length, old.Length); i++)
                both[i] |= old[i];
            order.PutInterim(WriteStep.Allocate, sector, both);
            order.Put(WriteStep.Release, sector);
        }
    }

    /// <summary>
    /// An entry must not lead to sectors that another file is being written over, or it could claim any part of the
    /// disk. Returns the descriptors whose entries are removed first.
    /// </summary>
    static HashSet<int> Unlink(
        RbfVolume before, DiskImage after, List<RbfClaim> touched, List<int> entrySectors, WriteOrder order)
    {
        var gone = touched.SelectMany(claim => claim.SelfAndAbove()).Select(claim => claim.Descriptor).ToHashSet();
        foreach (int sector in entrySectors)
            gone.ExceptWith(Listed(after.Read(sector)).Select(entry => entry.Sector));
        HashSet<int> unlinked = [];
        foreach (int sector in entrySectors)
        {
            byte[] entries = [.. before.Image.Read(sector)];
            var doomed = Listed(entries).FindAll(entry => gone.Contains(entry.Sector));
            foreach (var entry in doomed)
            {
                entries[entry.Offset] = 0;
                unlinked.Add(entry.Sector);
            }
            if (doomed.Count > 0)
                order.PutInterim(WriteStep.Unlink, sector, entries);
        }
        return unlinked;
    }

    static List<RbfEntry> Listed(ReadOnlySpan<byte> sector) =>
        new RbfDirectory(0, sector).Entries().FindAll(entry => !entry.IsSelfOrParent);
}
