using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>Takes a run through its steps, and ends it after the last one or at one that falls short.</summary>
/// <param name="meter">Counts the cycles where they are not all the program's. It must be asked before this.</param>
sealed class StepPlayer(IReadOnlyList<PlayStep> steps, TrialSubject subject, CycleMeter? meter)
    : TargetObserver(Interest.Execute)
{
    /// <summary>A step that is over its budget runs on for this long, so that it can be told by how much.</summary>
    const long Overtime = 2_000_000;

    const long TicksBetweenLooks = Ticks.PerSecond / 60;

    /// <summary>By the cycle at which each began, for a debugger that plays the past again.</summary>
    readonly Dictionary<long, PlayStep> begun = [];
    CodeSites<Site> sites = null!;
    ProgramView? view;
    Computer? computer;
    PlayStep? step;
    long firstCycle, firstCount, lastTime, nextLook;
    int label;

    public List<StepEnd> Ends { get; } = [];

    /// <summary>The steps ended the run, and not the program.</summary>
    public bool HasStoppedRun { get; private set; }

    /// <summary>For a debugger: what is wrong with the latest step, if anything. The run pauses there.</summary>
    public Func<string?>? Objection { get; set; }

    public override CallsNeeded CallsNeeded => CallsNeeded.InPrograms;

    long Count => meter?.Cycles ?? Target.Cpu.Cycles;

    /// <summary>With no trailing blanks, and a line end after the last row.</summary>
    public static string TextOf(Computer computer) =>
        string.Join('\n', computer.ScreenText().Split('\n').Select(row => row.TrimEnd())).TrimEnd() is [_, ..] text
            ? text + '\n'
            : "";

    public override bool Executing(int address, long cycle)
    {
        if (view is null)
        {
            (view, computer) = (new(Target, subject.Symbols), Target.Machine);
            Begin(cycle);
        }
        else if (step is not null && cycle > firstCycle && !GoesOn(address, cycle))
        {
            return false;
        }
        if (LeadsCalls && !Target.IsInSystem)
        {
            var site = sites.At(address);
            Calls.Reach(site);
            Calls.Follow(site, cycle);
        }
        return true;
    }

    public override void Repeating(long cycle)
    {
        if (computer is not null && begun.TryGetValue(cycle, out var again))
            again.Apply(computer);
    }

    /// <summary>
    /// Runs the target. A CPU that waits shows no instruction, so it is also looked at after each frame.
    /// </summary>
    public RunOutcome? Drive(Target target)
    {
        while (target.Advance())
        {
            if (step is not null && target.Cpu.Activity != Activity.Running && !GoesOn(-1, target.Cpu.Cycles))
                return target.Abort(Verdict!);
        }
        return target.Outcome;
    }

    /// <summary>Ends the steps that the run left open. The screen stays as it is when a program has ended.</summary>
    public void Finish(RunOutcome outcome)
    {
        while (step is not null && !HasStoppedRun)
        {
            bool holds =
                outcome.Kind == OutcomeKind.Exited && step.Until is null && (step.UntilText is null || Shows());
            End(holds ? null : outcome.Kind == OutcomeKind.Exited ? "the program ended" : "the run was stopped");
            (step, firstCount) = (holds ? steps.ElementAtOrDefault(Ends.Count) : null, Count);
        }
    }

    protected override void Attached() => sites = new(Target);

    void Begin(long cycle)
    {
        step = steps.ElementAtOrDefault(Ends.Count);
        (firstCycle, firstCount, label) = (cycle, Count, step?.Until is { } name ? view!.AddressOf(name) : -2);
        if (computer is null)
            return;
        (begun[cycle] = step ?? new()).Apply(computer);
        long frameTicks = computer.Raster.Layout.Lines * Ticks.PerLine;
        (nextLook, lastTime) = (computer.Time, computer.Time + step?.Frames * frameTicks ?? Ticks.Never);
    }

    bool GoesOn(int address, long cycle)
    {
        bool isLate = computer?.Time >= lastTime;
        if (address == label ? IsProgram(address) : HasArrived(isLate))
            End(null);
        else if (isLate && step!.HasGoal)
            End($"{step.Frames} frames passed");
        else if (Count - firstCount - Overtime > step!.MaxCycles)
            End($"its budget of {step.MaxCycles} cycles ran out");
        else
            return true;
        bool isOver = Ends.Count == steps.Count || Ends[^1].Shortfall is not null;
        if (Objection is null && isOver)
        {
            (HasStoppedRun, step, Verdict) = (true, null, new(OutcomeKind.Exited));
            return false;
        }
        string? reason = Objection?.Invoke() ?? (isOver ? "the test's last step has ended" : null);
        Begin(cycle);
        if (reason is not null)
            Verdict = new(OutcomeKind.Limit, 0, reason, Stop: Target.StopAt(address));
        return reason is null;
    }

    /// <summary>The ROM or another bank may be at the label's address.</summary>
    bool IsProgram(int address) => Target.Thread == Target.MainThread
        && (subject.Symbols[step!.Until!].Space != AddressSpace.Image || Target.Locate(address).Image is not null);

    bool HasArrived(bool isLate)
    {
        if (!step!.HasGoal)
            return (isLate || step.Frames is null) && computer?.Keyboard.IsTyping != true;
        if (step.UntilText is null || computer!.Time < nextLook)
            return false;
        nextLook = computer.Time + TicksBetweenLooks;
        return !computer.Keyboard.IsTyping && Shows();
    }

    bool Shows() => computer!.ScreenText().Contains(step!.UntilText!, StringComparison.Ordinal);

    static string CaseHint(string wanted, string screen) =>
        !screen.Contains(wanted, StringComparison.Ordinal)
            && screen.Contains(wanted, StringComparison.OrdinalIgnoreCase)
            ? "; it is there in another letter case, and inverse video reads as lower case"
            : "";

    void End(string? shortfall)
    {
        var calls = Calls.Of(Target.MainThread);
        bool isRunning = Target.Thread == Target.MainThread;
        var here = isRunning ? Target.Locate(Target.Cpu.Pc) : calls.SystemCall?.Place;
        CodePlace[] stack =
        [
            .. here is { } place ? [place] : Array.Empty<CodePlace>(),
            .. calls.Callers(isRunning ? Target.Cpu.S : 0).Select(frame => frame.Place),
        ];
        string? text = computer is null ? null : TextOf(computer);
        Ends.Add(new(view!.Freeze(), Count - firstCount, stack)
        {
            Shortfall = shortfall is null ? null : $"{shortfall} before " + (step!.Until is { } name
                ? $"`{name}` was reached"
                : step.UntilText is { } wanted ? $"`{wanted}` was on the screen{CaseHint(wanted, text!)}"
                : step.UntilExit ? "the program ended"
                : "the step was over"),
            ScreenText = text,
            Picture = step!.TakesPicture || text is "" ? Screenshot.Still(computer!) : null,
        });
    }
}
