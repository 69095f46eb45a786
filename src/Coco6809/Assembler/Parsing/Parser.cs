using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// Reads the source once, expanding macros, includes and conditionals as it goes, and leaves statements and symbols in
/// the unit. It takes each line apart, and hands the operand to the reader for that kind of operation.
/// </summary>
sealed class Parser
{
    readonly Unit unit;
    readonly CurrentLine line = new();
    readonly Scanner scanner;
    readonly LocationCounter counter;
    readonly Labels labels;
    readonly SourceStack sources;
    readonly InstructionReader instructions;
    readonly DataDirectives data;
    readonly Reservations reservations;
    readonly AddressDirectives addresses;
    readonly LinkageDirectives linkage;
    readonly TextDirectives text;
    readonly PragmaDirectives pragmas;
    readonly Macros macros;
    readonly Conditionals conditionals;
    readonly TestMode testMode;

    public Parser(Unit unit, SourceFiles files)
    {
        (this.unit, scanner) = (unit, line.Scanner);
        counter = new(unit, line);
        labels = new(unit, line, counter);
        sources = new(unit, files, line, labels);
        var expressions = new ExpressionReader(unit, line, counter, labels);
        instructions = new(unit, line, counter, expressions);
        data = new(unit, line, counter, expressions);
        reservations = new(unit, line, counter, labels, expressions, sources);
        addresses = new(unit, line, counter, labels, expressions, sources);
        linkage = new(unit, line, counter, labels, expressions, sources);
        text = new(unit, files, line, counter, expressions, sources);
        pragmas = new(unit, line);
        macros = new(unit, line, labels, sources);
        conditionals = new(unit, line, labels, expressions, pragmas);
        testMode = new(unit, line);
    }

    bool IsAssembling => !conditionals.IsSkipping && macros.Open is null;

    public void Read(IReadOnlyList<SourceFile> inputs)
    {
        if (Lwtools.Problem(unit.Options.Release) is { } problem)
            unit.Reporter.Warn(Warnings.LwtoolsVersion, default, problem);
        pragmas.SetInitial();
        foreach (string definition in unit.Options.Defines)
            labels.DefineFromCommandLine(definition);
        if (inputs.Count == 0)
            unit.Reporter.Warn(Warnings.NoInput, default, "no source file is named, so the output is empty");
        foreach (var input in inputs)
        {
            sources.Start(input);
            while (sources.TryRead(out var next))
                ReadLine(next);
        }
        macros.WarnIfOpen();
        reservations.WarnIfOpen();
        // An `end` may well sit inside a conditional.
        if (!sources.HasEnded)
            conditionals.WarnIfOpen();
        linkage.WarnIfOpen();
    }

    void ReadLine(in SourceLine source)
    {
        line.Start(source);
        StartListing();
        var definition = macros.Open;
        SkipLineNumber();
        if (scanner.Peek is '*' or ';' or '#')
            return;
        int start = scanner.Position;
        scanner.SkipSpaces();
        if (scanner.AtEnd)
        {
            labels.StartScope();
            return;
        }
        ReadFields(isIndented: scanner.Position > start);
        // Blank lines and comments in the first column never get here, so they are no part of a macro.
        if (definition is not null && macros.Open == definition)
            definition.Add(source);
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
        line.Listed?.HasLabel = line.Label.Span is not ([] or [(byte)'!']);
        bool ignoresShadow = operation.Span.StartsWith("??"u8);
        var keyword = operation.IsEmpty ? null : Keywords.Find(operation.Span[(ignoresShadow ? 2 : 0)..]);
        if (keyword is Directive { IsAsm09: true } && !line.Pragmas.Has(Pragmas.Asm09))
            keyword = null;
        scanner.SkipSpaces();
        var lineAddress = counter.Here;
        bool isTested = line.Pragmas.Has(Pragmas.TestMode) && IsAssembling && testMode.Start();
        if (unit.Names is { } names)
            Record(names, keyword);
        if (macros.Open is not null)
            macros.PassOver(keyword as Directive);
        else if (conditionals.IsSkipping)
            conditionals.PassOver(keyword as Directive);
        else if (!operation.IsEmpty && (keyword is not null || operation.Span[0] != '*'))
            Perform(operation, keyword, ignoresShadow);
        if (operation.Span.StartsWith("**"u8) && keyword is not null)
            line.Listed?.Pragmas |= Pragmas.NoListCode;
        if (!line.Label.IsEmpty && IsAssembling)
            labels.DefineLabel(line.Statement is null ? counter.Here : lineAddress, AddressSpace.Image);
        if (scanner.Problem is not null)
            scanner.Report(unit.Reporter);
        if (isTested)
            testMode.Finish();
    }

    void Record(NameRecorder names, Keyword? keyword)
    {
        if (!IsAssembling)
            names.PassOver(line.Source, macros.Open is null ? labels.Scope : null, line.Pragmas);
        if (keyword is Directive { IsConditional: true })
            names.Conditionals.Add(line.Source.Order);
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
        line.Label = first;
        if (first.Length > Limits.NameBytes && IsAssembling)
            scanner.CheckNameLength(first.Length);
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

    /// <summary>For a label that stands alone on its line.</summary>
    void WarnIfInstruction(Slice name)
    {
        if (Keywords.Find(name.Span) is Mnemonic { First.Mode: AddressingMode.Inherent } mnemonic
            && instructions.IsAvailable(mnemonic))
        {
            labels.WarnUnlessUsed(name, mnemonic);
        }
    }

    void Perform(Slice name, Keyword? keyword, bool ignoresShadow)
    {
        bool isAvailable = keyword is Directive || (keyword is Mnemonic known && instructions.IsAvailable(known));
        if (isAvailable && IsNewIn425(keyword!) && !unit.IsAs425 && !ignoresShadow && IsOwnName(name))
            isAvailable = false;
        if ((!isAvailable || (line.Pragmas.Has(Pragmas.Shadow) && !ignoresShadow)) && macros.Find(name) is { } macro)
        {
            if (!line.Label.IsEmpty && !reservations.IsInStructure)
                labels.DefineLabel(counter.Here, AddressSpace.Image);
            line.Listed?.HasOperand = !scanner.AtBreak;
            macros.Call(macro, name);
            return;
        }
        if (!isAvailable)
        {
            if (!reservations.TryInstantiate(name))
                UnknownOperation.Reject(name, keyword as Mnemonic, line, macros, unit.Reporter);
            return;
        }
        if (reservations.IsInStructure && !Reservations.IsAllowedInStructure(keyword!))
        {
            scanner.Fail(
                $"a struct can hold only `rmb`, `rmd`, `rmq` and other structs, not `{keyword}`", marked: name);
            return;
        }
        scanner.AllowsSpaces = line.Pragmas.Has(Pragmas.NewSource);
        if (keyword is Directive directive)
            ReadDirective(directive);
        else
            instructions.Read((Mnemonic)keyword!);
        ExpectEndOfOperand();
        if (scanner.Peek == ' ' && scanner.Problem is null)
            SpacedOperand.Check(unit, line, labels.Scope);
    }

    bool IsNewIn425(Keyword keyword) =>
        keyword.IsNewIn425 || (keyword is Mnemonic { Idiom.IsNewIn425: true } && line.Is6809);

    /// <summary>Whether the source has a macro or struct of a name that 4.25 took for itself. Warns if so.</summary>
    bool IsOwnName(Slice name)
    {
        if (macros.Find(name) is null ? !reservations.IsStructure(name) : line.Pragmas.Has(Pragmas.Shadow))
            return false;
        unit.Reporter.Warn(
            Warnings.LwtoolsVersion,
            line.Source,
            $"this is the source's own `{SourceText.ToText(name.Span)}`, but LWTOOLS 4.25 would use its built-in one",
            "give yours another name",
            marked: name);
        return true;
    }

    void ExpectEndOfOperand()
    {
        scanner.SkipGap();
        if (scanner.AllowsSpaces && !scanner.AtEnd && scanner.Peek is not (';' or '*'))
            scanner.Fail(
                $"unexpected {scanner.Found} after the operand",
                "under `newsource` a comment starts with `;`",
                scanner.Ahead);
        else if (!scanner.AllowsSpaces && !scanner.AtBreak)
            scanner.Fail(
                $"unexpected {scanner.Found} in the operand",
                scanner.Peek == ';' ? "put a space before `;`" : null,
                scanner.Ahead);
    }

    void ReadDirective(Directive directive)
    {
        var kind = directive.Kind;
        if (directive.IsConditional)
            conditionals.Read(directive);
        else if (kind <= DirectiveKind.DateBytes)
            data.Read(kind);
        else if (kind <= DirectiveKind.EndStruct)
            reservations.Read(kind);
        else if (kind <= DirectiveKind.End)
            addresses.Read(kind);
        else if (kind <= DirectiveKind.ExtDep)
            linkage.Read(directive);
        else if (kind <= DirectiveKind.Ignored)
            text.Read(kind);
        else if (kind <= DirectiveKind.PopPragma)
            pragmas.Read(kind);
        else if (kind == DirectiveKind.Macro)
            macros.Start();
        else if (kind == DirectiveKind.ExitMacro)
            conditionals.ExitMacro();
        else
            scanner.Fail("`endm` has no `macro` before it");
    }

    void StartListing()
    {
        if (!unit.Options.WithReports)
            return;
        line.Listed = new(line.Source, line.Pragmas, counter.Address, counter.Section)
        {
            IsExpandedAway = !IsAssembling,
            IsConditional = conditionals.IsSkipping,
        };
        unit.Lines.Add(line.Listed);
    }
}
