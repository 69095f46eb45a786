using System.CommandLine;
using Coco6809.Debugging;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary><c>coco run</c>: build if need be, load, run.</summary>
sealed class RunCommand
{
    readonly ProgramOptions options = new();
    readonly Option<string> output = Options.Text("-o", "FILE", "Keep the program's file.", "--output");
    readonly Option<bool> debugInfo = Options.Flag("-g", "With -o, keep its debug info too, in FILE.dbg.");
    readonly Option<bool> stats = Options.Flag("--stats", "Print the cycles, system calls and stack used, to stderr.");
    readonly Option<string> report = Options.Text("--report", "FILE", "Write the outcome as JSON.");

    readonly Option<string> lcov =
        Options.Text("--coverage", "FILE", "Write the coverage of lines and branches, as lcov.");

    readonly Option<string> profile =
        Options.Text("--profile", "FILE", "Print the cycles by routine and line, and write them for speedscope.");

    readonly Option<bool> relocate =
        Options.Flag("--relocate", "First run the program at several addresses, and stop at any difference.");

    readonly Option<TraceKinds[]> trace = Options.Values(
        "--trace", "syscalls|instructions|drivewire", "Print each of these, to stderr.",
        text => Options.Choose(
            text, ("syscalls", TraceKinds.SystemCalls), ("instructions", TraceKinds.Instructions),
            ("drivewire", TraceKinds.DriveWire)));

    public static Command Create(IReadOnlyList<string> guestArguments)
    {
        var run = new RunCommand();
        var command = run.options.CommandWith(
            "run", "Build a program if need be, check it, and run it.",
            run.output, run.debugInfo, run.stats, run.trace, run.report, run.lcov, run.relocate, run.profile);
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
        var diagnostics = options.Diagnostics(parsed);
        using var run = Describe(parsed, guestArguments, console, diagnostics) is { } description
            ? new ProgramRun(description)
            : null;
        if (run?.Build(diagnostics) == true)
            Keep(run, parsed, diagnostics);
        Messages.Print(diagnostics.Items);
        if (run is null || diagnostics.HasErrors)
            return ExitCode.Usage;

        console.CatchInterrupts();
        if (parsed.GetValue(relocate) && Relocate(run, parsed) is { } difference)
            return difference;
        run.Warn = text =>
        {
            console.FlushTrace();
            Messages.ToStandardError(text);
        };
        run.Sources.Texts.Warn = warning => Messages.Print([warning]);
        if (run.Description.HasWindow)
        {
            var window = ProgramWindow.Settings(run.Program.Name, run.Description.Settings.Cancellation);
            run.Launcher.Drive = target => ProgramWindow.Run(target, window);
        }
        var outcome = run.Run(console.Trace);
        console.FlushTrace();
        int status = Conclude(outcome, run.Sources, run.Launcher.Subject, parsed);
        var errors =
            run.Launcher.Session?.Finish(Messages.ToStandardOutput, run.Program.Target != TargetKind.Os9) ?? [];
        Messages.Print(errors);
        WriteMeasurements(run, outcome, parsed);
        return errors.Count > 0 ? ExitCode.Usage : status;
    }

    RunDescription? Describe(
        ParseResult parsed, IReadOnlyList<string> guestArguments, GuestConsole console, Diagnostics diagnostics) =>
        options.Describe(parsed, diagnostics) is not { } run ? null : run with
        {
            Settings = console.Connect(run.Settings with { Arguments = guestArguments }),
            Trace = (parsed.GetValue(trace) ?? []).Aggregate(TraceKinds.None, (all, one) => all | one),
            Machine = parsed.GetValue(trace)?.Contains(TraceKinds.DriveWire) == true
                ? run.Machine with { DriveWireTrace = console.Trace }
                : run.Machine,
            Profiles = parsed.GetValue(profile) is not null,
            Covers = parsed.GetValue(lcov) is not null,
            MeasuresStack = parsed.GetValue(stats),
        };

    /// <summary>The exit status, if the program does not run alike everywhere.</summary>
    int? Relocate(ProgramRun run, ParseResult parsed)
    {
        var settings = run.Description.Settings;
        var trials = new RelocationTrials(settings, options.Checks.Unskipped(parsed));
        if (trials.Run(run.Program, run.Preloaded) is { } difference)
            return Conclude(difference, trials.Sources, run.Program.Name, parsed);
        Messages.ToStandardError(RunReport.Placements(trials));
        run.Description = run.Description with { Settings = settings with { Input = trials.Input } };
        return null;
    }

    void WriteMeasurements(ProgramRun run, RunOutcome outcome, ParseResult parsed)
    {
        if (parsed.GetValue(profile) is { } speedscope && outcome.Kind != OutcomeKind.Refused)
        {
            var cycles = run.Profile(outcome);
            Messages.ToStandardError(ProfileFormats.Tables(cycles, run.Sources));
            OutputFile.Write(speedscope, ProfileFormats.Speedscope(cycles, run.Launcher.Subject));
        }
        if (parsed.GetValue(stats) && outcome.Kind != OutcomeKind.Refused)
            Messages.ToStandardError(RunReport.Statistics(outcome, run.Stack));
        if ((parsed.GetValue(stats) || parsed.GetValue(profile) is not null) && outcome.Kind != OutcomeKind.Refused
            && run is { Program.Target: TargetKind.Os9, Description.Settings.Boot: null })
        {
            Messages.ToStandardError("note: the kernel's own time is left out; --boot DISK counts it\n");
        }
        if (parsed.GetValue(lcov) is not { } tracefile)
            return;
        var coverage = run.Coverage();
        // Asking is what brings the warning.
        foreach (string source in run.Sources.Images.SelectMany(run.Sources.Lines).Select(line => line.Location.File)
            .Distinct())
            run.Sources.Texts.HasChanged(source);
        OutputFile.Write(tracefile, Lcov.Write(coverage));
    }

    int Conclude(RunOutcome outcome, SourceMap sources, string subject, ParseResult parsed)
    {
        if (outcome.Message is not null)
            Messages.ToStandardError(OutcomeText.Format(outcome, sources, subject, Messages.UseColour));
        if (parsed.GetValue(report) is { } path)
            OutputFile.Write(path, RunReport.Json(outcome, sources));
        return ExitCode.For(outcome);
    }

    void Keep(ProgramRun run, ParseResult parsed, Diagnostics diagnostics)
    {
        if (parsed.GetValue(relocate) && run.Program.Target != TargetKind.Os9)
            diagnostics.Error(
                null, $"--relocate is for an OS-9 program, but the target is {run.Program.Target.Word()}");
        string?[] outputs =
            [.. new[] { output, report, lcov, profile }.Select(parsed.GetValue), run.Description.Machine.Screenshot];
        ProgramOutput.RefuseClashes(outputs.OfType<string>(), run.Program.Files, diagnostics);
        if (parsed.GetValue(output) is { } path && !diagnostics.HasErrors)
            ProgramOutput.Write(run.Program, path, parsed.GetValue(debugInfo));
    }
}
