using System.Text;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

// Labels, equ and set, and definitions on the command line.
sealed partial class Parser
{
    /// <summary>The last <c>!</c> label, which <c>&lt;</c> stands for.</summary>
    Value? lastBranchPoint;

    /// <summary>The uses of <c>&gt;</c> that wait for the next <c>!</c> label.</summary>
    readonly List<Reference> awaitingBranchPoint = [];

    /// <summary>Takes the line's label as the name of something, so that it is not defined as an address.</summary>
    Slice TakeLabel(string directive)
    {
        var name = label;
        label = default;
        if (name.IsEmpty)
            scanner.Fail($"`{directive}` needs a name before it, in the first column");
        return name;
    }

    void DefineLabel(Value value, AddressSpace space)
    {
        if (label.Span is [(byte)'!'])
            DefineBranchPoint(value);
        else if (IsValidName(label.Span))
            Define(label, value, space);
        label = default;
    }

    /// <summary>For a label that stands alone on its line.</summary>
    void WarnIfInstruction(Slice name)
    {
        if (Keywords.Find(name.Span) is Mnemonic { First.Mode: AddressingMode.Inherent } mnemonic
            && IsAvailable(mnemonic))
        {
            reporter.Warn(
                Warnings.Unindented,
                Line,
                $"`{mnemonic}` is in the first column, so it is a label and makes no code",
                "indent an instruction; put a colon after a label");
        }
    }

    void DefineBranchPoint(Value value)
    {
        lastBranchPoint = value;
        var point = new Symbol(label, Line, value);
        int order = Line.Order;
        foreach (var reference in awaitingBranchPoint)
            reference.Target = reference.Line.Order < order ? point : null;
        awaitingBranchPoint.RemoveAll(static reference => reference.Target is not null);
    }

    Symbol Define(Slice name, Value value, AddressSpace space, bool isSet = false)
    {
        var symbol = new Symbol(name, Line, value)
        {
            Scope = ScopeOf(name.Span),
            Section = section,
            Pragmas = pragmas,
            Space = space == AddressSpace.Image && section is { Kind: not SectionKind.Code }
                ? section.IsConstant ? AddressSpace.Constant : AddressSpace.Data
                : space,
            IsSet = isSet,
            Statement = statement,
        };
        symbols.Define(symbol);
        return symbol;
    }

    int ScopeOf(ReadOnlySpan<byte> name) => SymbolTable.IsLocal(name, pragmas) ? scope : Symbol.Global;

    /// <summary>Listings, objects and debug info repeat a name at each use.</summary>
    void CheckNameLength(int length)
    {
        if (length > Limits.NameBytes)
            scanner.Fail($"this name is over the limit of {Limits.NameBytes} characters");
    }

    bool IsValidName(ReadOnlySpan<byte> name)
    {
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
            "a name has letters, digits and _ . $ @ ?, and does not start with a digit");
        return false;
    }

    void ReadEquate(bool isSet)
    {
        var name = TakeLabel(isSet ? "set" : "equ");
        var value = ReadOperandExpression();
        if (name.IsEmpty || !IsValidName(name.Span))
            return;
        var symbol =
            Define(name, scanner.Problem is null ? value : default, plainSpace ?? AddressSpace.Constant, isSet);
        listed?.Show(Gutter.Value, new(0, symbol));
    }

    void DefineFromCommandLine(string definition)
    {
        int equals = definition.IndexOf('=');
        string name = equals < 0 ? definition : definition[..equals];
        if (name.Length == 0)
        {
            reporter.Error(default, $"-D{definition} names no symbol");
            return;
        }
        int value = equals < 0 ? 1 : Numbers.ReadDefinition(definition.AsSpan(equals + 1), out bool isWhole) is var read
            && isWhole ? read : WarnOfDefinition(definition, read);
        Define(Encoding.UTF8.GetBytes(name), new(value), AddressSpace.Constant, isSet: true);
    }

    int WarnOfDefinition(string definition, int value)
    {
        reporter.Warn(
            Warnings.BadDefine, default, $"the value in -D{definition} is not a number, and counts as {value}");
        return value;
    }
}
