using System.Text;
using Coco6809.Assembler;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>The fields of a line that may be half typed, in the editor's columns.</summary>
sealed class TypedLine
{
    public TypedLine(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Text = text);
        IsComment = text.TrimStart() is ['*' or ';' or '#', ..];
        var fields = IsComment ? default : LineFields.Of(bytes);
        Columns Of(Range field) => Columns.Of(bytes, field.Start.Value, field.End.Value - field.Start.Value);
        (LabelColumns, OperationColumns, OperandColumns) = (Of(fields.Label), Of(fields.Operation), Of(fields.Operand));
        Keyword = Keywords.Find(bytes.AsSpan(fields.Operation));
    }

    public string Text { get; }

    public bool IsComment { get; }

    public Columns LabelColumns { get; }

    public Columns OperationColumns { get; }

    public Columns OperandColumns { get; }

    public Keyword? Keyword { get; }

    public string Operation => Text[OperationColumns.Start..OperationColumns.End];

    public string Operand => Text[OperandColumns.Start..OperandColumns.End];

    /// <summary>Where the code ends and any comment starts.</summary>
    public int CodeEnd => Keyword is { TakesOperand: false } ? OperationColumns.End : OperandColumns.End;

    public string Comment => Text[CodeEnd..].TrimStart(' ', '\t', ';', '*').TrimEnd();

    public static bool IsNamePart(char character) => character >= 0x80 || Scanner.IsSymbolPart((byte)character);
}
