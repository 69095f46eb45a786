using Coco6809.Desktop;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Targets;

namespace Coco6809.Cli.Run;

/// <summary><c>coco run --window</c>: a program on the machine's own screen and keyboard.</summary>
static class ProgramWindow
{
    public static WindowSettings Settings(string name, CancellationToken cancellation) =>
        new(name, item => Messages.Print([item])) { OwnsMachine = false, Cancellation = cancellation };

    public static RunOutcome? Run(Target target, WindowSettings settings)
    {
        using var player = Open(() => new Player(settings));
        if (!player.Play(target.Machine!, target.Advance))
            return target.Abort(new(OutcomeKind.Interrupted));
        // Someone at a terminal wants to see what the program left; a script wants its status.
        if (target is { Outcome.Kind: OutcomeKind.Exited, Goal: null } && !Console.IsInputRedirected)
            player.Linger(Screenshot.Still(target.Machine!));
        return target.Outcome;
    }

    public static T Open<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (DesktopException failure)
        {
            throw new HostFileException($"{failure.Message}; without --window the program runs here", failure);
        }
    }
}
