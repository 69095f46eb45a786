using System.Runtime.InteropServices;
using System.Text;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Text;
using Microsoft.Win32.SafeHandles;

namespace Coco6809.Cli.Run;

/// <summary>Lends this process's standard streams, terminal and Ctrl-C to a guest.</summary>
sealed class GuestConsole : IDisposable
{
    const int TraceBufferSize = 1 << 15;

    readonly OrderlyStop stop = new();
    readonly StringBuilder trace = new();
    readonly Stream errors = Open(2);
    ConsoleTerminal? terminal;
    IDisposable[] handlers = [];

    /// <summary>If set, every Ctrl-C calls this and leaves the run alive, as a debugger wants.</summary>
    public Action? Pause { get; init; }

    public CancellationToken Cancellation => stop.Token;

    public RunSettings Connect(RunSettings settings)
    {
        bool keys = !Console.IsInputRedirected, screen = !Console.IsOutputRedirected,
            errorScreen = !Console.IsErrorRedirected;
        var output = Open(1, screen ? null : settings.Timeout);
        if (keys || screen || errorScreen)
            terminal = new(screen ? output : errorScreen ? errors : Stream.Null, keys, Pause ?? stop.Request)
            {
                InterruptsToQuit = Pause is null ? 3 : 1,
            };
        return settings with
        {
            Input = keys ? null : Console.OpenStandardInput(),
            Output = screen ? null : output,
            Errors = errorScreen ? null : errors,
            Terminal = terminal,
            Notice = text => Messages.ToStandardError($"coco: {Visible.Text(text)}\n"),
            Cancellation = stop.Token,
        };
    }

    /// <summary>From now on Ctrl-C ends the run in good order, or else pauses it.</summary>
    public void CatchInterrupts()
    {
        if (Pause is not { } pause)
        {
            stop.Catch();
            return;
        }
        void OnInterrupt(PosixSignalContext context)
        {
            context.Cancel = true;
            pause();
        }
        handlers =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, OnInterrupt), ConsoleTerminal.RestoreOnTermination()];
    }

    public void Trace(string line)
    {
        trace.Append(line).Append('\n');
        if (trace.Length > TraceBufferSize || !Console.IsErrorRedirected)
            FlushTrace();
    }

    public void FlushTrace()
    {
        try
        {
            if (trace.Length > 0)
                errors.Write(Encoding.UTF8.GetBytes(trace.ToString()));
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            stop.Request();
        }
        trace.Clear();
    }

    public void Dispose()
    {
        Array.ForEach(handlers, handler => handler.Dispose());
        terminal?.Restore();
        stop.Dispose();
    }

    static bool CanSeek(int descriptor)
    {
        using var file = new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, 0);
        return file.CanSeek;
    }

    /// <summary>
    /// The console's own streams hide a closed pipe, so a guest that prints for ever would never end.
    /// </summary>
    static Stream Open(int descriptor, TimeSpan? patience = null)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && !CanSeek(descriptor))
                return new UnixPipe(descriptor, patience);
            return descriptor == 1 ? Console.OpenStandardOutput() : Console.OpenStandardError();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return Stream.Null;
        }
    }
}
