using System.Text;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>Writes mapped bytes as lines of source.</summary>
sealed class SourceWriter
{
    const int BytesPerLine = 8;
    const int CharactersPerLine = 48;
    const int ShortestText = 4;
    const int ShortestRun = 16;

    readonly StringBuilder text = new();
    readonly SortedDictionary<int, string> callsUsed = [];

    /// <summary>The definitions of the system calls that the lines name.</summary>
    public string CallEquates => string.Concat(callsUsed.Select(call => Format(call.Value, "equ", $"${call.Key:X2}")));

    public override string ToString() => text.ToString();

    public void Line(string label, string operation, string operand = "") =>
        text.Append(Format(label, operation, operand));

    public void BlankLine() => text.Append('\n');

    /// <summary>Writes from one address up to another.</summary>
    /// <param name="labelAt">The name of a labelled address.</param>
    public void Write(CodeMap map, int from, int to, Func<int, string> labelAt)
    {
        for (int address = from; address < to;)
        {
            string label = map.IsLabelled(address) ? labelAt(address) : "";
            if (map.InstructionAt(address) is { } instruction)
            {
                Write(map, instruction, label, NameOf);
                address += map.LengthOf(instruction);
                continue;
            }
            int end = address + 1;
            while (end < to && !map.IsLabelled(end) && map.InstructionAt(end) is null)
                end++;
            Data(label, map.Bytes[(address - map.Origin)..(end - map.Origin)]);
            address = end;
        }

        string? NameOf(int target) => target < from || target >= to ? null
            : map.StartOf(target) is var start && start == target ? labelAt(target)
            : $"{labelAt(start)}+{target - start}";
    }

    public void Data(string label, ReadOnlySpan<byte> bytes)
    {
        for (int length; !bytes.IsEmpty; bytes = bytes[length..], label = "")
        {
            if ((length = RunLength(bytes)) >= ShortestRun)
            {
                Line(label, "fill", $"${bytes[0]:X2},{length}");
            }
            else if ((length = TextLength(bytes)) >= ShortestText
                || (length > 0 && label != "" && IsMarked(bytes[length..])))
            {
                bool isMarked = IsMarked(bytes[length..]);
                string last = isMarked ? $"{(char)(bytes[length] ^ 0x80)}" : "";
                Line(label, isMarked ? "fcs" : "fcc", $"\"{Encoding.ASCII.GetString(bytes[..length])}{last}\"");
                length += last.Length;
            }
            else
            {
                length = 1;
                while (length < Math.Min(bytes.Length, BytesPerLine) && TextLength(bytes[length..]) < ShortestText)
                    length++;
                Line(label, "fcb", string.Join(',', bytes[..length].ToArray().Select(value => $"${value:X2}")));
            }
        }
    }

    static string Format(string label, string operation, string operand) =>
        $"{label,-8} {operation,-6} {operand}".TrimEnd() + "\n";

    /// <summary>OS-9 marks the last character of a name with its high bit.</summary>
    static bool IsMarked(ReadOnlySpan<byte> bytes) =>
        !bytes.IsEmpty && char.IsAsciiLetterOrDigit((char)(bytes[0] ^ 0x80));

    static int RunLength(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOfAnyExcept(bytes[0]) is >= 0 and var other ? other : bytes.Length;

    static int TextLength(ReadOnlySpan<byte> bytes)
    {
        int length = 0;
        while (length < Math.Min(bytes.Length, CharactersPerLine) && CodeMap.IsPrintable(bytes[length])
            && bytes[length] != '"')
        {
            length++;
        }
        return length;
    }

    void Write(CodeMap map, DisassembledInstruction instruction, string label, Func<int, string?> nameOf)
    {
        if (!map.IsSystemCall(instruction))
        {
            var named = map.TargetOf(instruction) is null ? instruction : map.Decode(instruction.Address, nameOf);
            Line(label, named.Mnemonic, named.Operand);
            return;
        }
        int number = map.Bytes[instruction.Address + instruction.Length - map.Origin];
        Line(label, "os9", Definitions.FindCallName(number) is { } name ? callsUsed[number] = name : $"${number:X2}");
    }
}
