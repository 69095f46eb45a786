namespace Coco6809.Targets;

/// <summary>
/// What the host has given a run, in order. A run that has gone back is given the same again, so it repeats itself
/// and the host sees nothing.
/// </summary>
sealed class Journal<TEntry> where TEntry : class
{
    readonly List<(long Cycle, int Weight, TEntry Entry)> entries = [];
    long forgotten;

    /// <summary>The number of the entry that comes next, counting those forgotten. Saved states hold it.</summary>
    public long Position { get; set; }

    /// <summary>Roughly, in bytes of the host's memory.</summary>
    public long Weight { get; private set; }

    /// <summary>The next entry to play back; null in the present.</summary>
    public TEntry? Next => Position - forgotten < entries.Count ? entries[(int)(Position - forgotten)].Entry : null;

    /// <summary>The entry before <see cref="Next"/>.</summary>
    public TEntry? Latest => Position > forgotten ? entries[(int)(Position - forgotten) - 1].Entry : null;

    /// <summary>Only in the present.</summary>
    public void Add(long cycle, TEntry entry, int weight)
    {
        entries.Add((cycle, weight, entry));
        (Position, Weight) = (Position + 1, Weight + weight);
    }

    /// <summary>Keeps the last entry before that cycle, which is then <see cref="Latest"/>.</summary>
    public void ForgetBefore(long cycle)
    {
        int count = 0;
        while (count + 1 < entries.Count && entries[count + 1].Cycle < cycle)
            Weight -= entries[count++].Weight;
        entries.RemoveRange(0, count);
        forgotten += count;
    }
}
