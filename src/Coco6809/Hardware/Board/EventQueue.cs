namespace Coco6809.Hardware.Board;

/// <summary>
/// Everything that can happen without the CPU asking. There are so few alarms that a scan beats a heap. Those of the
/// same moment ring in the order in which they were made.
/// </summary>
sealed class EventQueue
{
    Alarm[] alarms = [];
    Alarm? next;

    /// <summary>The time of the earliest alarm.</summary>
    public long NextTime { get; private set; } = Ticks.Never;

    /// <param name="ring">Takes the time for which the alarm was set.</param>
    public Alarm Add(Action<long> ring)
    {
        alarms = [.. alarms, new(this, ring)];
        return alarms[^1];
    }

    /// <summary>Rings the alarm that is due at <see cref="NextTime"/>.</summary>
    public void RingNext() => next!.Ring();

    void FindNext()
    {
        NextTime = Ticks.Never;
        foreach (var alarm in alarms)
        {
            if (alarm.Due < NextTime)
                (NextTime, next) = (alarm.Due, alarm);
        }
    }

    public sealed class Alarm(EventQueue queue, Action<long> ring)
    {
        public long Due { get; private set; } = Ticks.Never;

        public void Set(long time)
        {
            if (time == Due)
                return;
            Due = time;
            queue.FindNext();
        }

        public void Cancel() => Set(Ticks.Never);

        public void Ring()
        {
            long time = Due;
            Cancel();
            ring(time);
        }

        public void Serialize(StateCodec state)
        {
            long due = Due;
            state.Due(ref due);
            Set(due);
        }
    }
}
