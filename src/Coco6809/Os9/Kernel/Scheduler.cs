using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>The process table, the queue of those ready to run, and signals.</summary>
sealed class Scheduler(int level)
{
    public const int Kill = 0, Wake = 1, Abort = 2, Interrupt = 3;

    /// <summary>It exists, but never runs.</summary>
    public const int SystemId = 1;

    const int FirstId = 2;
    const int LastId = 63;

    readonly Process?[] table = new Process?[LastId + 1];
    readonly List<Process> ready = [];

    /// <summary>How long a process runs while others are ready.</summary>
    public int TicksPerSlice => level == 1 ? 6 : 2;

    /// <summary>In order of id, the dead included until their parents have waited for them.</summary>
    public List<Process> All { get; } = [];

    /// <summary>In the order in which they will run.</summary>
    public IReadOnlyList<Process> Ready => ready;

    public Process? Find(int id) =>
        id == SystemId ? new(id) { Priority = byte.MaxValue, Blocks = { [0] = 0 } } : table.ElementAtOrDefault(id);

    public bool IsFull => All.Count > LastId - FirstId;

    public Process Create()
    {
        int id = Array.IndexOf(table, null, FirstId);
        var process = table[id] = new Process(id);
        All.Insert(All.FindLastIndex(each => each.Id < id) + 1, process);
        return process;
    }

    public void Remove(Process process)
    {
        table[process.Id] = null;
        All.Remove(process);
        process.Parent?.Children.Remove(process);
    }

    /// <summary>Queues it by priority. Those already queued grow older, so that none starves.</summary>
    public void Activate(Process process)
    {
        foreach (var waiting in ready)
            waiting.Age = Math.Min(waiting.Age + 1, byte.MaxValue);
        (process.State, process.BlockedOn, process.Age) = (ProcessState.Active, null, process.Priority);
        int place = ready.FindIndex(waiting => waiting.Age < process.Age);
        ready.Insert(place < 0 ? ready.Count : place, process);
    }

    public Process? TakeNext()
    {
        if (ready.Count == 0)
            return null;
        var next = ready[0];
        ready.RemoveAt(0);
        return next;
    }

    public void WakeAll(object reason)
    {
        foreach (var process in All)
        {
            if (process.BlockedOn == reason)
                Activate(process);
        }
    }

    /// <summary>The tick at which the first timed sleep ends.</summary>
    public long? NextWake()
    {
        long? next = null;
        foreach (var process in All)
        {
            if (process is { State: ProcessState.Sleeping, WakeTick: { } tick } && !(next <= tick))
                next = tick;
        }
        return next;
    }

    public void WakeSleepers(long tick)
    {
        foreach (var process in All)
        {
            if (process.State == ProcessState.Sleeping && process.WakeTick <= tick)
                Activate(process);
        }
    }

    /// <summary>A process holds one signal at a time, but a kill marks it even when it has one.</summary>
    public Os9Error Send(Process target, int signal)
    {
        target.Condemned |= signal == Kill;
        if (target.Signal > Wake)
            return Os9Error.SignalPending;
        target.Signal = signal == Kill && level == 2 ? (int)Os9Error.ProcessAborted : signal;
        if (target.State is ProcessState.Sleeping or ProcessState.Waiting)
        {
            if (signal == Wake)
                target.Signal = 0;
            Activate(target);
        }
        return Os9Error.None;
    }
}
