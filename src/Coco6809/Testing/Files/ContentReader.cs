using System.Text.RegularExpressions;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>
/// Reads the values that stand for bytes: text, <c>{ bytes }</c>, <c>{ file }</c> and <c>{ text_file }</c>.
/// </summary>
sealed partial class ContentReader(TestFile file)
{
    public const int SizeLimit = 4 << 20, MostRepeats = 1_000_000;

    public static readonly TimeSpan PatternTimeLimit = TimeSpan.FromSeconds(2);

    static readonly string[] Forms = ["bytes", "file", "text_file"];

    readonly Dictionary<string, byte[]> hostFiles = [];
    readonly Dictionary<string, Regex> patterns = [];

    // Each of a test's rows would otherwise have its own copy of what they all inherit.
    readonly Dictionary<TomlValue, byte[]> given = [];
    readonly Dictionary<TomlValue, ExpectedContent> expectations = [];
    readonly Dictionary<byte[], string> texts = [];
    readonly Dictionary<string, byte[]> encoded = new(ReferenceEqualityComparer.Instance);

    public byte[] Given(TomlValue value) => Once(given, value, ReadGiven);

    public ExpectedContent? Expected(TomlValue? value) =>
        value is null ? null : Once(expectations, value, ReadExpected);

    static TValue Once<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, Func<TKey, TValue> make)
        where TKey : notnull =>
        known.TryGetValue(key, out var value) ? value : known[key] = make(key);

    byte[] ReadGiven(TomlValue value)
    {
        var (text, bytes) = Whole(value.IsTable ? value.WithOnly(Forms) : value);
        return text is not null ? Once(encoded, text, GuestText.ToBytes)
            : bytes ?? throw value.Error($"`{value.Key}` needs one of {string.Join(", ", Forms)}");
    }

    ExpectedContent ReadExpected(TomlValue value)
    {
        var (text, bytes) = Whole(value);
        var expected = new ExpectedContent(value) { Text = text?.Replace('\r', '\n'), Bytes = bytes, IsLiteral = true };
        if (!value.IsTable)
            return expected;
        if (value.WithOnly([.. Forms, "contains", "matches"]).Table.Count == 0)
            throw value.Error($"`{value.Key}` expects nothing", "write \"\" for no bytes at all");
        return expected with
        {
            Parts = [.. value["contains"]?.Items.Select(part => part.Text.Replace('\r', '\n')) ?? []],
            Pattern = value["matches"] is { } pattern ? Pattern(pattern) : null,
            IsLiteral = value.Table.Count == 1 && value["bytes"] is not null,
        };
    }

    (string? Text, byte[]? Bytes) Whole(TomlValue value)
    {
        if (!value.IsTable)
            return (value.Content as string
                ?? throw value.NotA("a string, or a table such as { bytes = \"41 0D\" }"), null);
        if (Forms.Count(value.Table.ContainsKey) > 1)
            throw value.Error($"`{value.Key}` can have only one of {string.Join(", ", Forms)}");
        if (value["text_file"] is { } path)
            return (Once(texts, Read(path), ToText), null);
        return (null, value["bytes"] is { } bytes ? Bytes(bytes) : value["file"] is { } exact ? Read(exact) : null);
    }

    static string ToText(byte[] saved) =>
        SourceText.ToText(SourceText.Decode(saved).Span).Replace("\r\n", "\n").Replace('\r', '\n');

    static byte[] Bytes(TomlValue value)
    {
        if (value.Content is not string hex)
            return [.. value.List.Select(item => (byte)item.Number(-128, 255))];
        string[] groups = hex.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return Array.Find(groups, group => group.Length % 2 != 0 || !group.All(char.IsAsciiHexDigit)) is { } bad
            ? throw value.Error($"`{bad}` is not pairs of hex digits", "write the bytes as in \"41 0D\" or [65, 13]")
            : Convert.FromHexString(string.Concat(groups));
    }

    byte[] Read(TomlValue path)
    {
        try
        {
            return Once(hostFiles, file.Resolve(path), found => InputFile.Read(found, SizeLimit));
        }
        catch (HostFileException failure)
        {
            throw path.Error(failure.Message);
        }
    }

    /// <summary>
    /// How often the most repeated part must match. .NET does not look at the time while it counts out matches of
    /// nothing, as in <c>(){2000000000}</c>, and keeps a note of each.
    /// </summary>
    static double Repeats(string pattern)
    {
        Stack<double> outer = [];
        double most = 1;
        foreach (Match token in Grouping().Matches(pattern))
        {
            double times = double.TryParse(token.Groups["times"].Value, out double count) ? count : 1;
            if (token.Value == "(")
            {
                outer.Push(most);
                most = 1;
            }
            else if (token.Value[0] == ')' && outer.TryPop(out double before))
            {
                most = Math.Max(before, most * times);
            }
            else
            {
                most = Math.Max(most, times);
            }
        }
        return outer.Aggregate(most, Math.Max);
    }

    // Blanks and comments may stand between a group and its count. The bounds keep the scan quick.
    [GeneratedRegex(
        @"\\.|\[(?:\\.|[^\]\\]){0,200}\]|\(|(?:\)(?>\s+|#.{0,200}|\(\?#[^)]{0,200}\)){0,6})?\{(?<times>[0-9]+)|\)")]
    private static partial Regex Grouping();

    Regex Pattern(TomlValue pattern)
    {
        try
        {
            return Once(patterns, pattern.Text, text => Repeats(text) <= MostRepeats
                ? new(text, RegexOptions.Multiline, PatternTimeLimit)
                : throw pattern.Error($"this repeats a part more than the limit of {MostRepeats} times"));
        }
        catch (RegexParseException failure)
        {
            // .NET quotes the whole pattern, however long.
            string cause = failure.Message.Replace($" '{pattern.Text}'", "", StringComparison.Ordinal);
            throw pattern.Error($"this is not a regular expression: {cause}");
        }
    }
}
