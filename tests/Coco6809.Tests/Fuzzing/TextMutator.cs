using System.Text;
using System.Text.RegularExpressions;

namespace Coco6809.Tests.Fuzzing;

/// <summary>Makes one random change to the lines or tokens of a text, with parts of the samples.</summary>
sealed partial class TextMutator(Random random, byte[][] samples, IReadOnlyList<string> words)
{
    const int LongestText = 1 << 17;

    static readonly string[] Numbers =
    [
        "0", "1", "2", "-1", "8", "16", "31", "32", "64", "127", "128", "-128", "-129", "255", "256", "32767", "32768",
        "-32768", "65535", "65536", "16777216", "2147483647", "2147483648", "-2147483648", "4294967295", "4294967296",
        "9223372036854775807", "99999999999999999999999", "FFFF", "7FFFFFFF", "80000000", "FFFFFFFF", "1e400", "0.5",
    ];

    static readonly string[] Marks =
        [.. "()[]{}<>\"'\\/,.:;=+-*&|^~!#$%@?` \t\r\n\0\x1B\xA0\xFF".Select(mark => $"{mark}"), "", "\xC3\xA9"];

    readonly string[] lines = [.. samples.SelectMany(sample => Lines(Encoding.Latin1.GetString(sample)))];

    readonly string[] tokens =
        [.. samples.SelectMany(sample => Tokens(Encoding.Latin1.GetString(sample))).Distinct()];

    public byte[] Mutate(byte[] input)
    {
        string text = Encoding.Latin1.GetString(input);
        string changed = random.Next(3) == 0 ? Change(Lines(text), () => random.Pick(lines))
            : random.Next(5) == 0 ? ChangeNumber(Tokens(text))
            : Change(Tokens(text), Token);
        return Encoding.Latin1.GetBytes(changed[..Math.Min(changed.Length, LongestText)]);
    }

    string Change(List<string> parts, Func<string> another)
    {
        if (parts.Count == 0)
            return another();
        int at = random.Next(parts.Count), other = random.Next(parts.Count);
        int length = random.Length(Math.Min(8, parts.Count - at));
        switch (random.Next(12))
        {
            case < 4:
                parts[at] = another();
                break;
            case < 7:
                parts.Insert(at, another());
                break;
            case 7:
                parts[at] = parts[other];
                break;
            case 8:
                (parts[at], parts[other]) = (parts[other], parts[at]);
                break;
            case 9 or 10:
                parts.RemoveRange(at, length);
                break;
            default:
                string run = string.Concat(parts.GetRange(at, length));
                int times = random.Length(Math.Max(1, (random.Next(8) == 0 ? LongestText : 1000) / (run.Length + 1)));
                parts.Insert(at, string.Concat(Enumerable.Repeat(run, times)));
                break;
        }
        return string.Concat(parts);
    }

    string ChangeNumber(List<string> parts)
    {
        int[] places = [.. Enumerable.Range(0, parts.Count).Where(at => char.IsAsciiDigit(parts[at][0]))];
        if (places.Length > 0)
            parts[random.Pick(places)] = random.Pick(Numbers);
        return string.Concat(parts);
    }

    string Token() => random.Next(6) switch
    {
        0 => random.Pick(Numbers),
        1 => random.Pick(Marks),
        2 or 3 when words.Count > 0 => random.Pick(words),
        _ => random.Pick(tokens),
    };

    static List<string> Lines(string text) => [.. text.Split('\n').Select(line => line + "\n")];

    static List<string> Tokens(string text)
    {
        var found = new List<string>();
        foreach (var match in TokenPattern().EnumerateMatches(text))
            found.Add(text.Substring(match.Index, match.Length));
        return found;
    }

    [GeneratedRegex(@"\w+| +|.", RegexOptions.Singleline)]
    private static partial Regex TokenPattern();
}
