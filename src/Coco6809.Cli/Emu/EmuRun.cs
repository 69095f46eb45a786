using System.CommandLine;
using Coco6809.Desktop;
using Coco6809.Desktop.Sound;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Text;

namespace Coco6809.Cli.Emu;

/// <summary>Runs the machine, in a window or unthrottled, to a time or a text, or until the user ends it.</summary>
sealed class EmuRun(Computer computer, double? seconds, string? until)
{
    /// <summary>How long a headless <c>--until</c> waits without <c>--seconds</c>.</summary>
    const int DefaultSeconds = 600;

    const long TicksBetweenLooks = Ticks.PerSecond / 20, TicksPerFrame = Ticks.PerSecond / 60;

    // Counted down, because loading a state moves the machine's own time.
    long ticksLeft = seconds is { } limit ? Ticks.FromSeconds(limit) : Ticks.Never;
    bool found;

    public static int Run(EmuOptions options, ParseResult parsed)
    {
        var (until, wave) = (parsed.GetValue(options.Until), parsed.GetValue(options.RecordAudio));
        bool headless = parsed.GetValue(options.Headless);
        double? seconds = parsed.GetValue(options.Seconds) ?? (headless && until is not null ? DefaultSeconds : null);
        if (headless && seconds is null)
            throw new MachineException("--headless needs --seconds or --until");
        if (headless && options.Window.FirstGiven(parsed) is { } option)
            throw new MachineException($"{option} is for the window, so it cannot go with --headless");
        if (wave is not null && seconds > SoundRecording.LongestSeconds)
            throw new MachineException($"--record-audio records at most {SoundRecording.LongestSeconds} seconds");

        var session = new EmuSession(options, parsed);
        var computer = session.Computer;
        using var recording = wave is null ? null : new SoundRecording();
        using var interrupted = new OrderlyStop();
        interrupted.Catch();
        var run = new EmuRun(computer, seconds, until);
        int status = headless
            ? run.Headless(recording, interrupted.Token)
            : run.InWindow(options.Window.Settings(parsed, computer.Spec.Description) with
            {
                State = parsed.GetValue(options.LoadState),
                Recording = recording,
                Cancellation = interrupted.Token,
            });
        computer.Listen(null);
        if (recording is { IsFull: true })
            Warn($"{wave} has only the first {SoundRecording.LongestSeconds} seconds");
        bool written = EmuSession.TryWrite(wave, () => recording!.Finish(computer.Time)) & session.Finish();
        return written ? status : ExitCode.Usage;
    }

    static void Warn(string message, string? hint = null) =>
        Messages.Print([new Diagnostic(Severity.Warning, null, message, Hint: hint)]);

    bool IsOver => found || ticksLeft <= 0;

    string LockUp => $"the guest locked the CPU up at ${computer.Cpu.Pc - 1 & 0xFFFF:X4}";

    int Headless(SoundRecording? recording, CancellationToken interrupted)
    {
        if (recording is not null)
            computer.Listen(recording.LevelChanged);
        while (!IsOver)
        {
            if (interrupted.IsCancellationRequested)
                return ExitCode.Interrupted;
            if (!Advance(TicksBetweenLooks))
            {
                Messages.Error(LockUp);
                return ExitCode.Fault;
            }
        }
        return Verdict();
    }

    /// <summary>A lock-up ends a run that has an end of its own. In any other, the user can press reset.</summary>
    int InWindow(WindowSettings settings)
    {
        bool RunFrame()
        {
            if (Advance(TicksPerFrame))
                return !IsOver;
            if (seconds is not null || until is not null)
                return false;
            Warn(LockUp, "Shift+F8 resets the machine");
            return true;
        }

        using var player = new Player(settings);
        if (!player.Play(computer, RunFrame))
        {
            bool cutShort = settings.Cancellation.IsCancellationRequested || until is not null;
            return cutShort ? ExitCode.Interrupted : ExitCode.Success;
        }
        if (IsOver)
            return Verdict();
        Messages.Error(LockUp);
        return ExitCode.Fault;
    }

    /// <summary>False if the CPU has just locked up.</summary>
    bool Advance(long ticks)
    {
        long start = computer.Time;
        bool ran = computer.RunUntil(start + Math.Min(ticks, ticksLeft));
        ticksLeft -= computer.Time - start;
        found = until is not null && !computer.Keyboard.IsTyping
            && computer.ScreenText().Contains(until, StringComparison.Ordinal);
        return ran;
    }

    int Verdict()
    {
        if (until is null || found)
            return ExitCode.Success;
        Messages.Error(
            computer.Keyboard.IsTyping
                ? $"after {seconds} seconds the guest had not taken all of the typed text"
                : $"`{until}` was not on the screen within {seconds} seconds",
            "--screen-text or --screenshot shows what is there");
        return ExitCode.Limit;
    }
}
