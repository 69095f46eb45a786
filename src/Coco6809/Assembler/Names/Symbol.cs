using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>One definition of a name. Each <c>set</c> makes a new one.</summary>
sealed class Symbol(Slice name, SourceLine line, Value value) : Named(name)
{
    public const int Global = -1;

    public SourceLine Line => line;

    /// <summary>The evaluator replaces this with simpler forms as it finds them.</summary>
    public Value Value { get; set; } = value;

    /// <summary>The stretch of source that a local symbol belongs to, or <see cref="Global"/>.</summary>
    public int Scope { get; set; }

    public Section? Section { get; init; }

    /// <summary>Those in force where it was defined.</summary>
    public Pragmas Pragmas { get; init; }

    public AddressSpace Space { get; init; }

    public bool IsSet { get; init; }

    /// <summary>The statement that it labels.</summary>
    public Statement? Statement { get; init; }

    /// <summary>
    /// The earlier <c>set</c> or import that forward references mean: lwasm binds them at the next conditional.
    /// </summary>
    public Named? SeenFromBefore { get; set; }

    /// <summary>An expression or an export has named it.</summary>
    public bool IsUsed { get; set; }

    public bool IsExported { get; set; }

    public bool IsBeingEvaluated { get; set; }

    /// <summary>The last evaluation that simplified <see cref="Value"/>.</summary>
    public int SimplifiedIn { get; set; }

    public bool IsLocal => Scope != Global;

    public override bool Matches(ReadOnlySpan<byte> spelling, int scope) => scope == Scope
        && (Pragmas.Has(Pragmas.SymbolNoCase) ? EqualsIgnoringCase(spelling) : spelling.SequenceEqual(Name.Span));
}

/// <summary>A symbol that the linker is to find.</summary>
/// <param name="order">That of the line that first imports it.</param>
sealed class External(Slice name, int order) : Named(name)
{
    public int Order => order;

    /// <summary>Shared by all the relocations that name it.</summary>
    public RelocationTerm Term => field.Symbol is null ? field = RelocationTerm.External(RawName) : field;

    public override bool Matches(ReadOnlySpan<byte> spelling, int scope) => spelling.SequenceEqual(Name.Span);
}

/// <summary>A request to export a symbol, which may be defined later.</summary>
/// <param name="IsAutomatic">
/// Made by the <c>export</c> pragma, which also reaches symbols that cannot be exported.
/// </param>
sealed record Export(Reference Wanted, bool IsAutomatic);
