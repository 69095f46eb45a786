namespace Coco6809.Symbols;

/// <summary>A symbol with its offset in the image or the data, or a constant's value.</summary>
readonly record struct PlacedSymbol(DebugSection Section, DebugSymbol Symbol, int Value);

/// <summary>One image's debug info, indexed when it is first asked for. Any number of threads may share it.</summary>
sealed class ImageSymbols(CodeImage image, IReadOnlyList<DebugSection> sections)
{
    public CodeImage Image => image;

    public IReadOnlyList<DebugSection> Sections => sections;

    /// <summary>The lines that made the image's bytes, in order, with offsets from the start of the image.</summary>
    public DebugLine[] Lines => field ??=
    [
        .. sections.Where(section => section.Space == AddressSpace.Image)
            .SelectMany(section => section.Lines.Select(line => line with { Offset = section.Address + line.Offset }))
            .Where(line => line.Length > 0 && line.Offset >= 0).OrderBy(line => line.Offset),
    ];

    public PlacedSymbol[] Symbols => field ??=
    [
        .. sections.SelectMany(section => section.Symbols.Select(
            symbol => new PlacedSymbol(section, symbol, section.Address + symbol.Offset))),
    ];

    public ILookup<string, PlacedSymbol> ByName => field ??= Symbols.ToLookup(each => each.Symbol.Name);

    public bool IsCompiled { get; } = sections.Any(section => section.Unit is not null);

    /// <summary>For each offset, 1 more than the index of its line; 0 for none.</summary>
    int[] LineNumbers => field ??= NumberLines();

    PlacedSymbol[] Labels => field ??= Sorted(AddressSpace.Image);

    PlacedSymbol[] Variables => field ??= Sorted(AddressSpace.Data);

    ILookup<int, PlacedSymbol> LocalLabels => field ??=
        Symbols.Where(each => each.Section.Space == AddressSpace.Image && each.Symbol.IsLocal)
            .ToLookup(each => each.Value);

    public DebugLine? LineAt(int offset) =>
        (uint)offset < LineNumbers.Length && LineNumbers[offset] is > 0 and var number ? Lines[number - 1] : null;

    /// <summary>The nearest symbol at or before an offset that is not a local one.</summary>
    public PlacedSymbol? Nearest(AddressSpace space, int offset)
    {
        var sorted = space == AddressSpace.Image ? Labels : Variables;
        for (int at = ~sorted.AsSpan().BinarySearch(new After(offset)) - 1; at >= 0; at--)
        {
            if (offset < sorted[at].Section.Address + sorted[at].Section.Size)
                return sorted[at];
        }
        return null;
    }

    /// <summary>The label that should name that very offset. It is a local one only if there is no other.</summary>
    public PlacedSymbol? LabelExactlyAt(int offset) =>
        Nearest(AddressSpace.Image, offset) is { } label && label.Value == offset ? label
        : LocalLabels[offset].Select(each => (PlacedSymbol?)each).FirstOrDefault();

    /// <summary>Of the symbols at one offset, the one that should name it comes last.</summary>
    PlacedSymbol[] Sorted(AddressSpace space) =>
    [
        .. Symbols.Where(each => each.Section.Space == space && !each.Symbol.IsLocal).Reverse()
            .OrderBy(each => each.Value).ThenBy(each => each.Symbol.Size).ThenBy(each => each.Symbol.IsExported),
    ];

    int[] NumberLines()
    {
        int[] numbers = new int[image.Size];
        foreach (var (index, line) in Lines.Index().Where(each => each.Item.Offset < numbers.Length))
            numbers.AsSpan(line.Offset, Math.Min(line.Length, numbers.Length - line.Offset)).Fill(index + 1);
        return numbers;
    }

    /// <summary>Sorts after every symbol at that offset, and equals none.</summary>
    readonly struct After(int offset) : IComparable<PlacedSymbol>
    {
        public int CompareTo(PlacedSymbol other) => offset < other.Value ? -1 : 1;
    }
}
