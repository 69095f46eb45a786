using Coco6809.Symbols;

namespace Coco6809.Linker;

/// <summary>Joins the objects' debug info, in the addresses of the output.</summary>
static class DebugMerge
{
    public static DebugInfo Merge(Layout layout, ExportTable exports)
    {
        List<DebugSection> merged = [];
        Dictionary<string, ulong> hashes = [];
        foreach (var owner in layout.Objects)
        {
            foreach (var (path, hash) in owner.Debug?.SourceHashes ?? hashes)
                hashes.TryAdd(path, hash);
            Dictionary<string, LinkedSection> sections = [];
            foreach (var section in owner.Sections)
                sections.TryAdd(section.Name, section);
            foreach (var info in owner.Debug?.Sections ?? [.. owner.Sections.Select(FromSymbols)])
            {
                if (info.Space == AddressSpace.Constant)
                {
                    merged.Add(info);
                }
                else if (sections.GetValueOrDefault(info.Name) is { IsPlaced: true } section)
                {
                    var lines = info.Lines
                        .Select(line => line with { Operand = Link(line.Operand, owner, sections, exports) }).ToArray();
                    merged.Add(info with { Space = section.Space, Address = TrueAddress(section), Lines = lines });
                }
            }
        }
        return new([.. merged.OrderBy(section => section.Space).ThenBy(section => section.Address)])
        {
            SourceHashes = hashes,
        };
    }

    static int TrueAddress(LinkedSection section) =>
        section.Space == AddressSpace.Image ? section.Address - section.Skew : section.Address;

    static DebugOperand? Link(
        DebugOperand? operand, LinkedObject owner, Dictionary<string, LinkedSection> sections, ExportTable exports)
    {
        if (operand is null or { IsExternal: false, Section: null })
            return operand;
        var target = operand.IsExternal
            ? exports.Find(operand.Symbol, owner, onlyPlaced: true)
            : new(sections.GetValueOrDefault(operand.Section!), 0);
        return target?.Section is { } section && (section.IsPlaced || section.Source.IsConstant)
            ? new(operand.Symbol, section.Space, TrueAddress(section) + target.Offset + operand.Value)
            : null;
    }

    static DebugSection FromSymbols(LinkedSection section)
    {
        var exported = section.Source.Exports.Select(symbol => symbol.Name).ToHashSet();
        var symbols = section.Source.Locals.Where(symbol => !symbol.IsSectionBase).Select(symbol =>
            new DebugSymbol(symbol.SourceName, symbol.Value, 0, symbol.IsScoped, exported.Contains(symbol.Name)));
        return new(section.Name, section.Space, 0, section.Source.Size, [], [.. symbols]);
    }
}
