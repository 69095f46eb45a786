using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// Reads the source once, expanding macros, includes and conditionals as it goes, and leaves statements and symbols in
/// the unit. This file takes a line apart; the others each handle one family of operations.
/// </summary>
sealed partial class Parser(Unit unit, SourceFiles files)
{
    readonly Scanner scanner = new();
    readonly Reporter reporter = unit.Reporter;
    readonly SymbolTable symbols = unit.Symbols;
    Pragmas pragmas;

    /// <summary>The stretch of source that local symbols now belong to.</summary>
    int scope;

    int scopesMade;

    /// <summary>The line's label, until something defines it or takes it as a name.</summary>
    Slice label;

    /// <summary>The line's statement, if it has made one.</summary>
    Statement? statement;

    ListedLine? listed;

    ref readonly SourceLine Line => ref scanner.Line;

    void ReadLine(in SourceLine line)
    {
        scanner.Start(line);
        scanner.AllowsSpaces = false;
        (label, statement, mentioned) = (default, null, null);
        StartListing();
        var definition = openMacro;
        SkipLineNumber();
        if (scanner.Peek is '*' or ';' or '#')
            return;
        int start = scanner.Position;
        scanner.SkipSpaces();
        if (scanner.AtEnd)
        {
            scope = ++scopesMade;
            return;
        }
        ReadFields(isIndented: scanner.Position > start);
        // Blank lines and comments in the first column never get here, so they are no part of a macro.
        if (definition is not null && openMacro == definition)
            definition.Add(line);
    }

    void SkipLineNumber()
    {
        int digits = 0;
        while (Scanner.IsDigit(scanner.PeekAt(digits)))
            digits++;
        if (digits > 0 && Scanner.IsSpace(scanner.PeekAt(digits)))
        {
            scanner.Position += digits;
            scanner.Next();
        }
    }

    void ReadFields(bool isIndented)
    {
        var operation = ReadLabelAndOperation(isIndented);
        listed?.HasLabel = label.Span is not ([] or [(byte)'!']);
        bool ignoresShadow = operation.Span.StartsWith("??"u8);
        var keyword = operation.IsEmpty ? null : Keywords.Find(operation.Span[(ignoresShadow ? 2 : 0)..]);
        scanner.SkipSpaces();
        var lineAddress = Here;
        bool isTested = pragmas.Has(Pragmas.TestMode) && IsAssembling && StartTest();
        if (!IsAssembling)
            PassOver(keyword as Directive);
        else if (!operation.IsEmpty && (keyword is not null || operation.Span[0] != '*'))
            Perform(operation, keyword, ignoresShadow);
        if (operation.Span.StartsWith("**"u8) && keyword is not null)
            listed?.Pragmas |= Pragmas.NoListCode;
        if (!label.IsEmpty && IsAssembling)
            DefineLabel(statement is null ? Here : lineAddress, AddressSpace.Image);
        if (scanner.Problem is not null)
        {
            var (problem, hint) = scanner.Diagnose();
            reporter.Error(Line, problem, hint);
        }
        if (isTested)
            FinishTest();
    }

    /// <summary>A label starts in the first column, or ends in a colon or an equals sign.</summary>
    Slice ReadLabelAndOperation(bool isIndented)
    {
        if (scanner.Peek is ';' or '#')
            return default;
        if (scanner.Peek == '*')
            return scanner.Word();
        var first = scanner.Word(':', '=');
        if (isIndented && scanner.Peek is not (':' or '='))
            return first;
        label = first;
        if (first.Length > Limits.NameBytes && IsAssembling)
            CheckNameLength(first.Length);
        if (first.IsEmpty && scanner.Peek == ':' && IsAssembling)
            scanner.Fail("expected a label before the colon");
        bool hasColon = scanner.Peek == ':';
        if (hasColon)
            scanner.Position++;
        scanner.SkipSpaces();
        if (!hasColon && (scanner.AtEnd || scanner.Peek == ';') && IsAssembling)
            WarnIfInstruction(first);
        if (scanner.Peek is ';' or '#')
            return default;
        if (scanner.Peek != '=')
            return scanner.Word();
        scanner.Position++;
        return scanner.Since(scanner.Position - 1);
    }

    void Perform(Slice name, Keyword? keyword, bool ignoresShadow)
    {
        bool isAvailable = keyword is Directive || (keyword is Mnemonic known && IsAvailable(known));
        if ((!isAvailable || (pragmas.Has(Pragmas.Shadow) && !ignoresShadow)) && macros.Find(name.Span) is { } macro)
        {
            Call(macro, name.Span);
            return;
        }
        if (!isAvailable)
        {
            if (structures.Find(name.Span) is { } type)
                Instantiate(type);
            else
                RejectOperation(name, keyword as Mnemonic);
            return;
        }
        if (openStructure is not null && !IsAllowedInStructure(keyword!))
        {
            scanner.Fail($"a struct can hold only `rmb`, `rmd`, `rmq` and other structs, not `{keyword}`");
            return;
        }
        scanner.AllowsSpaces = pragmas.Has(Pragmas.NewSource);
        if (keyword is Directive directive)
            ReadDirective(directive);
        else
            ReadInstruction((Mnemonic)keyword!);
        ExpectEndOfOperand();
    }

    void ExpectEndOfOperand()
    {
        scanner.SkipGap();
        if (scanner.AllowsSpaces && !scanner.AtEnd && scanner.Peek is not (';' or '*'))
            scanner.Fail(
                $"unexpected {scanner.Found} after the operand", "under `newsource` a comment starts with `;`");
        else if (!scanner.AllowsSpaces && !scanner.AtBreak)
            scanner.Fail(
                $"unexpected {scanner.Found} in the operand", scanner.Peek == ';' ? "put a space before `;`" : null);
    }

    void RejectOperation(Slice name, Mnemonic? mnemonic)
    {
        string text = SourceText.ToText(name.Span);
        if (mnemonic?.First is { } opcode && mnemonic.Needs == Pragmas.None)
        {
            var (has, lacks) = pragmas.Has(Pragmas.Only6809) ? ("6309", "6809") : ("6809", "6309");
            scanner.Fail(
                $"`{opcode.Mnemonic}` is a {has} instruction, and this is {lacks} code",
                $"use `pragma {has}`, or `--cpu {has}` to run it");
        }
        else if (mnemonic is not null)
        {
            var needs = mnemonic.Idiom?.Needs ?? mnemonic.Needs;
            string pragma =
                PragmaSetting.Names.First(each => PragmaSetting.Find(each) == new PragmaSetting(needs, true));
            scanner.Fail($"`{text}` is not an instruction here", $"it comes with `pragma {pragma}`");
        }
        else if (!label.IsEmpty && Keywords.Find(label.Span) is not null && Line.Span.StartsWith(label.Span))
        {
            scanner.Fail($"`{text}` is not an instruction", "a word in the first column is a label; indent the line");
            label = default;
        }
        else
        {
            var names = Keywords.Names.Concat(macros.Entries().Select(macro => macro.ToString()));
            string? near = reporter.WantsSuggestion() ? NearMiss.Find(text, names) : null;
            scanner.Fail(
                $"`{text}` is not an instruction, a directive or a macro",
                near is null ? null : $"did you mean `{near}`?");
        }
    }

    void ReadDirective(Directive directive)
    {
        var kind = directive.Kind;
        if (directive.IsConditional)
            ReadConditional(directive);
        else if (kind <= DirectiveKind.DateBytes)
            ReadData(kind);
        else if (kind <= DirectiveKind.End)
            ReadAddressDirective(kind);
        else if (kind <= DirectiveKind.ExtDep)
            ReadLinkageDirective(directive);
        else if (kind <= DirectiveKind.Ignored)
            ReadTextDirective(kind);
        else if (kind <= DirectiveKind.PopPragma)
            ReadPragmas(kind);
        else if (kind == DirectiveKind.Macro)
            StartMacro();
        else
            scanner.Fail("`endm` has no `macro` before it");
    }

    void StartListing()
    {
        if (!unit.Options.WithReports)
            return;
        listed = new(Line, pragmas, address, section) { IsExpandedAway = !IsAssembling, IsConditional = IsSkipping };
        unit.Lines.Add(listed);
    }
}
