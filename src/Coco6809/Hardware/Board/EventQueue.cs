namespace Coco6809.Hardware.Board;

/// <summary>Everything that can happen without the CPU asking. Events of the same moment come in this order.</summary>
enum MachineEvent
{
    /// <summary>The beam reaches the next landmark of the field.</summary>
    Field,

    /// <summary>Line sync, the horizontal border or the timer is about to raise an interrupt.</summary>
    Interrupt,

    /// <summary>The disk controller's next step.</summary>
    Disk,
}

/// <summary>When each kind of event is next due. There are so few kinds that a scan beats a heap.</summary>
sealed class EventQueue
{
    readonly long[] due = [Ticks.Never, Ticks.Never, Ticks.Never];

    /// <summary>The time of the earliest event.</summary>
    public long NextTime { get; private set; } = Ticks.Never;

    public void Schedule(MachineEvent kind, long time)
    {
        due[(int)kind] = time;
        NextTime = Math.Min(due[0], Math.Min(due[1], due[2]));
    }

    public long DueAt(MachineEvent kind) => due[(int)kind];

    public void Cancel(MachineEvent kind) => Schedule(kind, Ticks.Never);

    /// <summary>Removes the event that is due at <see cref="NextTime"/>.</summary>
    public MachineEvent Take()
    {
        var kind = (MachineEvent)(due[0] == NextTime ? 0 : due[1] == NextTime ? 1 : 2);
        Cancel(kind);
        return kind;
    }

    public void Serialize(StateCodec state)
    {
        for (int i = 0; i < due.Length; i++)
            state.Due(ref due[i], "events");
        NextTime = due.Min();
    }
}
