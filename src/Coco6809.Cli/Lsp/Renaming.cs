using System.Text;
using System.Text.Json.Nodes;
using Coco6809.Assembler;
using Coco6809.Cli.Protocol;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>Renames a name everywhere, after assembling the result to see that the program stays the same.</summary>
sealed class Renaming(Workspace workspace, CancellationToken cancellation)
{
    Documents Documents => workspace.Documents;

    public JsonNode? Prepare(Cursor cursor) => Find(cursor, everywhere: false) is { } group
        ? Documents.Range(group.At)
        : null;

    public JsonNode Rename(Cursor cursor, string newName)
    {
        var group = Find(cursor, everywhere: true) ?? throw Refusal("there is no name here");
        if (newName is "" or [>= '0' and <= '9' or '?' or '$', ..] || !newName.All(TypedLine.IsNamePart))
            throw Refusal($"`{newName}` is not a valid name: it has letters, digits and _ . $ @ ?, and no digit first");
        var files = group.Spans.GroupBy(span => span.File).ToList();
        var edited = Documents.Unsaved(
            [.. files.Select(spans => KeyValuePair.Create(spans.Key, Replaced(spans.Key, spans, newName)))]);
        foreach (var before in group.Members.Select(each => each.Program).Distinct())
        {
            if (newName != group.Name.Name && IsTaken(before, group, newName))
                throw Refusal($"`{newName}` is already in use in {Path.GetFileName(before.Root)}");
            Compare(before, new(before.Root, edited, cancellation));
        }
        var changes = new JsonObject();
        foreach (var spans in files)
            changes[Documents.UriOf(spans.Key)] = Frames.List(spans, span => Documents.Edit(span, newName));
        return new JsonObject { ["changes"] = changes };
    }

    static RpcException Refusal(string reason) => new(RpcError.Failed, reason);

    /// <summary>Local names and fields may repeat. If they clash, assembling shows it.</summary>
    static bool IsTaken(ProgramView program, NameGroup group, string newName) =>
        !group.Name.IsLocal && group.Name.Kind is NameKind.Symbol or NameKind.Undefined
        && program.Survey.Sources.Any(source =>
            source.Result.Names.Any(name => group.Members.Exists(member => ReferenceEquals(member.Name, name)))
            && source.Result.Names.Any(name => name.Name == newName && name.Kind == NameKind.Symbol));

    static void Compare(ProgramView before, ProgramView after)
    {
        static List<Diagnostic> Errors(ProgramView program) =>
            [.. program.Survey.Diagnostics.Items.Where(each => each.Severity == Severity.Error)];
        static IEnumerable<byte> Bytes(ProgramView program) => program.Survey.Sources
            .SelectMany(source => source.Result.Statements).SelectMany(statement => statement.Bytes.ToArray());

        var (old, now) = (Errors(before), Errors(after));
        if (now.Count > old.Count)
        {
            var added = now.Find(error => !old.Exists(each => each.Location == error.Location)) ?? now[^1];
            throw Refusal($"with that name there would be an error: {added.Location}: {added.Message}");
        }
        // A source that holds the time of its build differs from itself.
        if (old.Count == 0 && !Bytes(before).SequenceEqual(Bytes(after)) && !HoldsTime(before))
            throw Refusal($"with that name the bytes of {Path.GetFileName(before.Root)} would change");
    }

    static bool HoldsTime(ProgramView program) => program.Survey.Sources.SelectMany(source => source.Result.Statements)
        .Any(statement => Keywords.Find(statement.Line.Span[LineFields.Of(statement.Line.Span).Operation])
            is Directive { Kind: DirectiveKind.DateString or DirectiveKind.DateBytes });

    NameGroup? Find(Cursor cursor, bool everywhere)
    {
        if (NameGroup.Find(workspace, cursor, everywhere, cancellation) is not { } group)
            return null;
        string name = group.Name.Name;
        if (!group.Definitions.Any())
            throw Refusal($"`{name}` is not defined in any of these sources");
        if (group.Members.Exists(each => each.Name.IsComposed || each.Name.Occurrences.Exists(at => !at.IsSpelled)))
            throw Refusal($"`{name}` is put together by a macro or a struct, so it cannot be renamed as a whole");
        return group;
    }

    /// <param name="spans">In order.</param>
    string Replaced(string path, IEnumerable<SourceSpan> spans, string newName)
    {
        string text = Documents.TextOf(path);
        var result = new StringBuilder();
        int line = 1, lineStart = 0, copied = 0;
        foreach (var span in spans)
        {
            (line, lineStart) = (span.Line, Documents.StartOfLine(text, span.Line - line, lineStart));
            if (lineStart + span.Columns.Start < copied || lineStart + span.Columns.End > text.Length)
                throw Refusal($"{Path.GetFileName(path)} has changed on disk; save, and try again");
            result.Append(text.AsSpan(copied..(lineStart + span.Columns.Start))).Append(newName);
            copied = lineStart + span.Columns.End;
        }
        return result.Append(text.AsSpan(copied)).ToString();
    }
}
