using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>A section of an object. In an expression it stands for the address that the linker will give it.</summary>
sealed class Section(string name, SectionKind kind) : Node
{
    public string Name { get; } = name;

    public SectionKind Kind => kind;

    /// <summary>Its address in a relocation.</summary>
    public RelocationTerm Base { get; } = RelocationTerm.BaseOf(name);

    public bool IsBss => (kind & SectionKind.Bss) != 0;

    public bool IsConstant => (kind & SectionKind.Constant) != 0;

    /// <summary>Where assembly goes on when the section is opened again.</summary>
    public Value Resume { get; set; }

    public List<Statement> Statements { get; } = [];

    public List<Relocation> Relocations { get; } = [];

    /// <summary>Bytes emitted or reserved so far.</summary>
    public int Size { get; set; }
}
