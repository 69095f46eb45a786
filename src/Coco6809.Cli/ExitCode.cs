using Coco6809.Targets;

namespace Coco6809.Cli;

/// <summary>Exit codes that are not a guest's own status. The drop-in tools keep their originals' codes.</summary>
static class ExitCode
{
    public const int Success = 0;
    public const int Limit = 124;
    public const int Usage = 125;
    public const int Fault = 126;

    /// <summary>What a shell reports for a program ended by Ctrl-C.</summary>
    public const int Interrupted = 130;

    public static int For(RunOutcome outcome) => outcome.Kind switch
    {
        OutcomeKind.Exited or OutcomeKind.Refused => outcome.Status,
        OutcomeKind.Limit => Limit,
        OutcomeKind.Interrupted => Interrupted,
        _ => Fault,
    };
}
