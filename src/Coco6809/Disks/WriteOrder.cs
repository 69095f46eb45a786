namespace Coco6809.Disks;

/// <summary>The steps of an update, in order. Nothing that a step writes depends on a later one.</summary>
enum WriteStep
{
    /// <summary>Removes the entries of deleted files whose sectors are about to be used again.</summary>
    Unlink,

    /// <summary>New files, which nothing leads to yet, and the bytes of files that are changed in place.</summary>
    Contents,

    /// <summary>Marks the new sectors as used, and leaves the old ones so.</summary>
    Allocate,
    FileDescriptors,
    Entries,

    /// <summary>A directory grows only when its new entries are there.</summary>
    DirectoryDescriptors,
    Header,

    /// <summary>Marks the old sectors as free, now that nothing leads to them.</summary>
    Release,
}

/// <summary>
/// Says when each changed sector is written. One that is given no step is <see cref="WriteStep.Contents"/>.
/// </summary>
/// <param name="changed">In ascending order.</param>
sealed class WriteOrder(int[] changed)
{
    readonly Dictionary<int, WriteStep> finalSteps = [];
    readonly List<(WriteStep Step, SectorWrite Write)> interim = [];

    /// <summary>The changed sectors among <paramref name="count"/> from <paramref name="start"/>.</summary>
    public ReadOnlySpan<int> ChangedIn(int start, int count) => changed.AsSpan(IndexOf(start)..IndexOf(start + count));

    public bool IsChanged(int sector) => Array.BinarySearch(changed, sector) >= 0;

    public void Put(WriteStep step, int sector) => finalSteps[sector] = step;

    /// <summary>An extra write, before the sector gets its final contents.</summary>
    public void PutInterim(WriteStep step, int sector, byte[] contents) => interim.Add((step, new(sector, contents)));

    public IEnumerable<(WriteStep Step, List<SectorWrite> Writes)> Steps()
    {
        for (var step = WriteStep.Unlink; step <= WriteStep.Release; step++)
        {
            List<SectorWrite> writes = [];
            foreach (var each in interim)
            {
                if (each.Step == step)
                    writes.Add(each.Write);
            }
            foreach (int sector in changed)
            {
                if (finalSteps.GetValueOrDefault(sector, WriteStep.Contents) == step)
                    writes.Add(new(sector));
            }
            yield return (step, writes);
        }
    }

    int IndexOf(int sector) => Array.BinarySearch(changed, sector) is var index && index < 0 ? ~index : index;
}
