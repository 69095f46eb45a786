using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Carries a <see cref="RunDescription"/> out: builds the program, then runs it or debugs it.</summary>
sealed class ProgramRun(RunDescription description) : IDisposable
{
    readonly FileTree files = new(description.Settings);
    List<Os9Module> nearby = [];
    StackGauge? gauge;
    Profiler? profiler;
    CoverageRecorder? recorder;

    /// <summary>Its streams may still be changed before the run.</summary>
    public RunDescription Description { get; set; } = description;

    public BuiltProgram Program { get; private set; } = null!;

    public IReadOnlyList<BuiltProgram> Preloaded { get; private set; } = [];

    public Launcher Launcher => field ??= new(Description, files);

    public SourceMap Sources => Launcher.Sources;

    /// <summary>Takes the text of each warning of the checks, as the run comes to it.</summary>
    public Action<string>? Warn { get; set; }

    public StackUse Stack => gauge?.Stack ?? default;

    /// <summary>False after an error, which is in the diagnostics.</summary>
    /// <exception cref="HostFileException">An input cannot be read.</exception>
    public bool Build(Diagnostics diagnostics)
    {
        var (program, preloaded) =
            ProgramBuilder.BuildAll(Description.Build, Description.Modules, Description.Settings, files, diagnostics);
        if (program is not null && Launcher.Misfit(Description, program, preloaded) is { } misfit)
            diagnostics.Add(misfit);
        (Program, Preloaded) = (program!, preloaded);
        return !diagnostics.HasErrors;
    }

    /// <param name="trace">Takes each line of a trace.</param>
    /// <exception cref="HostFileException">A file is unusable, or the machine does not start.</exception>
    public RunOutcome Run(Action<string> trace)
    {
        var run = Description;
        // A stale side file of some other program is no concern of this run's.
        if (run.Checks != CheckKinds.None || run.Profiles || run.Covers)
            nearby = Launcher.ReadSideFiles(Program, new());
        gauge = run.MeasuresStack ? new(Sources) : null;
        profiler = run.Profiles ? new() : null;
        recorder = run.Covers ? new(Sources) : null;
        var tracer = (run.Trace & ~TraceKinds.DriveWire) == 0 ? null : new Tracer(run.Trace, Sources, trace);
        return Launcher.Run(Program, Preloaded, ObserverGroup.Of(tracer, gauge, recorder, NewChecker(), profiler));
    }

    /// <summary>A session at the program's first instruction, or else why the program did not start.</summary>
    /// <exception cref="HostFileException">A file is unusable, or the machine does not start.</exception>
    public (DebugSession? Session, RunOutcome? Refusal) Debug(Diagnostics diagnostics, long historyLimit)
    {
        var debugger = new DebugLauncher(Launcher) { HistoryLimit = historyLimit };
        return (debugger.Start(Program, Preloaded, NewChecker(), diagnostics), debugger.Refusal);
    }

    public Profile Profile(RunOutcome outcome) => profiler!.Finish(outcome, Sources);

    /// <summary>Of the programs given, and of those beside them that ran.</summary>
    public SourceCoverage Coverage()
    {
        var coverage = new SourceCoverage();
        coverage.Add(recorder!, Sources, bystanders: nearby);
        return coverage;
    }

    public void Dispose() => files.Dispose();

    Checker? NewChecker() => Description.Checks == CheckKinds.None ? null : Checkers.For(
        Sources,
        Description.Checks,
        new(Description.IsStrict, fault => Warn?.Invoke(OutcomeText.Warning(fault, Sources, Program.Name))));
}
