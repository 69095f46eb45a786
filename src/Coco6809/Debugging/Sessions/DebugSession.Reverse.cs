using Coco6809.Cpu;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

/// <summary>The instruction or system call that last wrote somewhere.</summary>
/// <param name="CyclesAgo">How long before now.</param>
sealed record Writer(int Thread, CodePlace Place, long CyclesAgo);

// Going back.
sealed partial class DebugSession
{
    /// <summary>A watchpoint stops before the instruction or call that touched it. Hit counts play no part.</summary>
    public DebugStop ReverseContinue()
    {
        Hit? latest = null;
        long now = timeline.Now;
        long? Match(int address, long cycle)
        {
            var found = probe.Hits.Where(hit => hit.By.Cycle < now && hit.Breakpoint.Log is null && Holds(hit))
                .Select(hit => (Hit?)hit)
                .LastOrDefault();
            latest = found ?? latest;
            return found?.By.Cycle;
        }
        return Back(Match, everywhere: false, () => new(StopReason.Breakpoint, latest));
    }

    public DebugStop ReverseStepInstruction(bool over) =>
        StepBack(over ? CallDepth : int.MaxValue, _ => true, entersInterrupts: !over);

    /// <summary>To the start of the line before.</summary>
    public DebugStop ReverseStepLine(bool over)
    {
        if (!HasEnded && Sources.LineAt(Here) is null)
            return ReverseStepInstruction(over);
        int depth = over ? MacroDepth : int.MaxValue;
        return StepBack(
            over ? CallDepth : int.MaxValue,
            place => Sources.LineAt(place) is not null && Expansions.OutermostStart(place, Sources) <= depth);
    }

    /// <summary>To the call of the routine.</summary>
    public DebugStop ReverseStepOut() => CallDepth == 0 || HasEnded
        ? throw new DebuggerException("this is the outermost routine, with no call to go back to")
        : StepBack(CallDepth - 1, _ => true);

    /// <summary>To the oldest moment that is still kept.</summary>
    public DebugStop Rewind()
    {
        RequireHistory();
        timeline.Seek(timeline.Oldest);
        return LastStop = Arrive(
            new(timeline.Oldest == Target.FirstCycle ? StopReason.Entry : StopReason.StartOfHistory));
    }

    /// <summary>Null if nothing has written there in the history that is kept. The session stays where it is.</summary>
    public Writer? LastWriter(PhysicalAddress[] bytes)
    {
        RequireHistory();
        long now = timeline.Now;
        Breakpoint[] users = [.. breakpoints];
        breakpoints.Clear();
        breakpoints.Add(new(0, new WatchTrigger("", bytes, Interest.Write)));
        Writer? writer = null;
        long? Written(int address, long cycle) => probe.Hits is [var hit] ? hit.By.Cycle : null;
        if (timeline.FindBefore(Written, everywhere: false) is { } cycle)
        {
            timeline.Seek(cycle);
            writer = new(Target.Thread, Here, now - cycle);
        }
        breakpoints.Clear();
        breakpoints.AddRange(users);
        timeline.Seek(now);
        return timeline.TakePauseRequest() ? throw new DebuggerException("interrupted") : writer;
    }

    DebugStop StepBack(int deepest, Func<CodePlace, bool> willDo, bool entersInterrupts = false)
    {
        // After the end no thread is running, and the last instruction of any will do.
        var isThread = HasEnded ? probe.IsInUsersCode
            : deepest == int.MaxValue && Target.IsInSystem ? _ => true
            : SameThread();
        deepest = HasEnded ? int.MaxValue : deepest;
        int interrupts = HasEnded || entersInterrupts ? int.MaxValue : InterruptDepth;
        return Back(
            (address, cycle) => isThread(address) && CallDepth <= deepest && InterruptDepth <= interrupts
                && willDo(Target.Locate(address)) ? cycle : null,
            everywhere: true,
            () => new(StopReason.Step));
    }

    DebugStop Back(Func<int, long, long?> match, bool everywhere, Func<DebugStop> stop)
    {
        RequireHistory();
        long now = timeline.Now;
        timeline.TakePauseRequest();
        long? found = timeline.FindBefore(match, everywhere);
        if (found is null && timeline.TakePauseRequest())
        {
            timeline.Seek(now);
            return LastStop = HasEnded ? LastStop : Arrive(new(StopReason.Pause));
        }
        timeline.Seek(found ?? timeline.Oldest);
        return LastStop = Arrive(found is null ? new(StopReason.StartOfHistory) : stop());
    }

    void RequireHistory()
    {
        if (History.Checkpoints.Count == 0)
            throw new DebuggerException("the program never started");
    }
}
