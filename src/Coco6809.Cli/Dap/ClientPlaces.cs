using System.Text.Json.Nodes;
using Coco6809.Debugging.Sessions;
using Coco6809.Text;

namespace Coco6809.Cli.Dap;

/// <summary>Lines, files and addresses as the client spells them.</summary>
sealed record ClientPlaces(int FirstLine = 1, int FirstColumn = 1, bool UsesUris = false)
{
    public static string Reference(int address) => $"0x{Inspector.Reached(address, 0):X4}";

    public static int Address(Arguments arguments, string field) =>
        (Expression.ParseNumber(arguments.RequiredText(field))
            ?? throw new DebuggerException($"`{field}` is not an address"))
        + (arguments.Number("offset") ?? 0);

    public int ToClient(int line) => line - 1 + FirstLine;

    public int FromClient(int line) => line + 1 - FirstLine;

    public string PathOf(Arguments source) =>
        source.RequiredText("path") is var path && UsesUris && Uri.TryCreate(path, UriKind.Absolute, out var uri)
            ? uri.LocalPath
            : source.RequiredText("path");

    public JsonObject Source(SourceLocation location)
    {
        string path = Path.GetFullPath(location.File);
        return new() { ["name"] = Path.GetFileName(path), ["path"] = UsesUris ? new Uri(path).AbsoluteUri : path };
    }
}
