using Coco6809.Hardware.Board;

namespace Coco6809.Desktop;

/// <summary>Keeps the machine in step with the host's clock, from a fixed start so that no error adds up.</summary>
sealed class Pacer
{
    /// <summary>A longer delay is forgiven, so that the machine does not race after the host has been asleep.</summary>
    static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(0.5);

    TimeSpan due;

    /// <summary>Takes the machine to be on time, as it is after a pause.</summary>
    public void Restart(TimeSpan now) => due = now;

    public void Ran(long ticks) => due += TimeSpan.FromSeconds((double)ticks / Ticks.PerSecond);

    /// <summary>How long until the machine should run again; zero if it is late.</summary>
    public TimeSpan Wait(TimeSpan now)
    {
        if (now - due > LongestLag)
            Restart(now);
        return due > now ? due - now : TimeSpan.Zero;
    }
}
