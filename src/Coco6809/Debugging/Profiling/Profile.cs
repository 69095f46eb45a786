using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Profiling;

/// <summary>
/// The code from one place that is called or exported up to the next; or a whole module of the system.
/// </summary>
sealed class Routine(string name, SourceLocation? location)
{
    public string Name => name;

    public SourceLocation? Location => location;

    /// <summary>Cycles of its own instructions; and with those of all that it called, each counted once.</summary>
    public long Own, Total;

    public long Calls;
}

/// <param name="Place">The source line; without debug info, the instruction's place.</param>
readonly record struct LineCycles(string Place, SourceLocation? Location, Routine Routine, long Cycles, long Runs);

/// <summary>A call stack, outermost first, and the cycles spent in the innermost of its routines.</summary>
readonly record struct StackCycles(Routine[] Routines, long Cycles);

/// <summary>Where a run's cycles went. Each of the three lists adds up to <see cref="Cycles"/>.</summary>
sealed class Profile
{
    readonly SourceMap sources;
    readonly Dictionary<(Os9Module?, int), Routine> routines = [];
    readonly Dictionary<Os9Module, int[]> entries = [];
    readonly Dictionary<Site, Routine> bySite = [];

    public Profile(IReadOnlyCollection<Sample> samples, SourceMap sources)
    {
        this.sources = sources;
        Site[] sites = [.. samples.Select(sample => sample.Site).Distinct()];
        foreach (var inModule in sites.Where(site => site.Place.Module is not null).GroupBy(site => site.Place.Module!))
            entries[inModule.Key] = EntriesOf(inModule.Key, inModule);
        foreach (var site in sites)
            (bySite[site] = RoutineOf(site)).Calls += site.Calls;
        Stacks = FindStacks(samples);
        foreach (var (stack, cycles) in Stacks)
        {
            Cycles += cycles;
            stack[^1].Own += cycles;
            foreach (var routine in stack.Distinct())
                routine.Total += cycles;
        }
        Routines = [.. routines.Values.OrderByDescending(routine => routine.Own)];
        Lines = FindLines(samples);
    }

    public long Cycles { get; }

    /// <summary>The busiest first.</summary>
    public IReadOnlyList<Routine> Routines { get; }

    /// <summary>The busiest first.</summary>
    public IReadOnlyList<LineCycles> Lines { get; }

    public IReadOnlyList<StackCycles> Stacks { get; }

    int[] EntriesOf(Os9Module module, IEnumerable<Site> sites) =>
    [
        .. sites.Where(site => site.Calls > 0).Select(site => site.Place.Offset)
            .Concat(sources.Symbols(module)
                .Where(each => each.Section.Space == AddressSpace.Image && each.Symbol.IsExported).Select(
                    each => each.Value))
            .Append(module.ExecutionOffset).Distinct().Order(),
    ];

    Routine RoutineOf(Site site)
    {
        var place = site.Place;
        if (place.Module is not { } module || (site.IsSystem && sources.Sections(module).Count == 0))
        {
            string name = place.Module?.Name ?? (site.IsSystem ? "system" : "code in data");
            return Known((place.Module, site.IsSystem ? -1 : -2), () => new($"[{name}]", null));
        }
        // Calls are not followed in a driver, so there every label starts a routine.
        int index = Array.BinarySearch(entries[module], place.Offset);
        int start = site.IsSystem || index == -1
            ? place.Offset - (sources.LabelAt(place)?.Distance ?? place.Offset)
            : entries[module][index >= 0 ? index : ~index - 1];
        var entry = place with { Offset = start };
        return Known((module, start), () => new(LabelOf(entry) ?? entry.ToString(), sources.LineAt(entry)?.Location));
    }

    string? LabelOf(Os9.CodePlace entry) => sources.Symbols(entry.Module)
        .Where(each => each.Section.Space == AddressSpace.Image && each.Value == entry.Offset)
        .OrderBy(each => each.Symbol.IsLocal).ThenBy(each => each.Value >= each.Section.Address + each.Section.Size)
        .Select(each => each.Symbol.Name).FirstOrDefault();

    Routine Known((Os9Module?, int) key, Func<Routine> make) =>
        routines.TryGetValue(key, out var routine) ? routine : routines[key] = make();

    /// <summary>Samples that differ only in which lines made the calls have the same stack.</summary>
    List<StackCycles> FindStacks(IEnumerable<Sample> samples)
    {
        List<StackCycles> stacks = [];
        Dictionary<(int Outer, Routine), int> numbers = [];
        Dictionary<Sample, int> bySample = [];
        foreach (var sample in samples.OrderBy(each => each.Depth))
        {
            var key = (Outer: sample.Caller is null ? -1 : bySample[sample.Caller], Routine: bySite[sample.Site]);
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
           group sample by sample.Site into atSite
           let site = atSite.Key
           let location = sources.LineAt(site.Place)?.Location
           let place = location?.ToString() ?? (site.IsSystem ? bySite[site].Name : site.Place.ToString())
           group (Location: location, Routine: bySite[site], Samples: atSite) by place into line
           let all = line.SelectMany(each => each.Samples).ToList()
           let cycles = all.Sum(sample => sample.Cycles)
           orderby cycles descending
           select new LineCycles(
               line.Key, line.First().Location, line.First().Routine, cycles, all.Sum(each => each.Runs)),
    ];
}
