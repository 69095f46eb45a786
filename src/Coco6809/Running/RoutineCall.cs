using Coco6809.Symbols;

namespace Coco6809.Running;

/// <summary>A number, plus the address or value of a symbol or buffer if one is named.</summary>
readonly record struct Operand(int Number, string? Symbol = null);

/// <summary>Bytes for one of the program's variables, or else for a new buffer of that name.</summary>
/// <param name="Number">In place of the bytes: one byte or two, as the variable has.</param>
sealed record MemoryBlock(string Name, byte[] Bytes, Operand? Number = null);

/// <summary>A routine to call in place of the program's entry, and what it is given.</summary>
sealed record RoutineCall(string Symbol)
{
    public const int MostBufferBytes = 16_384;

    /// <summary>By the debugger's names, so flags are <c>cc.c</c> and the like.</summary>
    public IReadOnlyList<(string Register, Operand Value)> Registers { get; init; } = [];

    public IReadOnlyList<MemoryBlock> Memory { get; init; } = [];

    /// <summary>Words on the stack; the first is next to the return address.</summary>
    public IReadOnlyList<Operand> Stack { get; init; } = [];
}

/// <summary>A symbol of a module. Its value is an offset in the module or its data, or a constant.</summary>
readonly record struct ProgramSymbol(AddressSpace Space, int Value, int Size)
{
    /// <summary>Where two objects have one name, an exported symbol wins.</summary>
    public static Dictionary<string, ProgramSymbol> All(DebugInfo? debug)
    {
        Dictionary<string, ProgramSymbol> symbols = [];
        foreach (var section in debug?.Sections.Where(each => each.Module == 0) ?? [])
        {
            foreach (var symbol in section.Symbols.Where(each => !each.IsLocal))
            {
                if (symbol.IsExported || !symbols.ContainsKey(symbol.Name))
                    symbols[symbol.Name] = new(section.Space, section.Address + symbol.Offset, symbol.Size);
            }
        }
        return symbols;
    }
}
