using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>
/// The part of a file that one path keeps from other processes, at Level 2: what it last read for update, or added.
/// A lock that reaches the end of the file goes on past it, so that readers wait for the rest.
/// </summary>
sealed class RecordLock(OpenPath path, Volume volume, int file)
{
    Process? holder;
    long start, end;

    /// <summary>SS.Lock has taken the whole file, which its holder's own reads and writes do not let go.</summary>
    bool isWholeFile;

    /// <summary>How long to wait for another's lock; 0 is for ever.</summary>
    public int Ticks { get; set; }

    OpenPath Path => path;

    int File => file;

    /// <summary>No error if those bytes are free. Otherwise the caller sleeps, or gives up.</summary>
    public Os9Error Await(Call call, long from, long count)
    {
        var (process, now) = (call.Process, call.Kernel.Clock.Ticks);
        long? deadline = call.IsResumed ? process.WakeTick : Ticks == 0 ? null : now + Ticks - 1;
        process.WakeTick = null;
        var other = volume.Locks.Find(each => each != this && each.File == file && each.Keeps(process, from, count));
        if (other is null)
            return Os9Error.None;
        if (process.Signal is Scheduler.Abort or Scheduler.Interrupt)
            return (Os9Error)process.Signal;
        if (deadline <= now)
            return Os9Error.RecordLocked;
        Release(call);
        // Two that waited for each other would both sleep for ever.
        if (volume.Locks.Exists(each => each.holder == process && each.Path == other.holder!.BlockedOn))
            return Os9Error.Deadlock;
        process.WakeTick = deadline;
        return call.BlockOn(other.Path);
    }

    /// <summary>Holds those bytes in place of the last ones; without a count, all that is or will be there.</summary>
    public void Hold(Call call, long from, long count = uint.MaxValue, bool wholeFile = false)
    {
        if (isWholeFile)
            return;
        Release(call);
        (holder, start, end, isWholeFile) = (call.Process, from, from + count, wholeFile);
        if (!volume.Locks.Contains(this))
            volume.Locks.Add(this);
    }

    public void ReleaseRecord(Call call)
    {
        if (!isWholeFile)
            Release(call);
    }

    public void Release(Call call)
    {
        if (end > start)
            call.Kernel.Scheduler.WakeAll(path);
        (start, end, isWholeFile) = (0, 0, false);
    }

    bool Keeps(Process process, long from, long count) => holder != process && from < end && start < from + count;
}
