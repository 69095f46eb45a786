using System.Buffers;
using System.Text;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <param name="isFolded">Defined with <c>noexpand</c>: a listing shows its bytes on the calling line.</param>
sealed class Macro(Slice name, SourceLine definition, bool isFolded) : Named(name)
{
    readonly List<SourceLine> body = [];

    public SourceLine Definition => definition;

    public bool IsFolded => isFolded;

    /// <summary>The bytes of the body, before any argument is put in.</summary>
    public int Length { get; private set; }

    public void Add(in SourceLine line)
    {
        body.Add(line);
        Length += line.Length;
    }

    /// <summary>Where a line of the body stands in a file.</summary>
    public SourceLocation Locate(int number) => body[Math.Min(number, body.Count) - 1].Location;

    /// <summary>Reads the arguments at the scanner, and writes the body with them put in.</summary>
    /// <returns>False if the text would be longer than <paramref name="room"/>.</returns>
    public bool Expand(Scanner scanner, ArrayBufferWriter<byte> output, int room)
    {
        var arguments = ReadArguments(scanner);
        foreach (var line in body)
        {
            var rest = line.Span;
            for (int mark; (mark = rest.IndexOfAny((byte)'\\', (byte)'{')) >= 0;)
            {
                output.Write(rest[..mark]);
                rest = rest[(mark + Substitute(rest[mark..], arguments, output))..];
                if (output.WrittenCount > room)
                    return false;
            }
            output.Write(rest);
            output.Write("\n"u8);
        }
        return true;
    }

    /// <summary>The macro's name, then the arguments. A backslash lets a comma or a space into one.</summary>
    List<Slice> ReadArguments(Scanner scanner)
    {
        List<Slice> arguments = [Name];
        while (!scanner.AtBreak)
        {
            int start = scanner.Position;
            bool escaped = false;
            for (; !scanner.AtBreak && scanner.Peek != ','; scanner.Position++)
            {
                if (scanner.Peek == '\\' && scanner.PeekAt(1) != 0)
                    (escaped, scanner.Position) = (true, scanner.Position + 1);
            }
            arguments.Add(escaped ? Unescape(scanner.Since(start).Span) : scanner.Since(start));
            if (scanner.Peek == ',')
                scanner.Position++;
        }
        return arguments;
    }

    static Slice Unescape(ReadOnlySpan<byte> text)
    {
        byte[] plain = new byte[text.Length];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
            plain[length++] = text[text[i] == '\\' && i + 1 < text.Length ? ++i : i];
        return new(plain, 0, length);
    }

    /// <summary>Writes what the reference at the start of the text stands for, and returns its length.</summary>
    static int Substitute(ReadOnlySpan<byte> text, List<Slice> arguments, ArrayBufferWriter<byte> output)
    {
        switch (text)
        {
            case [(byte)'\\', (byte)'*', ..]:
                for (int i = 1; i < arguments.Count; i++)
                {
                    output.Write(i > 1 ? ","u8 : []);
                    output.Write(arguments[i].Span);
                }
                return 2;
            case [(byte)'\\', (byte)'#', ..]:
                WriteNumber(arguments.Count - 1);
                return 2;
            case [(byte)'\\', >= (byte)'0' and <= (byte)'9', ..]:
                output.Write(Argument(text[1] - '0'));
                return 2;
            case [(byte)'\\', (byte)'L' or (byte)'l', >= (byte)'0' and <= (byte)'9', ..]:
                WriteNumber(Argument(text[2] - '0').Length);
                return 3;
            // lwasm reads the brace of sizeof{name} as argument 0, which no source can want.
            case [(byte)'{', ..] when !output.WrittenSpan.EndsWith("sizeof"u8) || text is [_, <= (byte)'9', ..]:
                bool wantsLength = text is [_, (byte)'L' or (byte)'l', ..];
                int length = wantsLength ? 2 : 1, number = 0;
                for (; length < text.Length && char.IsAsciiDigit((char)text[length]); length++)
                    number = Math.Min((number * 10) + text[length] - '0', int.MaxValue / 16);
                if (wantsLength)
                    WriteNumber(Argument(number).Length);
                else
                    output.Write(Argument(number));
                return length < text.Length && text[length] == '}' ? length + 1 : length;
            default:
                output.Write(text[..1]);
                return 1;
        }

        ReadOnlySpan<byte> Argument(int number) => number < arguments.Count ? arguments[number].Span : [];

        void WriteNumber(int number) => output.Write(Encoding.ASCII.GetBytes($"{number}"));
    }
}
