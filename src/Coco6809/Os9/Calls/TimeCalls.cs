using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Calls;

static class TimeCalls
{
    /// <summary>X ticks, counting the current one: 1 gives up the time slice and 0 waits for a signal.</summary>
    public static Os9Error Sleep(Call call)
    {
        var (process, now) = (call.Process, call.Kernel.Clock.Ticks);
        if (call.IsResumed)
        {
            (call.X, process.WakeTick) = ((int)Math.Max((process.WakeTick ?? now) - now, 0), null);
            return Os9Error.None;
        }
        if (call.X == 1)
            call.Kernel.Scheduler.Activate(process);
        else
            (process.State, process.WakeTick) = (ProcessState.Sleeping, call.X == 0 ? null : now + call.X - 1);
        return Os9Error.Blocked;
    }

    public static Os9Error Time(Call call)
    {
        call.Write(call.X, GuestClock.Packet(call.Kernel.Clock.Now));
        return Os9Error.None;
    }

    public static Os9Error STime(Call call)
    {
        call.Kernel.Clock.Now = GuestClock.Time(call.Read(call.X, 6));
        return Os9Error.None;
    }

    /// <summary>D is 0 to clear it, 1 to ring the bell, 2 to ask, or a process and the signal to send it.</summary>
    public static Os9Error Alarm(Call call)
    {
        var alarm = call.Kernel.Alarm;
        switch (call.D)
        {
            case 0:
                alarm.Action = 0;
                break;
            case 2:
                call.D = alarm.Action;
                call.Write(call.X, [.. alarm.Time, 0]);
                break;
            case 1 or > 0xFF:
                (alarm.Action, alarm.Time) = (call.D, call.Read(call.X, 5));
                break;
            default:
                return Os9Error.IllegalArgument;
        }
        return Os9Error.None;
    }
}
