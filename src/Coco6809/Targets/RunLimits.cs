using System.Diagnostics;

namespace Coco6809.Targets;

/// <summary>What ends a run that would not end by itself. The host's time counts from when this is made.</summary>
sealed class RunLimits(
    long maxCycles = long.MaxValue, TimeSpan? timeout = null, CancellationToken cancellation = default)
{
    readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Small enough to be added to a count of cycles.</summary>
    public long MaxCycles => Math.Min(maxCycles, long.MaxValue / 2);

    public RunOutcome OutOfCycles => new(OutcomeKind.Limit, 0, CyclesMessage(maxCycles));

    /// <summary>Why the run must end, if the user has interrupted it or its time is up.</summary>
    public RunOutcome? HostVerdict =>
        cancellation.IsCancellationRequested ? new(OutcomeKind.Interrupted, 0, "interrupted")
        : timeout is { } limit && Stopwatch.GetElapsedTime(started) >= limit
            ? new(OutcomeKind.Limit, 0, $"still running at the time limit of {limit.TotalSeconds} seconds")
        : null;

    public static string CyclesMessage(long limit) => $"still running at the limit of {limit} cycles";
}
