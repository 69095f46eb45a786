using System.Text;
using System.Text.Unicode;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>The text of a <c>*.test.toml</c>, with LF for line ends however it was saved.</summary>
sealed class TestFile
{
    public const string Suffix = ".test.toml";
    public const int SizeLimit = 8 << 20;

    readonly Encoding encoding;
    readonly string lineEnd;
    readonly Dictionary<string, string> resolved = [];

    /// <exception cref="HostFileException">It cannot be read.</exception>
    public TestFile(string path)
    {
        byte[] saved = InputFile.Read(Path = path, SizeLimit);
        var decoded = SourceText.Decode(saved).Span;
        encoding = saved switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: saved is [0xEF, 0xBB, 0xBF, ..]),
        };
        lineEnd = decoded.IndexOf("\r\n"u8) >= 0 ? "\r\n" : decoded.Contains((byte)'\r') ? "\r" : "\n";
        Text = Encoding.UTF8.GetString(decoded).Replace("\r\n", "\n").Replace('\r', '\n');
        int bad = decoded.Contains((byte)0) ? Text.IndexOf('\0') : Utf8.IsValid(decoded) ? -1 : Text.IndexOf('\uFFFD');
        if (bad >= 0)
            throw new HostFileException(
                $"{path}:{Text.AsSpan(0, bad).Count('\n') + 1} is not UTF-8; save the file as that");
    }

    public string Path { get; }

    public string Text { get; }

    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))!;

    /// <summary>The host files that it names, for <c>--watch</c>.</summary>
    public IEnumerable<string> Named => resolved.Values;

    string[] Lines => field ??= Text.Split('\n');

    /// <summary>A path that the file gives from its own folder, as one from the current folder.</summary>
    public string Resolve(TomlValue path)
    {
        if (path.Text.Length == 0 || path.Text.Contains('\0'))
            throw path.Error($"`{path.Key}` must be the name of a file");
        if (!resolved.TryGetValue(path.Text, out string? found))
            resolved[path.Text] = found =
                System.IO.Path.GetRelativePath(".", System.IO.Path.GetFullPath(path.Text, Folder));
        return found;
    }

    public string? LineText(int line) => Lines.ElementAtOrDefault(line - 1);

    public void Report(TestFileException mistake, Diagnostics diagnostics)
    {
        var location = new SourceLocation(Path, mistake.Line);
        string? line = LineText(mistake.Line);
        string? hint = SourceText.FindPasted(line) is var (name, remedy)
            ? $"this line has {name}; {remedy}"
            : mistake.Hint;
        if (!diagnostics.Items.Any(each => each.Location == location && each.Message == mistake.Message))
            diagnostics.Error(location, mistake.Message, hint, line);
    }

    /// <summary>Saves it with those characters replaced, in the encoding and line ends that it had.</summary>
    /// <exception cref="HostFileException">It cannot be written, or has changed since it was read.</exception>
    public void Rewrite(IEnumerable<(Range Span, string Text)> edits)
    {
        using var held = new ReplacementLock(Path);
        if (new TestFile(Path).Text != Text)
            throw new HostFileException($"cannot update {Path}: it has changed since it was read");
        var text = new StringBuilder();
        int done = 0;
        foreach (var (span, replacement) in edits.OrderBy(edit => edit.Span.Start.Value))
        {
            text.Append(Text.AsSpan(done..span.Start)).Append(replacement);
            done = span.End.Value;
        }
        text.Append(Text.AsSpan(done)).Replace("\n", lineEnd);
        OutputFile.Write(Path, [.. encoding.GetPreamble(), .. encoding.GetBytes(text.ToString())]);
    }
}
