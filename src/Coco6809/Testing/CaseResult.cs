using Coco6809.Running;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>An expectation that did not hold.</summary>
/// <param name="Line">Where the test file states it.</param>
sealed record Mismatch(int Line, string Message)
{
    /// <summary>Whole lines, with no control characters.</summary>
    public string Detail { get; init; } = "";

    /// <summary>The expectation that <c>--update</c> may replace, and what it would put there.</summary>
    public (TomlValue Source, byte[] Found)? Update { get; init; }

    /// <summary>The output, register or address whose history would explain it.</summary>
    public WatchedOutput? Output { get; init; }

    public string? Register { get; init; }

    public int? Address { get; init; }
}

/// <param name="Report">All that is said about a failure, with no control characters but line ends and tabs.</param>
sealed record CaseResult(TestCase Case, IReadOnlyList<Mismatch> Mismatches, string Report = "")
{
    public long Cycles { get; init; }

    public TimeSpan Time { get; init; }

    /// <summary>What the guest printed, kept for a failure only.</summary>
    public string Output { get; init; } = "";

    public string Errors { get; init; } = "";

    /// <summary>It ended as expected, whatever it printed.</summary>
    public bool EndedWell { get; init; }

    public string? Skip => Case.Variation.Skip;

    public bool Failed => Mismatches.Count > 0;

    public bool Passed => !Failed && Skip is null;
}
