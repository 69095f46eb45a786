using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>Makes an object whose lists are in lwasm's order, so that the two give the same file.</summary>
static class ObjectBuilder
{
    const char ScopeMark = ObjectSymbol.ScopeMark;

    public static ObjectFile Build(Unit unit)
    {
        Dictionary<Section, (List<ObjectSymbol> Locals, List<ObjectSymbol> Exports)> tables = [];
        foreach (var section in unit.Sections)
            tables[section] = (section.IsConstant ? [] : [new(ObjectSection.BasePrefix + section.Name, 0)], []);
        foreach (var symbol in SymbolOrder.Sort(
            unit.Symbols.All.FindAll(each => each.Section is not null && !each.IsSet)))
        {
            if (unit.OffsetIn(symbol.Section, new(0, symbol)) is { } offset)
                tables[symbol.Section!].Locals.Add(
                    new(symbol.IsLocal ? $"{symbol.RawName}{ScopeMark}{symbol.Scope}" : symbol.RawName, offset));
        }
        for (int i = unit.Symbols.Exports.Count - 1; i >= 0; i--)
        {
            var export = unit.Symbols.Exports[i];
            var symbol = (Symbol)export.Wanted.Target!;
            if (symbol.Section is not null && unit.OffsetIn(symbol.Section, new(0, symbol)) is { } offset)
            {
                tables[symbol.Section].Exports.Add(
                    new(System.Text.Encoding.Latin1.GetString(export.Wanted.Name.Span), offset));
                symbol.IsExported = true;
            }
            else if (!export.IsAutomatic)
            {
                // Outside a section nothing was evaluated, so a problem would be another symbol's.
                if (symbol.Section is not null && unit.Evaluator.Problem is { } problem)
                    unit.Reporter.Error(symbol.Line, problem);
                else
                    WarnOfLostExport(unit, export.Wanted, symbol);
            }
        }
        List<ObjectSection> sections = [];
        foreach (var section in unit.Sections)
        {
            int size = section.IsConstant ? 0 : section.Size;
            section.Relocations.Reverse();
            var (locals, exports) = tables[section];
            byte[] code = section.Kind == SectionKind.Code ? CodeOf(unit, section) : [];
            sections.Add(new(section.Name, section.Kind, size, code, locals, exports, section.Relocations));
        }
        sections.Reverse();
        return new(sections);
    }

    static byte[] CodeOf(Unit unit, Section section)
    {
        byte[] code = new byte[section.Size];
        int at = 0;
        foreach (var statement in section.Statements)
        {
            unit.CodeOf(statement).CopyTo(code.AsMemory(at));
            at += statement.Size;
        }
        return code;
    }

    static void WarnOfLostExport(Unit unit, Reference wanted, Symbol symbol) => unit.Reporter.Warn(
        Warnings.ExportLost,
        wanted.Line,
        symbol.Section is null
            ? $"`{symbol}` is not exported, because it is defined outside any section"
            : $"`{symbol}` is not exported, because it depends on something outside its section",
        symbol.Section is null ? "to export a number, define it after `section _constants`" : null);
}
