using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Text;
using static Coco6809.Formats.RelocationOperator;

namespace Coco6809.Assembler;

/// <summary>Reads expressions, and works out at once as much of each as it can.</summary>
sealed class ExpressionReader(Unit unit, CurrentLine line, LocationCounter counter, Labels labels)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly SymbolTable symbols = unit.Symbols;
    readonly List<Value> values = [];
    int places, nesting, termsRead, movedOperators;
    bool ranksAs425, needs425, dividesByZero;

    /// <summary>In an 8-bit immediate operand, <c>~</c> and <c>^</c> complement only 8 bits.</summary>
    public bool ComplementsByte { get; set; }

    /// <summary>Under <c>m80ext</c>, in a 16-bit instruction, one quote starts two characters.</summary>
    public bool QuoteTakesTwo { get; set; }

    /// <summary>
    /// As in lwasm, an imported name is external until it is defined. A short branch cannot be linked, so it waits.
    /// </summary>
    public bool WaitsForDefinitions { get; set; }

    /// <summary>If the last operand is one place, give or take a number, that place's space.</summary>
    public AddressSpace? PlainSpace { get; private set; }

    /// <summary>The last operand adds only numbers to at most one place or unknown name.</summary>
    public bool IsPlain { get; private set; }

    public Value ReadOperand()
    {
        (places, IsPlain, PlainSpace) = (0, true, null);
        var value = Read();
        if (!(IsPlain &= places == 1))
            PlainSpace = null;
        return value;
    }

    public Value[] ReadList()
    {
        values.Clear();
        do
            values.Add(Read());
        while (scanner.Problem is null && scanner.Take(','));
        return [.. values];
    }

    /// <summary>Reads an expression that decides what is assembled, and so must be known on this line.</summary>
    public int? ReadKnown(string what)
    {
        var value = Read();
        if (value.IsConstant || scanner.Problem is not null)
            return scanner.Problem is null ? value.Offset : null;
        var known = Reduce();
        if (!known.IsConstant && unit.Evaluator.LatestOpen is not null)
        {
            unit.Layout.SettleKnown();
            known = Reduce();
        }
        if (known.IsConstant)
            return known.Offset;
        if (unit.Evaluator.Problem is { } problem)
            scanner.Fail(problem);
        else if (new Postfix().Of(known).Undefined is [var name, ..])
            scanner.Fail(
                $"{what} must be known here, but `{name}` is not defined before this line",
                symbols.Suggest(name),
                name.Name);
        else
            scanner.Fail($"{what} must be known here, but it depends on an address that is not settled yet");
        return null;

        Value Reduce() => line.Pragmas.Has(Pragmas.CondUndefZero)
            ? unit.Evaluator.WithUndefinedAsZero(value)
            : unit.Evaluator.Simplify(value);
    }

    /// <summary>
    /// 4.24 and 4.25 rank some operators differently. An expression that only 4.25 can read is ranked its way.
    /// </summary>
    public Value Read()
    {
        int start = scanner.Position, placesBefore = places;
        (ranksAs425, movedOperators, needs425, dividesByZero) = (unit.IsAs425, 0, false, false);
        var value = ReadAbove(0);
        if (movedOperators > 1 && !ranksAs425 && scanner.Problem is null)
        {
            bool didDivideByZero = dividesByZero;
            (scanner.Position, places, ranksAs425, dividesByZero) = (start, placesBefore, true, false);
            var newer = ReadAbove(0);
            if (needs425)
            {
                value = newer;
            }
            else
            {
                dividesByZero = didDivideByZero;
                WarnIfDifferent(value, newer, line.Source, scanner.Since(start));
            }
        }
        if (dividesByZero)
            scanner.Fail("division by zero");
        return value;
    }

    void WarnIfDifferent(Value older, Value newer, SourceLine source, Slice text) => unit.LateChecks.Add(() =>
    {
        (older, newer) = (unit.Evaluator.WithUndefinedAsZero(older), unit.Evaluator.WithUndefinedAsZero(newer));
        bool areKnown = older.IsConstant && newer.IsConstant;
        if (areKnown ? older == newer : TermsOf(older).SequenceEqual(TermsOf(newer)))
            return;
        reporter.Warn(
            Warnings.LwtoolsVersion,
            source,
            areKnown
                ? $"this is {Reporter.Show(older.Offset)} as in LWTOOLS 4.24, but {Reporter.Show(newer.Offset)} in 4.25"
                : "this is grouped as in LWTOOLS 4.24, and 4.25 groups it differently",
            $"add parentheses, or set {Lwtools.Variable}=4.25",
            marked: text);
    });

    static RelocationTerm[] TermsOf(Value value) => new Postfix().Of(value).ToArray();

    Value ReadAbove(int floor)
    {
        var left = ReadTerm();
        while (true)
        {
            scanner.SkipGap();
            var (operation, length) = Operators.Peek(scanner);
            int precedence = length == 0 ? 0 : Operators.Precedence(operation, ranksAs425);
            if (precedence <= floor || scanner.Problem is not null)
                return left;
            scanner.Position += length;
            movedOperators += Operators.MovedIn425(operation) ? 1 : 0;
            needs425 |= Operators.IsNewIn425(operation);
            int placesBefore = places;
            var right = ReadAbove(precedence);
            IsPlain &= operation == Add || (operation == Subtract && places == placesBefore) || places == 0;
            dividesByZero |= operation is Divide or IntegerDivide or Modulo && right == default;
            left = Value.Combine(operation, left, right);
        }
    }

    Value ReadTerm()
    {
        if (++termsRead > Limits.Terms)
            return RefuseTerm();
        scanner.SkipGap();
        int first = scanner.Peek;
        if (first == '.' && !Scanner.IsLetter(scanner.PeekAt(1)) && !Scanner.IsDigit(scanner.PeekAt(1))
            && scanner.PeekAt(1) != '_')
        {
            return ReadPlace(counter.DataAddress, counter.IsInModule ? AddressSpace.Data : AddressSpace.Constant);
        }
        if (first == '$' || (first == '@' && scanner.PeekAt(1) is >= '0' and <= '7') || first is '%' or '&')
        {
            scanner.Position++;
            return new(Numbers.ReadPrefixed(scanner, first switch { '$' => 16, '@' => 8, '%' => 2, _ => 10 }));
        }
        if (Scanner.IsSymbolPart(first))
            return ReadNumberOrName();
        switch (first)
        {
            case '*':
                return ReadPlace(counter.Here, AddressSpace.Image);
            case '\'' or '"':
                return ReadCharacters();
            case '(' or '+' or '-' or '~' or '^':
                return ReadNested();
            case '!' when scanner.PeekAt(1) != '=':
                needs425 = true;
                return ReadNested();
            case '<' or '>' when !Scanner.IsSymbolPart(scanner.PeekAt(1)) && scanner.PeekAt(1) != first:
                IsPlain = false;
                return labels.ReadBranchPoint();
            default:
                scanner.Expected("a number or a symbol");
                return default;
        }
    }

    Value RefuseTerm()
    {
        scanner.Fail($"the source's expressions are over the limit of {Limits.Terms} terms in all");
        reporter.GiveUp(line.Source, scanner.Problem!);
        return default;
    }

    Value ReadPlace(Value place, AddressSpace space)
    {
        scanner.Position++;
        (places, PlainSpace) = (places + 1, space);
        return place;
    }

    Value ReadNested()
    {
        if (nesting == Limits.Parentheses)
        {
            scanner.Fail($"this expression is nested more than {Limits.Parentheses} deep");
            return default;
        }
        int mark = scanner.Next(), placesBefore = places;
        nesting++;
        var inner = mark == '(' ? ReadAbove(0) : ReadTerm();
        nesting--;
        if (mark == '(')
            scanner.Expect(')');
        if (mark is '(' or '+')
            return inner;
        IsPlain &= places == placesBefore;
        return Value.Combine(mark == '-' ? Negate : ComplementsByte ? ComplementByte : Complement, inner, default);
    }

    Value ReadCharacters()
    {
        int quote = scanner.Next(), count = quote == '"' || QuoteTakesTwo ? 2 : 1, value = 0;
        if (scanner.Rest.Length < count)
            scanner.Fail($"expected {(count == 1 ? "a character" : "two characters")} after the quote");
        for (int i = 0; i < count; i++)
            value = (value << 8) | scanner.Next();
        if (scanner.Peek == quote)
            scanner.Position++;
        return new(value);
    }

    Value ReadNumberOrName()
    {
        var name = scanner.Name();
        var spelling = name.Span;
        if (Scanner.IsDigit(spelling[0]))
        {
            if (Numbers.Parse(spelling) is { } number)
                return new(number);
            if (!spelling.Contains((byte)'$'))
                scanner.Fail(
                    $"`{SourceText.ToText(spelling)}` is not a number", "hex is written $1F, 0x1F or 1Fh", name);
        }
        int nameScope = labels.ScopeOf(spelling);
        // An expression may be read twice, once as each release ranks it.
        if (ranksAs425 == unit.IsAs425)
            unit.Names?.Add(line.Source, name, nameScope, NameRole.Use);
        if (symbols.Find(name, nameScope, line.Source) is not { } symbol)
        {
            var reference = new Reference(name, nameScope, line.Source, line.Pragmas)
            {
                Target = WaitsForDefinitions ? null : symbols.FindImport(name),
            };
            (places, PlainSpace) = (places + 1, null);
            line.Mentioned ??= reference;
            return new(0, reference);
        }
        symbol.IsUsed = true;
        if (symbol.Space != AddressSpace.Constant)
        {
            (places, PlainSpace) = (places + 1, symbol.Space);
            line.Mentioned = line.Mentioned as Symbol ?? symbol;
        }
        return symbol.Value.Node is null or Anchor or Section ? symbol.Value : new(0, symbol);
    }
}
