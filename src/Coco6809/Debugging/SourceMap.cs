using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging;

/// <summary>
/// The debug info of each module that has some. A module is known by its size and CRC, wherever it turns up.
/// </summary>
sealed class SourceMap
{
    readonly Dictionary<(int Size, int Crc), (Os9Module Module, DebugSection[] Sections)> modules = [];
    readonly Dictionary<IReadOnlyList<DebugSection>, (DebugLine[] Lines, int[] ByOffset)> indexes = [];
    readonly Dictionary<string, List<string>> files = [];

    /// <summary>Those that have debug info, whether or not they are in memory.</summary>
    public IEnumerable<Os9Module> Modules => modules.Values.Select(known => known.Module);

    public static bool AreSame(Os9Module? one, Os9Module? other) =>
        one is not null && other is not null && (one.Size, one.Crc) == (other.Size, other.Crc);

    /// <param name="file">The modules that the debug info was written for, in order.</param>
    public void Add(IReadOnlyList<Os9Module> file, DebugInfo? debug)
    {
        for (int index = 0; debug is not null && index < file.Count; index++)
        {
            modules[(file[index].Size, file[index].Crc)] =
                (file[index], [.. debug.Sections.Where(
                    section => section.Module == index || section.Space == AddressSpace.Constant)]);
        }
    }

    public IReadOnlyList<DebugSection> Sections(Os9Module? module) =>
        module is null ? [] : modules.GetValueOrDefault((module.Size, module.Crc)).Sections ?? [];

    /// <summary>The lines that made the module's bytes, in order, with offsets from the start of the module.</summary>
    public IReadOnlyList<DebugLine> Lines(Os9Module? module) => Index(module).Lines;

    /// <summary>
    /// The line that made the byte at that place, with its offset counted from the start of the module.
    /// </summary>
    public DebugLine? LineAt(CodePlace place) =>
        Index(place.Module) is var (lines, byOffset) && (uint)place.Offset < byOffset.Length
            && byOffset[place.Offset] is > 0 and var number
            ? lines[number - 1]
            : null;

    /// <summary>Each symbol with its offset in the module or the data, or a constant's value.</summary>
    public IEnumerable<(DebugSection Section, DebugSymbol Symbol, int Value)> Symbols(Os9Module? module) =>
        Sections(module).SelectMany(
            section => section.Symbols.Select(symbol => (section, symbol, section.Address + symbol.Offset)));

    /// <summary>
    /// The nearest label at or before a place that is not a local one, and how far past it the place is.
    /// </summary>
    public (string Name, int Distance)? LabelAt(CodePlace place) =>
        Nearest(place.Module, AddressSpace.Image, place.Offset);

    /// <summary>The same for an offset in the module's data.</summary>
    public (string Name, int Distance)? VariableAt(Os9Module? module, int offset) =>
        Nearest(module, AddressSpace.Data, offset);

    (string, int)? Nearest(Os9Module? module, AddressSpace space, int offset) => Symbols(module)
        .Where(each => each.Section.Space == space && !each.Symbol.IsLocal && each.Value <= offset
            && offset < each.Section.Address + each.Section.Size)
        .OrderByDescending(each => each.Value).ThenByDescending(each => each.Symbol.Size)
        .Select(each => ((string, int)?)(each.Symbol.Name, offset - each.Value)).FirstOrDefault();

    (DebugLine[] Lines, int[] ByOffset) Index(Os9Module? module)
    {
        if (Sections(module) is not { Count: > 0 } sections)
            return ([], []);
        if (indexes.TryGetValue(sections, out var index))
            return index;
        index.Lines =
        [
            .. sections.Where(section => section.Space == AddressSpace.Image)
                .SelectMany(
                    section => section.Lines.Select(line => line with { Offset = section.Address + line.Offset }))
                .Where(line => line.Length > 0 && line.Offset >= 0).OrderBy(line => line.Offset),
        ];
        index.ByOffset = new int[module!.Size];
        foreach (var (number, line) in index.Lines.Index().Where(each => each.Item.Offset < module.Size))
            index.ByOffset.AsSpan(line.Offset, Math.Min(line.Length, module.Size - line.Offset)).Fill(number + 1);
        return indexes[sections] = index;
    }

    /// <summary>The text of a line, if its file can still be read.</summary>
    public string? Text(SourceLocation location)
    {
        if (!files.TryGetValue(location.File, out var lines))
            files[location.File] = lines = Read(location.File);
        return lines.ElementAtOrDefault(location.Line - 1);
    }

    static List<string> Read(string path)
    {
        try
        {
            // A pipe or a device has no length, and could not be read a second time.
            return new FileInfo(path) is { Exists: true, Length: > 0 } ? SourceText.Lines(InputFile.Read(path)) : [];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return [];
        }
    }
}
