using System.Runtime.CompilerServices;
using Coco6809.Text;

namespace Coco6809.Symbols;

/// <summary>
/// The debug info of each image that has some. An image is known by its identity, wherever it turns up.
/// </summary>
sealed class SourceMap
{
    /// <summary>So that the runs of one program share its indexes.</summary>
    static readonly ConditionalWeakTable<CodeImage, Tuple<DebugInfo, ImageSymbols>> Shared = [];

    readonly Dictionary<long, ImageSymbols> images = [];

    public SourceTexts Texts { get; } = new();

    /// <summary>Those that have debug info, whether or not they are in memory.</summary>
    public IEnumerable<CodeImage> Images => images.Values.Select(known => known.Image);

    /// <summary>The sections of a file's debug info that belong to one of its modules.</summary>
    public static ImageSymbols OfModule(CodeImage module, int index, DebugInfo debug) =>
        new(module, [.. debug.Sections.Where(each => each.Module == index || each.Space == AddressSpace.Constant)]);

    /// <param name="file">The modules that the debug info was written for, in order.</param>
    public void Add(IReadOnlyList<CodeImage> file, DebugInfo? debug)
    {
        if (debug is not null)
            Add(file.Select((module, index) => Indexed(module, index, debug)), debug);
    }

    public void Add(IEnumerable<ImageSymbols> parts, DebugInfo debug)
    {
        foreach (var part in parts)
            images[part.Image.Identity] = part;
        Texts.Expect(debug);
    }

    public ImageSymbols? Of(CodeImage? image) => image is null ? null : images.GetValueOrDefault(image.Identity);

    public bool Knows(CodeImage? image) => Sections(image).Count > 0;

    public IReadOnlyList<DebugSection> Sections(CodeImage? image) => Of(image)?.Sections ?? [];

    public IReadOnlyList<DebugLine> Lines(CodeImage? image) => Of(image)?.Lines ?? [];

    public IReadOnlyList<PlacedSymbol> Symbols(CodeImage? image) => Of(image)?.Symbols ?? [];

    /// <summary>
    /// The line that made the byte at that place, with its offset counted from the start of the image.
    /// </summary>
    public DebugLine? LineAt(CodePlace place) => Of(place.Image)?.LineAt(place.Offset);

    /// <summary>
    /// The nearest label at or before a place that is not a local one, and how far past it the place is.
    /// </summary>
    public (string Name, int Distance)? LabelAt(CodePlace place) =>
        Of(place.Image)?.Nearest(AddressSpace.Image, place.Offset) is { } label
            ? (label.Symbol.Name, place.Offset - label.Value)
            : null;

    /// <summary>The compiled function that a place is in, if it is in one.</summary>
    public (DebugSection Section, DebugFunction Function)? FunctionAt(CodePlace place) =>
        Sections(place.Image).SelectMany(section => section.Functions
            .Where(function => (uint)(place.Offset - section.Address - function.Offset) < function.Size)
            .Select(function => ((DebugSection, DebugFunction)?)(section, function))).FirstOrDefault();

    /// <summary>The label of an offset in the image's data. A fixed image's variables may lie far apart.</summary>
    public (string Name, int Distance)? VariableAt(CodeImage? image, int offset) =>
        Of(image)?.Nearest(AddressSpace.Data, offset) is { } variable
        && (!image!.IsFixed || offset < variable.Value + Math.Max(variable.Symbol.Size, 1))
            ? (variable.Symbol.Name, offset - variable.Value)
            : null;

    /// <summary>The text of a line as it is to be shown, if its file can still be read.</summary>
    public string? Text(SourceLocation location) => Texts.Shown(location);

    static ImageSymbols Indexed(CodeImage module, int index, DebugInfo debug) =>
        Shared.GetValue(module, _ => new(debug, OfModule(module, index, debug))) is var (known, symbols)
        && ReferenceEquals(known, debug) ? symbols : OfModule(module, index, debug);
}
