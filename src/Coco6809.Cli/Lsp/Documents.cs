using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>A place that the client asks about.</summary>
/// <param name="File">A real path.</param>
/// <param name="Line">From 1, as in a <see cref="SourceSpan"/>.</param>
readonly record struct Cursor(string File, int Line, int Column)
{
    /// <summary>The place just after a word counts as on it.</summary>
    public bool IsOn(SourceSpan span) =>
        span.Line == Line && span.Columns.Start <= Column && Column <= span.Columns.End
        && SameFile.Comparer.Equals(span.File, File);
}

/// <summary>
/// The files that the client has open, by their real paths, and how the client spells places in files.
/// </summary>
sealed class Documents
{
    readonly Dictionary<string, Document> open = new(SameFile.Comparer);

    /// <summary>The workspace's folders, as the client names them and as they really are.</summary>
    public List<(string Named, string Real)> Folders { get; } = [];

    public IReadOnlyCollection<string> Paths => open.Keys;

    public static JsonObject Range(SourceSpan span) => new()
    {
        ["start"] = Position(span.Line, span.Columns.Start),
        ["end"] = Position(span.Line, span.Columns.End),
    };

    public static JsonObject Position(int line, int column) => new() { ["line"] = line - 1, ["character"] = column };

    public static JsonObject Edit(SourceSpan span, string text) =>
        new() { ["range"] = Range(span), ["newText"] = text };

    /// <summary>Where in a text a line starts. Lines count from 0, and end as the protocol says.</summary>
    public static int StartOfLine(string text, int line, int from = 0)
    {
        for (; line > 0 && from < text.Length; line--)
        {
            from = EndOfLine(text, from);
            from += text.AsSpan(from) switch { ['\r', '\n', ..] => 2, [] => 0, _ => 1 };
        }
        return from;
    }

    /// <summary>A document that is no file yet gets a path that no file has.</summary>
    public static string NamedPath(string uri)
    {
        const string Scheme = "file://";
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return Path.GetFullPath(Uri.EscapeDataString(uri));
        string path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        return Path.GetFullPath(path switch
        {
            ['/', _, ':', ..] when OperatingSystem.IsWindows() => path[1..],
            ['/', ..] => path,
            _ => path.StartsWith("localhost/", StringComparison.Ordinal) ? path["localhost".Length..] : "//" + path,
        });
    }

    public static string PathOf(Arguments parameters) =>
        SameFile.Resolve(NamedPath(parameters.Part("textDocument").RequiredText("uri")));

    public static Cursor CursorOf(Arguments parameters) => new(
        PathOf(parameters),
        (parameters.Part("position").Number("line")
            ?? throw new RpcException(RpcError.InvalidParams, "`position` must be given")) + 1,
        parameters.Part("position").Number("character") ?? 0);

    /// <summary>The first and last lines of a request's range, from 1.</summary>
    public static (int First, int Last) LinesOf(Arguments parameters) => (
        (parameters.Part("range").Part("start").Number("line") ?? 0) + 1,
        Math.Min(parameters.Part("range").Part("end").Number("line") ?? int.MaxValue, int.MaxValue - 1) + 1);

    public void Open(string path, Arguments item) =>
        open[path] = new(item.RequiredText("uri"), item.Number("version"), item.RequiredText("text"));

    public void Close(string path) => open.Remove(path);

    public void Change(string path, Arguments parameters)
    {
        if (!open.TryGetValue(path, out var document))
            return;
        string text = document.Text;
        foreach (var change in parameters.List("contentChanges"))
        {
            var range = change.Part("range");
            bool isWhole = range.Part("start").Number("line") is null;
            int start = isWhole ? 0 : Offset(text, range.Part("start"));
            int end = isWhole ? text.Length : Math.Max(Offset(text, range.Part("end")), start);
            text = string.Concat(text.AsSpan(0, start), change.RequiredText("text"), text.AsSpan(end));
        }
        open[path] = new(document.Uri, parameters.Part("textDocument").Number("version"), text);
    }

    public int? VersionOf(string path) => open.GetValueOrDefault(path)?.Version;

    /// <param name="edited">Texts that take the place of the documents'.</param>
    public UnsavedFiles Unsaved(IEnumerable<KeyValuePair<string, string>>? edited = null) =>
        new(open.Select(each => KeyValuePair.Create(each.Key, each.Value.Text)).Concat(edited ?? []));

    /// <summary>The client's text, or else the file's; empty if it cannot be read.</summary>
    public string TextOf(string path)
    {
        try
        {
            return open.GetValueOrDefault(path)?.Text
                ?? string.Join('\n', SourceText.Lines(InputFile.Read(path)));
        }
        catch (HostFileException)
        {
            return "";
        }
    }

    /// <param name="line">From 1.</param>
    public string LineOf(string path, int line)
    {
        string text = TextOf(path);
        int start = StartOfLine(text, line - 1);
        return text[start..EndOfLine(text, start)];
    }

    /// <summary>By way of the workspace's own name, so that the client does not open one file twice.</summary>
    public string UriOf(string path)
    {
        if (open.TryGetValue(path, out var document))
            return document.Uri;
        if (Folders.Find(folder => RealPath.IsWithin(path, folder.Real)) is ({ } named, { } real))
            path = Path.Join(named, Path.GetRelativePath(real, path));
        string escaped = string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return escaped switch { ['/', '/', ..] => "file:", ['/', ..] => "file://", _ => "file:///" } + escaped;
    }

    public JsonObject Location(SourceSpan span) => new() { ["uri"] = UriOf(span.File), ["range"] = Range(span) };

    static int EndOfLine(string text, int from) =>
        text.AsSpan(from).IndexOfAny('\r', '\n') is >= 0 and var length ? from + length : text.Length;

    static int Offset(string text, Arguments position)
    {
        int start = StartOfLine(text, position.Number("line") ?? 0);
        return start + Math.Clamp(position.Number("character") ?? 0, 0, EndOfLine(text, start) - start);
    }

    sealed record Document(string Uri, int? Version, string Text);
}
