using Coco6809.Debugging.Calls;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

// Where a step forward ends.
sealed partial class DebugSession
{
    public DebugStop StepInstruction(bool over) => Go(Stepping(over, entersInterrupts: !over, _ => true));

    /// <summary>
    /// Without <paramref name="over"/> it enters macros and routines, but passes through code with no lines.
    /// </summary>
    public DebugStop StepLine(bool over)
    {
        var (start, chain) = (Here, Expansions.Chain(Here, Sources));
        if (!over && !HasEnded && MacroDepth < chain.Count - 1)
        {
            MacroDepth++;
            return LastStop = new(StopReason.Step);
        }
        if (chain.Count == 0)
            return StepInstruction(over);
        var line = chain[MacroDepth];
        return Go(Stepping(
            over,
            entersInterrupts: false,
            place => place == start || (Expansions.Chain(place, Sources) is [_, ..] now && !now.Contains(line))));
    }

    /// <summary>Runs until the routine returns.</summary>
    public DebugStop StepOut() => CanStepOut
        ? Go(CallDepth > 0
            ? Stepping(over: true, entersInterrupts: false, _ => true, since: CallsUnderWay[^1].Cycle)
            : BackInProcess(Target.Thread - Target.SystemThread))
        : throw new DebuggerException("this is the outermost routine, with no call to return from");

    Func<int, long, bool> BackInProcess(int process) => (_, _) => Target.Thread == process;

    /// <summary>Whether the code that is running is of the thread that is running now.</summary>
    Func<int, bool> SameThread()
    {
        int thread = Target.Thread;
        return _ => Target.Thread == thread;
    }

    /// <summary>
    /// Says where a step ends: in this thread, outside any call that it passes over, at a place that will do.
    /// </summary>
    /// <param name="since">When the call began that is to be left, if the step is not from here.</param>
    Func<int, long, bool> Stepping(bool over, bool entersInterrupts, Func<CodePlace, bool> willDo, long? since = null)
    {
        var (began, thread, stack) = (timeline.Now, Target.Thread, Calls.Current);
        // The kernel may change for a while which process it counts as running.
        var isThread = since is null && Target.IsInSystem ? _ => Target.IsInSystem : SameThread();

        // A routine is not left until it returns or jumps away, even if it has dropped its return address.
        bool IsPassingOver()
        {
            var frames = stack.Frames;
            for (int at = frames.Length - 1; at >= 0 && frames[at].Cycle >= (since ?? began); at--)
            {
                if (frames[at].Cycle == since || (frames[at].Kind == FrameKind.Call && over)
                    || (frames[at].Kind == FrameKind.Interrupt && !entersInterrupts))
                {
                    return true;
                }
            }
            return false;
        }

        // A driver's last instruction leads back to a process.
        return (address, cycle) => isThread(address)
            ? cycle > began && !IsPassingOver() && willDo(Target.Locate(address))
            : thread >= Target.SystemThread && !Target.IsInSystem && !IsPassingOver();
    }
}
