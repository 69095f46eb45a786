using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>
/// Sets a listed line in the columns of <c>--listcol</c>. It divides the line as lwasm's listing does, which is not
/// how the line was assembled: any quote or slash in an operand runs on to the next of its kind.
/// </summary>
static class ListingColumns
{
    static ReadOnlySpan<byte> Spaces => " \t\v\f"u8;

    public static void Write(ListedLine line, IReadOnlyList<int> columns, ByteWriter text)
    {
        var rest = line.Line.Span;
        int start = text.Length;
        for (int field = 0; field < columns.Count && !rest.IsEmpty; field++)
        {
            if (field == 0 && IsComment(rest))
            {
                text.Bytes(rest);
                break;
            }
            int length = field switch
            {
                0 => WordLength(rest),
                1 => IsComment(rest) ? 0 : WordLength(rest),
                2 => line.HasOperand ? OperandLength(rest) : 0,
                _ => rest.Length,
            };
            if (length > 0)
            {
                text.Text(new string(' ', Math.Max(columns[field] - (text.Length - start), 1)));
                text.Bytes(field == 2 ? rest[..length].TrimEnd(Spaces) : rest[..length]);
            }
            rest = rest[length..].TrimStart(Spaces);
        }
        text.Byte('\n');
    }

    static bool IsComment(ReadOnlySpan<byte> text) => text[0] is (byte)'*' or (byte)';';

    static int WordLength(ReadOnlySpan<byte> text) => text.IndexOfAny(Spaces) is >= 0 and var end ? end : text.Length;

    static int OperandLength(ReadOnlySpan<byte> text)
    {
        int length = 0;
        while (length < text.Length && text[length] != ';' && !Spaces.Contains(text[length]))
        {
            length += text[length..] switch
            {
                [(byte)'#', (byte)'\'', ..] => 3,
                [(byte)'\'' or (byte)'"' or (byte)'/', .. var quoted] =>
                    2 + (quoted.IndexOf(text[length]) is >= 0 and var close ? close : quoted.Length),
                _ => 1,
            };
        }
        return Math.Min(length, text.Length);
    }
}
