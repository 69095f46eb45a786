using System.Text;
using Coco6809.Debugging.Sessions;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary>
/// A format in quotes and its values, as C's printf takes them: %d, %u, %x, %X, %c and %s, with a width.
/// </summary>
sealed class Printf
{
    const int WidestField = 100, LongestString = 200;

    readonly List<Func<Inspector, string>> pieces = [];

    /// <exception cref="DebuggerException">The format is wrong, or does not fit the values.</exception>
    public Printf(List<string> parts)
    {
        string format = Unquoted(parts[0]) ?? throw new DebuggerException("the format must be in double quotes");
        var values = new Queue<string>(parts.Skip(1));
        for (int at = 0, next; at < format.Length; at = next)
        {
            next = format.IndexOf('%', at) is >= 0 and var found ? found : format.Length;
            string plain = format[at..next];
            pieces.Add(_ => plain);
            if (next == format.Length)
                break;
            string width = string.Concat(format.Skip(next + 1).TakeWhile(char.IsAsciiDigit));
            next += width.Length + 2;
            pieces.Add(Conversion(format.ElementAtOrDefault(next - 1), width, values));
        }
        if (values.Count > 0)
            throw new DebuggerException($"the format has no place for `{values.Peek()}`");
    }

    /// <summary>At the commas that are not in quotes.</summary>
    public static List<string> SplitAtCommas(string text)
    {
        List<string> parts = [];
        int start = 0;
        bool isQuoted = false;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == (isQuoted ? '\\' : '\''))
                at++;
            else if (text[at] == '"')
                isQuoted = !isQuoted;
            else if (text[at] == ',' && !isQuoted)
            {
                parts.Add(text[start..at].Trim());
                start = at + 1;
            }
        }
        return [.. parts, text[start..].Trim()];
    }

    /// <summary>The text between double quotes, with C's common escapes; null if it is not quoted.</summary>
    public static string? Unquoted(string text)
    {
        if (text is not ['"', .. var inner, '"'])
            return null;
        var plain = new StringBuilder();
        for (int at = 0; at < inner.Length; at++)
        {
            plain.Append(inner[at] != '\\' || at + 1 == inner.Length
                ? inner[at]
                : inner[++at] switch { 'n' => '\n', 'r' => '\r', 't' => '\t', var other => other });
        }
        return plain.ToString();
    }

    /// <summary>A value that cannot be worked out is told of in its place, so that the run goes on.</summary>
    public string Text(Inspector scope)
    {
        string Piece(Func<Inspector, string> piece)
        {
            try
            {
                return piece(scope);
            }
            catch (DebuggerException failure)
            {
                return $"<{failure.Message}>";
            }
        }
        return string.Join('\n', string.Concat(pieces.Select(Piece)).Split('\n').Select(Visible.Text));
    }

    static Func<Inspector, string> Conversion(char letter, string width, Queue<string> values)
    {
        if (letter == '%')
            return _ => "%";
        if (letter is not ('d' or 'i' or 'u' or 'x' or 'X' or 'c' or 's'))
            throw new DebuggerException("after % the format takes one of d, u, x, X, c, s and %");
        var expression = new Expression(
            values.TryDequeue(out string? text) ? text : throw new DebuggerException("the format needs more values"));
        int least = Math.Min(Expression.ParseNumber(width) ?? 0, WidestField);
        return scope =>
            Converted(letter, expression.Evaluate(scope), scope).PadLeft(least, width is ['0', ..] ? '0' : ' ');
    }

    static string Converted(char letter, Value value, Inspector scope) => letter switch
    {
        'x' => $"{value.Number:x}",
        'X' => $"{value.Number:X}",
        'c' => Inspector.Printable([(byte)value.Number]),
        's' => Inspector.Printable(scope.StringAt(value.Number, LongestString).Text),
        _ => $"{value.Number}",
    };
}
