using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>A pipe. Its two ends are one path, so it has ended when nobody else has that path open.</summary>
sealed class PipePath(Os9Access mode) : OpenPath("Pipe", mode, CharacterDevice.Pipe.DefaultOptions())
{
    const int Capacity = 256;

    readonly Queue<byte> contents = new(Capacity);

    public override Os9Error Read(Call call, bool line)
    {
        if (WasSignalled(call))
            return EndRead(call);
        var taken = new List<byte>();
        bool complete = false;
        while (!complete && contents.TryDequeue(out byte next))
        {
            taken.Add(next);
            complete = (line && next == Cr) || call.Progress + taken.Count == call.Y;
        }
        call.Write(call.X + call.Progress, [.. taken]);
        Moved(call, taken.Count);
        return !complete && HasOtherEnd(call) ? call.BlockOn(this) : EndRead(call);
    }

    public override Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line)
    {
        if (WasSignalled(call))
            return FailWrite(call, (Os9Error)call.Process.Signal);
        int count = Math.Clamp(bytes.Length - call.Progress, 0, Capacity - contents.Count);
        for (int i = 0; i < count; i++)
            contents.Enqueue(bytes[call.Progress + i]);
        Moved(call, count);
        return call.Progress >= bytes.Length ? Os9Error.None
            : HasOtherEnd(call) ? call.BlockOn(this)
            : FailWrite(call, Os9Error.WriteError);
    }

    // Every status call succeeds and reports nothing (recorded on NitrOS-9).
    public override Os9Error GetStatus(Call call, StatusCode code) => Os9Error.None;

    public override Os9Error SetStatus(Call call, StatusCode code) => Os9Error.None;

    static bool WasSignalled(Call call) => call.IsResumed && call.Process.Signal != 0;

    /// <summary>A signal ends a read just as the end of the pipe does.</summary>
    static Os9Error EndRead(Call call)
    {
        call.Y = call.Progress;
        return call.Progress == 0 ? Os9Error.EndOfFile : Os9Error.None;
    }

    static Os9Error FailWrite(Call call, Os9Error error)
    {
        call.Y = call.Progress;
        return error;
    }

    void Moved(Call call, int count)
    {
        call.Progress += count;
        if (count > 0)
            call.Kernel.Scheduler.WakeAll(this);
    }

    /// <summary>
    /// Whether some user of the pipe is not itself waiting on it. Those that are wait for the same thing.
    /// </summary>
    bool HasOtherEnd(Call call) => Users > 1 + call.Kernel.Scheduler.All.Count(other => other.BlockedOn == this);
}
