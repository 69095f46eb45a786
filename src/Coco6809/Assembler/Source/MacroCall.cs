using System.Buffers;
using System.Text;

namespace Coco6809.Assembler;

/// <summary>A macro with the arguments of one call.</summary>
/// <param name="scanner">At the arguments, which it reads.</param>
/// <param name="hasGroups">Parentheses hold an argument together, commas and all, and are then dropped.</param>
sealed class MacroCall(Macro macro, Scanner scanner, bool hasGroups)
{
    readonly List<Slice> arguments = ReadArguments(macro, scanner, hasGroups);

    public Macro Macro => macro;

    /// <summary>Writes the body with the arguments put in.</summary>
    /// <returns>False if the text would be longer than <paramref name="room"/>.</returns>
    public bool Expand(ArrayBufferWriter<byte> output, int room)
    {
        foreach (var line in macro.Body)
        {
            var rest = line.Span;
            for (int mark; (mark = rest.IndexOfAny((byte)'\\', (byte)'{')) >= 0;)
            {
                output.Write(rest[..mark]);
                rest = rest[(mark + Substitute(rest[mark..], output, null))..];
                if (output.WrittenCount > room)
                    return false;
            }
            output.Write(rest);
            output.Write("\n"u8);
        }
        return true;
    }

    /// <summary>Where a part of an expanded line came from: an argument on the calling line, or the body.</summary>
    public LinePart Origin(LinePart part)
    {
        var body = macro.Line(part.Line.Number);
        var text = body.Span;
        if (!text.ContainsAny((byte)'\\', (byte)'{'))
            return part with { Line = body };
        var output = new ArrayBufferWriter<byte>();
        List<(int At, Slice Argument)> placed = [];
        int first = 0, end = part.Start + part.Length, read = 0;
        while (read < text.Length && output.WrittenCount < end)
        {
            if (output.WrittenCount <= part.Start)
                first = read;
            read += Substitute(text[read..], output, placed);
        }
        var caller = part.Line.Frame.CallingLine;
        foreach (var (at, argument) in placed)
        {
            if (at <= part.Start && end <= at + argument.Length && argument.IndexIn(caller) is { } index)
                return new(caller, index + part.Start - at, part.Length);
        }
        return part.Length == 0 ? new(body, read, 0) : new(body, first, read - first);
    }

    /// <summary>The macro's name, then the arguments. A backslash lets a comma or a space into one.</summary>
    static List<Slice> ReadArguments(Macro macro, Scanner scanner, bool hasGroups)
    {
        List<Slice> arguments = [macro.Name];
        while (!scanner.AtBreak)
        {
            int start = scanner.Position;
            bool escaped = false;
            for (int depth = 0; !scanner.AtBreak && (scanner.Peek != ',' || depth > 0); scanner.Position++)
            {
                if (hasGroups)
                    depth = scanner.Peek switch { '(' => depth + 1, ')' => Math.Max(depth - 1, 0), _ => depth };
                if (scanner.Peek == '\\' && scanner.PeekAt(1) != 0)
                    (escaped, scanner.Position) = (true, scanner.Position + 1);
            }
            var argument = escaped ? Unescape(scanner.Since(start).Span) : scanner.Since(start);
            bool isGroup = hasGroups && argument.Span is [(byte)'(', .., (byte)')'];
            arguments.Add(isGroup ? argument.Part(1, argument.Length - 2) : argument);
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
    /// <param name="placed">Is told where each argument went.</param>
    int Substitute(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> output, List<(int, Slice)>? placed)
    {
        switch (text)
        {
            case [(byte)'\\', (byte)'*', ..]:
                for (int i = 1; i < arguments.Count; i++)
                {
                    output.Write(i > 1 ? ","u8 : []);
                    WriteArgument(i);
                }
                return 2;
            case [(byte)'\\', (byte)'#', ..]:
                WriteNumber(arguments.Count - 1);
                return 2;
            case [(byte)'\\', >= (byte)'0' and <= (byte)'9', ..]:
                WriteArgument(text[1] - '0');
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
                    WriteArgument(number);
                return length < text.Length && text[length] == '}' ? length + 1 : length;
            default:
                output.Write(text[..1]);
                return 1;
        }

        Slice Argument(int number) => number < arguments.Count ? arguments[number] : default;

        void WriteArgument(int number)
        {
            placed?.Add((output.WrittenCount, Argument(number)));
            output.Write(Argument(number).Span);
        }

        void WriteNumber(int number) => output.Write(Encoding.ASCII.GetBytes($"{number}"));
    }
}
