using Coco6809.Symbols;

namespace Coco6809.Formats;

/// <summary>An LWOBJ object. Every list is in file order, and names hold one byte in each character.</summary>
/// <param name="Debug">Kept beside the object, never in it. Its sections match these by name.</param>
sealed record ObjectFile(IReadOnlyList<ObjectSection> Sections, DebugInfo? Debug = null)
{
    public static ReadOnlySpan<byte> Magic => "LWOBJ16\0"u8;
}

[Flags]
enum SectionKind
{
    Code = 0,

    /// <summary>Takes up addresses but has no bytes.</summary>
    Bss = 1,

    /// <summary>Holds only numbers: it is never placed, and its symbols are not relocated.</summary>
    Constant = 2,
}

/// <param name="Code">Empty for a bss section; otherwise <paramref name="Size"/> bytes.</param>
sealed record ObjectSection(
    string Name,
    SectionKind Kind,
    int Size,
    ReadOnlyMemory<byte> Code,
    IReadOnlyList<ObjectSymbol> Locals,
    IReadOnlyList<ObjectSymbol> Exports,
    IReadOnlyList<Relocation> Relocations)
{
    /// <summary>Starts the name of the local symbol that stands for a section's own address.</summary>
    public const char BasePrefix = '\x02';

    public bool IsBss => (Kind & SectionKind.Bss) != 0;

    public bool IsConstant => (Kind & SectionKind.Constant) != 0;
}

/// <param name="Value">An offset in its section, of which 16 bits are stored.</param>
readonly record struct ObjectSymbol(string Name, int Value)
{
    /// <summary>Comes between the name of a local label and the number of its scope.</summary>
    public const char ScopeMark = '\x01';

    public bool IsScoped => Name.Contains(ScopeMark);

    public bool IsSectionBase => Name.StartsWith(ObjectSection.BasePrefix);

    public string SourceName => Name.Split(ScopeMark, 2)[0];
}

/// <summary>The values are those of the format's flag term.</summary>
enum RelocationWidth : byte
{
    Word = 0,
    Byte = 1,

    /// <summary>Patches nothing, but makes the linker find the symbol: <c>extdep</c>.</summary>
    None = 2,
}

/// <summary>Bytes that the linker fills in with the value of a postfix expression.</summary>
readonly record struct Relocation(int Offset, RelocationWidth Width, RelocationTerm[] Expression);

enum TermKind : byte
{
    Integer = 1,
    External = 2,
    Local = 3,
    Operator = 4,
    SectionBase = 5,
}

enum RelocationOperator : byte
{
    Add = 1,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    IntegerDivide,
    BitwiseAnd,
    BitwiseOr,
    BitwiseXor,
    LogicalAnd,
    LogicalOr,
    Negate,
    Complement,
    ComplementByte,
    Equal,
    NotEqual,

    // lwlink 4.24 takes these four the other way round from its manual.
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,

    // The assembler's own. An object holds what they come to in the operators above.
    ShiftLeft,
    ShiftRight,
    Paste,
}

/// <param name="Value">An integer, stored as 16 signed bits, or a <see cref="RelocationOperator"/>.</param>
readonly record struct RelocationTerm(TermKind Kind, int Value = 0, string Symbol = "")
{
    public static RelocationTerm Integer(int value) => new(TermKind.Integer, (short)value);

    public static RelocationTerm External(string symbol) => new(TermKind.External, 0, symbol);

    public static RelocationTerm Local(string symbol) => new(TermKind.Local, 0, symbol);

    /// <summary>The address of one of this object's sections, in the form that lwlink reads.</summary>
    public static RelocationTerm BaseOf(string section) => Local(ObjectSection.BasePrefix + section);

    public static RelocationTerm Operator(RelocationOperator operation) => new(TermKind.Operator, (int)operation);
}
