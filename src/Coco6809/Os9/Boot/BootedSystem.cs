using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Os9.Io;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>
/// A real OS-9, booted on the whole machine, with a program started on it. This file holds its parts and runs it;
/// the other describes it.
/// </summary>
sealed partial class BootedSystem : Os9System
{
    const long Never = long.MaxValue / 2;

    readonly IReadOnlyList<Os9Module> program;
    readonly RunSettings settings;
    readonly FileTree files;
    readonly HostSide hostSide;
    readonly KernelTables kernel;
    readonly KernelWatch watch;
    readonly BusObserver? observer;
    readonly ColdBoot boot;
    readonly DateTime clock;
    readonly TimedSignal[] signals;
    readonly long[] callCounts = new long[256];
    readonly long firstTime;

    /// <summary>The modules of the boot track, where they run before the kernel lists them.</summary>
    readonly (Os9Module Module, int Address)[] early;

    // Made when the system is up. With no program to start, it stays booting for good.
    FirstProcess first = null!;
    HostDevices devices = null!;
    bool isBooting, portWritten;
    int injectedError, signalsSent, lastExitStatus;

    /// <param name="program">The modules of one file, already checked. The first is started. From reset there may be
    /// none.</param>
    /// <param name="files">Its volumes are the system's to close.</param>
    /// <param name="observer">Unless from reset, it sees nothing before the program's first instruction.</param>
    /// <exception cref="HostFileException">The disk does not boot.</exception>
    public BootedSystem(IReadOnlyList<Os9Module> program, RunSettings settings, FileTree files, BusObserver? observer)
    {
        (this.program, this.settings, this.files, this.observer) = (program, settings, files, observer);
        (Computer, KnownThread) = (settings.FromReset ? settings.Boot!.SwitchOn() : settings.Boot!.Start(), -1);
        hostSide = new(settings, files);
        Host = hostSide.Answer;
        kernel = new(Computer, settings.Boot.Level);
        watch = new(Computer, kernel, Calling);
        boot = new(Computer, kernel, watch);
        signals = [.. settings.Signals.OrderBy(signal => signal.Cycle)];
        clock = settings.Clock ?? DateTime.Now;
        files.Now = () => clock;
        Computer.Attach(new HostPort(this), HostModules.Port, HostModules.Port);
        foreach (var module in settings.Boot.Given)
            kernel.Recognise(module);
        early = settings.FromReset ? [.. settings.Boot.Modules?.EarlyPlaces() ?? []] : [];
        if (isBooting = settings.FromReset)
            Connect(observer);
        else
            StartProgram();
        (FirstCycle, firstTime) = (Cpu.Cycles, Computer.Time);
    }

    /// <summary>
    /// The machine, for its screen, keyboard and sound. It can still be looked at when the run has ended.
    /// </summary>
    public Computer Computer { get; }

    /// <summary>
    /// The one way in which the host's input reaches the running machine. Wrap it to record a run or replay one.
    /// </summary>
    public Func<HostRequest, HostReply> Host { get; set; }

    /// <summary>Set when someone may press the machine's own keys, so that no wait is taken to be endless.</summary>
    public bool HasKeyboard { get; set; }

    public override Computer Machine => Computer;

    public KernelTables Kernel => kernel;

    /// <summary>Those in the boot file and the boot track, and those loaded afterwards.</summary>
    public IEnumerable<Os9Module> GivenModules =>
        settings.Boot!.Given.Concat(settings.Preloaded.SelectMany(file => file));

    /// <summary>
    /// For a run from reset: how its boot is known to fail. The run ends at the instruction that is blamed.
    /// </summary>
    public BootFailure? KnownFailure { get; set; }

    public override bool IsFromReset => settings.FromReset;

    long Cycles => Cpu.Cycles - FirstCycle;

    long NextSignalAt => signalsSent < signals.Length ? Math.Min(signals[signalsSent].Cycle, Never) : Never;

    /// <summary>Runs to the next sixtieth of a second.</summary>
    protected override bool RunStretch()
    {
        long frameEnd = FrameEnd(Computer);
        long lastCycle = FirstCycle + Math.Min(settings.MaxCycles, Never);
        if (isBooting)
            return Boot(frameEnd, lastCycle);
        bool goesOn = true;
        while (Ending is null && goesOn && Computer.Time < frameEnd && (goesOn = Cpu.Cycles < PauseAt))
        {
            // A signal that is overdue, because the driver had another to send, waits for the end of the frame.
            long signalCycle = FirstCycle + (NextSignalAt > Cycles ? NextSignalAt : Never);
            goesOn = Computer.RunUntil(frameEnd, Math.Min(Math.Min(lastCycle, PauseAt), signalCycle)) || portWritten
                || injectedError != 0;
            if (Serve())
                FirstProcessReturned();
            if (Cpu.Cycles >= signalCycle)
                SendTimedSignal();
            if (Cpu.Cycles >= lastCycle)
                Finish(settings.Limits.OutOfCycles);
        }
        if (Ending is null && Computer.Time >= frameEnd)
            EndFrame();
        return goesOn;
    }

    protected override void Flush() => hostSide.Flush();

    /// <summary>What a program that has exited left on the screen. The machine runs on to draw it.</summary>
    public Frame LastPicture()
    {
        // The first process has no more code, so it is given a BRA to itself.
        Computer.Observe(null);
        Computer.Poke(Cpu.Pc, 0x20);
        Computer.Poke(Cpu.Pc + 1 & 0xFFFF, 0xFE);
        return Screenshot.Take(Computer);
    }

    public override void Dispose() => files.Dispose();

    void Connect(BusObserver? watcher)
    {
        var bus = new WatchedBus(Computer, watch);
        if ((kernel.Observer = watcher) is null)
            Computer.Rewire(bus);
        else
            Computer.Rewire(new ObservedBus<WatchedBus>(bus, watcher!));
    }

    /// <summary>Runs a stretch of a boot from reset, and starts the program if the system comes up in it.</summary>
    bool Boot(long frameEnd, long lastCycle)
    {
        long end = Math.Min(Math.Min(PauseAt, lastCycle), KnownFailure?.Cycle + 1 ?? Never);
        bool goesOn = Cpu.Cycles < PauseAt && (Computer.RunUntil(frameEnd, end) || boot.HasArrived);
        watch.CheckCpu();
        if (Cpu.Cycles > KnownFailure?.Cycle || (KnownFailure is not null && watch.Fault is not null))
            Ending = KnownFailure!.Outcome;
        else if (watch.Fault is not null)
            Ending = Crash();
        else if (boot.HasArrived && boot.TakeOver() is { } lack)
            Ending = new(OutcomeKind.Crashed, 0, lack);
        else if (goesOn && !isBooting)
            StartProgram();
        else if (program.Count > 0 && Computer.Time > Ticks.FromSeconds(ColdBoot.MostSeconds))
            Finish(new(OutcomeKind.Crashed, 0, boot.Diagnosis()));
        else if (Cpu.Cycles >= lastCycle)
            Finish(settings.Limits.OutOfCycles);
        else if (Computer.Time >= frameEnd && (Goal?.Verdict ?? (IsInPast ? null : hostSide.Verdict)) is { } verdict)
            Finish(verdict);
        return goesOn;
    }

    /// <summary>No observer sees the host's calls, which set the system up and fork the program.</summary>
    void StartProgram()
    {
        first = new(Computer, kernel);
        devices = new(Computer, kernel, request => Host(request));
        watch.WatchKernel();
        Connect(null);
        Computer.DriveWire.Server?.SetClock(clock, Computer.Time);
        MainProcess = Start(program);
        if (observer is not null)
            Connect(observer);
    }

    int Start(IReadOnlyList<Os9Module> file)
    {
        bool Advance(long cycle)
        {
            Computer.RunUntil(cycle: cycle);
            bool returned = Serve();
            return Ending is null ? returned : throw new StartException(Ending);
        }

        try
        {
            return Loader.CheckExecutable(file[0]) is { } refusal
                ? throw new StartException(refusal.Outcome)
                : new ProgramStart(Computer, kernel, first, devices, settings, Advance)
                    .Run(file, files, hostSide.Drives, clock);
        }
        catch (StartException failure)
        {
            Ending = failure.Outcome;
            return 0;
        }
    }

    /// <summary>Counts a program's call. One that is to fail is undone as soon as its SWI2 is over.</summary>
    void Calling(SystemCall call)
    {
        if (isBooting)
        {
            watch.WatchKernel();
            if (program.Count > 0)
                boot.Calling(call);
            isBooting = !boot.HasArrived;
            return;
        }
        int process = CurrentProcess;
        if (process == 0)
            return;
        injectedError = InjectedFailure.Find(settings.Failures, (int)call, ++callCounts[(int)call]);
        if (injectedError != 0)
            Computer.Stop();
        else if (process == MainProcess && call == SystemCall.Exit)
            lastExitStatus = Cpu.B;
    }

    /// <summary>
    /// Deals with whatever stopped the machine; true if it was the end of a call by the first process.
    /// </summary>
    bool Serve()
    {
        watch.CheckCpu();
        if (watch.Fault is not null)
        {
            Ending ??= Crash();
        }
        else if (injectedError != 0)
        {
            var registers = InterruptFrame.Pull(Cpu, Map);
            int flags = (registers.Cc & 0xF0) | ConditionCodes.Carry | (injectedError >> 4 & ConditionCodes.Negative);
            (Cpu.Registers, injectedError) =
                (registers with { Pc = registers.Pc + 1, B = injectedError, Cc = flags }, 0);
        }
        else if (portWritten)
        {
            portWritten = false;
            if (first.HasReturned)
                return true;
            devices.Serve();
            if (!IsInPast && hostSide.HasFailed)
                Finish(hostSide.Verdict!);
        }
        return false;
    }

    /// <summary>From F$Fork, if the program ran first; or from F$Wait, which a signal also ends.</summary>
    void FirstProcessReturned()
    {
        if (first.LatestCall != SystemCall.Wait || Cpu.A != MainProcess)
            first.Begin(SystemCall.Wait, default);
        else
            Ending ??= new(OutcomeKind.Exited, Cpu.B);
    }

    void SendTimedSignal()
    {
        if (devices.Send(MainProcess, signals[signalsSent].Code))
            signalsSent++;
    }

    void EndFrame()
    {
        bool isIdle = kernel.IsIdle;
        if (!IsInPast)
            hostSide.Attend(isIdle || devices.AwaitsKey);
        devices.AwaitsKey = false;
        if (NextSignalAt <= Cycles)
            SendTimedSignal();
        devices.AttendTerminal(MainProcess);
        devices.StartInterrupt();
        if (!IsInPast && hostSide.Verdict is { } verdict)
            Finish(verdict);
        // A program that has killed its parent leaves no one to wait for it.
        else if (kernel.Process(first.Id) != first.Descriptor || !kernel.IsAlive(first.Descriptor))
            Ending ??= kernel.IsAlive(kernel.Process(MainProcess)) ? null : new(OutcomeKind.Exited, lastExitStatus);
        Ending ??= Goal?.Verdict;
        CheckForEndlessWait(isIdle);
    }

    /// <summary>Ends the run where it stands. The first outcome holds.</summary>
    void Finish(RunOutcome result) =>
        Ending ??= result.Message is null ? result : Blamed(result with { Stop = StopHere() });

    protected override RunOutcome Conclude(RunOutcome ending)
    {
        hostSide.CloseStreams();
        ending = Goal?.Judge(ending) ?? ending;
        return (ending.Kind == OutcomeKind.Exited ? hostSide.OutputFailure ?? ending : ending) with
        {
            Cycles = Cycles,
            SystemCalls = callCounts.Sum(),
            Elapsed = TimeSpan.FromSeconds((double)(Computer.Time - firstTime) / Ticks.PerSecond),
        };
    }

    protected override void WriteBack(RunOutcome outcome)
    {
        if (!watch.KernelGaveUp && !isBooting && MainProcess != 0)
            devices.FlushOpenFiles(hostSide.Drives);
        hostSide.SaveFiles(withImages: outcome.Kind != OutcomeKind.Interrupted);
    }

    sealed class HostPort(BootedSystem system) : IoDevice
    {
        public override int Peek(int address) => Floating;

        public override void Write(int address, int value, long time)
        {
            system.portWritten = true;
            system.Computer.Stop();
        }
    }
}
