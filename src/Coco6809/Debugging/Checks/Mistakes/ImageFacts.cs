using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>An instruction of the source. Its address is its offset in the image.</summary>
readonly record struct Written(DebugLine Line, DecodedInstruction Code);

/// <summary>A variable, or a table in the image, with whatever follows it that has no name in use.</summary>
sealed record Variable(string Name, AddressSpace Space, int Start, int End)
{
    /// <summary>Nothing that the code names comes after it.</summary>
    public bool IsLast { get; init; }

    /// <summary>Its own line declares two bytes.</summary>
    public bool IsWord { get; init; }

    public List<Written> Uses { get; } = [];

    public int Size => End - Start;
}

/// <summary>What an image's debug info says of its variables and its code, with nothing run.</summary>
sealed class ImageFacts
{
    readonly ILookup<string, Variable> variables;
    readonly HashSet<(AddressSpace, int)> boundaries = [];
    readonly Written[] code;

    public ImageFacts(ImageSymbols symbols, CpuModel cpu)
    {
        byte[] bytes = symbols.Image.Bytes;
        int Peek(int offset) => offset < bytes.Length ? bytes[offset] : 0;
        code =
        [
            .. symbols.Lines.Where(line => line.Kind == LineKind.Instruction)
                .Select(line => new Written(line, InstructionDecoder.Decode(Peek, line.Offset, cpu))),
        ];
        var named = symbols.Lines.Select(line => line.Operand?.Symbol).ToHashSet();
        All = [.. Find(symbols, AddressSpace.Data, named), .. Find(symbols, AddressSpace.Image, named)];
        variables = All.ToLookup(each => each.Name);
        foreach (var written in code)
            Named(written.Line.Operand)?.Uses.Add(written);
        Callers = code.Where(each => each.Code.Flow == Flow.Call)
            .ToLookup(each => each.Code.Destination ?? -1, each => each.Line.Offset);
        StoredAddresses =
        [
            .. code.Where(each => each.Code is { WritesMemory: true, Base: Holder.Dp or Holder.Zero })
                .SelectMany(each => Enumerable.Range(each.Code.Offset, each.Code.Width)),
        ];
    }

    public Variable[] All { get; }

    /// <summary>By the offset at which a routine starts, those of its calls.</summary>
    public ILookup<int, int> Callers { get; }

    /// <summary>What direct and extended operands write to.</summary>
    public HashSet<int> StoredAddresses { get; }

    /// <summary>Objects that are linked together may each have a variable of that name.</summary>
    public Variable? Named(DebugOperand? operand) => operand is null
        ? null
        : variables[operand.Symbol].Where(each => each.Space == operand.Space).MinBy(
            each => Math.Max(Math.Max(each.Start - operand.Value, operand.Value - each.End + 1), 0));

    public Variable? At(AddressSpace space, int offset) =>
        Array.Find(All, each => each.Space == space && offset >= each.Start && offset < each.End);

    /// <summary>Whether a line of variables or data ends there.</summary>
    public bool IsBoundary(AddressSpace space, int offset) => boundaries.Contains((space, offset));

    /// <summary>The instruction at that offset, with so many of those before and after it.</summary>
    public ArraySegment<Written> Around(int offset, int before, int after)
    {
        int at = code.AsSpan().BinarySearch(new AtOffset(offset)), first = Math.Max(at - before, 0);
        return at < 0 ? [] : new(code, first, Math.Min(at + after + 1, code.Length) - first);
    }

    /// <summary>A disassembler makes names such as <c>u00D6</c>, and only guesses where each thing ends.</summary>
    static bool IsGenerated(string name) =>
        name.Length == 5 && char.IsAsciiDigit(name[1]) && name.Skip(2).All(char.IsAsciiHexDigit);

    IEnumerable<Variable> Find(ImageSymbols symbols, AddressSpace space, HashSet<string?> named)
    {
        // How many lines of data claim each byte. A structure or a union lies over other variables.
        byte[] claims = new byte[0x10001];
        foreach (var section in symbols.Sections.Where(each => each.Space == space))
        {
            foreach (var line in section.Lines.Where(each => each.Kind != LineKind.Instruction))
            {
                int start = section.Address + line.Offset;
                boundaries.Add((space, start + line.Length));
                for (int at = Math.Max(start, 0); at < Math.Min(start + line.Length, 0x10000); at++)
                    claims[at] = (byte)Math.Min(claims[at] + 1, 2);
            }
        }
        PlacedSymbol[] used =
        [
            .. symbols.Symbols.Where(each => each.Section.Space == space && named.Contains(each.Symbol.Name)
                && each.Value is >= 0 and < 0x10000),
        ];
        var starts = used.Select(each => each.Value).ToHashSet();
        // Among variables, a label with no size of its own stands for a group of them.
        foreach (var (_, symbol, start) in used.Where(each => space == AddressSpace.Image || each.Symbol.Size > 0))
        {
            int end = Math.Min(start + Math.Max(symbol.Size, 1), 0x10000);
            while (claims[end] != 0 && !starts.Contains(end))
                end++;
            if (!claims.AsSpan(start..end).ContainsAnyExcept((byte)1) && !IsGenerated(symbol.Name))
                yield return new(
                    symbol.Name, space, start, end)
                { IsLast = claims[end] == 0, IsWord = symbol.Size == 2 };
        }
    }

    readonly struct AtOffset(int offset) : IComparable<Written>
    {
        public int CompareTo(Written other) => offset.CompareTo(other.Line.Offset);
    }
}
