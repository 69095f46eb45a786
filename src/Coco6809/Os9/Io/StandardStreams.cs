using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Kernel;
using Coco6809.Targets;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace Coco6809.Os9.Io;

/// <summary>The host's side of paths 0, 1 and 2. Output is gathered, and sent on in the order it was written.</summary>
sealed class StandardStreams(RunSettings settings)
{
    const int BufferSize = 1 << 14;

    static readonly TimeSpan AttentionInterval = TimeSpan.FromMilliseconds(10);

    readonly List<byte> pending = [];
    Stream? pendingFor;
    long attendedAt = Stopwatch.GetTimestamp();

    public Terminal? Terminal { get; } = settings.Terminal is { } host ? new(host) : null;

    public InputStream Input { get; } =
        new(settings.Input ?? Stream.Null, settings.KeepsLineEnds, settings.InputIsText);

    public bool TranslatesLineEnds => !settings.KeepsLineEnds;

    /// <summary>What ends the run, once output can no longer be written.</summary>
    public RunOutcome? Failure { get; private set; }

    /// <summary>On a terminal the three are one path, as a shell leaves them.</summary>
    public void OpenFor(Process process)
    {
        OpenPath? shared = null;
        OpenPath OnTerminal() => shared = shared?.Share() ?? OpenTerminal(Os9Access.Update);
        process.Paths[0] = settings.Input is null ? OnTerminal() : new StreamPath(this, Os9Access.Read, null);
        process.Paths[1] = settings.Output is null
            ? OnTerminal()
            : new StreamPath(this, Os9Access.Write, settings.Output);
        process.Paths[2] = settings.Errors is null
            ? OnTerminal()
            : new StreamPath(this, Os9Access.Update, settings.Errors);
    }

    /// <summary>With no terminal, /Term is standard input and standard error.</summary>
    public OpenPath OpenTerminal(Os9Access mode) =>
        Terminal is null
            ? new StreamPath(this, mode, settings.Errors ?? Stream.Null)
            : new TerminalPath(this, Terminal, mode);

    public void Write(Stream stream, ReadOnlySpan<byte> bytes)
    {
        if (stream != pendingFor || pending.Count > BufferSize)
            Flush();
        pendingFor = stream;
        pending.AddRange(bytes);
    }

    /// <summary>Sends what is left, and leaves the terminal as it was found.</summary>
    public void Close()
    {
        if (Terminal is { Screen.Restore: { Length: > 0 } restore })
            Write(Terminal.Host.Screen, System.Text.Encoding.ASCII.GetBytes(restore));
        Flush();
    }

    public void Flush()
    {
        try
        {
            if (pending.Count > 0 && Failure is null)
            {
                pendingFor!.Write(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(pending));
                pendingFor.Flush();
            }
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Failure = RunOutcome.From(failure);
        }
        pending.Clear();
    }

    /// <summary>Called on every tick, which at full speed is far more often than the host needs.</summary>
    public void Attend(Scheduler scheduler, bool idle)
    {
        if (Stopwatch.GetElapsedTime(attendedAt) < AttentionInterval && !idle)
            return;
        attendedAt = Stopwatch.GetTimestamp();
        Flush();
        Terminal?.TakeKeys(scheduler);
    }
}
