namespace Coco6809.Comparison.Speed;

/// <summary>One run of one side.</summary>
/// <param name="Result">What it made, to compare with the other side's; null if they do different work.</param>
sealed record Lap(Child Child, string? Result = null);

/// <summary>One piece of work, for both sides.</summary>
sealed record Heat(Func<Lap> Ours, Func<Lap> Theirs, string Name = "");

/// <summary>In milliseconds.</summary>
readonly record struct Time(double Elapsed, double Cpu);

/// <param name="Agree">Null if there is nothing to compare.</param>
sealed record RaceResult(Time Ours, Time Theirs, bool? Agree);

/// <summary>Runs the two sides in turn. A side's time is the sum, over the heats, of its best lap.</summary>
sealed record Race(params Heat[] Heats)
{
    /// <summary>A short run is the more easily disturbed, so both sides get more tries.</summary>
    public int LapsPerRound { get; init; } = 1;

    /// <summary>An untimed comparison, for work whose result does not show in a timed run.</summary>
    public Func<bool>? Check { get; init; }

    public RaceResult Run(int rounds)
    {
        bool? agree = Check?.Invoke();
        Time ours = default, theirs = default;
        foreach (var heat in Heats)
        {
            var laps = Enumerable.Range(0, rounds * LapsPerRound).Select(_ => RunBoth(heat)).ToList();
            ours = AddBest(ours, [.. laps.Select(pair => pair.Ours.Child)]);
            theirs = AddBest(theirs, [.. laps.Select(pair => pair.Theirs.Child)]);
            if (laps[0].Ours.Result is null)
                continue;
            bool same = laps.All(pair => pair.Ours.Result == pair.Theirs.Result);
            if (!same && heat.Name != "")
                Console.Error.WriteLine($"differs: {heat.Name}");
            agree = same && agree != false;
        }
        return new(ours, theirs, agree);
    }

    /// <summary>Some modules hold the time of their build, so a difference across a tick gets another try.</summary>
    static (Lap Ours, Lap Theirs) RunBoth(Heat heat)
    {
        for (int tries = 1; ; tries++)
        {
            int second = DateTime.UtcNow.Second;
            var (theirs, ours) = (heat.Theirs(), heat.Ours());
            if (ours.Result == theirs.Result || second == DateTime.UtcNow.Second || tries == 3)
                return (ours, theirs);
        }
    }

    static Time AddBest(Time sum, Child[] runs) => new(
        sum.Elapsed + runs.Min(run => run.Elapsed.TotalMilliseconds),
        sum.Cpu + runs.Min(run => run.Cpu.TotalMilliseconds));
}
