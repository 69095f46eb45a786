namespace Coco6809.Text;

/// <summary>
/// The label, operation and operand of a line of assembly, judged by its look alone. A missing field is empty.
/// </summary>
readonly record struct LineFields(Range Label, Range Operation, Range Operand)
{
    public static LineFields Of(ReadOnlySpan<byte> line)
    {
        int digits = line.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        int margin = digits > 0 && IsSpace(line[digits]) ? digits + 1 : 0;
        int start = SkipSpaces(line, margin), end = WordEnd(line, start, ":="u8);
        bool hasLabel = start == margin || line[end..] is [(byte)':' or (byte)'=', ..];
        var label = hasLabel ? start..end : start..start;
        if (hasLabel)
        {
            start = SkipSpaces(line, line[end..] is [(byte)':', ..] ? end + 1 : end);
            end = line[start..] is [(byte)'=', ..] ? start + 1 : WordEnd(line, start, []);
        }
        if (line[start..] is [(byte)';' or (byte)'*', ..] && !line[start..].StartsWith("*pragma"u8))
            return new(label, start..start, start..start);
        int operand = SkipSpaces(line, end);
        return new(label, start..end, operand..OperandEnd(line, operand));
    }

    /// <summary>
    /// What a message about the line marks: the operand past its prefix, or else the operation or label.
    /// </summary>
    public Range Subject(ReadOnlySpan<byte> line, bool takesOperand = true)
    {
        if (!takesOperand || line[Operand].IsEmpty)
            return line[Operation].IsEmpty ? Label : Operation;
        return (Operand.Start.Value + Math.Max(line[Operand].IndexOfAnyExcept("#<>"u8), 0))..Operand.End;
    }

    static bool IsSpace(byte character) => character is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r') or 0;

    static int SkipSpaces(ReadOnlySpan<byte> line, int at)
    {
        while (at < line.Length && IsSpace(line[at]))
            at++;
        return at;
    }

    static int WordEnd(ReadOnlySpan<byte> line, int at, ReadOnlySpan<byte> stops)
    {
        while (at < line.Length && !IsSpace(line[at]) && !stops.Contains(line[at]))
            at++;
        return at;
    }

    static int OperandEnd(ReadOnlySpan<byte> line, int at)
    {
        if (line[at..] is [(byte)'"' or (byte)'/', .. var rest] && rest.IndexOf(line[at]) is >= 0 and var length)
            at += length + 2;
        while (at < line.Length && !IsSpace(line[at]) && line[at] != ';')
            at += line[at] == '\'' && at + 1 < line.Length ? 2 : 1;
        return at;
    }
}
