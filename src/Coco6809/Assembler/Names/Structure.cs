namespace Coco6809.Assembler;

/// <summary>A <c>struct</c>: a pattern of symbols to define at an address.</summary>
sealed class Structure(Slice name, SourceLine definition) : Named(name)
{
    public SourceLine Definition => definition;

    public List<(Slice Name, int Offset, Structure? Type)> Fields { get; } = [];

    public int Size { get; set; }

    public override bool Matches(ReadOnlySpan<byte> spelling, int scope) => spelling.SequenceEqual(Name.Span);
}
