using System.CommandLine;
using Coco6809.Desktop;
using Coco6809.Hardware.Board;

namespace Coco6809.Cli.Emu;

/// <summary><c>coco emu</c>: the whole machine.</summary>
static class EmuCommand
{
    public static Command Create()
    {
        var options = new EmuOptions();
        var command = new Command("emu", "Run a whole Color Computer, in a window or headless.");
        foreach (var option in options.All)
            command.Add(option);
        command.SetAction(parsed => Run(options, parsed));
        return command;
    }

    static int Run(EmuOptions options, ParseResult parsed)
    {
        try
        {
            return EmuRun.Run(options, parsed);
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
}
