using Coco6809.Debugging.Profiling;
using Coco6809.Running;
using Coco6809.Symbols;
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

    public FailurePictures? Pictures { get; init; }

    /// <summary>The step at whose end it was found, counted from 0.</summary>
    public int? Step { get; init; }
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

    public bool WasInterrupted { get; init; }

    /// <summary>Of a test with many runs, the one that failed.</summary>
    public TestCase? Culprit { get; init; }

    /// <summary>What there is to say after its cycles.</summary>
    public string? Note { get; init; }

    /// <summary>The text of each, and the place that it is about.</summary>
    public IReadOnlyList<(string Place, string Text)> Warnings { get; init; } = [];

    public (Profile Cycles, SourceMap Sources)? Profile { get; init; }

    public IEnumerable<FailurePictures> Pictures => Mismatches.Select(each => each.Pictures).OfType<FailurePictures>();

    public string Word => Failed ? "failed" : Passed ? "passed" : "skipped";

    public string? Skip => Case.Variation.Skip;

    public bool Failed => Mismatches.Count > 0;

    public bool Passed => !Failed && Skip is null;
}
