namespace Coco6809.Os9.Kernel;

/// <summary>Level 2's one alarm, which signals a process at the start of a given minute.</summary>
sealed class Alarm
{
    /// <summary>
    /// The process in the high byte and the signal in the low; 1 for the bell, 0 for none, $FFFF once rung.
    /// </summary>
    public int Action { get; set; }

    /// <summary>Year, month, day, hour and minute.</summary>
    public byte[] Time { get; set; } = new byte[5];

    /// <summary>When it will signal, if it ever will.</summary>
    public long? Tick(GuestClock clock) =>
        Action is > 0xFF and < 0x8000 && clock.TickAt(GuestClock.Time(Time)) is var tick && tick >= clock.Ticks
            ? tick
            : null;

    public void Ring(BuiltInKernel kernel)
    {
        if (Tick(kernel.Clock) != kernel.Clock.Ticks)
            return;
        if (kernel.Scheduler.Find(Action >> 8) is { } process)
            kernel.Scheduler.Send(process, Action & 0xFF);
        Action = 0xFFFF;
    }
}
