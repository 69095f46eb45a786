using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>A path to the user's terminal, with SCF's echo and line editing.</summary>
sealed class TerminalPath(StandardStreams streams, Terminal terminal, Os9Access mode)
    : OpenPath("Term", mode, TerminalOptions.Defaults)
{
    /// <summary>What a Unix user types for the end of input. OS-9's own key is Escape.</summary>
    const byte ControlD = 0x04;
    const int LongestLine = 256;

    readonly List<byte> typed = [];
    byte[] previousLine = [];

    TerminalOptions Settings => new(Options);

    public override Os9Error Read(Call call, bool line)
    {
        Use(call);
        terminal.Listen();
        if (!call.IsResumed)
            typed.Clear();
        if (call.Process.Signal is Scheduler.Abort or Scheduler.Interrupt)
            return (Os9Error)call.Process.Signal;
        while (terminal.Keys.TryDequeue(out byte key))
        {
            if (typed.Count == 0 && Settings.EndOfFileKey != 0
                && (key == Settings.EndOfFileKey || (line && key == ControlD)))
            {
                return Os9Error.EndOfFile;
            }
            if (line ? Edit(key, Math.Min(call.Y, LongestLine)) : Take(key, call.Y))
                return Deliver(call, [.. typed]);
        }
        return terminal.IsListening ? call.BlockOn(terminal) : Os9Error.EndOfFile;
    }

    public override Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line)
    {
        Use(call);
        Show(line ? [.. bytes.ToArray().SelectMany(Edited)] : bytes);
        return Os9Error.None;
    }

    public override Os9Error GetStatus(Call call, StatusCode code)
    {
        switch (code)
        {
            case StatusCode.Ready:
                terminal.Listen();
                return terminal.Keys.Count == 0 ? Os9Error.NotReady : Answer(Math.Min(terminal.Keys.Count, 255), call);
            case StatusCode.EOF:
                return Answer(0, call);
            case StatusCode.ScSiz:
                (call.X, call.Y) = (Math.Min(terminal.Host.Size.Columns, 255), Math.Min(terminal.Host.Size.Rows, 255));
                return Os9Error.None;
            default:
                return ForHardware(call, code) ?? Os9Error.UnknownService;
        }
    }

    public override Os9Error SetStatus(Call call, StatusCode code)
    {
        switch (code)
        {
            case StatusCode.Opt:
                call.Read(call.X + 1, 0x19).CopyTo(Options, 1);
                Use(call);
                break;
            case StatusCode.SSig when terminal.Keys.Count > 0:
                return call.Kernel.Scheduler.Send(call.Process, call.X & 0xFF);
            case StatusCode.SSig:
                Use(call);
                terminal.Listen();
                terminal.KeyWatcher = (call.Process, call.X & 0xFF);
                break;
            case StatusCode.Relea when terminal.KeyWatcher?.Process == call.Process:
                terminal.KeyWatcher = null;
                break;
            case StatusCode.Relea or StatusCode.ComSt or StatusCode.Open or StatusCode.Close:
                break;
            default:
                return ForHardware(call, code) ?? Os9Error.UnknownService;
        }
        return Os9Error.None;
    }

    static byte Upper(byte character) =>
        (byte)(character is >= (byte)'a' and <= (byte)'z' ? character - 0x20 : character);

    /// <summary>In a line, SCF takes LF as a new line too, which is how programs put several in one call.</summary>
    byte[] Edited(byte character) =>
        character is Cr or Lf && Settings.AutoLineFeed ? [Cr, Lf]
            : [Settings.UpperCaseOnly ? Upper(character) : character];

    void Use(Call call) => terminal.UsedBy(call.Process, Settings);

    /// <summary>One key of I$Read; true when the read is complete.</summary>
    bool Take(byte key, int count)
    {
        typed.Add(key);
        Echo(key);
        return typed.Count == count || (key != 0 && key == Settings.EndOfLineKey);
    }

    /// <summary>One key of I$ReadLn, whose count includes the CR; true when the line is complete.</summary>
    bool Edit(byte key, int count)
    {
        var keys = Settings;
        if (key == keys.EndOfLineKey)
        {
            previousLine = [.. typed];
            typed.Add(key);
            EchoNewLine();
            return true;
        }
        if (key == keys.BackspaceKey)
        {
            Erase(Math.Min(typed.Count, 1));
        }
        else if (key == keys.DeleteLineKey && keys.DeleteStartsNewLine)
        {
            typed.Clear();
            EchoNewLine();
        }
        else if (key == keys.DeleteLineKey)
        {
            Erase(typed.Count);
        }
        else if (key == keys.RecallOneKey || key == keys.RecallRestKey)
        {
            foreach (byte old in previousLine.Skip(typed.Count).Take(key == keys.RecallOneKey ? 1 : LongestLine))
                Insert(old, count);
        }
        else if (key != 0)
        {
            Insert(keys.UpperCaseOnly ? Upper(key) : key, count);
        }
        return false;
    }

    void Insert(byte key, int count)
    {
        if (typed.Count + 1 >= count)
        {
            Echo(Settings.OverflowEcho);
            return;
        }
        typed.Add(key);
        Echo(key < ' ' ? (byte)'.' : key);
    }

    void Erase(int count)
    {
        typed.RemoveRange(typed.Count - count, count);
        byte back = Settings.BackspaceEcho;
        for (int i = 0; i < count; i++)
            Echo(Settings.BackspaceErases ? [back, (byte)' ', back] : [back]);
    }

    void EchoNewLine() => Echo(Settings.AutoLineFeed ? [Cr, Lf] : [Cr]);

    void Echo(params ReadOnlySpan<byte> bytes)
    {
        if (Settings.Echo)
            Show(bytes);
    }

    void Show(ReadOnlySpan<byte> bytes) => streams.Write(terminal.Host.Screen, terminal.Screen.Translate(bytes));
}
