using Coco6809.Symbols;

namespace Coco6809.Assembler;

// The location counters, and the directives that move them.
sealed partial class Parser
{
    /// <summary>Where the next byte loads.</summary>
    Value address;

    /// <summary>What <c>.</c> stands for. Outside a module it moves along with <see cref="address"/>.</summary>
    Value dataAddress;

    /// <summary>Inside a <c>phase</c>, where the next byte will run.</summary>
    Value? phasedAddress;

    (Value Code, Value Data)? beforeOrigin;
    int directPage;

    /// <summary>What <c>*</c> and a label stand for.</summary>
    Value Here => phasedAddress ?? address;

    // Outside a module or a section, reserving is how definition files number their constants.
    AddressSpace ReservedSpace => section is not null ? AddressSpace.Image
        : isInModule || unit.Format is not (OutputFormat.Os9 or OutputFormat.Object) ? AddressSpace.Data
        : AddressSpace.Constant;

    void Add(Statement added)
    {
        if (scanner.Problem is not null)
            return;
        added.Line = Line;
        (added.Pragmas, added.Section, added.Mentioned) = (pragmas, section, mentioned);
        added.Address = added is Reservation { IsVariable: true } ? dataAddress : address;
        unit.Statements.Add(statement = added);
        (Line.Frame.FoldedInto ?? listed)?.Statements.Add(added);
        if (added.IsOpen && !added.TrySettle(unit.Layout, force: !pragmas.Has(Pragmas.NoForwardRefMax)))
            unit.Layout.Add(added);
        Advance(added);
    }

    void Advance(Statement past)
    {
        var start = address;
        if (past is not Reservation { IsVariable: true })
        {
            address = After(address);
            if (phasedAddress is { } phased)
                phasedAddress = Following(phased);
        }
        if (!isInModule || past is Reservation { IsVariable: true })
            dataAddress = isInModule ? After(dataAddress) : Following(dataAddress);

        Value After(Value counter) => past.IsOpen ? new(0, new Anchor(past, counter)) : counter + past.Size;

        // Counters that share their anchors stay a known distance apart.
        Value Following(Value counter) =>
            counter.Node == start.Node ? address + (counter.Offset - start.Offset) : After(counter);
    }

    void ReadAddressDirective(DirectiveKind kind)
    {
        switch (kind)
        {
            case DirectiveKind.ReserveBytes or DirectiveKind.ReserveWords or DirectiveKind.ReserveQuads:
                ReadReservation(1 << (kind - DirectiveKind.ReserveBytes));
                break;
            case DirectiveKind.Struct:
                StartStructure();
                break;
            case DirectiveKind.EndStruct:
                EndStructure();
                break;
            case DirectiveKind.Org:
                SetOrigin(ReadExpression());
                break;
            case DirectiveKind.Reorg:
                RestoreOrigin();
                break;
            case DirectiveKind.Phase:
                if (phasedAddress is not null)
                    scanner.Fail("a `phase` is already in force", "end it with `dephase`");
                phasedAddress = ReadExpression();
                break;
            case DirectiveKind.Dephase:
                if (phasedAddress is null)
                    scanner.Fail("`dephase` has no `phase` before it");
                phasedAddress = null;
                SkipComment();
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

    void ReadReservation(int unitSize)
    {
        if (openStructure is null)
            Reserve(ReadExpression(), unitSize, dataAddress);
        else
            AddField((long)(ReadKnown("the size of a field") ?? 0) * unitSize, null);
    }

    void Reserve(Value count, int unitSize, Value at)
    {
        // Definition files have thousands of these, which need no statement since they only number constants.
        if (ReservedSpace == AddressSpace.Constant && listed is null && phasedAddress is null
            && count is { IsConstant: true, Offset: >= 0 and <= ushort.MaxValue })
        {
            (address, dataAddress) = (address + (count.Offset * unitSize), dataAddress + (count.Offset * unitSize));
        }
        else
        {
            Add(new Reservation(count, unitSize) { IsVariable = isInModule });
        }
        listed?.Show(isInModule ? Gutter.Variable : Gutter.Address, at);
        if (label.IsEmpty)
            return;
        if (phasedAddress is not null && !isInModule)
        {
            reporter.Warn(
                Warnings.PhaseReserve,
                Line,
                "a label on a reservation gets the load address, not that of the `phase`",
                "put the label on a line of its own");
        }
        DefineLabel(at, ReservedSpace);
    }

    void SetOrigin(Value origin)
    {
        if (scanner.Problem is not null)
            return;
        beforeOrigin = (address, dataAddress);
        MoveTo(origin, origin);
    }

    void RestoreOrigin()
    {
        SkipComment();
        if (beforeOrigin is var (code, data))
            MoveTo(code, data);
        else
            scanner.Fail("`reorg` has no `org` before it");
    }

    void MoveTo(Value code, Value data)
    {
        (address, dataAddress) = (isInModule ? address : code, data);
        listed?.Show(Gutter.Address, address);
        unit.Origins.Add(unit.Statements.Count);
    }

    void ReadDirectPage()
    {
        if (unit.Format == OutputFormat.Object)
        {
            scanner.Fail("`setdp` cannot be used in an object", "write `<` before each direct address");
        }
        else if (ReadKnown("the direct page") is { } page)
        {
            directPage = page & 0xFF;
            if (label.IsEmpty)
                listed?.Show(Gutter.Page, new(directPage));
        }
    }

    void ReadEnd()
    {
        if (pragmas.Has(Pragmas.M80Ext) && Line.Frame.IncludeDepth > 0)
        {
            for (var inner = Line.Frame; inner.IncludeDepth == Line.Frame.IncludeDepth; inner = inner.Parent!)
                inner.Stop();
            scanner.SkipRest();
            return;
        }
        hasEnded = true;
        if (unit.Format is OutputFormat.Raw or OutputFormat.RawRelative or OutputFormat.Os9 or OutputFormat.Object
            || scanner.AtEnd || scanner.Peek == ';')
        {
            scanner.SkipRest();
            return;
        }
        var entry = ReadExpression();
        Add(new Deferred(emitter => emitter.SetEntry(entry)));
    }
}
