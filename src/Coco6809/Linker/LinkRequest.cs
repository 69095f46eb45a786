using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Linker;

enum LinkFormat
{
    Decb,
    Raw,

    /// <summary>Raw, with zeros for each bss section that has code after it.</summary>
    Raw2,
    Lwex,
    Os9,
    SRecord,
    IntelHex,
    Flex,
    UniFlex,
}

/// <summary>What to link. Linking changes nothing in it, so its parts may be shared between threads.</summary>
/// <param name="Inputs">Objects and archives, all of which are linked.</param>
sealed record LinkRequest(IReadOnlyList<LinkInput> Inputs)
{
    public LinkFormat Format { get; init; }

    /// <summary>Archives whose members are linked only if they are needed.</summary>
    public IReadOnlyList<LinkInput> Libraries { get; init; } = [];

    /// <summary>Null for the format's built-in script.</summary>
    public LinkScript? Script { get; init; }

    /// <summary>Load addresses that amend the built-in script.</summary>
    public IReadOnlyList<SectionBase> SectionBases { get; init; } = [];

    /// <summary>In place of the script's entry: a symbol, or a hex address that starts with a digit.</summary>
    public string? Entry { get; init; }

    /// <summary>Names an OS-9 module that does not name itself.</summary>
    public string OutputName { get; init; } = "a.out";

    /// <summary>Where messages look first for the source lines that they show.</summary>
    public UnsavedFiles? Unsaved { get; init; }
}

sealed record SectionBase(string Section, int Address);

/// <summary>A linked program.</summary>
sealed class LinkResult(byte[] bytes, Layout layout, ExportTable exports)
{
    readonly Lazy<DebugInfo> debug = new(() => DebugMerge.Merge(layout, exports));

    public byte[] Bytes => bytes;

    /// <summary>
    /// In module and data offsets for OS-9. Objects without debug info give their symbols, but no lines.
    /// </summary>
    public DebugInfo Debug => debug.Value;

    /// <summary>The bytes of lwlink's map file.</summary>
    public byte[] Map() => LinkMap.Write(layout);
}
