using System.Globalization;
using System.Text;

namespace Coco6809.Assembler;

/// <summary>The directives that emit data.</summary>
sealed class DataDirectives(Unit unit, CurrentLine line, LocationCounter counter, ExpressionReader expressions)
{
    readonly Scanner scanner = line.Scanner;
    DateTime? buildTime;

    DateTime BuildTime => buildTime ??= unit.Options.BuildTime ?? DateTime.Now;

    public void Read(DirectiveKind kind) => counter.Add(kind switch
    {
        DirectiveKind.Bytes => new DataList(expressions.ReadList(), 1),
        DirectiveKind.Words => new DataList(expressions.ReadList(), 2),
        DirectiveKind.SwappedWords => new DataList(expressions.ReadList(), 2) { IsSwapped = true },
        DirectiveKind.Quads => new DataList(expressions.ReadList(), 4),
        DirectiveKind.ZeroBytes => new Fill(expressions.Read(), 1, default),
        DirectiveKind.ZeroWords => new Fill(expressions.Read(), 2, default),
        DirectiveKind.ZeroQuads => new Fill(expressions.Read(), 4, default),
        DirectiveKind.Fill => ReadFill(),
        DirectiveKind.Align => new Alignment(expressions.Read(), scanner.Take(',') ? expressions.Read() : default),
        DirectiveKind.DateString or DirectiveKind.DateBytes => ReadDate(kind),
        _ => ReadString(kind),
    });

    Fill ReadFill()
    {
        var filler = expressions.Read();
        scanner.Expect(',');
        return new(expressions.Read(), 1, filler);
    }

    Literal ReadDate(DirectiveKind kind)
    {
        scanner.SkipComment();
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
        var text = Strings.ReadDelimited(scanner, line.Pragmas.Has(Pragmas.CEscapes));
        if (kind == DirectiveKind.StringWithNul)
            return new((byte[])[.. text.Span, 0]);
        if (kind == DirectiveKind.String)
            return line.Pragmas.Has(Pragmas.M80Ext) && scanner.Take(',')
                ? new(text, expressions.ReadList())
                : new(text);
        if (text.IsEmpty)
        {
            scanner.Fail("this string needs a last character to set the high bit of");
            return new(text);
        }
        return new((byte[])[.. text.Span[..^1], (byte)(text.Span[^1] | 0x80)]);
    }
}
