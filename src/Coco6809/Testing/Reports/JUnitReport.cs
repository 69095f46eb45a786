using System.Text;
using Coco6809.Testing.Files;
using Coco6809.Text;
using static Coco6809.Testing.Reports.Markup;

namespace Coco6809.Testing.Reports;

/// <summary>The XML that CI services read: a suite for each file.</summary>
static class JUnitReport
{
    /// <param name="trouble">Why the run is not whole, if it is not. It is shown as a test with an error.</param>
    public static byte[] Write(IReadOnlyList<CaseResult> results, string? trouble = null)
    {
        var xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.Append($"<testsuites {Counts(results, errors: trouble is null ? 0 : 1)}>\n");
        if (trouble is not null)
        {
            xml.Append($"  <testsuite name=\"coco\" {Counts([], errors: 1)} skipped=\"0\">\n");
            xml.Append("    <testcase name=\"the run\" classname=\"coco\" time=\"0.000\">\n");
            xml.Append($"      <error message=\"{Attribute(trouble.Split('\n')[0])}\">{Escaped(trouble)}</error>\n");
            xml.Append("    </testcase>\n  </testsuite>\n");
        }
        foreach (var suite in results.GroupBy(result => result.Case.Spec.File.Path))
        {
            string path = Attribute(suite.Key);
            int skipped = suite.Count(each => each.Skip is not null);
            xml.Append($"  <testsuite name=\"{path}\" {Counts([.. suite])} skipped=\"{skipped}\">\n");
            foreach (var result in suite)
            {
                xml.Append($"    <testcase name=\"{Attribute(result.Case.Name)}\" ");
                xml.Append($"classname=\"{Attribute(ClassName(suite.Key))}\" file=\"{path}\" ");
                xml.Append($"line=\"{result.Case.Spec.Line}\" time=\"{Seconds([result])}\"");
                xml.Append(result.Passed ? "/>\n" : $">\n{Verdict(result)}    </testcase>\n");
            }
            xml.Append("  </testsuite>\n");
        }
        return Encoding.UTF8.GetBytes(xml.Append("</testsuites>\n").ToString());
    }

    static string Verdict(CaseResult result) => result.Skip is { } reason
        ? $"      <skipped message=\"{Attribute(reason)}\"/>\n"
        : $"      <failure message=\"{Attribute(result.Mismatches[0].Message)}\">{Escaped(result.Report)}</failure>\n"
            + $"      <system-out>{Escaped(result.Output)}</system-out>\n"
            + $"      <system-err>{Escaped(result.Errors)}</system-err>\n";

    /// <summary>
    /// CI services take the last dot to end the package, so folders are packages and the file a class.
    /// </summary>
    static string ClassName(string path) => string.Join(
        '.',
        (path.EndsWith(TestFile.Suffix, StringComparison.OrdinalIgnoreCase) ? path[..^TestFile.Suffix.Length] : path)
            .Split('/', Path.DirectorySeparatorChar).Where(name => name is not ("" or ".."))
            .Select(name => name.Replace('.', '_')));

    static string Counts(IReadOnlyList<CaseResult> results, int errors = 0) =>
        $"tests=\"{results.Count + errors}\" failures=\"{results.Count(each => each.Failed)}\" errors=\"{errors}\" "
        + $"time=\"{Seconds(results)}\"";

    static string Seconds(IEnumerable<CaseResult> results) =>
        FormattableString.Invariant($"{results.Sum(each => each.Time.TotalSeconds):F3}");

    static string Attribute(string text) => Escaped(Visible.Text(text));
}
