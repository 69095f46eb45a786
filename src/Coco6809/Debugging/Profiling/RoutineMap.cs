using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Profiling;

/// <summary>The code that is reached from one entry; or a whole module of the system.</summary>
sealed class Routine(string name, SourceLocation? location)
{
    public string Name => name;

    public SourceLocation? Location => location;

    /// <summary>Cycles of its own instructions; and with those of all that it called, each counted once.</summary>
    public long Own, Total;

    public long Calls;
}

/// <summary>
/// Gives each instruction that ran to a routine. A routine starts at a place that is called or exported, or at an
/// image's entry. It has what runs from there on, up to a return or another routine's start.
/// </summary>
sealed class RoutineMap
{
    readonly SourceMap sources;
    readonly string systemName;
    readonly Dictionary<(CodeImage?, int), Routine> routines = [];
    readonly Dictionary<Spot, Routine> bySpot = [];
    readonly HashSet<Spot> starts = [];

    /// <param name="spots">In the order in which they first ran.</param>
    /// <param name="systemName">What to call the system's code that is in no image.</param>
    public RoutineMap(IReadOnlyList<Spot> spots, SourceMap sources, string systemName)
    {
        (this.sources, this.systemName) = (sources, systemName);
        foreach (var spot in spots)
        {
            (bySpot[spot] = Undivided(spot) ?? (Starts(spot) ? StartingAt(spot) : bySpot[spot.From!])).Calls +=
                spot.Calls + (spot.From is { } from && IsInJumpTable(from) ? from.Calls : 0);
        }
        foreach (var image in spots.Where(spot => Undivided(spot) is null).GroupBy(spot => spot.Place.Image))
            ShareTails([.. image.OrderBy(spot => spot.Place.Offset)]);
    }

    public IEnumerable<Routine> All => bySpot.Values.Distinct();

    public Routine this[Spot spot] => bySpot[spot];

    Routine? Undivided(Spot spot) => spot.Place.Image is { } image && (!spot.IsSystem || sources.Knows(image))
        ? null
        : Known(
            (spot.Place.Image, spot.IsSystem ? -1 : -2),
            () => new($"[{spot.Place.Image?.Name ?? (spot.IsSystem ? systemName : "code in data")}]", null));

    bool Starts(Spot spot) => spot.Calls > 0 || spot.Site.IsEntry || spot.From?.Place.Image != spot.Place.Image
        || IsInJumpTable(spot.From!) || LabelAt(spot.Place) is { Symbol.IsExported: true };

    /// <summary>A jump that is called, and has another next to it, only stands for where it leads.</summary>
    static bool IsInJumpTable(Spot spot)
    {
        if (spot is not { Calls: > 0, Site: { Flow: Flow.Jump, Length: var length }, Place.Image.Bytes: var bytes })
            return false;
        int at = spot.Place.Offset;
        return (at >= length && bytes[at - length] == bytes[at])
            || (at + length < bytes.Length && bytes[at + length] == bytes[at]);
    }

    /// <summary>Code that one routine runs on into is that routine's, even if another jumped there first.</summary>
    void ShareTails(Spot[] inOrder)
    {
        foreach (var (before, spot) in inOrder.Zip(inOrder.Skip(1)))
        {
            if (!starts.Contains(spot) && !before.Site.EndsFlow
                && before.Place.Offset + before.Site.Length == spot.Place.Offset)
            {
                bySpot[spot] = bySpot[before];
            }
        }
    }

    Routine StartingAt(Spot spot)
    {
        starts.Add(spot);
        var place = spot.Place;
        // Code that a system enters with no call to see, such as an interrupt's poll, may be met in mid-routine.
        if (spot is { Calls: 0, IsSystem: true } && LabelAt(place) is null
            && sources.LabelAt(place) is var (_, distance))
            place = place with { Address = place.Address - distance, Offset = place.Offset - distance };
        return Known(
            (place.Image, place.Offset),
            () => new(LabelAt(place)?.Symbol.Name ?? place.ToString(), sources.LineAt(place)?.Location));
    }

    /// <summary>A local label will do for a routine that has no other.</summary>
    PlacedSymbol? LabelAt(CodePlace place) => sources.Of(place.Image)?.LabelExactlyAt(place.Offset);

    Routine Known((CodeImage?, int) key, Func<Routine> make) =>
        routines.TryGetValue(key, out var routine) ? routine : routines[key] = make();
}
