using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Coco6809.Text;
using static Coco6809.Formats.BasicKeywords;

namespace Coco6809.Formats;

/// <summary>Turns a Color BASIC program from text into the tokens that SAVE writes, and back.</summary>
static class BasicProgram
{
    const byte Marker = 0xFF;
    const int LoadAddress = 0x2601, HighestLineNumber = 63999;

    public static bool IsTokenized(ReadOnlySpan<byte> file) => file is [Marker, _, _, ..] and not [_, 0xFE, ..];

    /// <param name="warn">Told of text that is stored as it is, and is probably not meant.</param>
    /// <exception cref="InvalidDataException">
    /// A line has no number or has a character that BASIC lacks, or the program is too long.
    /// </exception>
    public static byte[] Tokenize(ReadOnlyMemory<byte> text, Action<string>? warn = null)
    {
        var lines = NumberedLines(SourceText.Decode(text), warn);
        var cruncher = new BasicCruncher(lines.Select(line => line.Text));
        var body = new ByteWriter();
        foreach (var (place, number, statements) in lines)
        {
            byte[] tokens = cruncher.Crunch(statements, out int stray);
            if (stray >= 0)
                throw new InvalidDataException($"line {place} has {Describe(statements[stray..])}");
            body.Word(LoadAddress + body.Length + tokens.Length + 5);
            body.Word(number);
            body.Bytes([.. tokens, 0]);
            if (LoadAddress + body.Length > ushort.MaxValue)
                throw TooLong(place);
        }
        body.Word(0);
        return WithHeader(body.ToArray());
    }

    /// <summary>The file on a disk for tokenized lines. On a tape they have no header.</summary>
    public static byte[] WithHeader(byte[] lines) => [Marker, (byte)(lines.Length >> 8), (byte)lines.Length, .. lines];

    /// <summary>The tokenized lines of a file of text or of tokens.</summary>
    /// <exception cref="InvalidDataException">A line has no number, or the program is too long.</exception>
    public static byte[] Lines(byte[] file) => (IsTokenized(file) ? file : Tokenize(file))[3..];

    /// <summary>The text, with a CR after each line.</summary>
    /// <exception cref="InvalidDataException">The program is cut short.</exception>
    public static byte[] List(ReadOnlyMemory<byte> file)
    {
        var input = new ByteReader(file, 3);
        var text = new ByteWriter();
        while (input.Remaining > 0 && input.Word() != 0)
        {
            text.Text($"{input.Word()} ");
            ListLine(input.Name(), text);
            text.Byte('\r');
        }
        return text.ToArray();
    }

    /// <summary>Each character of a line's text stands for one byte of the file.</summary>
    static List<(int Place, int Number, string Text)> NumberedLines(ReadOnlyMemory<byte> text, Action<string>? warn)
    {
        // Graphics characters in strings are bytes from $80 up, and are almost never valid UTF-8.
        bool warnsOfUnicode = Utf8.IsValid(text.Span);
        List<(int Place, int Number, string Text)> lines = [];
        for (int place = 1, size = 0; !text.IsEmpty; place++)
        {
            string line = Encoding.Latin1.GetString(SourceText.TakeLine(ref text).Span)
                .Replace('\t', ' ').TrimStart(' ', '\0').TrimEnd('\0');
            if (line.Length == 0)
                continue;
            if (line.Contains('\0'))
                throw new InvalidDataException($"line {place} has a NUL in it, which BASIC would take for its end");
            int digits = line.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : line.Length;
            if (!int.TryParse(line.AsSpan(0, digits), out int number) || number > HighestLineNumber)
            {
                throw new InvalidDataException(char.IsAscii(line[0])
                    ? $"line {place} does not start with a number from 0 to {HighestLineNumber}"
                    : $"line {place} has {Describe(line)}");
            }
            if (warnsOfUnicode && line.AsSpan().IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and var foreign)
            {
                warn?.Invoke($"line {place} has {Describe(line[foreign..])}");
                warnsOfUnicode = false;
            }
            if (lines is [.., var last] && number <= last.Number)
                warn?.Invoke($"line {place} has the number {number}, after {last.Number}; BASIC needs them to ascend");
            // No keyword has more than 7 letters, so this much cannot fit.
            if ((size += line.Length - digits + 1) > ushort.MaxValue * 8)
                throw TooLong(place);
            lines.Add((place, number, line[digits..].TrimStart(' ')));
        }
        return lines;
    }

    static InvalidDataException TooLong(int place) => new($"the program no longer fits in memory at line {place}");

    /// <summary>Names the character at the start of the text, and says what to do about it.</summary>
    static string Describe(string bytes)
    {
        var status = Rune.DecodeFromUtf8(Encoding.Latin1.GetBytes(bytes), out var character, out _);
        bool isText = status == OperationStatus.Done && !character.IsAscii;
        return SourceText.FindPasted(isText ? $"{character}" : bytes[..1]) is var (name, hint) ? $"{name}; {hint}"
            : isText ? $"`{character}` (U+{character.Value:X4}), which the CoCo does not have"
            : $"the byte ${(int)bytes[0]:X2} outside a string";
    }

    static void ListLine(string tokens, ByteWriter text)
    {
        bool inString = false, inRemark = false;
        for (int i = 0; i < tokens.Length; i++)
        {
            char token = tokens[i];
            int next = i + 1 < tokens.Length ? tokens[i + 1] : 0;
            inString ^= token == '"';
            if (inString || inRemark || (token < FirstToken && (token != ':' || next is not (Apostrophe or Else))))
                text.Byte(token);
            else if (token == FunctionPrefix && next != 0)
                text.Text(Functions.ElementAtOrDefault(tokens[++i] - FirstToken) ?? "!");
            else if (token != ':')
                text.Text(Commands.ElementAtOrDefault(token - FirstToken) ?? "!");
            inRemark |= !inString && (int)token is Rem or Apostrophe;
        }
    }
}
