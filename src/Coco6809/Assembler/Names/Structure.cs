namespace Coco6809.Assembler;

/// <summary>A <c>struct</c>: a pattern of symbols to define at an address.</summary>
sealed class Structure(Slice name, SourceLine definition) : Named(name)
{
    public SourceLine Definition => definition;

    public List<StructureField> Fields { get; } = [];

    public int Size { get; set; }

    public override bool Matches(ReadOnlySpan<byte> spelling, int scope) => spelling.SequenceEqual(Name.Span);
}

/// <param name="type">Null unless the field is itself a struct.</param>
sealed class StructureField(Slice name, int offset, int size, Structure? type) : Named(name)
{
    public int Offset => offset;

    public int Size => size;

    public Structure? Type => type;
}
