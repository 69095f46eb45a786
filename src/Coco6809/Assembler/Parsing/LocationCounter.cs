using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>Where the next statement goes: its section or module, and its code and data addresses.</summary>
sealed class LocationCounter(Unit unit, CurrentLine line)
{
    readonly Scanner scanner = line.Scanner;

    /// <summary>Where the next byte loads.</summary>
    public Value Address { get; set; }

    /// <summary>What <c>.</c> stands for. Outside a module it moves along with <see cref="Address"/>.</summary>
    public Value DataAddress { get; set; }

    /// <summary>Inside a <c>phase</c>, where the next byte will run.</summary>
    public Value? Phased { get; set; }

    public int DirectPage { get; set; }

    public Section? Section { get; set; }

    public bool IsInModule { get; set; }

    /// <summary>What <c>*</c> and a label stand for.</summary>
    public Value Here => Phased ?? Address;

    // Outside a module or a section, reserving is how definition files number their constants.
    public AddressSpace ReservedSpace => Section is not null ? AddressSpace.Image
        : IsInModule || unit.Format is not (OutputFormat.Os9 or OutputFormat.Object) ? AddressSpace.Data
        : AddressSpace.Constant;

    public void Add(Statement added)
    {
        if (scanner.Problem is not null)
            return;
        added.Line = line.Source;
        (added.Pragmas, added.Section, added.Mentioned) = (line.Pragmas, Section, line.Mentioned);
        added.Address = added is Reservation { IsVariable: true } ? DataAddress : Address;
        unit.Statements.Add(line.Statement = added);
        (line.Source.Frame.FoldedInto ?? line.Listed)?.Statements.Add(added);
        if (added.IsOpen && !added.TrySettle(unit.Layout, force: !line.Pragmas.Has(Pragmas.NoForwardRefMax)))
            unit.Layout.Add(added);
        Advance(added);
    }

    void Advance(Statement past)
    {
        var start = Address;
        if (past is not Reservation { IsVariable: true })
        {
            Address = After(Address);
            if (Phased is { } phased)
                Phased = Following(phased);
        }
        if (!IsInModule || past is Reservation { IsVariable: true })
            DataAddress = IsInModule ? After(DataAddress) : Following(DataAddress);

        Value After(Value counter) => past.IsOpen ? new(0, new Anchor(past, counter)) : counter + past.Size;

        // Counters that share their anchors stay a known distance apart.
        Value Following(Value counter) =>
            counter.Node == start.Node ? Address + (counter.Offset - start.Offset) : After(counter);
    }
}
