using Coco6809.Debugging.Sessions;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// What becomes of the checks that only warn: each is told once for a line, unless that line allows it.
/// </summary>
/// <param name="isStrict">A warning stops the run, as any other failed check does.</param>
sealed class RunWarnings(bool isStrict = false, Action<RunOutcome>? tell = null)
{
    /// <summary>A run that draws more has one cause behind them, or false ones.</summary>
    public const int MostTold = 100;

    readonly HashSet<(CheckKinds, long, int)> met = [];
    readonly HashSet<(CheckKinds, string)> told = [];

    /// <summary>True the first time that it is asked, so that a fault in a loop is worked out once.</summary>
    public bool IsNew(CheckKinds kind, CodePlace place) =>
        met.Add((kind, place.Image?.Identity ?? 0, place.Image is null ? place.Address : place.Offset));

    /// <summary>The verdict, if the run is to stop.</summary>
    public RunOutcome? Raise(CheckKinds kind, RunOutcome fault, SourceMap sources)
    {
        var place = fault.Stop!.Place;
        if (Allows(place, kind, sources) || (fault.Check!.Cause is { } cause && Allows(cause.Place, kind, sources)))
            return null;
        if (isStrict)
            return fault;
        if (told.Count < MostTold && told.Add((kind, sources.LineAt(place)?.Location.ToString() ?? place.ToString())))
            tell?.Invoke(fault);
        return null;
    }

    /// <summary>By a comment such as <c>; coco: allow NAME, NAME</c>, on the line or on a call of its macro.</summary>
    static bool Allows(CodePlace place, CheckKinds kind, SourceMap sources) => Expansions.Chain(place, sources).Exists(
        location => sources.Text(location) is { } line && Allowance.Covers(line, CheckNames.Of(kind)));
}
