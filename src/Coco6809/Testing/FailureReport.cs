using System.Text;
using Coco6809.Formats;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Testing;

/// <summary>
/// Says what a test got wrong and, by running it again under a <see cref="Witness"/>, which lines did it.
/// </summary>
sealed class FailureReport(TestCase test, Trial trial, IReadOnlyList<Mismatch> mismatches)
{
    readonly StringBuilder text = new();
    bool hasShownTrail;

    /// <param name="endedWell">The first mismatch is not one about how the run ended.</param>
    public string Write(bool endedWell)
    {
        var explained = mismatches.FirstOrDefault(each => each.Output is not null);
        var witness = trial.Outcome.Kind == OutcomeKind.Exited ? Rerun(explained?.Output) : null;
        foreach (var mismatch in mismatches)
        {
            // The fault itself is told below, with its source line.
            string message = mismatch.Message == trial.Outcome.Message ? "the run was stopped" : mismatch.Message;
            text.Append(Visible.Text($"{test.Spec.File.Path}:{mismatch.Line}: {message}")).Append('\n');
            text.Append(mismatch.Detail);
            if (witness is not null)
                Explain(mismatch, witness, mismatch == explained);
        }
        if (witness is null)
            text.Append(trial.Fault);
        else
            ShowEnd(witness, endedWell);
        if (!endedWell)
        {
            ShowUnjudged("stdout", trial.Output, isJudged: witness is not null && test.Spec.Output is not null);
            ShowUnjudged("stderr", trial.Errors, isJudged: witness is not null && test.Spec.Errors is not null);
        }
        foreach (string notice in trial.Notices)
            text.Append($"note: {Visible.Text(notice)}\n");
        return text.Append($"to debug: {Visible.Text(test.DebugCommand)}\n").ToString();
    }

    Witness Rerun(WatchedOutput? output)
    {
        var witness = new Witness(output);
        using var again = test.NewTrial();
        again.Run(witness: witness);
        return witness;
    }

    void Explain(Mismatch mismatch, Witness witness, bool isWatchedOutput)
    {
        if (mismatch.Register is { } register)
            Show("it was last changed at", witness.LastChange(register, trial.Harness!.After!.Value));
        if (mismatch.Address is { } address)
            ShowOrigin(witness.LastStore(address));
        if (!isWatchedOutput)
            return;
        bool isShort = mismatch.Output!.Offset >= mismatch.Output.Bytes.Length;
        ShowOrigin(witness.Origin);
        Show(isShort ? "the output ends early, and was last printed at" : "it was printed at", witness.Printer);
    }

    void ShowEnd(Witness witness, bool endedWell)
    {
        if (!endedWell && witness.LastFailedCall is var (place, call, error))
            Show(
                $"the last call to fail was {Definitions.CallName((int)call)}, with {Definitions.ErrorText(error)}, at",
                place);
        if (witness.Trail.ToList() is not [.., var last] trail)
            return;
        text.Append(trial.Harness?.After is null ? "the program stopped" : "the routine returned");
        text.Append($" at {Visible.Text(Where(last))}, after {trial.Outcome.Cycles} cycles");
        text.Append(hasShownTrail ? "\n" : "; the last lines to run:\n");
        if (!hasShownTrail)
            ShowTrail(trail, "  ");
    }

    void ShowOrigin(IReadOnlyList<CodePlace> trail)
    {
        if (trail.Count == 0)
            return;
        text.Append($"  the first wrong byte came from {Visible.Text(Where(trail[^1]))}");
        text.Append(trail.Count > 1 ? "; the lines that led there:\n" : "\n");
        ShowTrail(trail, "    ");
    }

    void ShowTrail(IReadOnlyList<CodePlace> trail, string indent)
    {
        hasShownTrail |= trail.Count > 1;
        int width = trail.Max(step => Where(step).Length);
        foreach (var step in trail)
            text.Append(Visible.Text($"{indent}{Where(step).PadRight(width)} | {Source(step)}".TrimEnd())).Append('\n');
    }

    void ShowUnjudged(string name, byte[] printed, bool isJudged)
    {
        if (printed.Length > 0 && !isJudged)
            text.Append($"{name} was:\n").Append(Diff.Shown(GuestText.From(printed)));
    }

    void Show(string what, CodePlace? where)
    {
        if (where is not { } place)
            return;
        text.Append(Visible.Text($"  {what} {Where(place)}")).Append('\n');
        if (Source(place) is { } line)
            text.Append("  ").Append(DiagnosticText.Excerpt(trial.Sources.LineAt(place)!.Value.Location.Line, line))
                .Append('\n');
    }

    string Where(CodePlace place) => trial.Sources.LineAt(place)?.Location.ToString() ?? place.ToString();

    string? Source(CodePlace place) =>
        trial.Sources.LineAt(place) is { } line ? trial.Sources.Text(line.Location) : null;
}
