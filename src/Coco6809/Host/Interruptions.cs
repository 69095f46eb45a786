using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coco6809.Host;

/// <summary>Keeps Ctrl-C and the like from ending the process in the middle of a write.</summary>
static partial class Interruptions
{
    /// <summary>As Linux and macOS number them.</summary>
    const int Hangup = 1, Interrupt = 2, Terminate = 15, FileSizeLimit = 25;

    const int MostBriefWrites = 5, LargestBriefWrite = 1 << 20;

    /// <summary>How long the runtime is given to end the process, which another handler may cancel.</summary>
    const int GraceMilliseconds = 500;

    static readonly Lock Gate = new();
    static PosixSignalRegistration[]? handlers;
    static Action? lastActs;
    static long quietUntil;
    static int writes;
    static bool isInCharge;

    /// <summary>A command turns signals into a request to stop, and calls <see cref="GiveUp"/> if that hangs.</summary>
    public static bool StopsInOrder { get; set; }

    static bool HasSigaction => OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();

    /// <summary>For a program to call. The library leaves the signals of a process that merely uses it alone.</summary>
    public static unsafe void TakeCharge()
    {
        isInCharge = true;
        // A write past `ulimit -f` then fails as one to a full disk does.
        if (HasSigaction)
            Ignore(FileSizeLimit, null);
    }

    /// <summary>
    /// A signal that comes during <paramref name="write"/> takes its course afterwards. But handlers need a thread,
    /// which would add 5% to an assembly, so the first few small writes ignore signals for their fraction of a
    /// millisecond instead.
    /// </summary>
    public static void Guard(ReadOnlySpan<byte> contents, Action<ReadOnlySpan<byte>> write) =>
        Guard(contents.Length, contents, write);

    /// <summary>The same for several writes, of about <paramref name="size"/> bytes in all.</summary>
    public static void Guard(long size, Action write) => Guard(size, [], _ => write());

    static void Guard(long size, ReadOnlySpan<byte> contents, Action<ReadOnlySpan<byte>> write)
    {
        while (!Gate.IsHeldByCurrentThread && !StopsInOrder
            && Volatile.Read(ref quietUntil) - Environment.TickCount64 is > 0 and var rest)
            Thread.Sleep((int)rest);
        lock (Gate)
        {
            bool isBrief = ++writes <= MostBriefWrites && size <= LargestBriefWrite && handlers is null;
            if (isInCharge && isBrief && HasSigaction)
            {
                IgnoringSignals(contents, write);
                return;
            }
            if (isInCharge)
                handlers ??= Register();
            write(contents);
        }
    }

    /// <summary>Runs the action before a signal ends the process, unless the result has been disposed of.</summary>
    public static IDisposable OnTermination(Action action)
    {
        lock (Gate)
        {
            lastActs += action;
            if (isInCharge)
                handlers ??= Register();
        }
        return new LastAct(action);
    }

    /// <summary>Saves what can be saved, and waits for any write. The process is about to end.</summary>
    public static void GiveUp()
    {
        Volatile.Read(ref lastActs)?.Invoke();
        AwaitWriter();
    }

    static unsafe void IgnoringSignals(ReadOnlySpan<byte> contents, Action<ReadOnlySpan<byte>> write)
    {
        ReadOnlySpan<int> signals = [Hangup, Interrupt, Terminate];
        var before = stackalloc SignalAction[signals.Length];
        for (int i = 0; i < signals.Length; i++)
            Ignore(signals[i], before + i);
        try
        {
            write(contents);
        }
        finally
        {
            for (int i = 0; i < signals.Length; i++)
                _ = Exchange(signals[i], before + i, null);
        }
    }

    static unsafe void Ignore(int signal, SignalAction* before)
    {
        const nint IgnoringHandler = 1;
        SignalAction action = default;
        action[0] = IgnoringHandler;
        _ = Exchange(signal, &action, before);
    }

    static PosixSignalRegistration[] Register() => Array.ConvertAll(
        [PosixSignal.SIGHUP, PosixSignal.SIGINT, PosixSignal.SIGTERM],
        signal => PosixSignalRegistration.Create(signal, Handle));

    static void Handle(PosixSignalContext context)
    {
        // Ctrl-C only pauses a debugger.
        if (StopsInOrder || context.Signal == PosixSignal.SIGINT)
            AwaitWriter();
        else
            GiveUp();
    }

    static void AwaitWriter()
    {
        // Once so that the next write cannot go first, and again because this one may be long.
        Volatile.Write(ref quietUntil, Environment.TickCount64 + GraceMilliseconds);
        lock (Gate)
            Volatile.Write(ref quietUntil, Environment.TickCount64 + GraceMilliseconds);
    }

    [LibraryImport("libc", EntryPoint = "sigaction")]
    private static unsafe partial int Exchange(int signal, SignalAction* action, SignalAction* before);

    sealed class LastAct(Action action) : IDisposable
    {
        public void Dispose()
        {
            lock (Gate)
                lastActs -= action;
        }
    }

    /// <summary>Room for any system's <c>struct sigaction</c>, which starts with the handler.</summary>
    [InlineArray(64)]
    struct SignalAction
    {
        nint first;
    }
}
