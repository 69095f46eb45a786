namespace Coco6809.Assembler;

/// <summary>What a listing shows to the left of a line.</summary>
enum Gutter
{
    /// <summary>The address, if the line has a label or takes up room.</summary>
    Address,

    /// <summary>The same, marked as a data address.</summary>
    Variable,

    /// <summary>An offset in a struct.</summary>
    Field,

    /// <summary>The value of an <c>equ</c> or <c>set</c>.</summary>
    Value,

    /// <summary>The page of a <c>setdp</c>.</summary>
    Page,
}

/// <summary>A line as the reports need it.</summary>
sealed class ListedLine(SourceLine line, Pragmas pragmas, Value address, Section? section)
{
    public SourceLine Line => line;

    public Pragmas Pragmas { get; set; } = pragmas;

    public Gutter Gutter { get; private set; }

    public Value Shown { get; private set; } = address;

    public Section? Section { get; private set; } = section;

    public bool HasLabel { get; set; }

    /// <summary>False where all that follows the operation is known to be a comment.</summary>
    public bool HasOperand { get; set; } = true;

    /// <summary>A conditional directive, or a line that one skips.</summary>
    public bool IsConditional { get; set; }

    /// <summary>It has no place in the preprocessed source.</summary>
    public bool IsExpandedAway { get; set; }

    /// <summary>Its own statement, or all those of a <c>noexpand</c> macro.</summary>
    public List<Statement> Statements { get; } = [];

    public void Show(Gutter gutter, Value value, Section? opened = null) =>
        (Gutter, Shown, Section) = (gutter, value, opened ?? Section);
}
