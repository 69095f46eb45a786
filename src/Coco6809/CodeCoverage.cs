using System.Text;
using Coco6809.Debugging.Coverage;

namespace Coco6809;

/// <summary>The lines and branches that have run, summed over every run that is given it, on any thread.</summary>
public sealed class CodeCoverage
{
    internal SourceCoverage Counts { get; } = new();

    /// <summary>The lines that made instructions and have not run, in order.</summary>
    public IReadOnlyList<(string File, int Line)> MissedLines() =>
    [
        .. Counts.Files().SelectMany(
            file => file.Value.Where(line => line.Value.Runs == 0).Select(line => (file.Key, line.Key))),
    ];

    /// <summary>The text of an lcov tracefile.</summary>
    public string ToLcov() => Encoding.UTF8.GetString(Lcov.Write(Counts));
}
