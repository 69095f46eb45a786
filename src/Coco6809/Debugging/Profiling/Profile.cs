using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Profiling;

/// <param name="Place">The source line; without debug info, the instruction's place.</param>
readonly record struct LineCycles(string Place, SourceLocation? Location, Routine Routine, long Cycles, long Runs);

/// <summary>A call stack, outermost first, and the cycles spent in the innermost of its routines.</summary>
readonly record struct StackCycles(Routine[] Routines, long Cycles);

/// <summary>Where a run's cycles went. Each of the three lists adds up to <see cref="Cycles"/>.</summary>
sealed class Profile
{
    readonly SourceMap sources;
    readonly RoutineMap routines;

    public Profile(IReadOnlyCollection<Sample> samples, RoutineMap routines, SourceMap sources)
    {
        (this.routines, this.sources) = (routines, sources);
        Stacks = FindStacks(samples);
        foreach (var (stack, cycles) in Stacks)
        {
            Cycles += cycles;
            stack[^1].Own += cycles;
            foreach (var routine in stack.Distinct())
                routine.Total += cycles;
        }
        Routines = [.. routines.All.OrderByDescending(routine => routine.Own)];
        Lines = FindLines(samples);
    }

    public long Cycles { get; }

    /// <summary>Null if there is no machine to interrupt, or IRQ was never masked.</summary>
    public MaskedSpan? LongestMasked { get; init; }

    /// <summary>The busiest first.</summary>
    public IReadOnlyList<Routine> Routines { get; }

    /// <summary>The busiest first.</summary>
    public IReadOnlyList<LineCycles> Lines { get; }

    public IReadOnlyList<StackCycles> Stacks { get; }

    /// <summary>Samples that differ only in which lines made the calls have the same stack.</summary>
    List<StackCycles> FindStacks(IEnumerable<Sample> samples)
    {
        List<StackCycles> stacks = [];
        Dictionary<(int Outer, Routine), int> numbers = [];
        Dictionary<Sample, int> bySample = [];
        foreach (var sample in samples.OrderBy(each => each.Depth))
        {
            var key = (Outer: sample.Caller is null ? -1 : bySample[sample.Caller], Routine: routines[sample.Spot]);
            if (!numbers.TryGetValue(key, out int number))
            {
                numbers[key] = number = stacks.Count;
                stacks.Add(new([.. key.Outer < 0 ? [] : stacks[key.Outer].Routines, key.Routine], 0));
            }
            bySample[sample] = number;
            stacks[number] = stacks[number] with { Cycles = stacks[number].Cycles + sample.Cycles };
        }
        return stacks;
    }

    List<LineCycles> FindLines(IEnumerable<Sample> samples) =>
    [
        .. from sample in samples
           group sample by sample.Spot into atSpot
           let spot = atSpot.Key
           let location = sources.LineAt(spot.Place)?.Location
           let place = location?.ToString() ?? (spot.IsSystem ? routines[spot].Name : spot.Place.ToString())
           group (Location: location, Routine: routines[spot], Samples: atSpot) by place into line
           let all = line.SelectMany(each => each.Samples).ToList()
           let cycles = all.Sum(sample => sample.Cycles)
           orderby cycles descending
           select new LineCycles(
               line.Key, line.First().Location, line.First().Routine, cycles, all.Sum(each => each.Runs)),
    ];
}
