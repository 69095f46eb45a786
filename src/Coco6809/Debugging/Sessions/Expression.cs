using System.Globalization;

namespace Coco6809.Debugging.Sessions;

/// <summary>The result of an expression.</summary>
/// <param name="Size">In bytes: 1 or 2 for a number, more for an array, whose number is its address.</param>
/// <param name="Address">Where it is, if it is in memory.</param>
/// <param name="Register">The register or flag that it is, if it is one.</param>
readonly record struct Value(int Number, int Size = 2, int? Address = null, string? Register = null);


/// <summary>
/// C's operators over registers, flags, symbols and the assembler's numbers. <c>*e</c> is the byte at an address,
/// <c>[e]</c> the word, <c>name[i]</c> a byte of an array and <c>&amp;name</c> a variable's address.
/// </summary>
sealed class Expression
{
    public const int LongestText = 1000, DeepestNesting = 50;

    /// <summary>Loosest first. A longer operator stands before one that it starts with.</summary>
    static readonly string[][] Operators =
    [
        ["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<=", ">=", "<", ">"], ["<<", ">>"], ["+", "-"],
        ["*", "/", "%"],
    ];

    readonly Func<Inspector, Value> evaluate;
    int at, depth;

    /// <exception cref="DebuggerException">It is not an expression.</exception>
    public Expression(string text)
    {
        Text = text.Trim();
        if (Text.Length > LongestText)
            throw new DebuggerException($"an expression may have {LongestText} characters at most");
        evaluate = Binary(0);
        if (Next != '\0' || at < Text.Length)
            throw Unexpected("an operator");
    }

    public string Text { get; }

    char Next
    {
        get
        {
            while (at < Text.Length && char.IsWhiteSpace(Text[at]))
                at++;
            return at < Text.Length ? Text[at] : '\0';
        }
    }

    public static bool IsNameCharacter(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '_' or '.' or '$' or '@' or '?';

    /// <summary>
    /// Decimal, or hex after <c>$</c> or <c>0x</c>, or binary after <c>%</c>; null for anything else.
    /// </summary>
    public static int? ParseNumber(string word)
    {
        var (digits, style) = word switch
        {
            ['$', .. var rest] => (rest, NumberStyles.AllowHexSpecifier),
            ['0', 'x' or 'X', .. var rest] => (rest, NumberStyles.AllowHexSpecifier),
            ['%', .. var rest] => (rest, NumberStyles.AllowBinarySpecifier),
            _ => (word, NumberStyles.None),
        };
        return int.TryParse(digits, style, CultureInfo.InvariantCulture, out int number) ? number : null;
    }

    /// <exception cref="DebuggerException">A name is unknown here, or it divides by zero.</exception>
    public Value Evaluate(Inspector scope) => evaluate(scope);

    static int Apply(string operation, int left, Func<int> right) => operation switch
    {
        "||" => left != 0 || right() != 0 ? 1 : 0,
        "&&" => left != 0 && right() != 0 ? 1 : 0,
        "|" => left | right(),
        "^" => left ^ right(),
        "&" => left & right(),
        "==" => left == right() ? 1 : 0,
        "!=" => left != right() ? 1 : 0,
        "<=" => left <= right() ? 1 : 0,
        ">=" => left >= right() ? 1 : 0,
        "<" => left < right() ? 1 : 0,
        ">" => left > right() ? 1 : 0,
        "<<" => left << right(),
        ">>" => left >> right(),
        "+" => left + right(),
        "-" => left - right(),
        "*" => left * right(),
        _ => right() is not 0 and var divisor
            ? (int)(operation == "/" ? (long)left / divisor : (long)left % divisor)
            : throw new DebuggerException("division by zero"),
    };

    Func<Inspector, Value> Binary(int level)
    {
        if (level == Operators.Length)
            return Unary();
        var result = Binary(level + 1);
        while (Next != '\0' && Array.Find(Operators[level], IsHere) is { } operation)
        {
            at += operation.Length;
            var (left, right) = (result, Binary(level + 1));
            result = scope => new(Apply(operation, left(scope).Number, () => right(scope).Number));
        }
        return result;
    }

    bool IsHere(string operation) => Text.AsSpan(at).StartsWith(operation)
        && !(operation is "|" or "&" or "<" or ">" && Text.AsSpan(at + 1).StartsWith(operation));

    Func<Inspector, Value> Unary()
    {
        if (++depth > DeepestNesting)
            throw new DebuggerException($"an expression may nest {DeepestNesting} deep at most");
        char sign = Next;
        Func<Inspector, Value> result;
        if (sign is '-' or '~' or '!' or '*' or '&' or '#')
        {
            at++;
            var operand = Unary();
            result = scope => (sign, operand(scope)) switch
            {
                ('-', var value) => new(-value.Number),
                ('~', var value) => new(~value.Number & (value.Size == 1 ? 0xFF : 0xFFFF), Math.Min(value.Size, 2)),
                ('!', var value) => new(value.Number == 0 ? 1 : 0),
                ('*', var value) => scope.Memory(value.Number, 1),
                ('&', var value) => new(value.Address ?? (value.Register is null
                    ? value.Number
                    : throw new DebuggerException("a register has no address"))),
                (_, var value) => value,
            };
        }
        else
        {
            result = Indexed(Primary());
        }
        depth--;
        return result;
    }

    Func<Inspector, Value> Indexed(Func<Inspector, Value> array)
    {
        if (Next != '[')
            return array;
        var index = Enclosed(']');
        return scope =>
        {
            var start = array(scope);
            return scope.Memory((start.Address ?? start.Number) + index(scope).Number, 1);
        };
    }

    Func<Inspector, Value> Primary()
    {
        if (Next == '(')
            return Enclosed(')');
        if (Next == '[')
        {
            var address = Enclosed(']');
            return scope => scope.Memory(address(scope).Number, 2);
        }
        if (Next == '\'' && at + 1 < Text.Length)
        {
            int character = Text[at + 1];
            at += at + 2 < Text.Length && Text[at + 2] == '\'' ? 3 : 2;
            return _ => new(character, 1);
        }
        int start = at;
        at += Next == '%' ? 1 : 0;
        while (at < Text.Length && IsNameCharacter(Text[at]))
            at++;
        string word = at > start ? Text[start..at] : throw Unexpected("a number or a name");
        // gdb spells registers with a dollar, so in lower case these few are not hex.
        if (word is not ("$a" or "$b" or "$d" or "$e" or "$f" or "$cc") && ParseNumber(word) is { } number)
            return _ => new(number);
        return char.IsAsciiDigit(word[0]) || word[0] == '%'
            ? throw new DebuggerException($"`{word}` is not a number")
            : scope => scope.Lookup(word);
    }

    Func<Inspector, Value> Enclosed(char closer)
    {
        at++;
        var inner = Binary(0);
        if (Next != closer)
            throw Unexpected($"`{closer}`");
        at++;
        return inner;
    }

    DebuggerException Unexpected(string wanted) =>
        new(at < Text.Length ? $"expected {wanted} at `{Text[at..]}`" : $"expected {wanted} at the end of `{Text}`");
}
