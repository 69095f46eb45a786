using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running.Machine;

/// <summary>Runs a machine, a stretch at a time, until some seconds have passed or a text is on the screen.</summary>
sealed class MachineRun(Computer computer, double? seconds, string? until)
{
    /// <summary>How long a run with no window waits for a text, unless it is given a time.</summary>
    public const int DefaultSeconds = 600;

    public const long TicksBetweenLooks = Ticks.PerSecond / 20;

    // Counted down, because loading a state moves the machine's own time.
    long ticksLeft = seconds is { } limit ? Ticks.FromSeconds(limit) : Ticks.Never;
    bool found;

    /// <summary>Whether it has an end of its own.</summary>
    public bool IsLimited => seconds is not null || until is not null;

    public bool IsOver => found || ticksLeft <= 0;

    /// <summary>Why <see cref="Advance"/> returned false.</summary>
    public Diagnostic Fault => StrayCall.Of(computer)?.Error
        ?? new(Severity.Error, null, $"the guest locked the CPU up at ${computer.Cpu.Pc - 1 & 0xFFFF:X4}");

    /// <summary>The error for a run that is over though its text never came; otherwise null.</summary>
    public Diagnostic? Missed => until is null || found ? null : MachineGoal.TextMissed(computer, until, seconds);

    /// <summary>Runs for at most that long, then looks at the screen. False if the machine stopped early.</summary>
    public bool Advance(long ticks = TicksBetweenLooks)
    {
        long start = computer.Time;
        bool ran = computer.RunUntil(start + Math.Min(ticks, ticksLeft));
        ticksLeft -= computer.Time - start;
        found = until is not null && MachineGoal.Shows(computer, until);
        return ran;
    }
}
