using System.CommandLine;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Host;
using Coco6809.Testing;
using Coco6809.Testing.Reports;
using Coco6809.Text;

namespace Coco6809.Cli.Test;

/// <summary>The options of <c>coco test</c> that ask for reports, and the writing of those.</summary>
sealed class TestReports
{
    readonly Option<bool> verbose = Options.Flag("--verbose", "Name the tests that pass too, with their cycles.");
    readonly Option<string> junit = Options.Text("--junit", "FILE", "Write the results as JUnit XML.");
    readonly Option<string> lcov =
        Options.Text("--coverage", "FILE", "Write the coverage of lines and branches, as lcov.");
    readonly Option<string> html =
        Options.Text("--html", "DIR", "Write DIR/index.html, with results and annotated sources.");
    readonly Option<string> json = Options.Text("--report", "FILE", "Write the results, cycles and sizes as JSON.");
    readonly Option<string> baseline =
        Options.Text("--baseline", "REPORT", "Print the cycles and sizes that differ from an earlier --report.");
    readonly Option<string> profile =
        Options.Text("--profile", "FILE", "Print each test's cycles by routine, and write them for speedscope.");

    Dictionary<(string, string), long>? earlier;

    public IEnumerable<Option> All => [verbose, junit, lcov, html, json, baseline, profile];

    public bool Profiles(ParseResult parsed) => parsed.GetValue(profile) is not null;

    public SourceCoverage? NewCoverage(ParseResult parsed) =>
        (parsed.GetValue(lcov) ?? parsed.GetValue(html)) is null ? null : new();

    /// <summary>Call before any report is written, since one may take the baseline's place.</summary>
    public void ReadBaseline(ParseResult parsed) =>
        earlier ??= parsed.GetValue(baseline) is { } path ? JsonReport.Read(path) : null;

    /// <summary>False if a report would take the place of a file that the tests need.</summary>
    public bool CheckOutputs(ParseResult parsed, TestPlan? plan, Diagnostics diagnostics)
    {
        int before = diagnostics.ErrorCount;
        foreach (string written in new[] { junit, lcov, json, profile }.Select(parsed.GetValue).OfType<string>())
        {
            if (plan?.Dependencies.Any(new SameFile(written).Is) == true
                || written.EndsWith(".test.toml", StringComparison.OrdinalIgnoreCase))
                diagnostics.Error(null, $"{written} is both an input and an output", "name another output");
        }
        return diagnostics.ErrorCount == before;
    }

    /// <summary>So that a run which is killed leaves no earlier run's passes.</summary>
    public void Begin(ParseResult parsed) =>
        WriteVerdicts(parsed, [], null, "the run did not finish", onlyOverOld: true);

    /// <summary>For a run in which no test could start.</summary>
    public void Abandon(ParseResult parsed, string trouble, string detail) =>
        WriteVerdicts(parsed, [], null, $"{trouble}\n{detail}".TrimEnd());

    /// <param name="trouble">Why the run is not whole, if it is not.</param>
    public void Finish(
        ParseResult parsed, TestPlan plan, CaseResult[] results, SourceCoverage? coverage, string? trouble)
    {
        bool colour = !Console.IsOutputRedirected && Messages.UseColour;
        bool showsCycles = parsed.GetValue(verbose) || earlier is not null || Profiles(parsed);
        Messages.ToStandardOutput(TextReport.Results(results, parsed.GetValue(verbose), colour));
        foreach (var result in results.Where(each => each.Profile is not null))
        {
            var (cycles, sources) = result.Profile!.Value;
            Messages.ToStandardError(
                $"\n{Visible.Text(result.Case.FullName)}\n{ProfileFormats.Tables(cycles, sources)}");
        }
        Messages.ToStandardOutput(
            (earlier is null ? "" : JsonReport.Moves(earlier, results))
            + (showsCycles && TextReport.CyclesNote(results) is { } note ? $"note: {note}\n" : "")
            + (coverage is null ? "" : $"\n{Messages.Table(TextReport.CoverageRows(coverage))}\n")
            + string.Concat(WritePictures(plan, results).Select(path => $"wrote {Visible.Text(path)}\n"))
            + TextReport.Summary(results, trouble));
        WriteVerdicts(parsed, results, coverage, trouble);
        if (parsed.GetValue(lcov) is { } info)
            OutputFile.WriteWithFolders(info, Lcov.Write(coverage!));
        if (parsed.GetValue(profile) is { } speedscope)
        {
            OutputFile.WriteWithFolders(speedscope, ProfileFormats.Speedscope(
                [.. results.Where(each => each.Profile is not null)
                    .Select(each => (each.Profile!.Value.Cycles, each.Case.FullName))],
                "coco test"));
        }
    }

    /// <summary>A folder that cannot be written must not cost the other reports.</summary>
    static List<string> WritePictures(TestPlan plan, CaseResult[] results)
    {
        try
        {
            return PictureFiles.Write(plan.Cases, results);
        }
        catch (HostFileException failure)
        {
            Messages.Error(failure.Message);
            return [];
        }
    }

    void WriteVerdicts(
        ParseResult parsed, CaseResult[] results, SourceCoverage? coverage, string? trouble, bool onlyOverOld = false)
    {
        void Write(string? path, Func<byte[]> make)
        {
            if (path is not null && (!onlyOverOld || IsOldReport(path)))
                OutputFile.WriteWithFolders(path, make());
        }

        Write(parsed.GetValue(junit), () => JUnitReport.Write(results, trouble));
        Write(
            parsed.GetValue(html) is { } folder ? Path.Join(folder, "index.html") : null,
            () => HtmlReport.Write(results, coverage ?? new(), trouble));
        // A baseline is not given up for a run that has no figures.
        if (trouble is null || parsed.GetValue(json) != parsed.GetValue(baseline))
        {
            Write(parsed.GetValue(json), () =>
                JsonDocuments.Write(JsonReport.Version, writer => JsonReport.WriteFields(writer, results, trouble)));
        }
    }

    static bool IsOldReport(string path) =>
        File.Exists(path) && !OutputFile.IsDevice(Path.GetFullPath(path)) && new FileInfo(path).Length > 0;
}
