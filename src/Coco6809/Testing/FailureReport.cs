using System.Text;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Isa;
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
    const int MostFrames = 20;

    readonly StringBuilder text = new();
    bool hasShownTrail;

    /// <param name="endedWell">The first mismatch is not one about how the run ended.</param>
    /// <param name="circumstance">What tells this run from the test's others, if it has any.</param>
    public string Write(bool endedWell, string circumstance)
    {
        // After one step has gone wrong, the others are likely to as well.
        int? step = mismatches.Min(each => each.Step);
        var shown = mismatches.Where(each => (each.Step ?? step) == step).ToList();
        var explained = shown.FirstOrDefault(each => each.Output is not null);
        var witness = trial.Outcome.Kind == OutcomeKind.Exited ? Rerun(explained?.Output, step) : null;
        foreach (var mismatch in shown)
        {
            // The fault itself is told below, with its source line.
            string message = mismatch.Message == trial.Outcome.Message ? "the run was stopped" : mismatch.Message;
            string place = $"{test.Spec.File.Path}:{mismatch.Line}: {circumstance}{(circumstance == "" ? "" : ": ")}";
            text.Append(Visible.Text(place + message)).Append('\n').Append(mismatch.Detail);
            if (witness is not null)
                Explain(mismatch, witness, mismatch == explained);
        }
        if (step is { } index)
            ShowStep(trial.Player!.Ends[index]);
        if (witness is null)
            text.Append(trial.Fault);
        else if (step is null)
            ShowEnd(witness, endedWell);
        if (!endedWell)
            ShowUnjudged("stdout", trial.Output, isJudged: witness is not null && test.Spec.Output is not null);
        ShowUnjudged(
            "stderr", trial.Errors, isJudged: shown.Exists(each => each.Line == test.Spec.Errors?.Source.Line));
        foreach (string notice in trial.Notices)
            text.Append($"note: {Visible.Text(notice)}\n");
        return text.Append($"to debug: {Visible.Text(test.DebugCommand)}\n").ToString();
    }

    /// <param name="lastStep">The run goes no further than this.</param>
    Witness Rerun(WatchedOutput? output, int? lastStep)
    {
        var (witness, plain) = (new Witness(output), test.Unmeasured);
        if (lastStep is { } last && output is null)
            plain = plain.With(plain.Spec.Setup with { Steps = [.. plain.Spec.Setup.Steps.Take(last + 1)] });
        using var again = plain.NewTrial();
        again.Run(witness: witness);
        return witness;
    }

    void Explain(Mismatch mismatch, Witness witness, bool isWatchedOutput)
    {
        if (mismatch.Register is { } register)
            Show("it was last changed at", witness.LastChange(register, Registers(mismatch)));
        if (mismatch.Address is { } address)
            ShowOrigin(witness.LastStore(address));
        if (!isWatchedOutput)
            return;
        bool isShort = mismatch.Output!.Offset >= mismatch.Output.Bytes.Length;
        ShowOrigin(witness.Origin);
        Show(isShort ? "the output ends early, and was last printed at" : "it was printed at", witness.Printer);
    }

    Registers Registers(Mismatch mismatch) =>
        mismatch.Step is { } step ? trial.Player!.Ends[step].View.Registers : trial.Harness!.After!.Value;

    void ShowStep(StepEnd end)
    {
        if (end.ScreenText is { Length: > 0 } screen)
            text.Append("the screen was:\n").Append(string.Concat(screen.Split('\n')[..^1].Select(Row)));
        text.Append(end.Stack.Count > 0 ? $"the call stack, after {end.Cycles} cycles of the step:\n" : "");
        foreach (var frame in end.Stack.Take(MostFrames))
        {
            string name = trial.Sources.LabelAt(frame)?.Name ?? frame.ToString();
            text.Append(Visible.Text($"  {name,-16}  {trial.Sources.LineAt(frame)?.Location}".TrimEnd())).Append('\n');
        }

        static string Row(string row) => Visible.Text($"  | {row}".TrimEnd()) + '\n';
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
            text.Append(Visible.Text($"{indent}{Where(step).PadRight(width)} | {Shown(step)}".TrimEnd())).Append('\n');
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

    /// <summary>With no source line to show, the instruction must do.</summary>
    string? Shown(CodePlace place) => Source(place) ?? (place.Image is not { Bytes: var bytes } ? null
        : bytes.AsSpan(Math.Min(place.Offset, bytes.Length)) is [0x10, 0x3F, var call, ..]
            ? $"os9     {Definitions.CallName(call)}"
        : Disassembler.Decode(at => bytes.ElementAtOrDefault(at), place.Offset, test.Variation.Cpu).Text);

    string? Source(CodePlace place) =>
        trial.Sources.LineAt(place) is { } line ? trial.Sources.Text(line.Location) : null;
}
