using Coco6809.Debugging.Coverage;
using Coco6809.Host;

namespace Coco6809.Running;

/// <summary>
/// Calls a routine with every combination of its ranges, on every core. Each core makes one call after another in
/// one trial, and undoes the memory between them. A call that this cannot settle gets a trial of its own.
/// </summary>
/// <param name="start">Makes a trial for one combination.</param>
/// <param name="accepts">Judges a call that has just returned, with its cycles; null if each needs a trial.</param>
/// <param name="passesAlone">Runs and judges one combination by itself. Gives its cycles, or null if it fails.</param>
sealed class Sweep(
    long combinations, Func<long, Trial> start, Func<Trial, Func<long, bool>>? accepts, Func<long, long?> passesAlone)
{
    /// <summary>Fewer calls than this are not worth another thread.</summary>
    const int LeastShare = 256;

    readonly Lock tallying = new();
    long firstFailure = long.MaxValue;

    /// <summary>Of those that passed, with the first combination that took so many.</summary>
    public (long Cycles, long Combination) Fewest { get; private set; } = (long.MaxValue, 0);

    public (long Cycles, long Combination) Most { get; private set; } = (-1, 0);

    /// <summary>The first combination that fails; null if none does.</summary>
    public long? Run(SourceCoverage? coverage)
    {
        int shares = (int)Math.Clamp(combinations / LeastShare, 1, Environment.ProcessorCount);
        Cores.For(shares, share => Run(combinations * share / shares, combinations * (share + 1) / shares, coverage));
        return firstFailure == long.MaxValue ? null : firstFailure;
    }

    void Run(long next, long end, SourceCoverage? coverage)
    {
        (long Cycles, long Combination) fewest = (long.MaxValue, 0), most = (-1, 0);
        bool Count(long cycles)
        {
            fewest = cycles < fewest.Cycles ? (cycles, next) : fewest;
            most = cycles > most.Cycles ? (cycles, next) : most;
            return ++next < end && next < Volatile.Read(ref firstFailure);
        }

        if (accepts is not null)
        {
            using var trial = start(next);
            var holds = accepts(trial);
            trial.Repeat(coverage, cycles => holds(cycles) && Count(cycles) ? next : null);
        }
        bool hasFailed = false;
        while (!hasFailed && next < end && next < Volatile.Read(ref firstFailure))
        {
            if (passesAlone(next) is { } cycles)
                Count(cycles);
            else
                hasFailed = true;
        }
        lock (tallying)
        {
            firstFailure = hasFailed ? Math.Min(firstFailure, next) : firstFailure;
            Fewest = fewest.CompareTo(Fewest) < 0 ? fewest : Fewest;
            Most = (most.Cycles, Most.Combination).CompareTo((Most.Cycles, most.Combination)) > 0 ? most : Most;
        }
    }
}
