using System.Text.Json.Nodes;
using Coco6809.Analysis;
using Coco6809.Assembler;
using Coco6809.Cli.Protocol;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>The edits that mend a problem, where it has just one right remedy.</summary>
static class QuickFixes
{
    public static JsonNode For(IEnumerable<Problem> problems, Documents documents) => Frames.List(
        problems.SelectMany(problem => Of(problem, new(documents.LineOf(problem.Span.File, problem.Span.Line)))
            .Select(fix => (problem, fix))).DistinctBy(each => (each.problem.Span, each.fix)),
        each => new JsonObject
        {
            ["title"] = each.fix.Title,
            ["kind"] = "quickfix",
            ["isPreferred"] = each.fix.Mends,
            ["diagnostics"] = new JsonArray(each.problem.ToJson(documents)),
            ["edit"] = new JsonObject
            {
                ["changes"] = new JsonObject
                {
                    [documents.UriOf(each.problem.Span.File)] = new JsonArray(
                        Documents.Edit(each.problem.Span with { Columns = each.fix.Columns }, each.fix.Text)),
                },
            },
        });

    static IEnumerable<Fix> Of(Problem problem, TypedLine line)
    {
        var diagnostic = problem.Diagnostic;
        string operation = line.Operation;
        string? offered = diagnostic.Hint?.Split('`') is [_, var quoted, ..] ? quoted : null;
        bool isBranch = line.Keyword is Mnemonic { Short: not null };
        if (problem.IsHint && operation is ['l' or 'L', .. var shorter])
            yield return Change(line.OperationColumns, shorter);
        else if (isBranch && $"{diagnostic.Message} {diagnostic.Hint}".Contains(
            $"use l{operation}", StringComparison.OrdinalIgnoreCase))
            yield return Change(line.OperationColumns, (char.IsUpper(operation[0]) ? "L" : "l") + operation);
        else if (offered is not null && diagnostic.Hint!.StartsWith("did you mean", StringComparison.Ordinal))
            yield return Change(problem.Span.Columns, offered);
        else if (diagnostic.Name == Warnings.Unindented)
            yield return new("Indent the instruction", default, "        ");
        else if (diagnostic.Name == Warnings.AbsoluteAddress && problem.Caller is null
            && offered?.Split(' ') is [var op, var to])
            yield return Change(new(line.OperationColumns.Start, line.CodeEnd), op + Gap(line, op) + to);
        if (FlowWarnings.Names.Contains(diagnostic.Name))
        {
            yield return new(
                $"Allow {diagnostic.Name} on this line",
                new(line.Text.Length, line.Text.Length),
                line.Text.Contains(Allowance.Marker, StringComparison.Ordinal)
                    ? $", {diagnostic.Name}"
                    : $" ; {Allowance.Marker} {diagnostic.Name}",
                Mends: false);
        }
    }

    /// <summary>What keeps the operand in its column after another mnemonic.</summary>
    static string Gap(TypedLine line, string operation) =>
        line.Text[line.OperationColumns.End..line.OperandColumns.Start] is var gap && gap.Contains('\t')
            ? gap
            : new(' ', Math.Max(gap.Length + line.Operation.Length - operation.Length, 1));

    static Fix Change(Columns columns, string text) =>
        new($"Change to `{string.Join(' ', text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))}`", columns,
            text);

    sealed record Fix(string Title, Columns Columns, string Text, bool Mends = true);
}
