using static Coco6809.Formats.BasicKeywords;

namespace Coco6809.Formats;

/// <summary>
/// Turns a line's statements into tokens. The ROM looks for no keyword inside a name, so <c>SCORE</c> is a variable.
/// But LIST and printed listings run words together, as in <c>IFA=BTHEN10</c>, which the ROM cannot read back. So a
/// name
/// that the program never sets is split before a keyword that can stand there. ToolShed splits every name.
/// </summary>
sealed class BasicCruncher
{
    /// <summary>The ROM's longest line, so no name is longer.</summary>
    const int LongestName = 249;

    /// <summary>Those that set variables named after their first word.</summary>
    static readonly string[] Setters = ["INPUT", "READ", "DIM", "NEXT", "DEF", "FIELD", "DSKI$", "HSTAT"];

    readonly HashSet<string> variables = [];
    ByteWriter tokens = new();

    /// <summary>The keyword that began the statement; empty for an assignment; null before either.</summary>
    string? statement;
    string? lastWord;
    bool isAfterIf;

    /// <param name="program">All the lines, from which the names of variables are learned.</param>
    public BasicCruncher(IEnumerable<string> program)
    {
        foreach (string line in program)
            Crunch(line, out _);
    }

    /// <param name="stray">Where the first character is that is neither ASCII nor in a literal; -1 if none is.</param>
    public byte[] Crunch(string line, out int stray)
    {
        (tokens, statement, lastWord, isAfterIf, stray) = (new(), null, null, false, -1);
        for (int at = 0; at < line.Length;)
        {
            var rest = line.AsSpan(at);
            if (rest[0] == '"')
                at += Copy(rest[..(rest[1..].IndexOf('"') is >= 0 and var close ? close + 2 : rest.Length)]);
            else if (rest[0] == ':')
                (at, statement) = (at + Copy(":"), null);
            else if (statement == "DATA")
                at += Copy(rest[..1]);
            else if (At(rest) is var (token, word))
                at += Keyword(token, word, rest);
            else if (char.IsAsciiLetterUpper(rest[0]))
                at += Name(rest, isHex: at > 0 && line[at - 1] == '&');
            else if (rest[0] is < ' ' or > '\x7F' && stray < 0)
                stray = at++;
            else
                at += Copy(rest[..1]);
        }
        return tokens.ToArray();
    }

    int Copy(ReadOnlySpan<char> text)
    {
        tokens.Text(text);
        return text.Length;
    }

    int Keyword(byte[] token, string word, ReadOnlySpan<char> text)
    {
        tokens.Bytes(token is [Apostrophe or Else] ? [(byte)':', .. token] : token);
        statement = word is "THEN" or "ELSE" or "LET" || (statement, word) is ("LINE", "INPUT") ? null : statement;
        statement ??= word is "THEN" or "ELSE" or "LET" ? null : word;
        (lastWord, isAfterIf) = (word, isAfterIf || word == "IF");
        return word.Length + (token is [Rem or Apostrophe] ? Copy(text[word.Length..]) : 0);
    }

    int Name(ReadOnlySpan<char> text, bool isHex)
    {
        int length = 1;
        while (length < text.Length && (char.IsAsciiLetterUpper(text[length]) || char.IsAsciiDigit(text[length])))
            length++;
        bool isSet = !isHex && (statement is null || lastWord is "FOR" or "FN" || Setters.Contains(statement));
        int end = length > LongestName ? length : End(text, length, isSet);
        if (isSet)
            variables.Add(new(text[..end]));
        (statement, lastWord) = (statement ?? "", null);
        Copy(text[..end]);
        // As ToolShed does, so that the line survives EDIT.
        if (end < length)
            Copy(" ");
        return end;
    }

    /// <summary>Where a name ends, in a run of letters and digits of that length.</summary>
    int End(ReadOnlySpan<char> text, int length, bool isSet)
    {
        var known = variables.GetAlternateLookup<ReadOnlySpan<char>>();
        int first = length;
        for (int end = length; end > 0; end--)
        {
            // Only ELSE can follow the name of a variable that is being set.
            if (end < length && !(isSet ? isAfterIf && text[end..].StartsWith("ELSE") : CanFollowName(text[end..])))
                continue;
            if (known.Contains(text[..end]) && !(isSet && end < length && statement is null))
                return end;
            first = isSet && statement is null ? length : end;
        }
        return first;
    }

    bool CanFollowName(ReadOnlySpan<char> text) => At(text) is var (_, word)
        && text[word.Length..].TrimStart(' ') is [not ':', ..] after
        && word switch
        {
            "AND" or "OR" => after[0] is '(' or '-' or '.' or '"' or '&' || char.IsAsciiLetterOrDigit(after[0]),
            "TO" or "STEP" => statement == "FOR",
            "THEN" or "ELSE" => isAfterIf,
            "GO" => after.StartsWith("TO") || after.StartsWith("SUB"),
            _ => statement is "PRINT" or "?" && word is "TAB(" or [.., '$'],
        };
}
