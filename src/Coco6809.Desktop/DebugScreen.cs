using System.Diagnostics;
using Coco6809.Desktop.Sdl;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;

namespace Coco6809.Desktop;

/// <summary>A window on a machine that a debugger runs, in stretches of its own choosing. It has no sound.</summary>
sealed class DebugScreen : IDisposable
{
    static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1.0 / 60);

    readonly Computer computer;
    readonly HostWindow window;
    readonly Controls controls;
    readonly HostEvents events;
    readonly Pacer pacer = new();
    readonly Stopwatch clock = Stopwatch.StartNew();
    TimeSpan shownAt;
    long pacedTo;

    /// <exception cref="DesktopException">There is no SDL, display or OpenGL.</exception>
    public DebugScreen(Computer computer, WindowSettings settings)
    {
        (this.computer, pacedTo, window) = (computer, computer.Time, new(settings.FullScreen));
        events = new(window, controls = new(computer, settings, null));
    }

    /// <summary>The user has pressed the key for a pause, or tried to close the window.</summary>
    public bool WantsStop { get; private set; }

    /// <summary>Waits until the machine is due to run on. True if its keys or joysticks have been changed.</summary>
    public bool KeepPace()
    {
        pacer.Ran(Math.Clamp(computer.Time - pacedTo, 0, Hardware.Board.Ticks.PerSecond / 30));
        pacedTo = computer.Time;
        if (controls.IsFast)
            pacer.Restart(clock.Elapsed);
        HostWindow.Sleep(pacer.Wait(clock.Elapsed));
        WantsStop = false;
        if (clock.Elapsed - shownAt < Refresh / 2)
            return false;
        var typing = (computer.Keyboard.IsTyping, controls.Notice);
        WantsStop = !events.Dispatch() || controls.IsPaused;
        if (controls.IsPaused)
            controls.Perform(Input.Shortcut.Pause);
        window.Show(controls.Picture, controls.Title);
        shownAt = clock.Elapsed;
        return controls.HoldInput() | typing != (computer.Keyboard.IsTyping, controls.Notice);
    }

    /// <summary>Shows the machine as it stands. Keys are dropped, since it may stand in the past.</summary>
    public void ShowStopped(string state, Func<bool> until)
    {
        var picture = Screenshot.Still(computer);
        do
        {
            while (HostEvents.Dismissed())
            {
            }
            window.Show(picture, $"{state} - {controls.Title}");
            HostWindow.Sleep(Refresh);
        }
        while (!until());
        controls.Keys.Clear();
        pacer.Restart(clock.Elapsed);
    }

    public void Dispose()
    {
        events.Dispose();
        controls.Dispose();
        window.Dispose();
    }
}
