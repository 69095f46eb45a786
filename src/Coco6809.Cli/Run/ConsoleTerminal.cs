using System.Diagnostics;
using System.Runtime.InteropServices;
using Coco6809.Os9.Io;

namespace Coco6809.Cli.Run;

/// <summary>The terminal that <c>coco</c> was started from.</summary>
/// <param name="hasKeys">Standard input is the terminal too.</param>
/// <param name="quit">Ends the run, for when the guest takes Ctrl-C itself.</param>
sealed class ConsoleTerminal(Stream screen, bool hasKeys, Action quit) : HostTerminal
{
    const char ControlC = '\x03', QuitKey = '\x1D';

    static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(4);

    bool listening;
    int interruptsInARow;

    /// <summary>How many Ctrl-Cs in a row count as the quit key. Those before it are the guest's.</summary>
    public required int InterruptsToQuit { get; init; }

    public override Stream Screen => screen;

    public override bool HasKeys => hasKeys;

    public override (int Columns, int Rows) Size =>
        Console.WindowWidth > 0 ? (Console.WindowWidth, Console.WindowHeight) : (80, 24);

    /// <summary>
    /// On its first write .NET puts a Unix terminal's keypad into another mode, and leaves it so when the process ends.
    /// It does not if it knows nothing of the terminal, and it still understands the keys.
    /// </summary>
    public static void LeaveKeypadAlone()
    {
        if (!OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
            Environment.SetEnvironmentVariable("TERM", null);
    }

    /// <summary>.NET restores the line settings on SIGTERM only if something is registered for that signal.</summary>
    public static IDisposable RestoreOnTermination() => PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => { });

    public override void Listen()
    {
        Console.TreatControlCAsInput = listening = true;
        // Asking is what turns the host's own echo and line editing off.
        _ = Console.KeyAvailable;
    }

    public override byte? TakeKey()
    {
        while (Console.KeyAvailable)
        {
            var key = Console.ReadKey(intercept: true);
            interruptsInARow = key.KeyChar == ControlC ? interruptsInARow + 1 : 0;
            if (key.KeyChar == QuitKey || interruptsInARow == InterruptsToQuit)
                quit();
            else if (CodeOf(key) is { } code)
                return code;
        }
        return null;
    }

    public override void Wait(TimeSpan time)
    {
        long start = Stopwatch.GetTimestamp();
        while (time - Stopwatch.GetElapsedTime(start) is { Ticks: > 0 } left && !(listening && Console.KeyAvailable))
            Thread.Sleep(left < PollInterval ? left + TimeSpan.FromMilliseconds(0.5) : PollInterval);
    }

    /// <summary>.NET restores the line settings when the process ends.</summary>
    public void Restore()
    {
        try
        {
            if (listening)
                Console.TreatControlCAsInput = false;
        }
        catch (IOException)
        {
            // The terminal has been closed.
        }
    }

    /// <summary>The arrows send what the CoCo's do, so that the left one erases and the right one recalls.</summary>
    static byte? CodeOf(ConsoleKeyInfo key) => key.Key switch
    {
        ConsoleKey.Enter => 0x0D,
        ConsoleKey.Backspace => 0x08,
        ConsoleKey.LeftArrow => key.Modifiers.HasFlag(ConsoleModifiers.Shift) ? (byte)0x18 : (byte)0x08,
        ConsoleKey.RightArrow => key.Modifiers.HasFlag(ConsoleModifiers.Shift) ? (byte)0x19 : (byte)0x09,
        ConsoleKey.DownArrow => 0x0A,
        ConsoleKey.UpArrow => 0x0C,
        _ => key.KeyChar is > '\0' and <= '\xFF' ? (byte)key.KeyChar : null,
    };
}
