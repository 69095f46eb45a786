using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

enum NameKind
{
    /// <summary>A label, a variable or a number. <see cref="SourceName.Space"/> says which.</summary>
    Symbol,

    /// <summary>A symbol that this source does not define: an import, or a mistake.</summary>
    Undefined,
    Macro,
    Structure,
    Field,
}

enum NameRole
{
    Definition,
    Use,
    Export,
    Import,
}

/// <summary>A place where a name stands.</summary>
/// <param name="Span">Where it was typed. For a macro's argument, that is the calling line.</param>
/// <param name="IsSpelled">
/// The span holds exactly the name. False if a macro or <c>includestr</c> put the name together.
/// </param>
readonly record struct Occurrence(NameRole Role, SourceSpan Span, bool IsSpelled);

/// <summary>
/// One thing that a source names. All the <c>set</c>s of a symbol are one name. A local symbol is one for each scope,
/// so
/// a label in a macro's body is one for each call, all with the same spans.
/// </summary>
sealed record SourceName(string Name, NameKind Kind)
{
    /// <summary>
    /// In the order of reading. A name from <c>-D</c> or the built-in <c>os9.d</c> has no definition.
    /// </summary>
    public List<Occurrence> Occurrences { get; } = [];

    /// <summary>Where its spelling stands in skipped conditionals and in the bodies of macros, called or not.</summary>
    public List<SourceSpan> Unassembled { get; } = [];

    /// <summary>Its last value, or its offset in its section or struct. Null if that is not known.</summary>
    public int? Value { get; init; }

    /// <summary>The bytes of the data that it labels, or of the struct or field; otherwise 0.</summary>
    public int Size { get; init; }

    public AddressSpace Space { get; init; } = AddressSpace.Constant;

    public string? Section { get; init; }

    public bool IsLocal { get; init; }

    /// <summary>By <c>export</c> or by the pragma of that name.</summary>
    public bool IsExported { get; init; }

    /// <summary>
    /// Made by a struct, as <c>point.x</c> is. Each word of it is also an occurrence of the variable, struct or field.
    /// </summary>
    public bool IsComposed { get; init; }
}
