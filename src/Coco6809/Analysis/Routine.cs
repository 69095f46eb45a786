namespace Coco6809.Analysis;

/// <summary>Code that is called or entered from outside, and what its paths do to the stack.</summary>
sealed record Routine(FlowNode Entry)
{
    /// <summary>In bytes, with its callees' but without its own return address or a system call's frame.</summary>
    public int DeepestStack { get; init; }

    /// <summary>False if some path could not be followed, so that it may take more.</summary>
    public bool IsStackExact { get; init; }

    /// <summary>It may come back to the instruction after its call.</summary>
    public bool Returns { get; init; }

    /// <summary>Each return that is reached with a depth other than 0.</summary>
    public IReadOnlyList<(FlowNode Return, int Depth)> BadReturns { get; init; } = [];

    /// <summary>Each pull that finds other registers on the stack, with those.</summary>
    public IReadOnlyList<(FlowNode Pull, string Pushed)> BadPulls { get; init; } = [];

    public string StackText => $"{(IsStackExact ? "" : "at least ")}{DeepestStack}";
}
