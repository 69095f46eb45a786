namespace Coco6809.Symbols;

enum TypeKind
{
    /// <summary>Its bytes can be shown, but not what they mean.</summary>
    Unknown,
    Signed,
    Unsigned,
    Enum,
    Pointer,
    Array,

    /// <summary>A struct or a union.</summary>
    Record,
}

/// <summary>A member of a record, at its offset; or a name of an enum, with its value and no type.</summary>
sealed record TypeMember(string Name, int Number, DataType? Type = null);

/// <summary>
/// A type of a compiled language. It is filled in after it is made, since a record may lead to itself.
/// </summary>
sealed class DataType(TypeKind kind, string name, int size)
{
    public TypeKind Kind => kind;

    public string Name => name;

    /// <summary>In bytes; 0 if it is not known.</summary>
    public int Size { get; set; } = size;

    /// <summary>What a pointer points at, or an array holds.</summary>
    public DataType? Element { get; set; }

    public List<TypeMember> Members { get; } = [];

    public bool IsNumber => kind is TypeKind.Signed or TypeKind.Unsigned or TypeKind.Enum or TypeKind.Pointer;

    public static DataType PointerTo(DataType target) =>
        new(TypeKind.Pointer, $"{target.Name} *", 2) { Element = target };

    /// <param name="count">0 if it is not known.</param>
    public static DataType ArrayOf(DataType element, int count) =>
        new(TypeKind.Array, $"{element.Name}[]", (long)count * element.Size is > 0 and <= 0xFFFF
            ? count * element.Size
            : 0)
        {
            Element = element,
        };
}
