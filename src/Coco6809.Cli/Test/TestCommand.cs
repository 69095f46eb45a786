using System.CommandLine;
using Coco6809.Cli.Run;
using Coco6809.Debugging;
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
    readonly Option<TraceKinds[]> trace = Options.Values(
        "--trace", "syscalls|instructions", "Print each of these, to stderr.",
        text => Options.Choose(text, ("syscalls", TraceKinds.SystemCalls), ("instructions", TraceKinds.Instructions)));
    readonly Option<double?> timeout =
        Options.Value("--timeout", "SECONDS", "Fail a run after this much of the host's time.", Options.Seconds);
    readonly TestReports reports = new();

    TestPlan? plan;

    public static Command Create()
    {
        var test = new TestCommand();
        var command = new Command("test", "Run the tests in *.test.toml files.") { test.paths };
        Option[] all =
        [
            test.filters, test.list, test.watch, test.shard, test.update, .. test.reports.All, test.trace, test.timeout,
            test.checks.Skip, test.disks, .. test.system.Hardware, test.build.Target, .. test.build.All,
        ];
        foreach (var option in all)
            command.Add(option);
        command.SetAction(parsed => parsed.GetValue(test.watch) ? test.Watch(parsed) : test.Run(parsed));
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
                Run(parsed);
            }
            catch (HostFileException failure)
            {
                Messages.Error(failure.Message);
            }
            Messages.ToStandardError("\nWaiting for a change; Ctrl-C ends this.\n");
            Messages.ToStandardError($"\n{Visible.Text(watcher.Wait(began))} changed\n");
        }
    }

    int Run(ParseResult parsed)
    {
        using var console = new GuestConsole();
        reports.ReadBaseline(parsed);
        try
        {
            return Run(parsed, console, parsed.GetValue(update));
        }
        catch (HostFileException failure) when (!parsed.GetValue(list) && reports.CheckOutputs(parsed, plan, new()))
        {
            reports.Abandon(parsed, "the tests could not be run", failure.Message);
            throw;
        }
    }

    int Run(ParseResult parsed, GuestConsole console, bool updates)
    {
        var diagnostics = build.Diagnostics(parsed);
        plan = new(Systems(parsed, console), build.Request(parsed, new([]), default), diagnostics);
        TestFinder.Find(Paths(parsed), diagnostics).ForEach(plan.Read);
        var chosen = diagnostics.HasErrors ? [] : Choose(parsed, plan.Cases, diagnostics);
        if (!parsed.GetValue(list))
            plan.Build(chosen);
        bool mayReport = reports.CheckOutputs(parsed, plan, diagnostics) && !parsed.GetValue(list);
        Messages.Print(diagnostics.Items);
        if (diagnostics.HasErrors && mayReport)
        {
            const string Trouble = "no test ran, because of the errors";
            Messages.ToStandardOutput(TextReport.Summary([], Trouble));
            reports.Abandon(
                parsed, Trouble, string.Concat(diagnostics.Items.Select(each => DiagnosticText.Format(each))));
        }
        if (diagnostics.HasErrors)
            return ExitCode.Usage;
        if (parsed.GetValue(list))
        {
            Messages.ToStandardOutput(string.Concat(chosen.Select(test => Visible.Text(test.FullName) + "\n")));
            return ExitCode.Success;
        }

        reports.Begin(parsed);
        // Under --watch, Ctrl-C is to end the watching too.
        if (updates == parsed.GetValue(update) && !parsed.GetValue(watch))
            console.CatchInterrupts();
        var coverage = reports.NewCoverage(parsed);
        CaseResult[] results;
        using (var progress = new ProgressLine(chosen.Count))
            results = TestRunner.Run(chosen, coverage, progress.Count);
        console.FlushTrace();
        bool isWhole = results.Length == chosen.Count;
        if (updates && isWhole && Updater.Apply(plan.Cases, results, Note) is [_, ..] written)
        {
            Messages.ToStandardOutput(string.Concat(written.Select(path => $"updated {Visible.Text(path)}\n")));
            return Run(parsed, console, updates: false);
        }
        string? trouble = !isWhole ? $"interrupted after {results.Length} of {chosen.Count} tests"
            : results.Length > 0 && results.All(each => each.Skip is not null) ? "no test ran, because all were skipped"
            : null;
        reports.Finish(parsed, plan, results, coverage, trouble);
        return !isWhole ? ExitCode.Interrupted
            : trouble is not null ? ExitCode.Usage
            : results.Any(result => result.Failed) ? Failed
            : ExitCode.Success;
    }

    SystemChoice Systems(ParseResult parsed, GuestConsole console)
    {
        var traced = (parsed.GetValue(trace) ?? []).Aggregate(TraceKinds.None, (all, one) => all | one);
        return system.Choice(parsed, parsed.GetValue(disks) ?? []) with
        {
            Checks = checks.Unskipped(parsed),
            Trace = traced,
            TraceLine = traced == TraceKinds.None ? null : console.Trace,
            Profiles = reports.Profiles(parsed),
            Timeout = parsed.GetValue(timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Cancellation = console.Cancellation,
            SharedOptions =
                [.. build.All.Append(build.Target).Append(checks.Skip).SelectMany(each => Words(parsed, each))],
        };
    }

    static void Note(string text) => Messages.ToStandardError($"coco: {Visible.Text(text)}\n");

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
        else if (parsed.GetValue(system.Machine) is not null && all.TrueForAll(IsOnBuiltInKernel))
            diagnostics.Error(null, "--machine needs --boot DISK; for the built-in kernel, choose with --level");
        var (number, count) = parsed.GetValue(shard) ?? (1, 1);
        return [.. matching.Where((_, index) => index % count == number - 1)];
    }

    static bool IsOnBuiltInKernel(TestCase test) => test.Variation is { Disk: null, Machine: null };

    static (int, int) ParseShard(string text) =>
        text.Split('/') is [var left, var right] && int.TryParse(left, out int number)
            && int.TryParse(right, out int count)
        && number >= 1 && number <= count
            ? (number, count)
            : throw new FormatException($"`{text}` is not of the form K/N, with K from 1 to N");
}
