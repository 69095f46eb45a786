using System.Text.Json.Nodes;
using Coco6809.Assembler;
using Coco6809.Cli.Protocol;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>The requests that say where names are.</summary>
sealed class Navigation(Workspace workspace, CancellationToken cancellation)
{
    const int MostSymbols = 1000;

    Documents Documents => workspace.Documents;

    public JsonNode Definition(Cursor cursor) =>
        Frames.List(Find(cursor, everywhere: false)?.Definitions ?? Included(cursor), Documents.Location);

    public JsonNode References(Cursor cursor, bool withDefinitions) => Frames.List(
        Find(cursor, everywhere: true) is { } group ? group.Spans.Except(withDefinitions ? [] : group.Definitions) : [],
        Documents.Location);

    public JsonNode Highlights(Cursor cursor)
    {
        const int Read = 2, Write = 3;
        var group = Find(cursor, everywhere: false);
        HashSet<SourceSpan> definitions = [.. group?.Definitions ?? []];
        return Frames.List(
            group?.Spans.Where(span => SameFile.Comparer.Equals(span.File, cursor.File)) ?? [],
            span => new JsonObject
            {
                ["range"] = Documents.Range(span),
                ["kind"] = definitions.Contains(span) ? Write : Read,
            });
    }

    public JsonNode DocumentSymbols(string path) => Frames.List(
        Defined(workspace.ProgramOf(path, cancellation))
            .Where(each => SameFile.Comparer.Equals(each.Span.File, path)).OrderBy(each => each.Span.Line),
        Describe);

    /// <summary>Those of the open programs, and of any other in which the query stands.</summary>
    public JsonNode WorkspaceSymbols(string query)
    {
        const int MostOtherPrograms = 50;
        var others = Documents.Folders.SelectMany(folder => workspace.Mentioning(query, folder.Real, cancellation));
        return Frames.List(
            workspace.OpenPrograms(cancellation).Union(others.Take(MostOtherPrograms)).SelectMany(Defined)
                .Where(each => !each.Name.IsLocal && HasInOrder(each.Name.Name, query))
                .DistinctBy(each => each.Span).OrderBy(each => each.Name.Name.Length).Take(MostSymbols),
            Describe);
    }

    static bool HasInOrder(string name, string letters) => letters.Aggregate(0, (from, letter) =>
        from >= 0 && name.IndexOf($"{letter}", from, StringComparison.OrdinalIgnoreCase) is >= 0 and var at
            ? at + 1
            : -1) >= 0;

    static IEnumerable<(SourceName Name, SourceSpan Span)> Defined(ProgramView program) =>
        program.Names.Where(name => !name.IsComposed)
            .SelectMany(name => program.Definitions(name).Take(1).Select(span => (name, span)))
            .DistinctBy(each => (each.name.Name, each.span));

    JsonNode Describe((SourceName Name, SourceSpan Span) symbol) => new JsonObject
    {
        ["name"] = symbol.Name.Name,
        ["kind"] = NameKinds.Of(symbol.Name).Symbol,
        ["location"] = Documents.Location(symbol.Span),
    };

    NameGroup? Find(Cursor cursor, bool everywhere) => NameGroup.Find(workspace, cursor, everywhere, cancellation);

    /// <summary>The start of the file that the cursor's line includes.</summary>
    IEnumerable<SourceSpan> Included(Cursor cursor)
    {
        var line = new TypedLine(Documents.LineOf(cursor.File, cursor.Line));
        string name = line.Operand.Trim('"', '\'').Split('/', '\\')[^1];
        return line.Keyword is not Directive { Kind: DirectiveKind.Include } ? []
            : workspace.ProgramOf(cursor.File, cancellation).Files
                .Where(path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(path => new SourceSpan(path, 1, default));
    }
}
