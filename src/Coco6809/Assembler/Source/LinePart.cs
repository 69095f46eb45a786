using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Some bytes of a line, counted from its start.</summary>
readonly record struct LinePart(SourceLine Line, int Start, int Length)
{
    public ReadOnlySpan<byte> Span => Line.Span.Slice(Start, Length);

    public Columns Columns => Columns.Of(Line.Span, Start, Length);

    /// <summary>Only for a part of a file's line.</summary>
    public SourceSpan InFile => new(Line.Frame.Path, Line.Number, Columns);

    /// <summary>The operand; for an operation that has none, the operation; failing that, the label.</summary>
    public static LinePart Subject(in SourceLine line)
    {
        var fields = LineFields.Of(line.Span);
        var keyword = Keywords.Find(line.Span[fields.Operation]);
        var (start, length) = fields.Subject(line.Span, keyword?.TakesOperand ?? true).GetOffsetAndLength(line.Length);
        return new(line, start, length);
    }

    /// <summary>Follows macros and generated strings back to the text in a file.</summary>
    public LinePart Typed()
    {
        var part = this;
        while (part.Line.Frame is var frame && (frame.Call is not null || frame.IsGenerated))
            part = frame.Call?.Origin(part) ?? Subject(frame.CallingLine);
        return part;
    }
}
