namespace Coco6809.Formats;

/// <summary>Reads the LWOBJ format. Whether a relocation makes sense is for the linker to say.</summary>
static class ObjectReader
{
    [ThreadStatic]
    static Scratch? scratch;

    public static bool IsObject(ReadOnlySpan<byte> bytes) => bytes.StartsWith(ObjectFile.Magic);

    /// <summary>The object, whose code still refers to <paramref name="bytes"/>.</summary>
    /// <exception cref="InvalidDataException">The message says what is wrong, but not with which file.</exception>
    public static ObjectFile Read(ReadOnlyMemory<byte> bytes)
    {
        if (!IsObject(bytes.Span))
            throw new InvalidDataException("it does not start with LWOBJ16");
        var input = new ByteReader(bytes, ObjectFile.Magic.Length);
        List<ObjectSection> sections = [];
        var (symbols, relocations, terms) = scratch ??= new([], [], []);
        while (input.Title() is { Length: > 0 } name)
        {
            var kind = ReadKind(ref input);
            var locals = ReadSymbols(ref input, symbols);
            var exports = ReadSymbols(ref input, symbols);
            relocations.Clear();
            while (ReadRelocation(ref input, terms) is { } relocation)
                relocations.Add(relocation);
            int size = input.Word();
            var code = input.Bytes((kind & SectionKind.Bss) != 0 ? 0 : size);
            sections.Add(new(name, kind, size, code, locals, exports, relocations.ToArray()));
        }
        return new(sections);
    }

    static SectionKind ReadKind(ref ByteReader input)
    {
        var kind = SectionKind.Code;
        for (int flag; (flag = input.Byte()) != 0;)
            kind |= flag <= 2 ? (SectionKind)flag : throw input.Unexpected($"unknown section flag ${flag:X2}");
        return kind;
    }

    static ObjectSymbol[] ReadSymbols(ref ByteReader input, List<ObjectSymbol> symbols)
    {
        symbols.Clear();
        while (input.Name() is { Length: > 0 } name)
            symbols.Add(new(name, input.Word()));
        return [.. symbols];
    }

    static Relocation? ReadRelocation(ref ByteReader input, List<RelocationTerm> terms)
    {
        int kind = input.Byte();
        if (kind == 0)
            return null;
        var width = RelocationWidth.Word;
        terms.Clear();
        for (; kind != 0; kind = input.Byte())
        {
            if (kind == ObjectWriter.FlagTerm)
                width = ReadWidth(ref input);
            else
                terms.Add(ReadTerm(ref input, (TermKind)kind));
        }
        return new(input.Word(), width, [.. terms]);
    }

    static RelocationWidth ReadWidth(ref ByteReader input) => input.Byte() is <= 2 and var flag
        ? (RelocationWidth)flag
        : throw input.Unexpected("unknown relocation flag");

    static RelocationTerm ReadTerm(ref ByteReader input, TermKind kind) => kind switch
    {
        TermKind.Integer => RelocationTerm.Integer(input.Word()),
        TermKind.External or TermKind.Local => new(kind, 0, input.Name()),
        TermKind.Operator => new(kind, input.Byte()),
        TermKind.SectionBase => new(kind),
        _ => throw input.Unexpected($"unknown relocation term ${(int)kind:X2}"),
    };

    /// <summary>Lists that are refilled for each section, since a link may read thousands.</summary>
    sealed record Scratch(List<ObjectSymbol> Symbols, List<Relocation> Relocations, List<RelocationTerm> Terms);
}
