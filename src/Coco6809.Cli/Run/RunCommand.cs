using System.CommandLine;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary><c>coco run</c>: build if need be, load, run.</summary>
sealed class RunCommand
{
    readonly ProgramOptions options = new();
    readonly CheckOptions checks = new();
    readonly Option<string> output = Options.Text("-o", "FILE", "Keep the module.", "--output");
    readonly Option<bool> debugInfo = Options.Flag("-g", "With -o, keep its debug info too, in FILE.dbg.");
    readonly Option<bool> stats = Options.Flag("--stats", "Print the cycles, system calls and stack used, to stderr.");
    readonly Option<string> report = Options.Text("--report", "FILE", "Write the outcome as JSON.");

    readonly Option<string> lcov =
        Options.Text("--coverage", "FILE", "Write the coverage of lines and branches, as lcov.");

    readonly Option<string> profile =
        Options.Text("--profile", "FILE", "Print the cycles by routine and line, and write them for speedscope.");

    readonly Option<bool> relocate =
        Options.Flag("--relocate", "First run the program at several addresses, and stop at any difference.");

    readonly Option<bool> window =
        Options.Flag("--window", "With --boot, run on the machine's own screen and keyboard, at its own speed.");

    readonly Option<TraceKinds[]> trace = Options.Values(
        "--trace", "syscalls|instructions", "Print each of these, to stderr.",
        text => Options.Choose(text, ("syscalls", TraceKinds.SystemCalls), ("instructions", TraceKinds.Instructions)));

    public static Command Create(IReadOnlyList<string> guestArguments)
    {
        var run = new RunCommand();
        var command = run.options.CommandWith(
            "run", "Build a program if need be, check it, and run it under OS-9.",
            run.output, run.debugInfo, run.stats, run.trace, run.report, run.window, run.checks.Check, run.checks.Skip,
            run.lcov, run.relocate, run.profile);
        command.SetAction(parsed => run.Run(parsed, guestArguments));
        return command;
    }

    int Run(ParseResult parsed, IReadOnlyList<string> guestArguments)
    {
        if (parsed.GetValue(debugInfo) && parsed.GetValue(output) is null)
        {
            Messages.Error("-g needs -o FILE", "a run from source has its debug info without it");
            return ExitCode.Usage;
        }
        using var console = new GuestConsole();
        var settings = console.Connect(options.System.Settings(parsed) with { Arguments = guestArguments });
        if (parsed.GetValue(window))
            settings = ProgramWindow.Connect(settings);
        using var files = new FileTree(settings);
        var diagnostics = options.Diagnostics(parsed);
        var (program, preloaded) = ProgramBuilder.BuildAll(
            options.Request(parsed, settings.Cpu), options.Modules(parsed), settings, files, diagnostics);
        if (program is not null)
            Keep(program, parsed, diagnostics);
        Messages.Print(diagnostics.Items);
        if (diagnostics.HasErrors)
            return ExitCode.Usage;

        console.CatchInterrupts();
        if (parsed.GetValue(relocate))
        {
            var trials = new RelocationTrials(settings, checks.Unskipped(parsed));
            if (trials.Run(program!, preloaded) is { } difference)
                return Conclude(difference, trials.Sources, program!.Name, parsed);
            Messages.ToStandardError(RunReport.Placements(trials));
            settings = settings with { Input = trials.Input };
        }
        var kinds = (parsed.GetValue(trace) ?? []).Aggregate(TraceKinds.None, (all, one) => all | one);
        var launcher = new Launcher(settings, files);
        // A stale side file of some other program is no concern of this run's.
        if (parsed.GetValue(checks.Check) || parsed.GetValue(profile) is not null)
            launcher.ReadSideFiles(new());
        var tracer = kinds == TraceKinds.None ? null : new Tracer(kinds, launcher.Sources, console.Trace);
        var gauge = parsed.GetValue(stats) ? new StackGauge(launcher.Sources) : null;
        var profiler = parsed.GetValue(profile) is null ? null : new Profiler();
        var recorder = parsed.GetValue(lcov) is null ? null : new CoverageRecorder(launcher.Sources);
        var observer = ObserverGroup.Of(tracer, gauge, profiler, recorder, checks.Checker(parsed, launcher.Sources));
        if (parsed.GetValue(window))
            ProgramWindow.Attach(launcher, settings);
        var outcome = launcher.Run(program!, preloaded, observer);
        console.FlushTrace();
        int status = Conclude(outcome, launcher.Sources, launcher.Subject, parsed);
        if (profiler is not null && outcome.Kind != OutcomeKind.Refused)
        {
            var cycles = profiler.Finish(outcome, launcher.Sources);
            Messages.ToStandardError(ProfileFormats.Tables(cycles, launcher.Sources));
            OutputFile.Write(parsed.GetValue(profile)!, ProfileFormats.Speedscope(cycles, launcher.Subject));
        }
        if (gauge is not null && outcome.Kind != OutcomeKind.Refused)
            Messages.ToStandardError(RunReport.Statistics(outcome, gauge.Stack));
        if (recorder is not null)
        {
            var coverage = new SourceCoverage();
            coverage.Add(recorder, launcher.Sources);
            OutputFile.Write(parsed.GetValue(lcov)!, Lcov.Write(coverage));
        }
        return status;
    }

    int Conclude(RunOutcome outcome, SourceMap sources, string subject, ParseResult parsed)
    {
        if (outcome.Message is not null)
            Messages.ToStandardError(OutcomeText.Format(outcome, sources, subject, Messages.UseColour));
        if (parsed.GetValue(report) is { } path)
            OutputFile.Write(path, RunReport.Json(outcome, sources));
        return ExitCode.For(outcome);
    }

    void Keep(BuiltProgram program, ParseResult parsed, Diagnostics diagnostics)
    {
        string? path = parsed.GetValue(output);
        foreach (string written in new[] { output, report, lcov, profile }.Select(parsed.GetValue).OfType<string>())
        {
            if (program.Files.Any(new SameFile(written).Is))
                diagnostics.Error(null, $"{written} is both an input and an output", "name another output");
        }
        if (path is null || diagnostics.HasErrors)
            return;
        if (parsed.GetValue(debugInfo) && program.Debug is { } debug)
            DebugFile.Save(path, program.Bytes, debug);
        OutputFile.Write(path, program.Bytes);
        OutputFile.MakeExecutable(path);
    }
}
