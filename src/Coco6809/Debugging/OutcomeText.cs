using System.Text;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Debugging;

/// <summary>Tells the user how a run ended, when that was not by the program's own exit.</summary>
static class OutcomeText
{
    const int MostCallers = 12;

    /// <summary>The source line at fault, where it is known.</summary>
    public static SourceLocation? Location(RunOutcome outcome, SourceMap sources) =>
        outcome.Stop is { } stop ? sources.LineAt(stop.Place)?.Location : null;

    /// <summary>For a failed check that does not stop the run.</summary>
    public static string Warning(RunOutcome fault, SourceMap sources, string program) =>
        Format(fault, sources, program, severity: Severity.Warning);

    /// <param name="program">Stands in for the place when no source line is known.</param>
    public static string Format(RunOutcome outcome, SourceMap sources, string program, bool colour =
        false, Severity severity = Severity.Error)
    {
        if (outcome.Message is null)
            return "";
        var location = Location(outcome, sources);
        string message = outcome.Kind switch
        {
            OutcomeKind.Refused => $"{outcome.Message} (OS-9 error {outcome.Status})",
            OutcomeKind.Crashed => $"crashed: {outcome.Message}",
            _ => outcome.Message,
        };
        var diagnostic = new Diagnostic(
            severity, location ?? new(program, 0), message, outcome.Check?.Name, outcome.Hint,
            location is null ? null : sources.Text(location));
        var text = new StringBuilder(DiagnosticText.Format(diagnostic, colour: colour));
        if (outcome.Stop is not { } stop)
            return text.ToString();
        AppendCalls(text, outcome.Check?.Cause, stop.Place, outcome.Check?.Callers ?? stop.Callers, sources);
        if (severity == Severity.Error || location is null)
            AppendStop(text, stop, sources, withTrail: outcome.Kind == OutcomeKind.Crashed);
        return text.ToString();
    }

    static void AppendCalls(
        StringBuilder text, CheckCause? cause, CodePlace place, IReadOnlyList<CodePlace> callers, SourceMap sources)
    {
        if (cause is not null)
        {
            var location = sources.LineAt(cause.Place)?.Location;
            text.Append(Visible.Text($"{location?.ToString() ?? cause.Place.ToString()}: note: {cause.Note}")).Append(
                '\n');
            if (location is not null && sources.Text(location) is { } line)
                text.Append(DiagnosticText.Excerpt(location.Line, line)).Append('\n');
        }
        if (callers.Count == 0)
            return;
        text.Append("  call stack:\n");
        CodePlace[] frames = [place, .. callers];
        foreach (var (depth, frame) in frames.Index())
        {
            string name = sources.LabelAt(frame)?.Name ?? frame.ToString();
            if (depth < MostCallers || depth == frames.Length - 1)
                text.Append(Visible.Text($"    {name,-16}  {sources.LineAt(frame)?.Location}".TrimEnd())).Append('\n');
            else if (depth == MostCallers)
                text.Append($"    ... {frames.Length - MostCallers - 1} more\n");
        }
    }

    static void AppendStop(StringBuilder text, StopPoint stop, SourceMap sources, bool withTrail)
    {
        text.Append(stop.Process is { } process ? $"  in process {process}, at " : "  at ");
        text.Append(Visible.Text(stop.Place.ToString())).Append('\n');
        text.Append($"  registers: {stop.Registers.Describe(stop.Model)}\n");
        if (!withTrail || stop.Trail.Count == 0)
            return;
        text.Append("  last instructions:\n");
        int width = stop.Trail.Max(step => step.Place.ToString().Length);
        foreach (var (place, instruction) in stop.Trail)
        {
            string row =
                $"    {place.ToString().PadRight(width)}  {instruction,-24}  {sources.LineAt(place)?.Location}";
            text.Append(Visible.Text(row.TrimEnd())).Append('\n');
        }
    }
}
