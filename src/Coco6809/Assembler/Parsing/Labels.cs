using System.Text;
using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Defines labels and other symbols, and keeps the scope that local ones belong to.</summary>
sealed class Labels(Unit unit, CurrentLine line, LocationCounter counter)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly SymbolTable symbols = unit.Symbols;

    /// <summary>The uses of <c>&gt;</c> that wait for the next <c>!</c> label.</summary>
    readonly List<Reference> awaitingBranchPoint = [];

    /// <summary>The last <c>!</c> label, which <c>&lt;</c> stands for.</summary>
    Value? lastBranchPoint;

    int scopesMade;

    /// <summary>The stretch of source that local symbols now belong to.</summary>
    public int Scope { get; set; }

    public void StartScope() => Scope = ++scopesMade;

    public int ScopeOf(ReadOnlySpan<byte> name) => SymbolTable.IsLocal(name, line.Pragmas) ? Scope : Symbol.Global;

    public void DefineLabel(Value value, AddressSpace space)
    {
        if (line.Label.Span is [(byte)'!'])
            DefineBranchPoint(value);
        else if (IsValidName(line.Label))
            Define(line.Label, value, space);
        line.Label = default;
    }

    public Symbol Define(Slice name, Value value, AddressSpace space, bool isSet = false)
    {
        var symbol = new Symbol(name, line.Source, value)
        {
            Scope = ScopeOf(name.Span),
            Section = counter.Section,
            Pragmas = line.Pragmas,
            Space = space == AddressSpace.Image && counter.Section is { Kind: not SectionKind.Code }
                ? counter.Section.IsConstant ? AddressSpace.Constant : AddressSpace.Data
                : space,
            IsSet = isSet,
            Statement = line.Statement,
        };
        symbols.Define(symbol);
        unit.Names?.Add(line.Source, name, symbol.Scope, NameRole.Definition);
        return symbol;
    }

    public bool IsValidName(Slice word)
    {
        var name = word.Span;
        bool isValid = name[0] != '?' && (!Scanner.IsDigit(name[0]) || name.ContainsAny("$@?"u8));
        int all = 0;
        foreach (byte character in name)
        {
            isValid &= Scanner.IsSymbolPart(character);
            all |= character;
        }
        if (isValid && (all < 0x80 || SourceText.FindPasted(SourceText.ToText(name)) is null))
            return true;
        scanner.Fail(
            $"`{SourceText.ToText(name)}` is not a valid name",
            "a name has letters, digits and _ . $ @ ?, and does not start with a digit",
            word);
        return false;
    }

    /// <summary>Reads the <c>&lt;</c> or <c>&gt;</c> that stands for a <c>!</c> label.</summary>
    public Value ReadBranchPoint()
    {
        if (scanner.Next() == '>')
        {
            awaitingBranchPoint.Add(new(default, Symbol.Global, line.Source, line.Pragmas));
            return new(0, awaitingBranchPoint[^1]);
        }
        if (lastBranchPoint is null)
            scanner.Fail("no `!` label comes before this `<`");
        return lastBranchPoint ?? default;
    }

    public void DefineFromCommandLine(string definition)
    {
        int equals = definition.IndexOf('=');
        string name = equals < 0 ? definition : definition[..equals];
        if (name.Length == 0)
        {
            reporter.Error(default, $"-D{definition} names no symbol");
            return;
        }
        string text = equals < 0 ? "1" : definition[(equals + 1)..];
        int value = Numbers.ReadDefinition(text, out bool isWhole);
        var symbol = Define(Encoding.UTF8.GetBytes(name), new(value), AddressSpace.Constant, isSet: true);
        if (!isWhole)
        {
            WarnIfUsed(symbol, $"the value in -D{definition} is not a number, and counts as {value}", null);
        }
        else if (value != 0 && text.AsSpan().ContainsAny('$', '%'))
        {
            WarnIfUsed(
                symbol,
                $"the value in -D{definition} is {value} here, but lwasm reads it as 0",
                $"write -D{name}={(value < 0 ? $"{value}" : $"0x{value:X}")}, which both read");
        }
    }

    /// <summary>For a label that is spelled as an instruction, and stands alone on its line.</summary>
    public void WarnUnlessUsed(Slice name, Mnemonic mnemonic)
    {
        var (source, scope) = (line.Source, ScopeOf(name.Span));
        unit.LateChecks.Add(() =>
        {
            if (symbols.Find(name.Span, scope) is { IsUsed: true })
                return;
            reporter.Warn(
                Warnings.Unindented,
                source,
                $"`{mnemonic}` is in the first column, so it is a label and makes no code",
                "indent an instruction; put a colon after a label");
        });
    }

    void WarnIfUsed(Symbol defined, string text, string? hint) => unit.LateChecks.Add(() =>
    {
        if (defined.IsUsed)
            reporter.Warn(Warnings.BadDefine, default, text, hint);
    });

    void DefineBranchPoint(Value value)
    {
        lastBranchPoint = value;
        var point = new Symbol(line.Label, line.Source, value);
        int order = line.Source.Order;
        foreach (var reference in awaitingBranchPoint)
            reference.Target = reference.Line.Order < order ? point : null;
        awaitingBranchPoint.RemoveAll(static reference => reference.Target is not null);
    }
}
