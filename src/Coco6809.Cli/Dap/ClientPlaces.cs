using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Dap;

/// <summary>Lines, files and addresses as the client spells them.</summary>
sealed record ClientPlaces(int FirstLine = 1, int FirstColumn = 1, bool UsesUris = false)
{
    readonly Dictionary<string, string> spellings = new(SameFile.Comparer);

    public static string Reference(int address) => $"0x{Inspector.Reached(address, 0):X4}";

    public static int Address(Arguments arguments, string field) =>
        (Expression.ParseNumber(arguments.RequiredText(field))
            ?? throw new DebuggerException($"`{field}` is not an address"))
        + (arguments.Number("offset") ?? 0);

    public int ToClient(int line) => line - 1 + FirstLine;

    public int FromClient(int line) => line + 1 - FirstLine;

    public string PathOf(Arguments source)
    {
        string path = source.RequiredText("path");
        path = UsesUris && Uri.TryCreate(path, UriKind.Absolute, out var uri) ? uri.LocalPath : path;
        Remember(path);
        return path;
    }

    /// <summary>Notes the client's name for a file or a folder, which may lead there through a link.</summary>
    public void Remember(string path)
    {
        if (Path.IsPathFullyQualified(path) && !path.Contains('\0'))
            spellings[SameFile.Resolve(path)] = Path.GetFullPath(path);
    }

    public JsonObject Source(SourceLocation location)
    {
        string real = SameFile.Resolve(location.File);
        string path =
            spellings.Keys.Where(known => RealPath.IsWithin(real, known)).MaxBy(known => known.Length) is { } start
            ? Path.GetFullPath(Path.Join(spellings[start], real.AsSpan(start.Length)))
            : Path.GetFullPath(location.File);
        return new() { ["name"] = Path.GetFileName(path), ["path"] = UsesUris ? new Uri(path).AbsoluteUri : path };
    }
}
