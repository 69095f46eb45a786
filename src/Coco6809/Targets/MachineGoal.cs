using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Text;

namespace Coco6809.Targets;

/// <summary>When a run on a machine has gone far enough: after some seconds, or once a text is on the screen.</summary>
sealed class MachineGoal(Computer computer, double? seconds, string? until)
{
    readonly long end = seconds is { } limit ? computer.Time + Ticks.FromSeconds(limit) : Ticks.Never;

    /// <summary>
    /// How the run ends, if it ends now. It depends on the machine alone, so it holds in the past too.
    /// </summary>
    public RunOutcome? Verdict =>
        until is not null && Shows(computer, until) ? new(OutcomeKind.Exited)
        : computer.Time < end ? null
        : until is not null && TextMissed(computer, until, seconds) is var missed
            ? new(OutcomeKind.Limit, 0, missed.Message, missed.Hint)
        : new(OutcomeKind.Exited);

    /// <summary>Whether everything has been typed and the text is on the screen.</summary>
    public static bool Shows(Computer computer, string text) =>
        !computer.Keyboard.IsTyping && computer.ScreenText().Contains(text, StringComparison.Ordinal);

    public static Diagnostic TextMissed(Computer computer, string text, double? seconds) => new(
        Severity.Error,
        null,
        computer.Keyboard.IsTyping
            ? $"after {seconds} seconds the guest had not taken all of the typed text"
            : $"`{text}` was not on the screen within {seconds} seconds",
        Hint: "--screen-text or --screenshot shows what is there");

    /// <summary>A program that ends by itself, with the text not there, has missed the goal.</summary>
    public RunOutcome Judge(RunOutcome ending) =>
        ending is { Kind: OutcomeKind.Exited, Status: 0 } && until is not null
        && !computer.ScreenText().Contains(until, StringComparison.Ordinal)
            ? new(
                OutcomeKind.Limit, 0, $"the program ended, and `{until}` was not on the screen",
                TextMissed(computer, until, seconds).Hint)
            : ending;
}
