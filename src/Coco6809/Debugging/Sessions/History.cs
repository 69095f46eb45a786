using Coco6809.Debugging.Calls;
using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

/// <summary>A moment that the run can be taken back to.</summary>
/// <param name="Pieces">The target's state. Those that have not changed are shared with the checkpoint before.</param>
/// <param name="IsEdit">The user changed something here, which running up to this moment would not repeat.</param>
sealed record Checkpoint(long Cycle, byte[][] Pieces, CallSnapshot Calls, bool IsEdit);

/// <summary>
/// The checkpoints of a run. The oldest are dropped to keep them and the target's journal within a bound.
/// </summary>
sealed class History(Target target, long limit) : IDisposable
{
    public const long DefaultLimit = 256 << 20;

    /// <summary>
    /// Going back costs about twice this many cycles; taking checkpoints, a few percent of the speed.
    /// </summary>
    public const long Interval = 1_000_000;

    const int PieceSize = 4096;
    const int MostJournalInInterval = 4 << 20;

    readonly List<Checkpoint> checkpoints = [];
    readonly MemoryStream scratch = new();
    long piecesWeight;

    public IReadOnlyList<Checkpoint> Checkpoints => checkpoints;

    /// <summary>Bytes of the host's memory.</summary>
    public long Weight => piecesWeight + target.JournalWeight;

    public long Limit => limit;

    /// <summary>
    /// The weight of the journal at which the next checkpoint is due, however few cycles have passed.
    /// </summary>
    public long JournalWeightDue { get; private set; }

    public void Take(CallTracker tracker, bool isEdit = false)
    {
        scratch.SetLength(0);
        target.Save(scratch);
        var state = scratch.GetBuffer().AsSpan(0, (int)scratch.Length);
        var before = checkpoints.Count > 0 ? checkpoints[^1].Pieces : [];
        // Counted from the end, where a machine has its RAM: what comes before grows as the guest writes to disks.
        byte[][] pieces = new byte[(state.Length + PieceSize - 1) / PieceSize][];
        for (int i = 0; i < pieces.Length; i++)
        {
            var piece = state[Math.Max(state.Length - (i + 1) * PieceSize, 0)..^(i * PieceSize)];
            pieces[i] = i < before.Length && piece.SequenceEqual(before[i]) ? before[i] : piece.ToArray();
        }
        var calls = tracker.Save();
        piecesWeight += WeightBeyond(pieces, before) + calls.Weight;
        checkpoints.Add(new(target.Cpu.Cycles, pieces, calls, isEdit));
        if (Weight > limit)
            Trim();
        JournalWeightDue = target.JournalWeight + MostJournalInInterval;
    }

    /// <summary>Takes the target there, and the tracker with it.</summary>
    public void Restore(Checkpoint checkpoint, CallTracker tracker)
    {
        scratch.SetLength(0);
        for (int i = checkpoint.Pieces.Length - 1; i >= 0; i--)
            scratch.Write(checkpoint.Pieces[i]);
        scratch.Position = 0;
        target.Load(scratch);
        tracker.Load(checkpoint.Calls);
    }

    /// <summary>The number of the last checkpoint at or before a cycle; -1 if there is none.</summary>
    public int IndexAt(long cycle) => checkpoints.FindLastIndex(checkpoint => checkpoint.Cycle <= cycle);

    /// <summary>The first edit after a cycle.</summary>
    public Checkpoint? NextEdit(long cycle) =>
        checkpoints.Find(checkpoint => checkpoint.IsEdit && checkpoint.Cycle > cycle);

    public void Dispose() => scratch.Dispose();

    static long WeightBeyond(byte[][] pieces, byte[][] shared) =>
        pieces.Select((piece, i) => IntPtr.Size + (i < shared.Length && shared[i] == piece ? 0L : piece.Length)).Sum();

    /// <summary>Well below the limit, so that this is not needed again at once.</summary>
    void Trim()
    {
        while (checkpoints.Count > 1 && Weight > limit - limit / 8)
        {
            int count = Math.Max(checkpoints.Count / 16, 1);
            for (int i = 0; i < count; i++)
                piecesWeight -= WeightBeyond(checkpoints[i].Pieces, checkpoints[i + 1].Pieces)
                    + checkpoints[i].Calls.Weight;
            checkpoints.RemoveRange(0, count);
            target.ForgetBefore(checkpoints[0].Cycle);
        }
    }
}
