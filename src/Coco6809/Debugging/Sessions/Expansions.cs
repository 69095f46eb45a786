using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Sessions;

/// <summary>
/// An instruction that came from a macro is on several lines at once: the call's, and one of the body's.
/// </summary>
static class Expansions
{
    /// <summary>From the outermost call to the line that has the instruction.</summary>
    public static List<SourceLocation> Chain(SourceLocation location)
    {
        List<SourceLocation> chain = [location];
        while (chain[0] is { Macro: not null, Parent: { } caller })
            chain.Insert(0, caller);
        return chain;
    }

    public static List<SourceLocation> Chain(CodePlace place, SourceMap sources) =>
        sources.LineAt(place) is { } line ? Chain(line.Location) : [];

    /// <summary>The place in the chain of the outermost line that begins with this instruction.</summary>
    public static int OutermostStart(CodePlace place, SourceMap sources)
    {
        var chain = Chain(place, sources);
        var before = place.Offset > 0 ? Chain(place with { Offset = place.Offset - 1 }, sources) : [];
        int shared = chain.Zip(before).TakeWhile(pair => pair.First == pair.Second).Count();
        return Math.Max(Math.Min(shared, chain.Count - 1), 0);
    }
}
