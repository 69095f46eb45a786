using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>The directives that set an address or a symbol, and <c>end</c>.</summary>
sealed class AddressDirectives(
    Unit unit, CurrentLine line, LocationCounter counter, Labels labels, ExpressionReader expressions,
    SourceStack sources)
{
    readonly Scanner scanner = line.Scanner;
    (Value Code, Value Data)? beforeOrigin;

    public void Read(DirectiveKind kind)
    {
        switch (kind)
        {
            case DirectiveKind.Org:
                SetOrigin(expressions.Read());
                break;
            case DirectiveKind.Reorg:
                RestoreOrigin();
                break;
            case DirectiveKind.Phase:
                if (counter.Phased is not null)
                    scanner.Fail("a `phase` is already in force", "end it with `dephase`");
                counter.Phased = expressions.Read();
                break;
            case DirectiveKind.Dephase:
                if (counter.Phased is null)
                    scanner.Fail("`dephase` has no `phase` before it");
                counter.Phased = null;
                scanner.SkipComment();
                break;
            case DirectiveKind.Equ or DirectiveKind.Set:
                ReadEquate(kind == DirectiveKind.Set);
                break;
            case DirectiveKind.SetDp:
                ReadDirectPage();
                break;
            default:
                ReadEnd();
                break;
        }
    }

    void ReadEquate(bool isSet)
    {
        var name = line.TakeLabel(isSet ? "set" : "equ");
        var value = expressions.ReadOperand();
        if (name.IsEmpty || !labels.IsValidName(name))
            return;
        var symbol =
            labels.Define(
                name,
                scanner.Problem is null ? value : default,
                expressions.PlainSpace ?? AddressSpace.Constant,
                isSet);
        line.Listed?.Show(Gutter.Value, new(0, symbol));
    }

    void SetOrigin(Value origin)
    {
        if (scanner.Problem is not null)
            return;
        beforeOrigin = (counter.Address, counter.DataAddress);
        MoveTo(origin, origin);
    }

    void RestoreOrigin()
    {
        scanner.SkipComment();
        if (beforeOrigin is var (code, data))
            MoveTo(code, data);
        else
            scanner.Fail("`reorg` has no `org` before it");
    }

    void MoveTo(Value code, Value data)
    {
        (counter.Address, counter.DataAddress) = (counter.IsInModule ? counter.Address : code, data);
        line.Listed?.Show(Gutter.Address, counter.Address);
        unit.Origins.Add(unit.Statements.Count);
    }

    void ReadDirectPage()
    {
        if (unit.Format == OutputFormat.Object)
        {
            scanner.Fail("`setdp` cannot be used in an object", "write `<` before each direct address");
        }
        else if (expressions.ReadKnown("the direct page") is { } page)
        {
            counter.DirectPage = page & 0xFF;
            if (line.Label.IsEmpty)
                line.Listed?.Show(Gutter.Page, new(counter.DirectPage));
        }
    }

    void ReadEnd()
    {
        if (line.Pragmas.Has(Pragmas.M80Ext) && line.Source.Frame.IncludeDepth > 0)
        {
            var frame = line.Source.Frame;
            for (var inner = frame; inner.IncludeDepth == frame.IncludeDepth; inner = inner.Parent!)
                inner.Stop();
            scanner.SkipRest();
            return;
        }
        sources.HasEnded = true;
        if (unit.Format is OutputFormat.Raw or OutputFormat.RawRelative or OutputFormat.Os9 or OutputFormat.Object
            || scanner.AtEnd || scanner.Peek == ';')
        {
            scanner.SkipRest();
            return;
        }
        var entry = expressions.Read();
        counter.Add(new Deferred(emitter => emitter.SetEntry(entry)));
    }
}
