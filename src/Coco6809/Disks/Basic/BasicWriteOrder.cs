using Coco6809.Disks.Containers;
using static Coco6809.Disks.Basic.BasicVolume;

namespace Coco6809.Disks.Basic;

/// <summary>
/// Orders the writes to a Disk BASIC drive: the files, their granules, their entries, the freed granules.
/// </summary>
static class BasicWriteOrder
{
    public static void Plan(BasicVolume before, DiskImage after, WriteOrder order)
    {
        int table = before.Logical(DirectoryTrack, TableSector);
        if (table < 0 || order.ChangedIn(table, 1 + EntrySectors).IsEmpty || before.Fault() is not null)
            return;
        foreach (int sector in order.ChangedIn(table + 1, EntrySectors))
            order.Put(WriteStep.Entries, sector);
        if (!order.IsChanged(table))
            return;
        byte[] both = [.. after.Read(table)];
        var old = before.Table();
        for (int granule = 0; granule < Math.Min(both.Length, MostGranules); granule++)
            both[granule] = both[granule] == FreeGranule ? old[granule] : both[granule];
        order.PutInterim(WriteStep.Allocate, table, both);
        order.Put(WriteStep.Release, table);
    }
}
