using System.Diagnostics;
using Coco6809.Desktop.Sdl;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Text;

namespace Coco6809.Desktop;

/// <summary>Runs a machine at its own speed in a window, with its keys, joysticks and sound.</summary>
sealed class Player : IDisposable
{
    static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1.0 / 60), LongestCatchUp = TimeSpan.FromSeconds(0.1);
    static readonly TimeSpan NoticeTime = TimeSpan.FromSeconds(4);

    readonly WindowSettings settings;
    readonly HostWindow window;
    readonly SoundDevice? sound;
    readonly Stopwatch clock = Stopwatch.StartNew();
    (string? Text, TimeSpan Since) notice;

    /// <summary>Opens the window. A host with no sound gets a warning.</summary>
    /// <exception cref="DesktopException">There is no SDL, display or OpenGL.</exception>
    public Player(WindowSettings settings)
    {
        (this.settings, window) = (settings, new(settings.FullScreen));
        try
        {
            sound = new();
        }
        catch (DesktopException failure)
        {
            settings.Report(new(Severity.Warning, null, failure.Message));
        }
    }

    /// <summary>False if the run ended because the window was closed, or was cancelled.</summary>
    /// <param name="runFrame">Runs the machine for about a sixtieth of a second; false ends the run.</param>
    public bool Play(Computer computer, Func<bool> runFrame)
    {
        using var controls = new Controls(computer, settings, sound?.Queue);
        using var events = new HostEvents(window, controls);
        var pacer = new Pacer();
        pacer.Restart(clock.Elapsed);
        bool goesOn = true;
        using var drag = new DragWatch(Advance);
        while (events.Dispatch() && !settings.Cancellation.IsCancellationRequested)
        {
            drag.ThrowIfFailed();
            Advance();
            if (!goesOn)
                break;
            HostWindow.Sleep(controls.IsPaused ? Refresh : pacer.Wait(clock.Elapsed));
        }
        return !goesOn;

        void Advance() => goesOn = goesOn && RunAndShow(computer, controls, pacer, runFrame);
    }

    /// <summary>Shows a last picture until a key is pressed or the window is closed.</summary>
    public void Linger(Frame picture)
    {
        while (!HostEvents.Dismissed() && !settings.Cancellation.IsCancellationRequested)
        {
            window.Show(picture, $"{Visible.Text(settings.Name)} - ended; press a key - Coco6809");
            HostWindow.Sleep(2 * Refresh);
        }
    }

    public void Dispose()
    {
        sound?.Dispose();
        window.Dispose();
    }

    /// <summary>Runs the frames that are due. However slow the host is, the window is then drawn.</summary>
    bool RunAndShow(Computer computer, Controls controls, Pacer pacer, Func<bool> runFrame)
    {
        var drawBy = clock.Elapsed + (controls.IsFast ? Refresh : LongestCatchUp);
        while (!controls.IsPaused && clock.Elapsed < drawBy
            && (controls.IsFast || pacer.Wait(clock.Elapsed) == TimeSpan.Zero))
        {
            long start = computer.Time;
            if (!controls.RunFrame(runFrame))
                return false;
            pacer.Ran(computer.Time - start);
        }
        if (controls.IsFast || controls.IsPaused)
            pacer.Restart(clock.Elapsed);
        AgeNotice(controls);
        window.Show(controls.Picture, controls.Title);
        return true;
    }

    void AgeNotice(Controls controls)
    {
        if (controls.Notice != notice.Text)
            notice = (controls.Notice, clock.Elapsed);
        else if (clock.Elapsed - notice.Since > NoticeTime)
            (controls.Notice, notice) = (null, default);
    }
}
