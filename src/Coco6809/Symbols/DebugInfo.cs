using System.Collections.ObjectModel;
using Coco6809.Text;

namespace Coco6809.Symbols;

/// <summary>Where each byte of an object or a program came from, and what its addresses are called.</summary>
sealed record DebugInfo(IReadOnlyList<DebugSection> Sections)
{
    /// <summary>
    /// By path, <see cref="SourceTexts.Hash"/> of the sources as they were built, where that is known.
    /// </summary>
    public IReadOnlyDictionary<string, ulong> SourceHashes { get; init; } = ReadOnlyDictionary<string, ulong>.Empty;

    /// <summary>When its side file was written, if it was read from one.</summary>
    public DateTime? WrittenAt { get; init; }

    /// <summary>The paths of the sources that its lines are in.</summary>
    public HashSet<string> Files()
    {
        HashSet<string> files = [];
        foreach (var line in Sections.SelectMany(section => section.Lines))
        {
            for (var place = line.Location; place is not null; place = place.Macro is null ? null : place.Parent)
                files.Add(place.File);
        }
        return files;
    }
}

enum AddressSpace
{
    /// <summary>Bytes of the output: offsets in an OS-9 module, or load addresses in other formats.</summary>
    Image,

    /// <summary>Variables: offsets from U in an OS-9 process, or addresses in other formats.</summary>
    Data,

    /// <summary>Numbers that name no place, such as those defined with <c>equ</c>.</summary>
    Constant,
}

/// <summary>One object's share of a section. Offsets inside it count from <paramref name="Address"/>.</summary>
/// <param name="Address">Where the linker put it; 0 in an object.</param>
/// <param name="Module">Which module of the output it belongs to, for a source with several <c>mod</c>s or
/// overlays.</param>
sealed record DebugSection(
    string Name,
    AddressSpace Space,
    int Address,
    int Size,
    IReadOnlyList<DebugLine> Lines,
    IReadOnlyList<DebugSymbol> Symbols,
    int Module = 0)
{
    /// <summary>The file that was compiled to make it; null for assembly.</summary>
    public string? Unit { get; init; }

    public IReadOnlyList<DebugFunction> Functions { get; init; } = [];

    /// <summary>Those of a compiled unit that are stored in this section.</summary>
    public IReadOnlyList<DebugVariable> Variables { get; init; } = [];
}

enum LineKind
{
    Instruction,

    /// <summary>Bytes given by <c>fcb</c>, <c>fcc</c> and the like.</summary>
    Data,

    /// <summary>Room made by <c>rmb</c> and the like.</summary>
    Reserved,
}

/// <summary>The bytes that one source line produced. An <c>os9</c> call is one instruction of three bytes.</summary>
/// <param name="Operand">The label or variable that the line's operand names, if it names one.</param>
readonly record struct DebugLine(
    int Offset, int Length, LineKind Kind, SourceLocation Location, DebugOperand? Operand = null);

/// <summary>What an operand meant, before its addressing mode cut it to size or made it relative.</summary>
/// <param name="Value">The whole expression's value in <paramref name="Space"/>; final only once linked.</param>
/// <param name="Section">In an object: the section whose address the linker is to add to the value.</param>
/// <param name="IsExternal">In an object: the linker is to add the symbol's own value, and take its space.</param>
sealed record DebugOperand(
    string Symbol, AddressSpace Space, int Value, string? Section = null, bool IsExternal = false);

/// <param name="Size">Bytes of the variable or data that the label's line declares; 0 if none.</param>
/// <param name="IsLocal">A label with a scope of its own, such as <c>loop@</c>; it does not start a routine.</param>
readonly record struct DebugSymbol(string Name, int Offset, int Size, bool IsLocal, bool IsExported);
