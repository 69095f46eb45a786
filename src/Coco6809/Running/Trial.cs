using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Disks;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>One run on a fresh target that sees nothing of the host, and so goes the same way every time.</summary>
sealed class Trial : IDisposable
{
    /// <summary>
    /// What a real kernel may spend besides, since a program that mostly sleeps uses few cycles of its own.
    /// </summary>
    const long KernelAllowance = 300_000_000;

    readonly TrialSetup setup;
    readonly CapturedOutput output, errors;
    readonly FileTree files;
    RunDescription run;
    Checker? checker;

    /// <param name="echo">Given what the program prints, as it does.</param>
    /// <exception cref="HostFileException">The files do not fit on the scratch disk.</exception>
    public Trial(TrialSubject subject, TrialSetup setup, Action<string>? echo = null)
    {
        (Subject, this.setup, output, errors) = (subject, setup, new(echo), new(echo));
        Harness = setup.Routine is null ? null : new(setup.Routine, subject);
        bool isBooted = setup.Run.Settings.Boot is not null;
        var settings = setup.Run.Settings with
        {
            Clock = setup.Run.Settings.Clock ?? TrialSetup.DefaultClock,
            ScratchSectors = ScratchDisk.Sectors,
            Input = isBooted && setup is { Steps.Count: > 0, Input: [] }
                ? null
                : new MemoryStream(setup.Input, writable: false),
            Output = isBooted && setup is { UsesScreen: true, KeepsOutput: false } ? null : output,
            Errors = errors,
            KeepsLineEnds = true,
            Notice = Notices.Add,
            MaxCycles = isBooted ? setup.MaxMachineCycles + 1 ?? 2 * setup.MaxCycles + KernelAllowance : MaxCycles + 1,
        };
        run = setup.Run with { Settings = Harness?.Adjust(settings) ?? settings };
        files = new(run.Settings) { Now = () => settings.Clock.Value };
        Disk = new(files.DataDirectory.Volume);
        foreach (var (path, bytes) in setup.Files)
        {
            try
            {
                Disk.Write(path, bytes);
            }
            catch (DiskException failure)
            {
                throw new HostFileException($"cannot put {path} in the scratch folder: {failure.Message}", failure);
            }
        }
    }

    public TrialSubject Subject { get; }

    /// <summary>The file that is started.</summary>
    public BuiltProgram Program => Harness is null ? Subject.Program : Subject.Callable;

    public ScratchDisk Disk { get; }

    public RoutineHarness? Harness { get; }

    /// <summary>Null if there are no steps, and until the run begins.</summary>
    public StepPlayer? Player { get; private set; }

    public SourceMap Sources => Launcher.Sources;

    /// <summary>Things that the guest asked for and the system cannot do.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>The faults that the checks only warned of.</summary>
    public List<RunOutcome> Warnings { get; } = [];

    /// <summary>Its cycles are the programs' own.</summary>
    public RunOutcome Outcome { get; private set; } = null!;

    /// <summary>With those of a booted system.</summary>
    public long MachineCycles { get; private set; }

    public byte[] Output => output.ToArray();

    public byte[] Errors => errors.ToArray();

    /// <summary>The most bytes of stack that the first process used.</summary>
    public int StackUsed => checker?.Target is null ? 0 : checker.Stack.Depth;

    public string? ScreenText { get; private set; }

    public Frame? Picture { get; private set; }

    public Profile? Profile { get; private set; }

    /// <summary>How the run ended, unless by an exit or a return.</summary>
    public string Fault => OutcomeText.Format(Outcome, Sources, Launcher.Subject);

    Launcher Launcher => field ??= new(run, files);

    RunWarnings Raised => field ??= new(run.IsStrict, Warnings.Add);

    long MaxCycles => Math.Min(setup.MaxCycles, setup.MaxMachineCycles ?? long.MaxValue);

    /// <param name="coverage">Is added to.</param>
    /// <exception cref="HostFileException">The disk does not boot.</exception>
    public void Run(SourceCoverage? coverage = null, TargetObserver? witness = null) =>
        PinnedArrays.Recycling(() => RunToEnd(coverage, witness));

    /// <summary>
    /// Calls the routine again and again on one target. It gives up at a call that does not plainly return.
    /// </summary>
    /// <param name="returned">Given each call's cycles. It gives the next combination, or null to stop.</param>
    public void Repeat(SourceCoverage? coverage, Func<long, long?> returned) => PinnedArrays.Recycling(() =>
    {
        run = run with { Settings = run.Settings with { MaxCycles = long.MaxValue } };
        Harness!.Repeats = true;
        var (recorder, rewinder) = (coverage is null ? null : new CoverageRecorder(Sources), new Rewinder());
        var observer = ObserverGroup.Of(NewGuard(), Harness, rewinder, recorder, NewChecker())!;
        using var target = Start(observer);
        if (target is null || target.IsInSystem)
            return;
        if (checker is not null)
            rewinder.Keep(checker.Shadow);
        observer.Watch(target, _ =>
        {
            for (var cpu = target.Cpu; ;)
            {
                long began = cpu.Cycles;
                target.PauseAt = began + MaxCycles + 1;
                if (target.Run() is not null || Harness.After is null || rewinder.IsSpoiled || output.Length > 0
                    || Warnings.Count > 0 || returned(cpu.Cycles - began) is not { } next)
                {
                    return new(OutcomeKind.Exited);
                }
                rewinder.Rewind();
                Harness.Call(next);
                checker?.BeginCall();
            }
        });
        coverage?.Add(recorder!, Sources);
    });

    /// <summary>The same run, under the debugger. There a routine returns to code that exits.</summary>
    /// <param name="objection">What is wrong with the step that has just ended, if anything.</param>
    public (DebugLauncher Launcher, TargetObserver? Observer) ForDebugger(long historyLimit, Func<string?> objection)
    {
        var meter = run.Settings.Boot is null || setup.Steps.Count == 0 ? null : new CycleMeter();
        NewPlayer(meter)?.Objection = objection;
        var debugger = new DebugLauncher(Launcher) { HistoryLimit = historyLimit, Prepare = Enter };
        return (debugger, ObserverGroup.Of(NewGuard(), meter, Player, NewChecker()));
    }

    public void Dispose()
    {
        files.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    void RunToEnd(SourceCoverage? coverage, TargetObserver? witness)
    {
        bool isBooted = run.Settings.Boot is not null;
        var recorder = coverage is null ? null : new CoverageRecorder(Sources, setup.MaxCycles);
        var meter = recorder ?? (isBooted ? new CycleMeter(setup.MaxCycles) : null);
        var tracer = run.Trace == TraceKinds.None ? null : new Tracer(run.Trace, Sources, setup.TraceLine!);
        var profiler = run.Profiles ? new Profiler() : null;
        var observer = ObserverGroup.Of(
            NewGuard(), Harness, tracer, meter, NewPlayer(isBooted ? meter : null), NewChecker(), profiler, witness);
        using var target = Start(observer);
        if (target is null)
            return;
        Outcome = observer?.Watch(target, Player is null ? null : Player.Drive) ?? target.Run()!;
        Player?.Finish(Outcome);
        (MachineCycles, Profile) = (Outcome.Cycles, profiler?.Finish(Outcome, Sources));
        if (Outcome.Kind == OutcomeKind.Limit && Outcome.Cycles >= run.Settings.MaxCycles)
        {
            Outcome = Outcome with
            {
                Message = !isBooted ? RunLimits.CyclesMessage(MaxCycles)
                    : setup.MaxMachineCycles is { } most ? $"{RunLimits.CyclesMessage(most)} of the whole machine"
                    : Outcome.Message,
            };
        }
        if (isBooted)
            Outcome = Outcome with { Cycles = meter!.Cycles };
        coverage?.Add(recorder!, Sources);
        if (target.Machine is not null && setup.UsesScreen && Outcome.Kind == OutcomeKind.Exited)
            KeepScreen(target);
    }

    /// <summary>Null if the loader refuses the program.</summary>
    Target? Start(TargetObserver? observer)
    {
        if (Launcher.Start(Program, Subject.Preloaded, observer, out var refusal) is not { } target)
        {
            Outcome = refusal!.Outcome;
            return null;
        }
        observer?.Attach(target);
        Enter(target);
        return target;
    }

    Checker? NewChecker() =>
        checker = run.Checks != CheckKinds.None || run.MeasuresStack ? Checkers.For(Sources, run.Checks, Raised) : null;

    BufferGuard? NewGuard() => Harness is { HasBuffers: true } && run.Checks.HasFlag(CheckKinds.BufferOverrun)
        ? new(Harness, Sources, Raised)
        : null;

    StepPlayer? NewPlayer(CycleMeter? meter) =>
        Player = setup.Steps.Count == 0 ? null : new(setup.Steps, Subject, meter);

    void Enter(Target target)
    {
        if (target is BootedSystem booted && Player is not null)
        {
            booted.HasKeyboard = true;
            booted.Computer.Keyboard.Layout = run.Settings.Level == 1 ? KeyLayout.Os9Level1 : KeyLayout.Os9Level2;
        }
        if (Harness is null || target.IsInSystem)
            return;
        Harness.Enter(target);
        if (checker is null)
            return;
        foreach (var (address, length) in Harness.Filled)
            checker.MarkSet(address, length);
        checker.BeginCall();
    }

    void KeepScreen(Target target)
    {
        ScreenText = StepPlayer.TextOf(target.Machine!);
        Picture = target is BootedSystem booted && Harness is null && Player?.HasStoppedRun != true
            ? booted.LastPicture()
            : Screenshot.Still(target.Machine!);
    }
}
