using System.Globalization;
using System.Text;

namespace Coco6809.Assembler;

// The directives that emit data.
sealed partial class Parser
{
    readonly List<Value> values = [];
    DateTime? buildTime;

    DateTime BuildTime => buildTime ??= unit.Options.BuildTime ?? DateTime.Now;

    void ReadData(DirectiveKind kind) => Add(kind switch
    {
        DirectiveKind.Bytes => new DataList(ReadList(), 1),
        DirectiveKind.Words => new DataList(ReadList(), 2),
        DirectiveKind.SwappedWords => new DataList(ReadList(), 2) { IsSwapped = true },
        DirectiveKind.Quads => new DataList(ReadList(), 4),
        DirectiveKind.ZeroBytes => new Fill(ReadExpression(), 1, default),
        DirectiveKind.ZeroWords => new Fill(ReadExpression(), 2, default),
        DirectiveKind.ZeroQuads => new Fill(ReadExpression(), 4, default),
        DirectiveKind.Fill => ReadFill(),
        DirectiveKind.Align => new Alignment(ReadExpression(), scanner.Take(',') ? ReadExpression() : default),
        DirectiveKind.DateString or DirectiveKind.DateBytes => ReadDate(kind),
        _ => ReadString(kind),
    });

    Value[] ReadList()
    {
        values.Clear();
        do
            values.Add(ReadExpression());
        while (scanner.Problem is null && scanner.Take(','));
        return [.. values];
    }

    Fill ReadFill()
    {
        var filler = ReadExpression();
        scanner.Expect(',');
        return new(ReadExpression(), 1, filler);
    }

    Literal ReadDate(DirectiveKind kind)
    {
        SkipComment();
        var now = BuildTime;
        if (kind == DirectiveKind.DateBytes)
        {
            int[] fields = [now.Year - 1900, now.Month, now.Day, now.Hour, now.Minute, now.Second];
            return new(Array.ConvertAll(fields, field => (byte)field));
        }
        // The layout of C's ctime.
        string text = string.Create(CultureInfo.InvariantCulture, $"{now:ddd MMM} {now.Day,2} {now:HH:mm:ss yyyy}");
        return new(Encoding.ASCII.GetBytes(text));
    }

    Literal ReadString(DirectiveKind kind)
    {
        var text = ReadDelimited(pragmas.Has(Pragmas.CEscapes));
        if (kind == DirectiveKind.StringWithNul)
            return new((byte[])[.. text.Span, 0]);
        if (kind == DirectiveKind.String)
            return pragmas.Has(Pragmas.M80Ext) && scanner.Take(',') ? new(text, ReadList()) : new(text);
        if (text.IsEmpty)
        {
            scanner.Fail("this string needs a last character to set the high bit of");
            return new(text);
        }
        return new((byte[])[.. text.Span[..^1], (byte)(text.Span[^1] | 0x80)]);
    }

    /// <summary>A string between two of any one character.</summary>
    Slice ReadDelimited(bool hasEscapes)
    {
        if (scanner.AtEnd)
        {
            scanner.Fail("expected a string");
            return default;
        }
        int delimiter = scanner.Next(), start = scanner.Position;
        List<byte>? unescaped = hasEscapes ? [] : null;
        while (!scanner.AtEnd && scanner.Peek != delimiter)
        {
            int character = scanner.Next();
            unescaped?.Add((byte)(character == '\\' ? ReadEscape() : character));
        }
        var text = unescaped is null ? scanner.Since(start) : unescaped.ToArray();
        if (scanner.AtEnd)
        {
            scanner.Position = start;
            scanner.Fail(
                $"this string has no closing `{(char)delimiter}`", "a string ends with the character that starts it");
        }
        scanner.Next();
        return text;
    }

    int ReadEscape()
    {
        int first = scanner.Next();
        if (first is >= '0' and <= '3')
        {
            int value = first - '0';
            for (int more = 0; more < 2 && scanner.Peek is >= '0' and <= '7'; more++)
                value = (value * 8) + scanner.Next() - '0';
            return value;
        }
        if (first != 'x')
            return "abtnvfr".IndexOf((char)first) is >= 0 and var control ? control + 7 : first;
        int high = Numbers.Digit(scanner.Next()), low = Numbers.Digit(scanner.Next());
        if (high > 15 || low > 15)
            scanner.Fail(@"`\x` takes two hex digits");
        return (high << 4) | low;
    }
}
