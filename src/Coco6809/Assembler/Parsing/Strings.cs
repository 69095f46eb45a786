namespace Coco6809.Assembler;

/// <summary>The spellings of strings.</summary>
static class Strings
{
    /// <summary>A string between two of any one character.</summary>
    public static Slice ReadDelimited(Scanner scanner, bool hasEscapes)
    {
        if (scanner.AtEnd)
        {
            scanner.Fail("expected a string");
            return default;
        }
        int delimiter = scanner.Next(), start = scanner.Position;
        List<byte>? unescaped = hasEscapes ? [] : null;
        while (!scanner.AtEnd && scanner.Peek != delimiter)
        {
            int character = scanner.Next();
            unescaped?.Add((byte)(character == '\\' ? ReadEscape(scanner) : character));
        }
        var text = unescaped is null ? scanner.Since(start) : unescaped.ToArray();
        if (scanner.AtEnd)
        {
            scanner.Position = start;
            scanner.Fail(
                $"this string has no closing `{(char)delimiter}`", "a string ends with the character that starts it");
        }
        scanner.Next();
        return text;
    }

    static int ReadEscape(Scanner scanner)
    {
        int first = scanner.Next();
        if (first is >= '0' and <= '3')
        {
            int value = first - '0';
            for (int more = 0; more < 2 && scanner.Peek is >= '0' and <= '7'; more++)
                value = (value * 8) + scanner.Next() - '0';
            return value;
        }
        if (first != 'x')
            return "abtnvfr".IndexOf((char)first) is >= 0 and var control ? control + 7 : first;
        int high = Numbers.Digit(scanner.Next()), low = Numbers.Digit(scanner.Next());
        if (high > 15 || low > 15)
            scanner.Fail(@"`\x` takes two hex digits");
        return (high << 4) | low;
    }
}
