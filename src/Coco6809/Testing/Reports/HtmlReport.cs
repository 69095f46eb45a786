using System.Text;
using Coco6809.Debugging.Coverage;
using Coco6809.Symbols;
using static Coco6809.Testing.Reports.Markup;

namespace Coco6809.Testing.Reports;

/// <summary>One page with the results and the annotated sources. It has no script and loads nothing.</summary>
static class HtmlReport
{
    const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <title>coco test</title>
        <style>
        :root { color-scheme: light dark; --good: #2da44e; --bad: #e5484d; --part: #d4a017; --heat: #4c8dff55; }
        body { font: 15px/1.45 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
        h3, summary { font-size: 1rem; font-weight: 600; margin: .8rem 0 .3rem; overflow-wrap: anywhere; }
        pre, .source { font: 13px/1.4 ui-monospace, monospace; tab-size: 8; }
        pre { padding: .6rem .8rem; margin: 0; background: #8881; border-left: 3px solid var(--bad); }
        pre, .wide { overflow-x: auto; }
        table { border-collapse: collapse; }
        th, td { padding: 0 .7rem; text-align: left; }
        th { border-bottom: 1px solid #8886; }
        .n { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
        .source { width: 100%; }
        .source td:last-child { white-space: pre; width: 100%; }
        .source td:first-child, .skipped { color: #888; }
        .passed { color: var(--good); }
        .failed { color: var(--bad); }
        .run td:first-child { box-shadow: inset 3px 0 var(--good); }
        .part { background: color-mix(in srgb, var(--part) 22%, transparent); }
        .missed { background: color-mix(in srgb, var(--bad) 20%, transparent); }
        .heat { background: linear-gradient(to left, var(--heat) var(--share), transparent var(--share)); }
        .pictures { display: grid; grid-template-columns: repeat(3, 1fr); gap: .6rem; margin-top: .6rem; }
        figure { margin: 0; }
        img { width: 100%; }
        </style>

        """;

    /// <param name="trouble">Why the run is not whole, if it is not.</param>
    public static byte[] Write(IReadOnlyList<CaseResult> results, SourceCoverage coverage, string? trouble = null)
    {
        var html = new StringBuilder(Head);
        string summary = string.Join(", ", TextReport.Summary(results).TrimEnd().Split('\n').Reverse());
        bool isGood = trouble is null && !results.Any(each => each.Failed);
        html.Append($"<h1 class=\"{(isGood ? "passed" : "failed")}\">{summary}</h1>\n");
        html.Append(trouble is null ? "" : $"<pre>{Escaped(trouble)}</pre>\n");
        foreach (var failure in results.Where(each => each.Failed))
        {
            html.Append($"<h3>{Escaped(failure.Case.FullName)}</h3>\n<pre>{Escaped(failure.Report)}</pre>\n");
            foreach (var pictures in failure.Pictures.DistinctBy(each => each.Stem))
                AppendPictures(html, pictures);
        }
        AppendTests(html, results);
        html.Append(TextReport.CyclesNote(results) is { } note ? $"<p>Note: {note}.</p>\n" : "");
        var files = coverage.Files();
        AppendTotals(html, files);
        var sources = new SourceMap();
        foreach (var (index, (path, lines)) in files.Index())
            AppendSource(html.Append($"<h2 id=\"file{index}\">{Escaped(path)}</h2>\n"), path, lines, sources);
        return Encoding.UTF8.GetBytes(html.Append("</html>\n").ToString());
    }

    static void AppendPictures(StringBuilder html, FailurePictures pictures)
    {
        (string, byte[]?)[] all =
            [("Expected", pictures.Expected), ("Found", pictures.Found), ("Difference", pictures.Difference)];
        html.Append("<div class=\"pictures\">\n");
        foreach (var (caption, png) in all.Where(each => each.Item2 is not null))
        {
            string source = $"data:image/png;base64,{Convert.ToBase64String(png!)}";
            html.Append($"<figure><img alt=\"{caption}\" src=\"{source}\">");
            html.Append($"<figcaption>{caption}</figcaption></figure>\n");
        }
        html.Append("</div>\n");
    }

    static void AppendTests(StringBuilder html, IReadOnlyList<CaseResult> results)
    {
        html.Append("<h2>Tests</h2>\n");
        foreach (var file in results.GroupBy(result => result.Case.Spec.File.Path))
        {
            html.Append($"<details{(results.Count <= 30 ? " open" : "")}><summary>{Escaped(file.Key)}: ");
            html.Append($"{file.Count(each => each.Passed)} of {file.Count()} passed</summary>\n");
            html.Append("<table><tr><th>Result<th>Test<th class=\"n\">Cycles\n");
            foreach (var result in file)
            {
                html.Append($"<tr><td class=\"{result.Word}\">{result.Word}<td>{Escaped(result.Case.Name)}");
                html.Append(result.Skip is { } reason
                    ? $" ({Escaped(reason)})<td>\n"
                    : $"<td class=\"n\">{result.Cycles:N0}\n");
            }
            html.Append("</table></details>\n");
        }
    }

    static void AppendTotals(StringBuilder html, SortedDictionary<string, SortedDictionary<int, LineCoverage>> files)
    {
        html.Append("<h2>Coverage</h2>\n<table><tr><th>File<th class=\"n\">Lines<th class=\"n\">Branches\n");
        foreach (var (index, (path, lines)) in files.Index())
        {
            var totals = CoverageTotals.Of(lines.Values);
            html.Append($"<tr><td><a href=\"#file{index}\">{Escaped(path)}</a>");
            html.Append($"<td class=\"n\">{TextReport.Share(totals.LinesRun, totals.Lines)}");
            html.Append($"<td class=\"n\">{TextReport.Share(totals.BranchesGone, totals.Branches)}\n");
        }
        html.Append(
            "</table>\n<p>Runs and cycles are summed over all tests. A <span class=\"missed\">red</span> line never ");
        html.Append("ran, and a <span class=\"part\">yellow</span> one has a branch that went only one way.</p>\n");
    }

    static void AppendSource(
        StringBuilder html, string path, SortedDictionary<int, LineCoverage> lines, SourceMap sources)
    {
        long most = Math.Max(lines.Values.Max(line => line.Cycles), 1);
        html.Append("<div class=\"wide\"><table class=\"source\"><tr><th class=\"n\">Line<th class=\"n\">Runs");
        html.Append("<th class=\"n\">Cycles<th class=\"n\">Taken<th>Source\n");
        for (int number = 1; sources.Text(new(path, number)) is { } text; number++)
        {
            if (lines.GetValueOrDefault(number) is not { } line)
            {
                html.Append($"<tr><td class=\"n\">{number}<td><td><td><td>{Escaped(text)}</td>\n");
                continue;
            }
            string state = line.Runs == 0 ? "missed" : line.WaysGone < 2 * line.Branches.Count ? "part" : "run";
            html.Append($"<tr class=\"{state}\"><td class=\"n\">{number}<td class=\"n\">{line.Runs:N0}");
            html.Append(
                $"<td class=\"n heat\" style=\"--share:{100 * line.Cycles / most}%\">{line.Cycles:N0}<td class=\"n\">");
            html.Append(line.Branches.Count > 0 ? $"{line.Branches.Sum(branch => branch.Taken):N0}" : "");
            html.Append($"<td>{Escaped(text)}</td>\n");
        }
        html.Append("</table></div>\n");
    }
}
