using System.Text;
using System.Text.Unicode;

namespace Coco6809.Text;

/// <summary>
/// Reads text files as people save them. Text stays bytes, so that an 8-bit character in a string reaches the output
/// unchanged whatever its encoding.
/// </summary>
static class SourceText
{
    const byte ControlZ = 0x1A;

    /// <summary>
    /// The file without a byte-order mark or trailing Ctrl-Z, and in UTF-8 if it was marked as UTF-16.
    /// </summary>
    public static ReadOnlyMemory<byte> Decode(ReadOnlyMemory<byte> file)
    {
        var text = file.Span switch
        {
            [0xEF, 0xBB, 0xBF, ..] => file[3..],
            [0xFF, 0xFE, ..] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(file.Span[2..])),
            [0xFE, 0xFF, ..] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(file.Span[2..])),
            _ => file,
        };
        // CP/M and XMODEM pad the last block with Ctrl-Z, and an editor may then add a line end.
        var tail = text.Span[(text.Span.LastIndexOfAnyExcept("\x1A\r\n\0"u8) + 1)..];
        int mark = tail.IndexOf(ControlZ);
        return mark < 0 ? text : text[..(text.Length - tail.Length + mark)];
    }

    /// <summary>The first line's length, and where the next starts. A line ends in LF, CR, CRLF or LFCR.</summary>
    public static (int Length, int Next) MeasureLine(ReadOnlySpan<byte> text)
    {
        int length = text.IndexOfAny((byte)'\n', (byte)'\r');
        return length < 0
            ? (text.Length, text.Length)
            : (length, length + (text[length..] is [13, 10, ..] or [10, 13, ..] ? 2 : 1));
    }

    /// <summary>Takes the first line off <paramref name="rest"/>.</summary>
    public static ReadOnlyMemory<byte> TakeLine(ref ReadOnlyMemory<byte> rest)
    {
        var (length, next) = MeasureLine(rest.Span);
        var line = rest[..length];
        rest = rest[next..];
        return line;
    }

    /// <summary>The lines of a file, for showing or for parsing as strings.</summary>
    public static List<string> Lines(ReadOnlyMemory<byte> file)
    {
        var lines = new List<string>();
        for (var rest = Decode(file); !rest.IsEmpty;)
            lines.Add(ToText(TakeLine(ref rest).Span));
        return lines;
    }

    /// <summary>The bytes read as UTF-8 if they are that, and otherwise as Latin-1.</summary>
    public static string ToText(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>The same for at most about <paramref name="most"/> bytes, cut between characters.</summary>
    public static string ToText(ReadOnlySpan<byte> bytes, int most)
    {
        int length = Math.Min(bytes.Length, most);
        while (length < Math.Min(bytes.Length, most + 3) && bytes[length] is >= 0x80 and < 0xC0)
            length++;
        return ToText(bytes[..length]);
    }

    /// <summary>Names the first character that a word processor or web page puts in place of an ASCII one.</summary>
    public static (string Name, string Hint)? FindPasted(ReadOnlySpan<char> text)
    {
        foreach (char character in text)
        {
            if (LookAlike(character) is var (name, hint))
                return ($"{name} (U+{(int)character:X4})", hint);
        }
        return null;
    }

    // $91 to $97 are the Windows-1252 forms, as they appear when read as Latin-1.
    static (string, string)? LookAlike(char character) => character switch
    {
        '\u00A0' or '\u202F' => ("a no-break space", "type a plain space instead"),
        (>= '\u2000' and <= '\u200A') or '\u3000' => ("a typographic space", "type a plain space instead"),
        (>= '\u200B' and <= '\u200F') or '\u2060' or '\uFEFF' or '\u00AD' => ("an invisible character", "delete it"),
        '\u2018' or '\u2019' or '\u0091' or '\u0092' => ("a curly quote", "type a plain ' instead"),
        '\u201C' or '\u201D' or '\u201E' or '\u0093' or '\u0094' => ("a curly quote", "type a plain \" instead"),
        (>= '\u2010' and <= '\u2015') or '\u2212' or '\u0096' or '\u0097' => ("a long dash", "type a plain - instead"),
        _ => null,
    };
}
