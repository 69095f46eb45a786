using Coco6809.Desktop;
using Coco6809.Hardware.Input;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Targets;

namespace Coco6809.Cli.Run;

/// <summary><c>coco run --window</c>: a program on the booted machine's own screen and keyboard.</summary>
static class ProgramWindow
{
    /// <summary>Leaves the three standard paths on the machine's console.</summary>
    public static RunSettings Connect(RunSettings settings) => settings.Boot is null
        ? throw new HostFileException("--window needs --boot DISK, for the built-in kernel has no screen")
        : settings with { Input = null, Output = null, Errors = null, Terminal = null };

    public static void Attach(Launcher launcher, RunSettings settings) => launcher.Drive = system => Run(
        (BootedSystem)system,
        settings.Level == 1 ? KeyLayout.Os9Level1 : KeyLayout.Os9Level2,
        new(launcher.Subject, item => Messages.Print([item]))
        {
            OwnsMachine = false,
            Cancellation = settings.Cancellation,
        });

    static RunOutcome? Run(BootedSystem system, KeyLayout layout, WindowSettings settings)
    {
        var computer = system.Computer;
        (system.HasKeyboard, computer.Keyboard.Layout) = (true, layout);
        using var player = Open(settings);
        if (!player.Play(computer, system.Advance))
            return system.Abort(new(OutcomeKind.Interrupted));
        // Someone at a terminal wants to see what the program left; a script wants its status.
        if (system.Outcome is { Kind: OutcomeKind.Exited } && !Console.IsInputRedirected)
            player.Linger(system.LastPicture());
        return system.Outcome;
    }

    static Player Open(WindowSettings settings)
    {
        try
        {
            return new(settings);
        }
        catch (DesktopException failure)
        {
            throw new HostFileException($"{failure.Message}; without --window the program runs here", failure);
        }
    }
}
