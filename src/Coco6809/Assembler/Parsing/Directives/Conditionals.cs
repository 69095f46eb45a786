using System.Text;

namespace Coco6809.Assembler;

/// <summary>Conditional assembly.</summary>
sealed class Conditionals(
    Unit unit, CurrentLine line, Labels labels, ExpressionReader expressions, PragmaDirectives pragmaDirectives)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly SymbolTable symbols = unit.Symbols;
    readonly Stack<SourceLine> openConditionals = new();

    /// <summary>Where a conditional crossed the end of a file. That is to blame if they do not balance.</summary>
    SourceLine? closedByInclude, leftOpenByInclude;

    /// <summary>How many conditionals are open, counting from the false one that is being skipped.</summary>
    int skipDepth;

    /// <summary>A macro's body in skipped text is passed over whole, with any conditionals in it.</summary>
    bool isInSkippedMacro;

    public bool IsSkipping => skipDepth > 0;

    /// <summary>Handles a line that is skipped.</summary>
    public void PassOver(Directive? directive)
    {
        switch (directive?.Kind)
        {
            case DirectiveKind.Macro or DirectiveKind.EndMacro:
                isInSkippedMacro = directive.Kind == DirectiveKind.Macro;
                break;
            case var _ when isInSkippedMacro:
                break;
            case DirectiveKind.Else:
                skipDepth = skipDepth == 1 ? 0 : skipDepth;
                break;
            case DirectiveKind.EndIf:
                skipDepth--;
                Close();
                break;
            case >= DirectiveKind.IfZero:
                skipDepth++;
                openConditionals.Push(line.Source);
                break;
        }
    }

    public void Read(Directive directive)
    {
        if (line.Listed is { } listed)
            listed.IsConditional = listed.IsExpandedAway = true;
        if (directive.Kind is not (DirectiveKind.Else or DirectiveKind.EndIf))
        {
            openConditionals.Push(line.Source);
            skipDepth = Holds(directive) || scanner.Problem is not null ? 0 : 1;
            // Even under noexpandcond, lwasm lists an `ifc` or `ifnc` that holds.
            line.Listed?.IsConditional = IsSkipping || !directive.IsAsm09;
            return;
        }
        scanner.SkipRest();
        if (openConditionals.Count == 0)
            WarnOfStray(directive);
        if (directive.Kind == DirectiveKind.Else)
            skipDepth = 1;
        else
            Close();
    }

    /// <summary><c>exitm</c>: skips the rest of the macro, with the ends of the conditionals that it is in.</summary>
    public void ExitMacro()
    {
        scanner.SkipRest();
        line.Listed?.IsExpandedAway = true;
        var frame = line.Source.Frame;
        if (frame.Call is null && !frame.IsGenerated)
            return;
        frame.Stop();
        while (openConditionals.TryPeek(out var open) && open.Frame == frame)
            openConditionals.Pop();
    }

    public void WarnIfOpen()
    {
        if (openConditionals.TryPeek(out var open))
            reporter.Warn(Warnings.UnbalancedBlock, leftOpenByInclude ?? open, "this conditional has no `endc`");
    }

    void Close()
    {
        if (!openConditionals.TryPop(out var open))
            return;
        if (open.Frame.IncludeDepth < line.Source.Frame.IncludeDepth)
            closedByInclude ??= line.Source;
        else if (open.Frame.IncludeDepth > line.Source.Frame.IncludeDepth)
            leftOpenByInclude ??= open;
    }

    void WarnOfStray(Directive directive)
    {
        if (closedByInclude is { } early)
        {
            reporter.Warn(
                Warnings.UnbalancedBlock,
                early,
                "this file has no `if` for this line, so it ends a conditional of the file that includes it",
                $"that leaves the `{directive}` at {line.Source.Location} with none");
        }
        else
        {
            reporter.Warn(Warnings.UnbalancedBlock, line.Source, $"this `{directive}` has no `if` before it");
        }
        if (directive.Kind == DirectiveKind.EndIf)
            closedByInclude = null;
    }

    bool Holds(Directive directive) => directive.Kind switch
    {
        DirectiveKind.IfZero => ReadCondition() == 0,
        DirectiveKind.IfNotZero => ReadCondition() != 0,
        DirectiveKind.IfPositive => ReadCondition() > 0,
        DirectiveKind.IfNotNegative => ReadCondition() >= 0,
        DirectiveKind.IfNegative => ReadCondition() < 0,
        DirectiveKind.IfNotPositive => ReadCondition() <= 0,
        DirectiveKind.IfDefined => AnyOf(IsDefined),
        DirectiveKind.IfUndefined => !IsDefined(ReadAlternative()),
        DirectiveKind.IfPragma =>
            AnyOf(name => pragmaDirectives.Find(name, isStrict: true)?.HoldsIn(line.Pragmas) == true),
        DirectiveKind.IfString => CompareStrings(),
        DirectiveKind.IfSame => ReadStringArgument() == ReadStringArgument(),
        DirectiveKind.IfDifferent => ReadStringArgument() != ReadStringArgument(),
        _ => WarnOfPass(directive),
    };

    int? ReadCondition()
    {
        // lwasm settles what it can at each condition, which shows in the lines that are then sized at once.
        symbols.LastCondition = line.Source.Order;
        if (!line.Pragmas.Has(Pragmas.NoForwardRefMax))
            unit.Layout.SettleKnownIfFew();
        return expressions.ReadKnown("a condition");
    }

    bool IsDefined(Slice name)
    {
        int scope = labels.ScopeOf(name.Span);
        unit.Names?.Add(line.Source, name, scope, NameRole.Use);
        return symbols.Find(name, scope, line.Source) is not null;
    }

    Slice ReadAlternative()
    {
        var name = scanner.Word('|', '&');
        if (name.IsEmpty)
            scanner.Expected("a name");
        return name;
    }

    bool AnyOf(Func<Slice, bool> test)
    {
        bool any = false;
        do
            any |= test(ReadAlternative());
        while (scanner.Problem is null && scanner.Take('|'));
        if (scanner.Peek == '&')
        {
            reporter.Warn(Warnings.IgnoredOperand, line.Source, $"{scanner.Found} is ignored", "nest two conditionals");
            scanner.SkipRest();
        }
        return any;
    }

    bool WarnOfPass(Directive directive)
    {
        scanner.SkipRest();
        reporter.Warn(
            Warnings.IfP1,
            line.Source,
            $"`{directive}` is always true, because the source is read only once",
            "remove it with its `endc`, or use --no-warn=ifp1",
            $"Not supported {directive.RawName.ToUpperInvariant()}");
        return true;
    }

    /// <summary>
    /// <c>ifstr</c>: [i][p|s]eq or ne, where i ignores case and p or s takes a length of prefix or suffix.
    /// </summary>
    bool CompareStrings()
    {
        string operation = ReadStringArgument().ToLowerInvariant();
        bool ignoresCase = operation.StartsWith('i');
        string test = operation[(ignoresCase ? 1 : 0)..];
        if (test is not ("eq" or "ne" or "peq" or "pne" or "seq" or "sne"))
        {
            scanner.Fail(
                $"`{operation}` is not a way to compare strings",
                "use eq, ne, peq, pne, seq or sne, or one with `i` first");
            return false;
        }
        int length = test.Length == 3 ? Math.Max(Numbers.ReadDefinition(ReadStringArgument(), out _), 0) : int.MaxValue;
        string left = Part(ReadStringArgument()), right = Part(ReadStringArgument());
        bool areSame = left.Equals(right, ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
        return areSame == (test[^1] == 'q');

        string Part(string text) => text.Length <= length ? text : test[0] == 's' ? text[^length..] : text[..length];
    }

    string ReadStringArgument()
    {
        var text = scanner.Peek is '"' or '\'' ? Strings.ReadDelimited(scanner, hasEscapes: false) : scanner.Word(',');
        scanner.Take(',');
        return Encoding.Latin1.GetString(text.Span);
    }
}
