using System.CommandLine;
using Coco6809.Cli.Run;
using Coco6809.Debugging.Coverage;
using Coco6809.Host;
using Coco6809.Testing;
using Coco6809.Testing.Reports;
using Coco6809.Text;

namespace Coco6809.Cli.Test;

/// <summary><c>coco test</c>: find, read, build, run, report.</summary>
sealed class TestCommand
{
    const int Failed = 1;

    readonly Argument<string[]> paths = new("PATH")
    {
        Description = "Test files, and folders to search for *.test.toml. Default: the current folder.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    readonly BuildOptions build = new();
    readonly SystemOptions system = new();
    readonly CheckOptions checks = new();
    readonly Option<string[]> disks =
        Options.List("--boot", "DISK", "Run on the system of this OS-9 disk; of each, if repeated.");
    readonly Option<string[]> filters =
        Options.List("--filter", "TEXT", "Only the tests with this in their FILE:NAME.");
    readonly Option<(int Number, int Count)?> shard =
        Options.Value("--shard", "K/N", "Only the Kth of N equal shares.", ParseShard);
    readonly Option<bool> list = Options.Flag("--list", "Name the tests, and run none.");
    readonly Option<bool> watch = Options.Flag("--watch", "Run again whenever a test or a source changes.");
    readonly Option<bool> update = Options.Flag("--update", "Accept new output, by rewriting what the tests expect.");
    readonly Option<bool> verbose = Options.Flag("--verbose", "Name the tests that pass too, with their cycles.");
    readonly Option<string> junit = Options.Text("--junit", "FILE", "Write the results as JUnit XML.");
    readonly Option<string> lcov =
        Options.Text("--coverage", "FILE", "Write the coverage of lines and branches, as lcov.");
    readonly Option<string> html =
        Options.Text("--html", "DIR", "Write DIR/index.html, with results and annotated sources.");

    TestPlan? plan;

    public static Command Create()
    {
        var test = new TestCommand();
        var command = new Command("test", "Run the tests in *.test.toml files.") { test.paths };
        Option[] own =
        [
            test.filters, test.list, test.watch, test.shard, test.update, test.verbose, test.junit, test.lcov,
            test.html, test.checks.Skip, test.disks,
        ];
        foreach (var option in own.Concat(test.system.Hardware).Concat(test.build.All))
            command.Add(option);
        command.SetAction(parsed => parsed.GetValue(test.watch)
            ? test.Watch(parsed)
            : test.Run(parsed, parsed.GetValue(test.update)));
        return command;
    }

    int Watch(ParseResult parsed)
    {
        var watcher = new ChangeWatcher(() => TestFinder.Find(Paths(parsed)).Concat(plan?.Dependencies ?? []));
        while (true)
        {
            var began = DateTime.UtcNow;
            try
            {
                Run(parsed, parsed.GetValue(update));
            }
            catch (HostFileException failure)
            {
                Messages.Error(failure.Message);
            }
            Messages.ToStandardError("\nWaiting for a change; Ctrl-C ends this.\n");
            Messages.ToStandardError($"\n{Visible.Text(watcher.Wait(began))} changed\n");
        }
    }

    int Run(ParseResult parsed, bool updates)
    {
        var diagnostics = build.Diagnostics(parsed);
        var systems = system.Choice(parsed, parsed.GetValue(disks) ?? []) with
        {
            Checks = checks.Unskipped(parsed),
            SharedOptions =
                [.. build.All.Append(checks.Skip).Append(system.Machine).SelectMany(each => Words(parsed, each))],
        };
        plan = new(systems, build.Request(parsed, new([]), default), diagnostics);
        TestFinder.Find(Paths(parsed), diagnostics).ForEach(plan.Read);
        var chosen = diagnostics.HasErrors ? [] : Choose(parsed, plan.Cases, diagnostics);
        if (!parsed.GetValue(list))
            plan.Build(chosen);
        RejectOverwrites(parsed, plan, diagnostics);
        Messages.Print(diagnostics.Items);
        if (diagnostics.HasErrors)
            return ExitCode.Usage;
        if (parsed.GetValue(list))
        {
            Messages.ToStandardOutput(string.Concat(chosen.Select(test => Visible.Text(test.FullName) + "\n")));
            return ExitCode.Success;
        }

        var coverage = (parsed.GetValue(lcov) ?? parsed.GetValue(html)) is null ? null : new SourceCoverage();
        CaseResult[] results;
        using (var progress = new ProgressLine(chosen.Count))
            results = TestRunner.Run(chosen, coverage, progress.Count);
        if (updates && Updater.Apply(plan.Cases, results) is [_, ..] written)
        {
            Messages.ToStandardOutput(string.Concat(written.Select(path => $"updated {Visible.Text(path)}\n")));
            return Run(parsed, updates: false);
        }
        Report(parsed, results, coverage);
        return results.Any(result => result.Failed) ? Failed : ExitCode.Success;
    }

    static IEnumerable<string> Words(ParseResult parsed, Option option) =>
        parsed.GetResult(option)?.Tokens.SelectMany(token => new[] { option.Name, token.Value }) ?? [];

    string[] Paths(ParseResult parsed) => parsed.GetValue(paths) is [_, ..] given ? given : ["."];

    List<TestCase> Choose(ParseResult parsed, List<TestCase> all, Diagnostics diagnostics)
    {
        string[] wanted = parsed.GetValue(filters) ?? [];
        var matching = wanted.Length == 0 ? all
            : all.FindAll(test => wanted.Any(text => test.FullName.Contains(text, StringComparison.OrdinalIgnoreCase)));
        if (all.Count == 0)
            diagnostics.Error(null, $"no tests: there is no *.test.toml in {string.Join(", ", Paths(parsed))}",
                "`coco new NAME` makes a project with some");
        else if (matching.Count == 0)
            diagnostics.Error(
                null, $"no tests match `{string.Join("` or `", wanted)}`", "`coco test --list` names them all");
        var (number, count) = parsed.GetValue(shard) ?? (1, 1);
        return [.. matching.Where((_, index) => index % count == number - 1)];
    }

    void RejectOverwrites(ParseResult parsed, TestPlan read, Diagnostics diagnostics)
    {
        foreach (string written in new[] { parsed.GetValue(junit), parsed.GetValue(lcov) }.OfType<string>())
        {
            if (read.Dependencies.Any(new SameFile(written).Is)
                || written.EndsWith(".test.toml", StringComparison.OrdinalIgnoreCase))
                diagnostics.Error(null, $"{written} is both an input and an output", "name another output");
        }
    }

    void Report(ParseResult parsed, CaseResult[] results, SourceCoverage? coverage)
    {
        bool colour = !Console.IsOutputRedirected && Messages.UseColour;
        Messages.ToStandardOutput(TextReport.Results(results, parsed.GetValue(verbose), colour)
            + (coverage is null ? "" : $"\n{Messages.Table(TextReport.CoverageRows(coverage))}\n")
            + TextReport.Summary(results));
        if (parsed.GetValue(junit) is { } xml)
            OutputFile.WriteWithFolders(xml, JUnitReport.Write(results));
        if (parsed.GetValue(lcov) is { } info)
            OutputFile.WriteWithFolders(info, Lcov.Write(coverage!));
        if (parsed.GetValue(html) is { } folder)
            OutputFile.WriteWithFolders(Path.Join(folder, "index.html"), HtmlReport.Write(results, coverage!));
    }

    static (int, int) ParseShard(string text) =>
        text.Split('/') is [var left, var right] && int.TryParse(left, out int number)
            && int.TryParse(right, out int count)
        && number >= 1 && number <= count
            ? (number, count)
            : throw new FormatException($"`{text}` is not of the form K/N, with K from 1 to N");
}
