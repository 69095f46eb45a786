using System.Text.Json.Nodes;
using Coco6809.Analysis;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>A diagnostic at its place in a file.</summary>
/// <param name="Caller">For one in a macro's body, the call that met it.</param>
sealed record Problem(Diagnostic Diagnostic, SourceSpan Span, SourceSpan? Caller)
{
    public bool IsHint => Diagnostic.Name == FlowWarnings.LongBranch;

    /// <summary>One with no place of its own is put at the top of the program's first file.</summary>
    public static IEnumerable<Problem> Of(ProgramView program, Documents documents)
    {
        var hints = program.Survey.Diagnostics.Silenced.Contains(FlowWarnings.LongBranch) ? []
            : program.Survey.Sources.Select(each => each.Analysis).OfType<CodeAnalysis>()
                .SelectMany(FlowWarnings.Hints);
        foreach (var diagnostic in program.Survey.Diagnostics.Items.Concat(hints.Take(Diagnostics.MostOfOneName)))
        {
            var span = diagnostic.Span is { } marked ? program.Real(marked) : OfLine(diagnostic.Location);
            if (!program.Files.Contains(span.File) && !File.Exists(span.File))
                span = OfLine(diagnostic.Location?.Parent);
            var call = diagnostic.Location;
            while (call is { Macro: not null })
                call = call.Parent;
            yield return new(diagnostic, span, call == diagnostic.Location ? null : OfLine(call));
        }

        SourceSpan OfLine(SourceLocation? location)
        {
            if (location is not { Line: > 0 })
                return new(program.Real(location?.File ?? program.Root), 1, default);
            string file = program.Real(location.File);
            var line = new TypedLine(documents.LineOf(file, location.Line));
            return new(file, location.Line, !ProgramBuilder.HasSourceName(file) || line.Operand == ""
                ? new(line.Text.Length - line.Text.TrimStart().Length, line.Text.Length)
                : line.OperandColumns);
        }
    }

    public JsonObject ToJson(Documents documents)
    {
        const int Error = 1, Warning = 2, Hint = 4, Unnecessary = 1;
        var json = new JsonObject
        {
            ["range"] = Documents.Range(Span),
            ["severity"] = IsHint ? Hint : Diagnostic.Severity == Severity.Error ? Error : Warning,
            ["source"] = "coco",
            ["message"] = Diagnostic.Hint is null ? Diagnostic.Message : $"{Diagnostic.Message}\n{Diagnostic.Hint}",
        };
        if (Diagnostic.Name is { } name)
            json["code"] = name;
        if (Diagnostic.Name == FlowWarnings.UnreachableCode)
            json["tags"] = new JsonArray(Unnecessary);
        if (Caller is { } caller && (caller.File, caller.Line) != (Span.File, Span.Line))
        {
            json["relatedInformation"] = new JsonArray(
                new JsonObject { ["location"] = documents.Location(caller), ["message"] = "in this call of a macro" });
        }
        return json;
    }
}
