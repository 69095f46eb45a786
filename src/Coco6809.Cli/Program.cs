using System.ComponentModel;
using Coco6809.Cli;
using Coco6809.Cli.DropIn;
using Coco6809.Host;

const int NoMemory = 12;

System.Runtime.GCSettings.LatencyMode = System.Runtime.GCLatencyMode.Batch;
HugePages.Request();
Interruptions.TakeCharge();
Coco6809.Cli.Run.ConsoleTerminal.LeaveKeypadAlone();
try
{
    return DropInTools.TryRun(args) ?? Commands.Run(args);
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
{
    Messages.Error(failure);
    return ExitCode.Usage;
}
catch (Exception failure)
    when (failure.GetBaseException() is OutOfMemoryException or Win32Exception { NativeErrorCode: NoMemory })
{
    Messages.Error("there is not enough memory");
    return ExitCode.Usage;
}
catch (Exception bug)
{
    Messages.Error($"{bug.GetType().Name}: {bug.Message}", "this is a bug in coco; please report it with its input");
    return ExitCode.Usage;
}
