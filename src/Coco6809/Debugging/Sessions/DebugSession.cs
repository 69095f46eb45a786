using Coco6809.Cpu;
using Coco6809.Debugging.Calls;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

enum StopReason
{
    Entry,
    Step,
    Breakpoint,
    Pause,

    /// <summary>A crash, a limit or a failed check. The session stands at the instruction at fault.</summary>
    Fault,

    /// <summary>The run is over. It can still be gone back into.</summary>
    Ended,
    StartOfHistory,
}

sealed record DebugStop(StopReason Reason, Hit? Hit = null, RunOutcome? Outcome = null);

/// <summary>
/// A program under the debugger, which the terminal and the debug adapter both drive. This file has its breakpoints and
/// runs it forward; the others step and go back.
/// </summary>
sealed partial class DebugSession : IDisposable
{
    /// <summary>A pause waits this many cycles for the user's own code, and then stops in the system's.</summary>
    const long Patience = 1_000_000;

    readonly List<Breakpoint> breakpoints;
    readonly Probe probe;
    readonly Timeline timeline;
    int lastNumber, pauseRequests;
    long lapStart;
    bool faultWasShown;

    DebugSession(SourceMap sources, List<Breakpoint> breakpoints, Probe probe, long historyLimit)
    {
        (Sources, this.breakpoints, this.probe, Target) = (sources, breakpoints, probe, probe.Target);
        History = new(Target, historyLimit);
        timeline = new(Target, probe, History);
        Inspector = new(this);
        probe.SeesEverything = true;
        if (Target.Run() is { } outcome)
        {
            LastStop = new(StopReason.Ended, Outcome: Outcome = outcome);
            return;
        }
        History.Take(probe.Calls);
        probe.Refresh();
        LastStop = Arrive(new(StopReason.Entry));
    }

    public Target Target { get; }

    public SourceMap Sources { get; }

    /// <summary>The host files that the run was made from, which no command may write.</summary>
    public IEnumerable<string> InputFiles { get; set; } = [];

    public Inspector Inspector { get; }

    public History History { get; }

    public IReadOnlyList<Breakpoint> Breakpoints => breakpoints;

    public DebugStop LastStop { get; private set; }

    /// <summary>How the run ended, once it has, even if the session has gone back since.</summary>
    public RunOutcome? Outcome { get; private set; }

    public bool HasEnded => LastStop.Reason == StopReason.Ended;

    public bool IsInPast => timeline.Now < timeline.Present;

    /// <summary>Since the program started.</summary>
    public long Cycles => timeline.Now - Target.FirstCycle;

    /// <summary>Since the stop before this one. It is negative after going back.</summary>
    public long LapCycles => Cycles - lapStart;

    public CodePlace Here => Target.Locate(Target.Cpu.Pc);

    /// <summary>
    /// Which line of the instruction's chain of macro calls counts as the current one; 0 is the outermost.
    /// </summary>
    public int MacroDepth { get; private set; }

    public CallTracker Calls => probe.Calls;

    /// <summary>From the system's outermost routine, that is back to the process that it is serving.</summary>
    public bool CanStepOut => CallDepth > 0
        || (Target.Thread > Target.SystemThread
        && Calls.Of(Target.Thread - Target.SystemThread).SystemCall is not null);

    /// <summary>
    /// How many there have been, for a caller whose many short steps would each end before it pauses.
    /// </summary>
    public int PauseRequests => Volatile.Read(ref pauseRequests);

    /// <summary>Asked now and then during a run; true pauses it.</summary>
    public Func<bool>? PauseWhen { set => timeline.PauseWhen = value; }

    /// <inheritdoc cref="Timeline.Attend"/>
    public Func<bool>? Attend { set => timeline.Attend = value; }

    ReadOnlySpan<CallFrame> CallsUnderWay =>
        Calls.Current.At(Target.Cpu.S) is var frames && frames is [{ Kind: FrameKind.Entry }, ..]
            ? frames[1..]
            : frames;

    int CallDepth => CallsUnderWay.Length;

    int InterruptDepth
    {
        get
        {
            int depth = 0;
            foreach (ref readonly var frame in CallsUnderWay)
                depth += frame.Kind == FrameKind.Interrupt ? 1 : 0;
            return depth;
        }
    }

    /// <summary>
    /// A session at the program's first instruction; null if <paramref name="start"/> made no target.
    /// </summary>
    /// <param name="start">Makes the target, with the observer given.</param>
    /// <param name="checks">Watches the run as it would without a debugger; its verdict is a stop.</param>
    /// <param name="prepare">May change the target before its first instruction.</param>
    public static DebugSession? Start(
        SourceMap sources, Func<TargetObserver, Target?> start, TargetObserver? checks = null,
        long historyLimit = History.DefaultLimit, Action<Target>? prepare = null)
    {
        List<Breakpoint> breakpoints = [];
        var probe = new Probe(sources, breakpoints) { Guest = checks };
        if (start(probe) is not { } target)
            return null;
        probe.Attach(target);
        prepare?.Invoke(target);
        return new(sources, breakpoints, probe, historyLimit);
    }

    public Breakpoint Add(Trigger trigger, Expression? condition = null, bool isTemporary = false)
    {
        breakpoints.Add(new(++lastNumber, trigger) { Condition = condition, IsTemporary = isTemporary });
        return breakpoints[^1];
    }

    /// <summary>Call before each move that the user makes.</summary>
    public void StartLap() => lapStart = Cycles;

    public void Remove(Breakpoint breakpoint) => breakpoints.Remove(breakpoint);

    /// <summary>Call after changing the breakpoints from inside <see cref="PauseWhen"/>.</summary>
    public void RefreshBreakpoints()
    {
        probe.Hits.RemoveAll(hit => !breakpoints.Contains(hit.Breakpoint));
        probe.Refresh();
    }

    /// <summary>Stops a run that is under way soon; may be called on any thread.</summary>
    public void RequestPause()
    {
        Interlocked.Increment(ref pauseRequests);
        timeline.RequestPause();
    }

    /// <param name="fromHere">A breakpoint at this very instruction counts too.</param>
    public DebugStop Continue(bool fromHere = false) => Go(null, fromHere);

    /// <summary>Changes registers or memory.</summary>
    public void Edit(Action change)
    {
        if (HasEnded || IsInPast)
        {
            throw new DebuggerException(Outcome is not null
                ? "the run is over, and its past cannot be changed"
                : "the past cannot be changed, since what it did to the host stands; continue to the present first");
        }
        change();
        timeline.KeepEdit();
        MacroDepth = Expansions.OutermostStart(Here, Sources);
    }

    /// <summary>
    /// Calls a routine from here, and then puts the registers back. If it stops before it returns, the session stays
    /// in it and no registers are given.
    /// </summary>
    /// <param name="prepare">Sets the registers that the routine is given.</param>
    public (DebugStop Stop, Registers? Result) Call(int routine, Action prepare)
    {
        var (before, last, place) = (Target.Cpu.Registers, LastStop, Here);
        prepare();
        int slot = (Target.Cpu.S - 2) & 0xFFFF;
        Edit(() =>
        {
            Target.Map.Pages.WriteWord(slot, before.Pc);
            Calls.Current.Enter(FrameKind.Call, place, before.Pc, slot, timeline.Now);
            Target.Cpu.Registers = Target.Cpu.Registers with { S = slot, Pc = routine };
        });
        var stop = StepOut();
        if (stop.Reason != StopReason.Step)
            return (stop, null);
        var result = Target.Cpu.Registers;
        Edit(() => Target.Cpu.Registers = before);
        return (LastStop = last, result);
    }

    public void Dispose()
    {
        if (Outcome is null)
        {
            if (IsInPast)
                timeline.Seek(timeline.Present);
            Target.Abort(new(OutcomeKind.Interrupted));
        }
        Target.Dispose();
        History.Dispose();
    }

    DebugStop Go(Func<int, long, bool>? stepEnds, bool fromHere = false)
    {
        if (HasEnded)
            throw new DebuggerException("the program has ended; go back into its run, or quit");
        long began = fromHere ? -1 : timeline.Now;
        DebugStop? stop = null;
        bool pausing = false;
        long? pausesBy = null;
        bool ShouldStop(int address, long cycle)
        {
            // A write by the kernel is reported when the user's code runs again.
            if (probe.Hits.Count > 0
                && (probe.IsInUsersCode(address) || probe.Hits.Exists(hit => hit.By.Cycle == cycle)))
            {
                stop = TakeHit(counted: cycle > began) is { } hit ? new(StopReason.Breakpoint, hit) : null;
            }
            if (stop is null && stepEnds?.Invoke(address, cycle) == true)
                stop = new(StopReason.Step);
            else if (stop is null && pausing
                && (probe.IsInUsersCode(address) || cycle > (pausesBy ??= cycle + Patience)))
                stop = new(StopReason.Pause);
            return stop is not null;
        }
        timeline.TakePauseRequest();
        probe.Refresh();
        var outcome = timeline.Advance(
            ShouldStop, stepEnds is not null, pausing: () => probe.SeesEverything = pausing = true);
        return LastStop = outcome is not null ? End(outcome) : Arrive(stop ?? FailedCheck());
    }

    Hit? TakeHit(bool counted)
    {
        Hit? stopping = null;
        foreach (var hit in counted ? probe.Hits.Where(Holds).ToArray() : [])
        {
            hit.Breakpoint.Hits++;
            if (hit.Breakpoint.IgnoreCount > 0)
                hit.Breakpoint.IgnoreCount--;
            else if (hit.Breakpoint.Log is { } log)
                log();
            else if (hit.Breakpoint.StopsAtHit?.Invoke(hit.Breakpoint.Hits) != false)
                stopping ??= hit;
        }
        probe.ClearHits();
        if (stopping is { Breakpoint: { IsTemporary: true } done })
            Remove(done);
        return stopping;
    }

    /// <summary>A condition that cannot be worked out stops the run, so that the user finds out.</summary>
    bool Holds(Hit hit)
    {
        try
        {
            return hit.Breakpoint.Condition is not { } condition || condition.Evaluate(Inspector).Number != 0;
        }
        catch (DebuggerException)
        {
            return true;
        }
    }

    DebugStop FailedCheck()
    {
        probe.GuestObjects = false;
        return AtFault(probe.Guest!.Verdict!);
    }

    /// <summary>
    /// The first time that a fault ends the run, the session goes back to where it can be looked into.
    /// </summary>
    DebugStop End(RunOutcome outcome)
    {
        Outcome = outcome;
        if (faultWasShown || outcome.Stop is null)
            return new(StopReason.Ended, Outcome: outcome);
        faultWasShown = true;
        return Arrive(AtFault(outcome));
    }

    DebugStop AtFault(RunOutcome outcome)
    {
        long now = timeline.Now;
        if (outcome.Stop is { } fault && (Outcome is not null || fault.Place.Address != Target.Cpu.Pc))
        {
            long? Match(int address, long cycle) =>
                (outcome.Kind == OutcomeKind.Limit
                    ? probe.IsInUsersCode(address)
                    : address == fault.Place.Address && Target.Locate(address) == fault.Place)
                    ? cycle
                    : null;
            if (timeline.Seek(timeline.FindBefore(Match, everywhere: true) ?? now) is not null)
                return new(StopReason.Ended, Outcome: outcome);
        }
        return new(StopReason.Fault, Outcome: outcome);
    }

    DebugStop Arrive(DebugStop stop)
    {
        var chain = Expansions.Chain(Here, Sources);
        MacroDepth = stop switch
        {
            { Hit.Breakpoint.Trigger: LineTrigger line } =>
                Math.Max(chain.FindIndex(each => each.Line == line.Line && LineTrigger.Names(line.File, each.File)), 0),
            { Reason: StopReason.Fault } => Math.Max(chain.Count - 1, 0),
            _ => Expansions.OutermostStart(Here, Sources),
        };
        return stop;
    }
}
