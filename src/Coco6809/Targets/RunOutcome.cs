using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Targets;

enum OutcomeKind
{
    Exited,
    Refused,
    Crashed,
    Check,
    Limit,

    /// <summary>The user pressed Ctrl-C, or whoever was reading the output went away.</summary>
    Interrupted,
}

readonly record struct ExecutedInstruction(CodePlace Place, string Text);

/// <summary>Where a run was when something other than the program's exit ended it.</summary>
/// <param name="Process">Null where there is no operating system.</param>
/// <param name="Place">The instruction at fault, or the one that was next.</param>
/// <param name="Trail">The last instructions, oldest first.</param>
sealed record StopPoint(
    int? Process, CodePlace Place, Registers Registers, CpuModel Model, IReadOnlyList<ExecutedInstruction> Trail)
{
    /// <summary>The calls under way, innermost first, if they were followed.</summary>
    public IReadOnlyList<CodePlace> Callers { get; init; } = [];
}

/// <summary>An earlier instruction that led to a fault, and what it did.</summary>
sealed record CheckCause(CodePlace Place, string Note);

/// <param name="Name">As <c>--no-check</c> takes it.</param>
/// <param name="Callers">The calls under way, innermost first.</param>
sealed record FailedCheck(string Name, CheckCause? Cause, IReadOnlyList<CodePlace> Callers);

/// <summary>How a run ended.</summary>
/// <param name="Status">The program's exit status, or the loader's error number; otherwise 0.</param>
/// <param name="Message">What happened, unless the program exited.</param>
sealed record RunOutcome(
    OutcomeKind Kind, int Status = 0, string? Message = null, string? Hint = null, StopPoint? Stop = null)
{
    const int BrokenPipe = 32, BrokenPipeOnWindows = unchecked((int)0x800700E8);

    public FailedCheck? Check { get; init; }

    public long Cycles { get; init; }

    public long SystemCalls { get; init; }

    /// <summary>On the guest's clock, sleep included.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>
    /// For output that could not be written. A reader that has gone, as <c>head</c> does, needs no message.
    /// </summary>
    public static RunOutcome From(Exception failure) => failure.HResult is BrokenPipe or BrokenPipeOnWindows
        ? new(OutcomeKind.Interrupted)
        : new(OutcomeKind.Limit, 0, "cannot write the program's output: " + failure switch
        {
            // How .NET reports a file at the host's limit of size.
            ArgumentOutOfRangeException => "the file would be larger than the system allows",
            _ => (failure.InnerException ?? failure).Message.Split(" : '")[0],
        });
}
