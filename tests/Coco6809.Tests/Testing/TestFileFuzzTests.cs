using Coco6809.Debugging.Coverage;
using Coco6809.Host;
using Coco6809.Testing;
using Coco6809.Testing.Files;
using Coco6809.Testing.Reports;
using Coco6809.Tests.Fuzzing;
using Coco6809.Text;

namespace Coco6809.Tests.Testing;

public class TestFileFuzzTests
{
    [Fact]
    public void Any_test_file_is_refused_or_run_and_reported()
    {
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Repository.File("tests/Coco6809.Tests/Samples/tests-1")))
            scratch.Write(Path.GetFileName(file), File.ReadAllBytes(file));
        string path = scratch["every-key.test.toml"];
        string[] parts = File.ReadAllText(path).Split("[[test]]");
        string[] words =
        [
            .. Keys.OfTest, .. RoutineReader.GivenKeys, "[[test]]", "\"\"\"", "\\u0000", "\\uD800", "nan",
        ];
        var samples = parts[1..].Select(test => $"{parts[0]}[[test]]{test}");
        new Fuzzer("test-files", samples) { Runs = 200, Words = words }.Run(input =>
        {
            File.WriteAllBytes(path, input);
            try
            {
                return Run(path);
            }
            catch (HostFileException refusal)
            {
                return refusal.Message;
            }
        });
    }

    static string Run(string path)
    {
        var diagnostics = new Diagnostics();
        var plan = new TestPlan(new(null, null, [], null), new([]), diagnostics);
        plan.Read(path);
        List<TestCase> cases = diagnostics.HasErrors ? [] : [.. plan.Cases.Take(2).Select(Brief)];
        plan.Build(cases);
        if (diagnostics.HasErrors)
            return DiagnosticText.Format(diagnostics.Items[0]);

        var coverage = new SourceCoverage();
        CaseResult[] results = [.. cases.Select(test => TestRunner.Run([test], coverage)[0])];
        JUnitReport.Write(results);
        HtmlReport.Write(results, coverage);
        if (Updater.Apply(plan.Cases, results).Count > 0)
            TomlTree.Parse(new TestFile(path).Text);
        return TextReport.Results(results, everyTest: false, colour: false);
    }

    static TestCase Brief(TestCase test) => test with
    {
        Spec = test.Spec with
        {
            Setup = test.Spec.Setup with { MaxCycles = Math.Min(test.Spec.Setup.MaxCycles, 5000) },
        },
    };
}
