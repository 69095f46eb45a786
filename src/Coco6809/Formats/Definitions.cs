using System.Globalization;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Formats;

/// <summary>The names in roms/os9.d, so that messages and options spell things as the user's source does.</summary>
static class Definitions
{
    sealed record Definition(string Name, int Value, string Comment);

    static readonly Definition[] All =
    [
        .. SourceText.Lines(EmbeddedRoms.Find("os9.d"))
            .Select(line => line.Split(' ', 4, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Where(words => words is [_, "equ", _, ..])
            .Select(words => new Definition(words[0], Number(words[2]), words.Length > 3 ? words[3] : "")),
    ];

    public static IEnumerable<string> CallNames => All.Where(IsCall).Select(each => each.Name);

    /// <summary>Every name, with its value and any comment.</summary>
    public static IEnumerable<(string Name, int Value, string Comment)> Entries =>
        All.Select(each => (each.Name, each.Value, each.Comment));

    public static string CallName(int code) => FindCallName(code) ?? $"call ${code:X2}";

    public static string? FindCallName(int code) => Array.Find(All, each => each.Value == code && IsCall(each))?.Name;

    public static string StatusName(int code) => Named("SS.", code)?.Name ?? $"${code:X2}";

    /// <summary>Such as <c>error 216, path name not found</c>.</summary>
    public static string ErrorText(int code) =>
        Named("E$", code) is { } error ? $"error {code}, {error.Comment}" : $"error {code}";

    /// <summary>The code of a call such as <c>I$Write</c>, in any letter case.</summary>
    public static int? FindCall(string name) => Find(name) is { } found && IsCall(found) ? found.Value : null;

    /// <summary>The number of an error such as <c>E$Full</c>, in any letter case.</summary>
    public static int? FindError(string name) => Find(name) is { Name: ['E', '$', ..] } found ? found.Value : null;

    static bool IsCall(Definition definition) => definition.Name is ['F' or 'I', '$', ..];

    static Definition? Find(string name) =>
        Array.Find(All, each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    static Definition? Named(string prefix, int value) =>
        Array.Find(All, each => each.Value == value && each.Name.StartsWith(prefix, StringComparison.Ordinal));

    static int Number(string text) => text[0] == '$' ? int.Parse(text[1..], NumberStyles.HexNumber) : int.Parse(text);
}
