using System.Text;
using Coco6809.Debugging.Coverage;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing.Reports;

/// <summary>The results for a terminal or a log. It has no times in it, so it is the same on every run.</summary>
static class TextReport
{
    const int Red = 31, Green = 32, Yellow = 33;

    /// <param name="everyTest">A line for each test, with its cycles.</param>
    public static string Results(IReadOnlyList<CaseResult> results, bool everyTest, bool colour)
    {
        var text = new StringBuilder();
        HashSet<string> warned = [];
        string Painted(string word, int code) => colour ? $"\e[{code}m{word}\e[0m" : word;
        foreach (var result in results)
        {
            string name = Visible.Text(result.Case.FullName);
            if (result.Skip is { } reason)
                text.Append($"{Painted("skip", Yellow)}  {name}: {reason}\n");
            else if (result.Passed && everyTest)
                text.Append($"{Painted("ok", Green)}    {name}: {result.Cycles} cycles{$" {result.Note}".TrimEnd()}\n");
            foreach (var warning in result.Warnings.Where(each => warned.Add(each.Place)))
                text.Append(warning.Text);
            if (!result.Failed)
                continue;
            text.Append($"{Painted("FAIL", Red)}  {name}\n");
            foreach (string line in result.Report.Split('\n')[..^1])
                text.Append("  ").Append(line is [' ', ' ', '-' or '+', ' ', ..]
                    ? Painted(line, line[2] == '-' ? Red : Green)
                    : line).Append('\n');
            text.Append('\n');
        }
        foreach (var file in results.GroupBy(result => result.Case.Spec.File.Path))
        {
            var (ran, failed) = (file.Count(each => each.Skip is null), file.Count(each => each.Failed));
            if (ran > 0)
            {
                text.Append(failed > 0 ? Painted("FAIL", Red) : Painted("ok  ", Green))
                    .Append($"  {Visible.Text(file.Key)}: ");
                text.Append(failed > 0 ? $"{failed} of " : "").Append(ran == 1 ? "1 test\n" : $"{ran} tests\n");
            }
        }
        return text.ToString();
    }

    public static IEnumerable<string[]> CoverageRows(SourceCoverage coverage)
    {
        var files = coverage.Files();
        static string[] Row(string name, CoverageTotals totals) =>
            [name, Share(totals.LinesRun, totals.Lines), Share(totals.BranchesGone, totals.Branches)];
        return
        [
            ["Coverage", "Lines", "Branches"],
            .. files.Select(file => Row(file.Key, CoverageTotals.Of(file.Value.Values))),
            Row("total", CoverageTotals.Of(files.Values.SelectMany(lines => lines.Values))),
        ];
    }

    /// <summary>What must be said wherever the cycles of those tests are shown; null if nothing need be.</summary>
    public static string? CyclesNote(IReadOnlyList<CaseResult> results) =>
        results.Any(each => each.Skip is null && each.Case.Subject.Program.Target == TargetKind.Os9)
            ? "cycles under OS-9 leave out the kernel's own time; `max_machine_cycles` with --boot counts it"
            : null;

    /// <summary>The last line is always <c>N passed, N failed</c>.</summary>
    /// <param name="trouble">Why the run is not whole, if it is not.</param>
    public static string Summary(IReadOnlyList<CaseResult> results, string? trouble = null) =>
        (trouble is null ? "" : $"{trouble.Split('\n')[0]}\n")
        + (results.Count(each => each.Skip is not null) is > 0 and var skipped ? $"{skipped} skipped\n" : "")
        + $"{results.Count(each => each.Passed)} passed, {results.Count(each => each.Failed)} failed\n";

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Share(int part, int whole) => whole == 0 ? "-" : $"{100L * part / whole}% ({part}/{whole})";
}
