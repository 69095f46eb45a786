using System.Runtime.CompilerServices;
using Coco6809.Assembler;

namespace Coco6809.Analysis;

/// <summary>The flow of one source that has assembled without errors.</summary>
sealed class CodeAnalysis
{
    /// <summary>Routines may share their code, so the walks of a source are bounded together.</summary>
    const int StepsPerInstruction = 50;

    readonly Dictionary<FlowNode, Routine?> routines = [];
    readonly Dictionary<FlowNode, CycleRange?> cycles = [];
    readonly CancellationToken cancellation;
    long stepsLeft;

    public CodeAnalysis(IReadOnlyList<PlacedStatement> statements, CancellationToken cancellation = default)
    {
        (Nodes, this.cancellation) = (FlowGraph.Build(statements), cancellation);
        stepsLeft = (long)StepsPerInstruction * Nodes.Count;
        KnownState.Propagate(Nodes);
        Routines = [.. Nodes.Where(StartsRoutine).Select(RoutineAt).OfType<Routine>()];
    }

    public List<FlowNode> Nodes { get; }

    /// <summary>In the order of the source.</summary>
    public IReadOnlyList<Routine> Routines { get; }

    /// <summary>Null if it has a loop, or not all of its paths are known.</summary>
    public CycleRange? CyclesOf(Routine routine) =>
        routine.IsStackExact ? CycleRange.ToReturn(routine.Entry, cycles) : null;

    /// <summary>A label that other code runs into, or only branches to, is the middle of a routine.</summary>
    static bool StartsRoutine(FlowNode node) => node.IsCalled || node.IsStart
        || (node is { Preceding: not { MayGoOn: true }, Label: not null } && (node.IsOpen || !node.IsBranchedTo));

    /// <summary>Null for one that is being walked, as in recursion.</summary>
    Routine? RoutineAt(FlowNode entry)
    {
        cancellation.ThrowIfCancellationRequested();
        if (routines.TryGetValue(entry, out var known))
            return known;
        if (stepsLeft < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return new(entry);
        routines[entry] = null;
        var walk = new StackWalk(entry, RoutineAt);
        var routine = routines[entry] = walk.Run();
        stepsLeft -= walk.Steps;
        return routine;
    }
}
