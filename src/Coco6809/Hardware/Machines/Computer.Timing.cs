using System.Runtime.CompilerServices;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

// Events and interrupt lines. A field has three events. Line sync and the timer have none unless they are about to
// interrupt; their flags catch up when the guest looks.
abstract partial class Computer
{
    const int LineSyncTicks = 64;

    FieldLayout layout;
    long fieldStart, caughtUp;
    Landmark nextLandmark;

    /// <summary>Saved states hold these by number, so add only at the end.</summary>
    enum Landmark
    {
        SyncRises,
        BottomBorder,
        SyncFalls,
    }

    /// <summary>Sets the flags of what has happened up to that time.</summary>
    protected void CatchUp(long time)
    {
        if (time > caughtUp)
        {
            if (NextLineSync(caughtUp) <= time)
                Pia0.A.EdgeOnC1(Pia0.A.ActiveEdgeRises);
            CatchUpChips(caughtUp, time);
            caughtUp = time;
        }
        if (cartridgeStarts)
            Pia1.B.EdgeOnC1(Pia1.B.ActiveEdgeRises);
    }

    /// <summary>Sets the CPU's pins from the flags, and schedules the next change that no access will bring.</summary>
    protected void UpdateInterrupts(long time, long cycle)
    {
        CatchUp(time);
        var (irq, firq, next) = ChipInterrupts(caughtUp);
        Cpu.SetIrq(irq || Pia0.Irq, cycle);
        Cpu.SetFirq(firq || Pia1.Irq, cycle);
        events.Schedule(MachineEvent.Interrupt, Pia0.A.AwaitsEdge ? Math.Min(next, NextLineSync(caughtUp)) : next);
        StopForNextEvent(cycle);
    }

    protected virtual void CatchUpChips(long from, long to)
    {
    }

    /// <summary>The lines that a model's own chips pull, and when they will next pull one.</summary>
    protected virtual (bool Irq, bool Firq, long Next) ChipInterrupts(long time) => (false, false, Ticks.Never);

    protected virtual void EnterBottomBorder()
    {
    }

    long NextLineSync(long time) => Ticks.NextInLine(time, Pia0.A.ActiveEdgeRises ? LineSyncTicks : 0);

    void StopForNextEvent(long cycle) => Cpu.StopBy(Clock.Deadline(cycle, events.NextTime));

    void UpdateDiskLines(long cycle)
    {
        Cpu.SetHalt(floppyController.Halt, cycle);
        Cpu.SetNmi(floppyController.Nmi, cycle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void DispatchEvents(long now)
    {
        while (events.NextTime <= now)
            Dispatch(events.NextTime, events.Take());
    }

    void Dispatch(long time, MachineEvent kind)
    {
        long cycle = Clock.CycleAt(time);
        if (kind == MachineEvent.Disk)
        {
            floppyController.Continue(time);
            UpdateDiskLines(cycle);
            return;
        }
        if (kind == MachineEvent.Field)
            PassLandmark(time);
        UpdateInterrupts(time, cycle);
    }

    void PassLandmark(long time)
    {
        switch (nextLandmark)
        {
            case Landmark.SyncRises:
                Pia0.B.EdgeOnC1(rising: true);
                AwaitLandmark(Landmark.BottomBorder);
                break;
            case Landmark.BottomBorder:
                EnterBottomBorder();
                AwaitLandmark(Landmark.SyncFalls);
                break;
            default:
                Pia0.B.EdgeOnC1(rising: false);
                Keyboard.EndField();
                DrawTo(time);
                BeginField(time);
                break;
        }
    }

    void SerializeTiming(StateCodec state)
    {
        state.Field(ref caughtUp, StateCodec.LatestTime);
        state.Require(Cpu.Cycles <= StateCodec.LatestTime && Math.Abs(Time - caughtUp) <= Ticks.PerLine, "cycles");
        state.Now = caughtUp;
        events.Serialize(state);
        layout = layout.Serialize(state);
        state.Field(ref fieldStart, Time);
        nextLandmark = (Landmark)state.Value((int)nextLandmark, 0, (int)Landmark.SyncFalls, nameof(nextLandmark));
        state.Require(events.DueAt(MachineEvent.Field) == TimeOf(nextLandmark), nameof(fieldStart));
    }

    void BeginField(long time)
    {
        (fieldStart, layout) = (time, Video.Layout);
        AwaitLandmark(Landmark.SyncRises);
    }

    void AwaitLandmark(Landmark landmark) => events.Schedule(MachineEvent.Field, TimeOf(nextLandmark = landmark));

    long TimeOf(Landmark landmark) => fieldStart + Ticks.PerLine * landmark switch
    {
        Landmark.SyncRises => layout.SyncLines,
        Landmark.BottomBorder => layout.Bottom,
        _ => layout.Lines,
    };
}
