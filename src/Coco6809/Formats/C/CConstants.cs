using System.Globalization;

namespace Coco6809.Formats.C;

/// <summary>Works out the constant expressions that size arrays and number enums.</summary>
/// <param name="sizeOfType">Reads a type's name if one is next, and gives its size.</param>
sealed class CConstants(CTokens tokens, Func<int?> sizeOfType)
{
    const int Deepest = 50;

    /// <summary>Loosest first.</summary>
    static readonly string[][] Operators = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

    int depth;

    public Dictionary<string, int?> Names { get; } = [];

    /// <summary>Null if it has anything that is not understood. It stops at one of the ends either way.</summary>
    public int? Read(params ReadOnlySpan<string> ends)
    {
        int start = tokens.Position;
        if (Binary(0) is { } value && ends.Contains(tokens.Next))
            return value;
        tokens.Position = start;
        tokens.SkipTo(ends);
        return null;
    }

    static int? Number(string text)
    {
        if (text is ['\'', not '\\' and var character, '\''])
            return character;
        return text.TrimEnd('u', 'U', 'l', 'L') switch
        {
            ['0', 'x' or 'X', .. var digits] => Parse(digits, NumberStyles.AllowHexSpecifier),
            ['0', 'b' or 'B', .. var digits] => Parse(digits, NumberStyles.AllowBinarySpecifier),
            ['0', .. var digits] => digits.Length <= 10 && digits.All(digit => digit is >= '0' and <= '7')
                ? digits.Aggregate(0, (value, digit) => value * 8 + digit - '0')
                : null,
            var digits => Parse(digits, NumberStyles.None),
        };

        static int? Parse(string digits, NumberStyles style) =>
            int.TryParse(digits, style, CultureInfo.InvariantCulture, out int value) ? value : null;
    }

    int? Binary(int level)
    {
        if (level == Operators.Length)
            return Unary();
        int? left = Binary(level + 1);
        while (left is not null && Operators[level].Contains(tokens.Next))
        {
            left = (tokens.Take().Text, Binary(level + 1)) switch
            {
                ("|", var right) => left | right,
                ("^", var right) => left ^ right,
                ("&", var right) => left & right,
                ("<<", var right) => left << right,
                (">>", var right) => left >> right,
                ("+", var right) => left + right,
                ("-", var right) => left - right,
                ("*", var right) => left * right,
                ("/", > 0 and var right) => left / right,
                ("%", > 0 and var right) => left % right,
                _ => null,
            };
        }
        return left;
    }

    int? Unary()
    {
        int? value = ++depth > Deepest ? null : tokens.Take().Text switch
        {
            "-" => -Unary(),
            "+" => Unary(),
            "~" => ~Unary(),
            "(" => Closed(Binary(0)),
            "sizeof" when tokens.Take("(") => Closed(sizeOfType()),
            var word => Names.TryGetValue(word, out int? named) ? named : Number(word),
        };
        depth--;
        return value;
    }

    int? Closed(int? value) => tokens.Take(")") ? value : null;
}
