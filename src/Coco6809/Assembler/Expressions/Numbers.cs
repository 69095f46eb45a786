namespace Coco6809.Assembler;

/// <summary>The spellings of numbers. All arithmetic wraps at 32 bits.</summary>
static class Numbers
{
    /// <summary>Reads the digits after a prefix such as <c>$</c>, which a minus sign may precede.</summary>
    public static int ReadPrefixed(Scanner scanner, int radix)
    {
        bool isNegative = scanner.Peek == '-';
        if (isNegative)
            scanner.Position++;
        int start = scanner.Position, value = 0;
        for (int digit; (digit = Digit(scanner.Peek)) < radix; scanner.Position++)
            value = (value * radix) + digit;
        if (scanner.Position == start)
            scanner.Expected($"{Name(radix)} digits");
        return isNegative ? -value : value;
    }

    /// <summary>
    /// A word that starts with a digit: <c>10</c>, <c>0xFF</c>, <c>0FFh</c>, <c>0b11</c>, <c>11b</c>, <c>17q</c>.
    /// </summary>
    public static int? Parse(ReadOnlySpan<byte> word) => (Scanner.Fold(word[^1]), PrefixLetter(word)) switch
    {
        (_, 'x') => Parse(word[2..], 16),
        ('h', _) => Parse(word[..^1], 16),
        (_, 'b') => Parse(word[2..], 2),
        ('b', _) => Parse(word[..^1], 2),
        ('o' or 'q', _) => Parse(word[..^1], 8),
        _ => Parse(word, 10),
    };

    /// <summary>
    /// The value after <c>-DNAME=</c>: a number as in C, or with the assembler's <c>$</c> or <c>%</c>.
    /// </summary>
    public static int ReadDefinition(ReadOnlySpan<char> text, out bool isWhole)
    {
        text = text.Trim();
        bool isNegative = text is ['-', ..];
        if (text is ['-' or '+', ..])
            text = text[1..];
        var (radix, at) = text switch
        {
            ['0', 'x' or 'X', _, ..] => (16, 2),
            ['$', _, ..] => (16, 1),
            ['%', _, ..] => (2, 1),
            ['0', ..] => (8, 0),
            _ => (10, 0),
        };
        int value = 0;
        for (; at < text.Length && Digit(text[at]) < radix; at++)
            value = (value * radix) + Digit(text[at]);
        isWhole = at == text.Length;
        return isNegative ? -value : value;
    }

    /// <summary>A digit's value, or more than any radix.</summary>
    public static int Digit(int character) => character switch
    {
        >= '0' and <= '9' => character - '0',
        >= 'a' and <= 'f' => character - 'a' + 10,
        >= 'A' and <= 'F' => character - 'A' + 10,
        _ => int.MaxValue,
    };

    static int? Parse(ReadOnlySpan<byte> digits, int radix)
    {
        int value = 0;
        foreach (byte character in digits)
        {
            if (Digit(character) >= radix)
                return null;
            value = (value * radix) + Digit(character);
        }
        return value;
    }

    static int PrefixLetter(ReadOnlySpan<byte> word) =>
        word is [(byte)'0', var letter, _, ..] ? Scanner.Fold(letter) : 0;

    static string Name(int radix) => radix switch { 2 => "binary", 8 => "octal", 10 => "decimal", _ => "hex" };
}
