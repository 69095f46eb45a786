using Coco6809.Cli;
using Coco6809.Cli.DropIn;
using Coco6809.Host;

Interruptions.AreGuarded = true;
Interruptions.SurviveFileSizeLimit();
try
{
    return DropInTools.TryRun(args) ?? Commands.Run(args);
}
catch (HostFileException failure)
{
    Messages.Error(failure.Message);
    return ExitCode.Usage;
}
catch (OutOfMemoryException)
{
    Messages.Error("there is not enough memory");
    return ExitCode.Usage;
}
