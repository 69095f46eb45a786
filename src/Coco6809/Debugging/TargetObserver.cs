using Coco6809.Cpu;
using Coco6809.Debugging.Calls;
using Coco6809.Targets;

namespace Coco6809.Debugging;

/// <summary>Where an observer needs to know the calls that are under way.</summary>
enum CallsNeeded
{
    None,
    InPrograms,

    /// <summary>In an operating system's own code too.</summary>
    Everywhere,
}

/// <summary>An observer that can also look at the target whose CPU it watches.</summary>
abstract class TargetObserver : BusObserver
{
    protected TargetObserver(Interest everywhere) => Interests.Fill(everywhere);

    /// <summary>Set by <see cref="Attach(Target)"/>.</summary>
    public Target Target { get; private set; } = null!;

    /// <summary>Shared with the run's other observers, and kept up only if one of them needs it.</summary>
    public CallTracker Calls { get; private set; } = null!;

    public virtual CallsNeeded CallsNeeded => CallsNeeded.None;

    /// <summary>Why the observer stopped the run, if it means the run to end.</summary>
    public RunOutcome? Verdict { get; protected set; }

    /// <summary>
    /// This is the observer that shows <see cref="Calls"/> the instructions. It is the last to be asked.
    /// </summary>
    protected bool LeadsCalls { get; private set; }

    /// <summary>Call once the target has been made, before it runs.</summary>
    public void Attach(Target target)
    {
        if (target != Target)
            Attach(target, new(target), leadsCalls: CallsNeeded != CallsNeeded.None);
    }

    /// <summary>Runs the target to its end.</summary>
    /// <param name="run">In place of <see cref="Target.Run"/>.</param>
    public RunOutcome Watch(Target target, Func<Target, RunOutcome?>? run = null)
    {
        Attach(target);
        var outcome = (run is null ? target.Run() : run(target)) ?? target.Abort(Verdict!);
        Ended();
        return outcome;
    }

    public override void Vectoring(int vector)
    {
        if (LeadsCalls)
            Calls.Vectoring(vector);
    }

    /// <summary>A debugger is playing the past again, and has come to the instruction at that cycle.</summary>
    public virtual void Repeating(long cycle)
    {
    }

    protected static void End(TargetObserver other) => other.Ended();

    /// <summary>For an observer that passes what it sees on to others.</summary>
    protected void Share(TargetObserver other, bool leadsCalls) => other.Attach(Target, Calls, leadsCalls);

    protected virtual void Attached()
    {
    }

    protected virtual void Ended()
    {
    }

    /// <summary>Reads memory as the CPU sees it, but for the I/O page.</summary>
    protected int Peek(int address) => Target.Map.Read(address);

    /// <summary>Whether other images may be in memory after that instruction.</summary>
    protected bool LoadsCode(Site site) => site.SystemCall is { } call
        && (Target.Os!.TraitsOf(call) & (CallTraits.LoadsCode | CallTraits.EntersImage)) != 0;

    void Attach(Target target, CallTracker calls, bool leadsCalls)
    {
        (Target, Calls, LeadsCalls) = (target, calls, leadsCalls);
        Attached();
    }
}
