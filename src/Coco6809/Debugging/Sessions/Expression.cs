using System.Globalization;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Sessions;

/// <summary>The result of an expression.</summary>
/// <param name="Size">In bytes: 1 or 2 for a number, more for an array, whose number is its address.</param>
/// <param name="Address">Where it is, if it is in memory.</param>
/// <param name="Register">The register or flag that it is, if it is one.</param>
readonly record struct Value(int Number, int Size = 2, int? Address = null, string? Register = null)
{
    /// <summary>Null unless it comes from a variable of C's.</summary>
    public DataType? Type { get; init; }

    /// <summary>It is a variable whose place is not known.</summary>
    public bool IsUnknown { get; init; }
}

/// <summary>
/// C's operators over registers, flags, symbols and the assembler's numbers. <c>*e</c> is the byte at an address,
/// <c>[e]</c> the word, <c>name[i]</c> a byte of an array and <c>&amp;name</c> a variable's address. On a value
/// that has a type, these and <c>.</c> and <c>-&gt;</c> mean what they do in C.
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

    int at, depth;

    /// <exception cref="DebuggerException">It is not an expression.</exception>
    public Expression(string text)
    {
        Text = text.Trim();
        if (Text.Length > LongestText)
            throw new DebuggerException($"an expression may have {LongestText} characters at most");
        Root = Binary(0);
        if (Next != '\0' || at < Text.Length)
            throw Unexpected("an operator");
    }

    public string Text { get; }

    public Term Root { get; }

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
    public Value Evaluate(Inspector scope) => Evaluate(Root, scope);

    /// <summary>For any operator but the two that may pass over their right side.</summary>
    /// <exception cref="DebuggerException">It divides by zero.</exception>
    public static long Apply(string operation, long left, long right) => operation switch
    {
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "==" => left == right ? 1 : 0,
        "!=" => left != right ? 1 : 0,
        "<=" => left <= right ? 1 : 0,
        ">=" => left >= right ? 1 : 0,
        "<" => left < right ? 1 : 0,
        ">" => left > right ? 1 : 0,
        "<<" => left << (int)right,
        ">>" => left >> (int)right,
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        _ when right == 0 => throw new DebuggerException("division by zero"),
        "/" => right == -1 ? -left : left / right,
        _ => right == -1 ? 0 : left % right,
    };

    static Value Evaluate(Term term, Inspector scope)
    {
        int Number(Term part) => Evaluate(part, scope).Number;
        return term switch
        {
            Term.Constant constant => new(constant.Number, constant.Size),
            Term.Name(var text) when text.Split('.', 2) is [var name, var path]
                && scope.CompiledVariable(name) is { } record => Members(record, path, scope),
            Term.Member member => Members(Evaluate(member.Record, scope), member.Path, scope),
            Term.Binary("+" or "-", var left, var right) sum =>
                Sum(Evaluate(left, scope), sum.Operation, Evaluate(right, scope), scope),
            Term.Name name => scope.Lookup(name.Text),
            Term.Binary("||", var left, var right) => new(Number(left) != 0 || Number(right) != 0 ? 1 : 0),
            Term.Binary("&&", var left, var right) => new(Number(left) != 0 && Number(right) != 0 ? 1 : 0),
            Term.Binary(var operation, var left, var right) => new((int)Apply(operation, Number(left), Number(right))),
            Term.Unary unary => Apply(unary.Sign, Evaluate(unary.Operand, scope), scope),
            Term.Element element when Evaluate(element.Array, scope) is var start => start.Type is not null
                ? scope.Typed.Element(start, Number(element.Index))
                : scope.Memory((start.Address ?? start.Number) + Number(element.Index), 1),
            _ => scope.Memory(Number(((Term.Word)term).Address), 2),
        };
    }

    static Value Sum(Value left, string sign, Value right, Inspector scope) =>
        scope.Typed.Offset(left, sign, right) ?? new((int)Apply(sign, left.Number, right.Number));

    static Value Members(Value record, string path, Inspector scope) =>
        path.Split('.').Aggregate(record, scope.Typed.Member);

    static Value Apply(char sign, Value value, Inspector scope) => sign switch
    {
        '-' => new(-value.Number),
        '~' => new(~value.Number & (value.Size == 1 ? 0xFF : 0xFFFF), Math.Min(value.Size, 2)),
        '!' => new(value.Number == 0 ? 1 : 0),
        '*' when value.Type?.Element is not null => scope.Typed.Element(value, 0),
        '&' when value.Type is not null => TypedValues.AddressOf(value),
        '*' => scope.Memory(value.Number, 1),
        '&' => new(value.Address ?? (value.Register is null
            ? value.Number
            : throw new DebuggerException("a register has no address"))),
        _ => value,
    };

    Term Binary(int level)
    {
        if (level == Operators.Length)
            return Unary();
        var result = Binary(level + 1);
        while (Next != '\0' && Array.Find(Operators[level], IsHere) is { } operation)
        {
            at += operation.Length;
            result = new Term.Binary(operation, result, Binary(level + 1));
        }
        return result;
    }

    bool IsHere(string operation) => Text.AsSpan(at).StartsWith(operation)
        && !(operation is "|" or "&" or "<" or ">" && Text.AsSpan(at + 1).StartsWith(operation));

    Term Unary()
    {
        if (++depth > DeepestNesting)
            throw new DebuggerException($"an expression may nest {DeepestNesting} deep at most");
        var result = Next is '-' or '~' or '!' or '*' or '&' or '#'
            ? new Term.Unary(Text[at++], Unary())
            : Suffixed(Primary());
        depth--;
        return result;
    }

    Term Suffixed(Term whole)
    {
        if (Next == '[')
            return Suffixed(new Term.Element(whole, Enclosed(']')));
        bool isArrow = Text.AsSpan(at).StartsWith("->");
        if (!isArrow && Next != '.')
            return whole;
        at += isArrow ? 2 : 1;
        return Suffixed(new Term.Member(isArrow ? new Term.Unary('*', whole) : whole, Word("a member's name")));
    }

    string Word(string wanted)
    {
        char first = Next;
        int start = at;
        at += first == '%' ? 1 : 0;
        while (at < Text.Length && IsNameCharacter(Text[at]))
            at++;
        return at > start ? Text[start..at] : throw Unexpected(wanted);
    }

    Term Primary()
    {
        if (Next == '(')
            return Enclosed(')');
        if (Next == '[')
            return new Term.Word(Enclosed(']'));
        if (Next == '\'' && at + 1 < Text.Length)
        {
            int character = Text[at + 1];
            at += at + 2 < Text.Length && Text[at + 2] == '\'' ? 3 : 2;
            return new Term.Constant(character, 1);
        }
        string word = Word("a number or a name");
        // gdb spells registers with a dollar, so in lower case these few are not hex.
        if (word is not ("$a" or "$b" or "$d" or "$e" or "$f" or "$cc") && ParseNumber(word) is { } number)
            return new Term.Constant(number);
        return char.IsAsciiDigit(word[0]) || word[0] == '%'
            ? throw new DebuggerException($"`{word}` is not a number")
            : new Term.Name(word);
    }

    Term Enclosed(char closer)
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
