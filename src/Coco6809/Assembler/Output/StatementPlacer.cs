using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>Gives an assembly's statements their places, bytes and labels, for the analysis and the editor.</summary>
sealed class StatementPlacer(Unit unit)
{
    const int LongestInstruction = 5;

    readonly List<int> moduleStarts = [];
    readonly Dictionary<Section, int> sectionAreas = unit.Sections.Index().ToDictionary(s => s.Item, s => ~s.Index);
    readonly Dictionary<AreaAddress, PlacedStatement> byPlace = new(unit.Statements.Count);

    public List<PlacedStatement> Place()
    {
        List<PlacedStatement> placed = new(unit.Statements.Count);
        HashSet<int> jumps = [];
        var conditionals = unit.Names!.Conditionals;
        int conditionalsPassed = 0;
        foreach (var statement in unit.Code.IsEmpty ? [] : unit.Statements)
        {
            int order = statement.Line.Order, before = conditionalsPassed;
            if (statement is ModuleHeader && unit.Format == OutputFormat.Os9)
                moduleStarts.Add(order);
            if (!IsInImage(statement) || PlaceOf(statement.RunAddress, order) is not { } place)
                continue;
            while (conditionalsPassed < conditionals.Count && conditionals[conditionalsPassed] < order)
                conditionalsPassed++;
            placed.Add(byPlace[place] = Describe(statement, place, conditionalsPassed > before));
            if (statement is Branch or MemoryInstruction { Opcode.Mnemonic: "jmp" or "jsr" })
                jumps.Add(order);
        }
        var taken = unit.Names.LabelUses(unit.Symbols).Where(use => !jumps.Contains(use.Order))
            .Select(use => use.Label).ToHashSet();
        taken.UnionWith(unit.Symbols.Exports.Select(export => export.Wanted.Target).OfType<Symbol>());
        foreach (var symbol in unit.Symbols.All.Where(each => each.Space == AddressSpace.Image))
            Label(symbol, taken.Contains(symbol));
        return placed;
    }

    bool IsInImage(Statement statement) => statement.Size > 0 && (statement.CodeLength > 0
        || (statement is Reservation && unit.Format != OutputFormat.Os9
            && statement.Section is null or { Kind: SectionKind.Code }));

    PlacedStatement Describe(Statement statement, AreaAddress place, bool followsConditional)
    {
        var operand = statement.Operand is { } value ? unit.Evaluator.Simplify(value) : default;
        return new()
        {
            Line = statement.Line,
            Kind = statement switch
            {
                Instruction or IdiomStatement => StatementKind.Instruction,
                DataList => StatementKind.Numbers,
                Alignment => StatementKind.Padding,
                ModuleHeader => StatementKind.ModuleHeader,
                _ => StatementKind.Data,
            },
            Place = place,
            Bytes = unit.CodeOf(statement),
            Cpu = statement.Pragmas.Has(Pragmas.Only6809) ? CpuModel.Mc6809 : CpuModel.Hd6309,
            IsInSection = statement.Section is not null,
            IsLinked = !operand.IsConstant,
            LinkedTo = operand.IsConstant ? null : PlaceOf(operand, statement.Line.Order),
            FollowsConditional = followsConditional,
        };
    }

    AreaAddress? PlaceOf(Value value, int order) => unit.Evaluator.Simplify(value) switch
    {
        { Node: Section section } offset => new(sectionAreas[section], offset.Offset & 0xFFFF),
        { Node: null } address =>
            new(moduleStarts.BinarySearch(order) is var at && at >= 0 ? at + 1 : ~at, address.Offset & 0xFFFF),
        _ => null,
    };

    void Label(Symbol symbol, bool isTaken)
    {
        if (PlaceOf(new(0, symbol), symbol.Line.Order) is not { } place)
            return;
        for (int back = 0; back < LongestInstruction; back++)
        {
            if (!byPlace.TryGetValue(place with { Address = place.Address - back }, out var statement))
                continue;
            if (back == 0)
                statement.Label ??= symbol.ToString();
            statement.IsAddressTaken |= isTaken && (back == 0 || back < statement.Bytes.Length);
            return;
        }
    }
}
