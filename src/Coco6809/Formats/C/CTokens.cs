namespace Coco6809.Formats.C;

/// <summary>A word, number, literal or sign of preprocessed C, and where the user wrote it.</summary>
readonly record struct CToken(string Text, string File, int Line)
{
    public bool IsWord => Text is [var first, ..] && (char.IsAsciiLetter(first) || first == '_');
}

/// <summary>Reads preprocessed C token by token. Past the end, every token is empty.</summary>
sealed class CTokens
{
    readonly List<CToken> tokens = [];

    public CTokens(IEnumerable<string> lines)
    {
        (string file, int number) = ("", 1);
        foreach (string line in lines)
        {
            if (!line.AsSpan().TrimStart().StartsWith('#'))
            {
                Split(line, file, number++);
            }
            else if (line.Split(' ', 3) is ["#", var digits, ['"', .. var rest]] && int.TryParse(digits, out int next))
            {
                (file, number) = (rest[..Math.Max(rest.LastIndexOf('"'), 0)].Replace(@"\\", @"\"), next);
                Files.Add(file);
            }
            else
            {
                number++;
            }
        }
    }

    /// <summary>Those that the preprocessor's line markers name.</summary>
    public HashSet<string> Files { get; } = [];

    public int Position { get; set; }

    public bool AtEnd => Position >= tokens.Count;

    public CToken Current => Ahead(0);

    public string Next => Current.Text;

    /// <summary>The line of the token that was taken last.</summary>
    public int LastLine => Position == 0 ? 0 : Ahead(-1).Line;

    public CToken Ahead(int by) => Position + by < tokens.Count ? tokens[Position + by] : new("", "", 0);

    public CToken Take() => AtEnd ? Current : tokens[Position++];

    public bool Take(string text)
    {
        bool isThere = Next == text;
        Position += isThere ? 1 : 0;
        return isThere;
    }

    /// <summary>Passes one token, or all from an opening bracket to its closing one.</summary>
    public void Skip()
    {
        int depth = 0;
        do
            depth += Take().Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
        while (depth > 0 && !AtEnd);
    }

    /// <summary>Stops at one of those, or at the bracket that closes what it is in.</summary>
    public void SkipTo(params ReadOnlySpan<string> ends)
    {
        while (!AtEnd && !ends.Contains(Next) && Next is not (")" or "]" or "}"))
            Skip();
    }

    static int LengthAt(ReadOnlySpan<char> text)
    {
        int length = 1;
        if (text[0] is '"' or '\'')
        {
            while (length < text.Length && text[length] != text[0])
                length += text[length] == '\\' ? 2 : 1;
            // Inline assembly has quotes that are never closed.
            return length < text.Length ? length + 1 : 1;
        }
        if (!IsWordCharacter(text[0]))
            return text.StartsWith("<<") || text.StartsWith(">>") ? 2 : text.StartsWith("...") ? 3 : 1;
        while (length < text.Length && IsWordCharacter(text[length]))
            length++;
        return length;
    }

    static bool IsWordCharacter(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';

    void Split(ReadOnlySpan<char> line, string file, int number)
    {
        for (int length; !(line = line.TrimStart()).IsEmpty; line = line[length..])
            tokens.Add(new(line[..(length = LengthAt(line))].ToString(), file, number));
    }
}
