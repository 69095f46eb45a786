using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

/// <summary>Moves a target along its run in either direction. A moment is named by the CPU's count of cycles.</summary>
sealed class Timeline(Target target, Probe probe, History history)
{
    /// <summary>About a sixtieth of a second, at a CoCo's slower speed.</summary>
    const long AttendedStretch = 15_000;

    volatile bool pauseRequested;

    public long Now => target.Cpu.Cycles;

    /// <summary>The furthest that the run has been.</summary>
    public long Present { get; private set; } = target.Cpu.Cycles;

    long Stretch => Attend is null || Now < Present ? History.Interval : AttendedStretch;

    public long Oldest => history.Checkpoints[0].Cycle;

    /// <summary>Asked now and then during a run, as another way to ask for a pause.</summary>
    public Func<bool>? PauseWhen { get; set; }

    /// <summary>
    /// Called after each short stretch of a run that is new, for a window to keep pace. True says that it has changed
    /// the machine's keys or joysticks.
    /// </summary>
    public Func<bool>? Attend { get; set; }

    bool WantsPause => pauseRequested || PauseWhen?.Invoke() == true;

    /// <summary>May be called on any thread.</summary>
    public void RequestPause() => (pauseRequested, target.PauseAt) = (true, 0);

    /// <summary>Whether a pause was asked for; asking clears it.</summary>
    public bool TakePauseRequest()
    {
        bool requested = WantsPause;
        pauseRequested = false;
        return requested;
    }

    /// <summary>
    /// Runs until <paramref name="shouldStop"/> says so, the cycle is reached or the run ends with an outcome.
    /// </summary>
    /// <param name="pausing">Called when a pause has been asked for.</param>
    public RunOutcome? Advance(
        Func<int, long, bool> shouldStop, bool everywhere, long until = long.MaxValue, Action? pausing = null)
    {
        bool stopped = false;
        probe.ShouldStop = (address, cycle) => stopped = shouldStop(address, cycle);
        probe.SeesEverything = everywhere;
        while (!stopped && !probe.GuestObjects && Now < until)
        {
            var edit = Now < Present ? history.NextEdit(Now) : null;
            long due = history.Checkpoints[^1].Cycle + History.Interval;
            target.PauseAt = Math.Min(
                Math.Min(until, edit?.Cycle ?? long.MaxValue), Math.Min(due, Now + Stretch));
            probe.PauseAtWeight = Now < Present ? long.MaxValue : history.JournalWeightDue;
            var outcome = target.Run();
            bool isNew = Now > Present;
            Present = Math.Max(Present, Now);
            if (outcome is not null)
                return outcome;
            if (Now >= edit?.Cycle)
                Restore(history.Checkpoints[history.IndexAt(edit.Cycle)]);
            else if (isNew && !stopped && !probe.GuestObjects && Attend?.Invoke() == true)
                KeepEdit();
            else if (Now >= due || (Now == Present && target.JournalWeight >= history.JournalWeightDue))
                history.Take(probe.Calls);
            if (pausing is not null && TakePauseRequest())
                pausing();
        }
        return null;
    }

    /// <summary>Goes to the first instruction at or after a cycle that is no later than the present.</summary>
    public RunOutcome? Seek(long cycle)
    {
        Restore(history.Checkpoints[Math.Max(history.IndexAt(cycle), 0)]);
        var outcome = Advance(Pass, everywhere: false, until: cycle) ?? Advance((_, _) => true, everywhere: true);
        probe.ClearHits();
        return outcome;
    }

    /// <summary>
    /// The latest cycle before now that <paramref name="match"/> returns as the past is played to it, nearest stretch
    /// first; null if there is none, or a pause was asked for. The target is left anywhere.
    /// </summary>
    public long? FindBefore(Func<int, long, long?> match, bool everywhere)
    {
        // Most steps back are short, and seeing every instruction is slow.
        const long Nearby = 4096;
        long now = Now, end = now;
        long? found = null;
        bool Look(int address, long cycle)
        {
            if (match(address, cycle) is { } at && at < now)
                found = at;
            return Pass(address, cycle);
        }
        while (found is null && !WantsPause && history.IndexAt(end - 1) is >= 0 and var index)
        {
            var checkpoint = history.Checkpoints[index];
            long start = everywhere && end == now ? Math.Max(checkpoint.Cycle, end - Nearby) : checkpoint.Cycle;
            Restore(checkpoint);
            Advance(Pass, everywhere: false, until: start);
            start = Now;
            Advance(Look, everywhere, until: end);
            // A write by the last instruction of the stretch has not been looked at yet.
            if (probe.Hits.Count > 0)
                Look(target.Cpu.Pc, Now);
            end = start < end ? start : end - 1;
        }
        return found;
    }

    /// <summary>Keeps a change that the user has made, which is possible only in the present.</summary>
    public void KeepEdit() => history.Take(probe.Calls, isEdit: true);

    bool Pass(int address, long cycle)
    {
        probe.ClearHits();
        return false;
    }

    void Restore(Checkpoint checkpoint)
    {
        history.Restore(checkpoint, probe.Calls);
        probe.Hits.Clear();
        probe.Refresh();
    }
}
