using System.CommandLine;
using Coco6809.Desktop;
using Coco6809.Desktop.Sound;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Running.Machine;
using Coco6809.Text;

namespace Coco6809.Cli.Emu;

/// <summary><c>coco emu</c>: the whole machine.</summary>
static class EmuCommand
{
    const long TicksPerFrame = Ticks.PerSecond / 60;

    public static Command Create()
    {
        var options = new EmuOptions();
        var command = new Command("emu", "Run a whole Color Computer, in a window or headless.") { options.File };
        foreach (var option in options.All)
            command.Add(option);
        command.SetAction(parsed => TryRun(options, parsed));
        return command;
    }

    static int TryRun(EmuOptions options, ParseResult parsed)
    {
        try
        {
            return Run(options, parsed);
        }
        catch (DesktopException failure)
        {
            Messages.Error(failure.Message, "--headless runs the machine without one");
        }
        catch (MachineException failure)
        {
            Messages.Error(failure.Message);
        }
        return ExitCode.Usage;
    }

    static int Run(EmuOptions options, ParseResult parsed)
    {
        var setup = options.Setup(parsed);
        bool headless = parsed.GetValue(options.Headless);
        double? seconds = setup.Seconds ?? (headless && setup.Until is not null ? MachineRun.DefaultSeconds : null);
        if (headless && seconds is null)
            throw new MachineException("--headless needs --seconds or --until");
        if (headless && options.Window.FirstGiven(parsed) is { } option)
            throw new MachineException($"{option} is for the window, so it cannot go with --headless");
        if (setup.Audio is not null && seconds > SoundRecording.LongestSeconds)
            throw new MachineException($"--record-audio records at most {SoundRecording.LongestSeconds} seconds");

        LoadImage? built = null;
        if (parsed.GetValue(options.File) is { } file)
        {
            if (!StartFile.NeedsBuilding(file))
                setup = StartFile.Add(setup, file);
            else if ((built = Build(file, setup)) is null)
                return ExitCode.Usage;
        }

        var session = new MachineSession(setup);
        var computer = session.Computer;
        session.Start(built);
        using var recording = setup.Audio is null ? null : new SoundRecording();
        using var interrupted = new OrderlyStop();
        interrupted.Catch();
        var run = new MachineRun(computer, seconds, setup.Until);
        if (headless && recording is not null)
            computer.Listen(recording.LevelChanged);
        int status = headless
            ? Headless(run, interrupted.Token)
            : InWindow(session, run, options.Window.Settings(parsed, computer.Spec.Description) with
            {
                State = setup.LoadState,
                Recording = recording,
                Cancellation = interrupted.Token,
            });
        return WriteOutputs(session, recording) ? status : ExitCode.Usage;
    }

    /// <summary>Null after errors, which have been printed.</summary>
    static LoadImage? Build(string source, MachineSetup setup)
    {
        var diagnostics = new Diagnostics();
        var image = StartFile.Build(setup, source, diagnostics);
        Messages.Print(diagnostics.Items);
        return image;
    }

    static int Headless(MachineRun run, CancellationToken interrupted)
    {
        while (!run.IsOver)
        {
            if (interrupted.IsCancellationRequested)
                return ExitCode.Interrupted;
            if (!run.Advance())
                return Fail(run.Fault, ExitCode.Fault);
        }
        return Verdict(run);
    }

    /// <summary>A fault ends a run that has an end of its own. In any other, the user can press reset.</summary>
    static int InWindow(MachineSession session, MachineRun run, WindowSettings settings)
    {
        bool RunFrame()
        {
            if (run.Advance(TicksPerFrame))
                return !run.IsOver;
            if (run.IsLimited)
                return false;
            Messages.Print([run.Fault with { Severity = Severity.Warning, Hint = "Shift+F8 resets the machine" }]);
            return true;
        }

        using var player = new Player(settings);
        if (player.Play(session.Computer, RunFrame))
            return run.IsOver ? Verdict(run) : Fail(run.Fault, ExitCode.Fault);
        bool cutShort = settings.Cancellation.IsCancellationRequested || session.Setup.Until is not null;
        return cutShort ? ExitCode.Interrupted : ExitCode.Success;
    }

    static bool WriteOutputs(MachineSession session, SoundRecording? recording)
    {
        var (computer, wave) = (session.Computer, session.Setup.Audio);
        computer.Listen(null);
        if (recording is { IsFull: true })
        {
            Messages.Print(
                [new(Severity.Warning, null, $"{wave} has only the first {SoundRecording.LongestSeconds} seconds")]);
        }
        List<Diagnostic> errors = [];
        MachineFiles.TryWrite(wave, () => recording!.Finish(computer.Time), errors);
        errors.AddRange(session.Finish(Messages.ToStandardOutput));
        Messages.Print(errors);
        return errors.Count == 0;
    }

    static int Verdict(MachineRun run) => run.Missed is { } missed ? Fail(missed, ExitCode.Limit) : ExitCode.Success;

    static int Fail(Diagnostic error, int status)
    {
        Messages.Print([error]);
        return status;
    }
}
