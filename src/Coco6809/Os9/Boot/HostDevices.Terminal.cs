using Coco6809.Formats;

namespace Coco6809.Os9.Boot;

// The host's terminal, a character at a time. Echo and line editing are the real SCF's.
sealed partial class HostDevices
{
    /// <summary>V.LPRC, and V.INTR with V.QUIT after it.</summary>
    const int LastProcess = 0x03, SignalKeys = 0x0B;

    /// <summary>What a Unix user types for the end of input. OS-9's own key is Escape.</summary>
    const int ControlD = 0x04;

    /// <summary>Set whenever a process looks for a key and finds none.</summary>
    public bool AwaitsKey { get; set; }

    /// <summary>Called once a frame, in place of a keyboard's interrupt.</summary>
    /// <param name="standIn">Hears the signal keys if the terminal's last user has gone.</param>
    public void AttendTerminal(int standIn)
    {
        int storage = kernel.Word(Variables + TerminalStorage), watcher = kernel.Byte(Variables + KeyWatcher);
        if (storage == 0 || kernel.Word(Variables + Recipient) != 0)
            return;
        long signal = host(new(HostService.TakeSignalKey, Bytes: kernel.Bytes(storage + SignalKeys, 2))).Value;
        if (signal > 0)
        {
            int last = kernel.Byte(storage + LastProcess);
            Send(kernel.IsAlive(kernel.Process(last)) ? last : standIn, (int)signal);
        }
        else if (watcher != 0 && host(new(HostService.CountKeys)).Value > 0)
        {
            Send(watcher, kernel.Byte(Variables + KeyWatcher + 1));
            kernel.SetWord(Variables + KeyWatcher, 0);
        }
    }

    Os9Error OnTerminal(int request, int path)
    {
        switch (request)
        {
            case Read: return ReadKey(path);
            case Write: return host(new(HostService.Show, Bytes: [(byte)Cpu.A])).Error;
            case GetStatus or SetStatus when ForConsole((StatusCode)Cpu.A) is { } error: return error;
            case GetStatus: return GetTerminalStatus(Caller(path), (StatusCode)Cpu.A);
            case SetStatus: return SetTerminalStatus(path, (StatusCode)Cpu.A);
            default:
                kernel.SetWord(Variables + TerminalStorage, request == Init ? Cpu.U : 0);
                return Os9Error.None;
        }
    }

    Os9Error ReadKey(int path)
    {
        if (kernel.AbortingSignal(kernel.Running) is { } signal)
            return signal == 0 ? Os9Error.ProcessAborted : (Os9Error)signal;
        var reply = host(new(HostService.TakeKey));
        AwaitsKey |= reply.Error == Os9Error.NotReady;
        int endOfFile = kernel.Byte(path + PathField.EndOfFileKey);
        Cpu.A = reply.Value == ControlD && endOfFile != 0 && kernel.Byte(path + PathField.IsRaw) == 0
            ? endOfFile
            : (int)reply.Value;
        return reply.Error == Os9Error.NotReady ? Os9Error.Blocked : reply.Error;
    }

    Os9Error GetTerminalStatus(CallerFrame caller, StatusCode code)
    {
        switch (code)
        {
            case StatusCode.Ready when host(new(HostService.CountKeys)).Value is var count:
                caller.B = (int)Math.Min(count, byte.MaxValue);
                return count == 0 ? Os9Error.NotReady : Os9Error.None;
            case StatusCode.EOF:
                caller.B = 0;
                return Os9Error.None;
            case StatusCode.ScSiz when host(new(HostService.ScreenSize)).Bytes is [var columns, var rows]:
                (caller.X, caller.Y) = (columns, rows);
                return Os9Error.None;
            default:
                return Os9Error.UnknownService;
        }
    }

    Os9Error SetTerminalStatus(int path, StatusCode code)
    {
        int process = kernel.Byte(path + PathField.Process);
        if (code == StatusCode.SSig)
            kernel.Set(Variables + KeyWatcher, (byte)process, (byte)Caller(path).X);
        else if (code == StatusCode.Relea && kernel.Byte(Variables + KeyWatcher) == process)
            kernel.SetWord(Variables + KeyWatcher, 0);
        return code is StatusCode.SSig or StatusCode.Relea or StatusCode.ComSt or StatusCode.Open or StatusCode.Close
            ? Os9Error.None
            : Os9Error.UnknownService;
    }
}
