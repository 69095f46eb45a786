using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>
/// Sorts statements and symbols into debug sections: an object's own; a code and a data section for each OS-9 module;
/// or for other formats one of each at address 0 for each overlay. Plain numbers go in a section of constants.
/// </summary>
sealed class DebugInfoBuilder(Unit unit)
{
    readonly Dictionary<(Section? Section, AddressSpace Space, int Module), Part> parts = [];

    /// <summary>Where in the source each module starts.</summary>
    readonly List<int> moduleStarts = [];

    public DebugInfo Build()
    {
        foreach (var section in unit.Sections)
            PartFor(section, SpaceOf(section), 0).Size = section.IsConstant ? 0 : section.Size;
        if (unit.Format is not (OutputFormat.Os9 or OutputFormat.Object))
            FindOverlays();
        foreach (var statement in unit.Statements)
        {
            if (statement is ModuleHeader && unit.Format is (OutputFormat.Os9 or OutputFormat.Object))
                moduleStarts.Add(statement.Line.Order);
            if (statement.Size > 0)
                Add(statement);
        }
        foreach (var symbol in unit.Symbols.All)
            Add(symbol);
        return new([.. parts.Select(entry => new DebugSection(
            entry.Key.Section?.Name ?? NameOf(entry.Key.Space),
            entry.Key.Space,
            0,
            entry.Value.Size,
            entry.Value.Lines,
            entry.Value.Symbols,
            entry.Key.Module))]);
    }

    static string NameOf(AddressSpace space) =>
        space switch { AddressSpace.Image => "code", AddressSpace.Data => "data", _ => "(constants)" };

    static AddressSpace SpaceOf(Section section) =>
        section.IsConstant ? AddressSpace.Constant : section.IsBss ? AddressSpace.Data : AddressSpace.Image;

    /// <summary>A run of bytes that lands on earlier ones starts an overlay, which counts as a module.</summary>
    void FindOverlays()
    {
        bool[] isLoaded = new bool[0x10000];
        int runStart = 0, runEnd = -1, latest = -1;
        moduleStarts.Add(0);
        foreach (var statement in unit.Statements.Where(each => each.Size > 0 && each is not Reservation))
        {
            // A file may write to a device's register again and again as it loads.
            if (unit.OffsetIn(null, statement.Address) is not (>= 0 and < 0xFF00 and var address))
                continue;
            runStart = address == runEnd ? runStart : latest + 1;
            (runEnd, latest) = (address + statement.Size, statement.Line.Order);
            var bytes = isLoaded.AsSpan(address..Math.Min(runEnd, isLoaded.Length));
            if (bytes.Contains(true) && runStart > moduleStarts[^1])
            {
                moduleStarts.Add(runStart);
                Array.Clear(isLoaded);
            }
            bytes.Fill(true);
        }
    }

    int ModuleAt(int order) => moduleStarts.BinarySearch(order) is var at && at >= 0 ? at : Math.Max(~at - 1, 0);

    Part PartFor(Section? section, AddressSpace space, int order)
    {
        var key = (section, space, space == AddressSpace.Constant ? 0 : ModuleAt(order));
        return parts.TryGetValue(key, out var part) ? part : parts[key] = new();
    }

    void Add(Statement statement)
    {
        var section = statement.Section;
        var space = section is not null ? SpaceOf(section)
            : statement is not Reservation reservation ? AddressSpace.Image
            : reservation.IsVariable || unit.Format is not (OutputFormat.Os9 or OutputFormat.Object) ? AddressSpace.Data
            : AddressSpace.Constant;
        if (space == AddressSpace.Constant || unit.OffsetIn(section, statement.Address) is not { } offset)
            return;
        var kind = statement switch
        {
            Instruction or IdiomStatement => LineKind.Instruction,
            Reservation => LineKind.Reserved,
            _ => LineKind.Data,
        };
        var part = PartFor(section, space, statement.Line.Order);
        part.Lines.Add(new(offset & 0xFFFF, statement.Size, kind, statement.Line.Location, OperandOf(statement)));
        part.Size = Math.Max(part.Size, (offset & 0xFFFF) + statement.Size);
    }

    DebugOperand? OperandOf(Statement statement)
    {
        if (statement.Operand is not { } operand)
            return null;
        var value = unit.Evaluator.Simplify(operand);
        return (statement.Named, value.Node) switch
        {
            (Symbol { Space: not AddressSpace.Constant } symbol, null) => new($"{symbol}", symbol.Space, value.Offset),
            (Symbol symbol, Section section) => new($"{symbol}", SpaceOf(section), value.Offset, section.Name),
            (_, External external) => new($"{external}", AddressSpace.Constant, value.Offset, IsExternal: true),
            _ => null,
        };
    }

    void Add(Symbol symbol)
    {
        var value = unit.Evaluator.Simplify(new(0, symbol));
        if (value.Node is not (null or Section))
            return;
        var section = value.Node as Section ?? (symbol.Section is { IsConstant: true } ? symbol.Section : null);
        var space = section is not null ? SpaceOf(section)
            : unit.Format == OutputFormat.Object ? AddressSpace.Constant
            : symbol.Space;
        int size = symbol.Statement is { } labelled and not (Instruction or IdiomStatement) ? labelled.Size : 0;
        PartFor(section, space, symbol.Line.Order).Symbols
            .Add(new(symbol.ToString(), value.Offset, size, symbol.IsLocal, symbol.IsExported));
    }

    sealed class Part
    {
        public List<DebugLine> Lines { get; } = [];

        public List<DebugSymbol> Symbols { get; } = [];

        public int Size { get; set; }
    }
}
