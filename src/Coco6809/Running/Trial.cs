using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Coverage;
using Coco6809.Disks;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>One run on a fresh system that sees nothing of the host, and so goes the same way every time.</summary>
sealed class Trial : IDisposable
{
    /// <summary>
    /// What a real kernel may spend besides, since a program that mostly sleeps uses few cycles of its own.
    /// </summary>
    const long KernelAllowance = 300_000_000;

    readonly TrialSetup setup;
    readonly CapturedOutput output, errors;
    readonly Launcher launcher;

    /// <param name="echo">Given what the program prints, as it does.</param>
    /// <exception cref="HostFileException">The files do not fit on the scratch disk.</exception>
    public Trial(TrialSubject subject, TrialSetup setup, Action<string>? echo = null)
    {
        (Subject, this.setup, output, errors) = (subject, setup, new(echo), new(echo));
        Harness = setup.Routine is null ? null : new(setup.Routine, subject.Symbols);
        var settings = setup.Settings with
        {
            Clock = setup.Settings.Clock ?? TrialSetup.DefaultClock,
            ScratchSectors = ScratchDisk.Sectors,
            Input = new MemoryStream(setup.Input, writable: false),
            Output = setup is { UsesScreen: true, KeepsOutput: false } ? null : output,
            Errors = errors,
            KeepsLineEnds = true,
            Notice = Notices.Add,
            MaxCycles = setup.Settings.Boot is null ? setup.MaxCycles + 1 : 2 * setup.MaxCycles + KernelAllowance,
        };
        Settings = Harness?.Adjust(settings) ?? settings;
        Files = new(Settings) { Now = () => Settings.Clock!.Value };
        Disk = new(Files.DataDirectory.Volume);
        launcher = new(Settings, Files);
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

    public RunSettings Settings { get; }

    public FileTree Files { get; }

    public ScratchDisk Disk { get; }

    public RoutineHarness? Harness { get; }

    public SourceMap Sources => launcher.Sources;

    /// <summary>Things that the guest asked for and the system cannot do.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Its cycles are the programs' own.</summary>
    public RunOutcome Outcome { get; private set; } = null!;

    public byte[] Output => output.ToArray();

    public byte[] Errors => errors.ToArray();

    /// <summary>The most bytes of stack that the first process used.</summary>
    public int StackUsed { get; private set; }

    public string? ScreenText { get; private set; }

    /// <summary>As a PNG.</summary>
    public byte[]? Picture { get; private set; }

    /// <summary>How the run ended, unless by an exit or a return.</summary>
    public string Fault => OutcomeText.Format(Outcome, Sources, launcher.Subject);

    /// <param name="coverage">Is added to.</param>
    /// <exception cref="HostFileException">The disk does not boot.</exception>
    public void Run(SourceCoverage? coverage = null, TargetObserver? witness = null) =>
        PinnedArrays.Recycling(() => RunToEnd(coverage, witness));

    /// <summary>The same run, under the debugger. There a routine returns to code that exits.</summary>
    public (DebugLauncher Launcher, TargetObserver? Observer) ForDebugger(long historyLimit)
    {
        Checker? checker = null;
        var debugger = new DebugLauncher(launcher)
        {
            HistoryLimit = historyLimit,
            Prepare = system => Enter(system, checker),
        };
        return (debugger, checker = NewChecker(debugger.Sources));
    }

    public void Dispose()
    {
        Files.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    void RunToEnd(SourceCoverage? coverage, TargetObserver? witness)
    {
        var recorder = coverage is null ? null : new CoverageRecorder(Sources, setup.MaxCycles);
        var meter = recorder ?? (Settings.Boot is null ? null : new CycleMeter(setup.MaxCycles));
        var checker = NewChecker(Sources);
        var observer = ObserverGroup.Of(Harness, meter, checker, witness);
        using var system = launcher.Start(Subject.Program, Subject.Preloaded, observer, out var refusal);
        if (system is null)
        {
            Outcome = refusal!.Outcome;
            return;
        }
        observer?.Attach(system);
        Enter(system, checker);
        Outcome = observer?.Watch(system) ?? system.Run()!;
        if (Settings.Boot is not null)
            Outcome = Outcome with { Cycles = meter!.Cycles };
        else if (Outcome.Kind == OutcomeKind.Limit && Outcome.Cycles > setup.MaxCycles)
            Outcome = Outcome with { Message = RunLimits.CyclesMessage(setup.MaxCycles) };
        StackUsed = checker?.Stack.Depth ?? 0;
        coverage?.Add(recorder!, Sources);
        if (system is BootedSystem booted && setup.UsesScreen && Outcome.Kind == OutcomeKind.Exited)
            KeepScreen(booted);
    }

    Checker? NewChecker(SourceMap sources) =>
        setup.Checks != CheckKinds.None || setup.MeasuresStack ? Checkers.For(sources, setup.Checks) : null;

    void Enter(Target system, Checker? checker)
    {
        if (Harness is null || system.IsInSystem)
            return;
        Harness.Enter(system);
        if (checker is null)
            return;
        foreach (var (address, length) in Harness.Filled)
            checker.MarkSet(address, length);
        checker.BeginCall();
    }

    void KeepScreen(BootedSystem system)
    {
        string text =
            string.Join('\n', system.Computer.ScreenText().Split('\n').Select(row => row.TrimEnd())).TrimEnd();
        ScreenText = text.Length == 0 ? "" : text + '\n';
        Picture = Harness is null ? Screenshot.ToPng(system.LastPicture()) : null;
    }
}
