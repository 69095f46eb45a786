namespace Coco6809.Running;

/// <summary>The values that one input of a routine takes in turn.</summary>
/// <param name="name">The register or variable, for messages.</param>
sealed class InputRange(string name, int from, int to)
{
    public string Name => name;

    public int From => from;

    public int To => to;

    public int Count => to - from + 1;

    /// <summary>How many combinations pass before this range takes its next value.</summary>
    public long Stride { get; set; } = 1;

    public int At(long combination) => from + (int)(combination / Stride % Count);
}

/// <summary>A number, plus the address or value of a symbol or buffer if one is named.</summary>
readonly record struct Operand(int Number, string? Symbol = null)
{
    /// <summary>In place of the number.</summary>
    public InputRange? Range { get; init; }

    /// <summary>In place of the number.</summary>
    public Formula? Formula { get; init; }
}

/// <summary>Bytes for one of the program's variables, or else for a new buffer of that name.</summary>
/// <param name="Number">In place of the bytes: one byte or two, as the variable has.</param>
sealed record MemoryBlock(string Name, byte[] Bytes, Operand? Number = null);

/// <summary>A routine to call in place of the program's entry, and what it is given.</summary>
sealed record RoutineCall(string Symbol)
{
    public const int MostBufferBytes = 16_384;
    public const long MostCombinations = 1 << 24;

    /// <summary>By the debugger's names, so flags are <c>cc.c</c> and the like.</summary>
    public IReadOnlyList<(string Register, Operand Value)> Registers { get; init; } = [];

    public IReadOnlyList<MemoryBlock> Memory { get; init; } = [];

    /// <summary>Words on the stack; the first is next to the return address.</summary>
    public IReadOnlyList<Operand> Stack { get; init; } = [];

    /// <summary>Those of the operands. The last changes fastest.</summary>
    public IReadOnlyList<InputRange> Ranges
    {
        get;
        init
        {
            field = value;
            for (int index = value.Count - 2; index >= 0; index--)
                value[index].Stride = value[index + 1].Stride * value[index + 1].Count;
        }
    } = [];

    /// <summary>Which of the <see cref="Combinations"/> a single call is given.</summary>
    public long Combination { get; init; }

    /// <summary>To be worked out over what the routine is given, before it runs.</summary>
    public IReadOnlyList<Formula> Predictions { get; init; } = [];

    public long Combinations => Ranges is [var first, ..] ? first.Stride * first.Count : 1;

    /// <summary>Whether those ranges have more than <see cref="MostCombinations"/>.</summary>
    public static bool AreTooMany(IEnumerable<InputRange> ranges) =>
        ranges.Aggregate(1.0, (product, range) => product * range.Count) > MostCombinations;

    public string Describe(long combination) => string.Join(", ", Ranges.Select(
        range => $"{range.Name} = {range.At(combination)} (${range.At(combination) & 0xFFFF:X2})"));
}
