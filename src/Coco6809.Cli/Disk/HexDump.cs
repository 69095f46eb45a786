using Coco6809.Disks.Transactions;
using Coco6809.Formats;

namespace Coco6809.Cli.Disk;

/// <summary><c>dump</c>, in ToolShed's four layouts.</summary>
/// <param name="layout">The letter of the option that chose it, or <c>x</c> for plain hex.</param>
sealed class HexDump(VerbCall call, char layout, bool hasText, bool hasOffsets, bool hasHeading)
{
    const int PageSize = 256;

    int RowSize => layout switch { 'b' => 1, 'x' => 16, _ => 8 };

    public static void Run(VerbCall call)
    {
        string letters = string.Concat(call.Options("a b c e t h l z").Select(option => option.Name));
        var dump = new HexDump(
            call,
            letters.LastOrDefault(letter => letter is 'a' or 'b' or 'e', 'x'),
            !letters.Contains('c'),
            !letters.Contains('l'),
            !letters.AsSpan().ContainsAny('t', 'h'));
        call.ForEach(path =>
        {
            var location = call.Workspace.Locate(path);
            byte[] bytes = location is RbfLocation { IsDirectory: true } directory
                ? directory.File.ReadAll()
                : location.Read().Bytes;
            if (!letters.Contains('z'))
            {
                dump.Print(new(0, bytes));
                return;
            }
            var image = DecbReader.Read(bytes);
            foreach (var block in image.Blocks)
                dump.Print(block);
            call.Print($"\nExecution address: ${image.Entry:X4}\n\n");
        });
    }

    void Print(ImageBlock block)
    {
        call.Print(layout == 'e' ? "{\n" : "\n");
        if (block.Bytes.IsEmpty)
            PrintHeading();
        for (int offset = 0; offset < block.Bytes.Length; offset += RowSize)
        {
            if (offset % PageSize == 0)
                PrintHeading();
            byte[] row = block.Bytes.Slice(offset, Math.Min(RowSize, block.Bytes.Length - offset)).ToArray();
            call.Print($"{Label(block.Address + offset)}{Row(row)}\n");
        }
        call.Print(layout == 'e' ? "}\n" : "");
    }

    void PrintHeading()
    {
        if (layout != 'x' || !hasHeading)
            return;
        call.Print($"\n{(hasOffsets ? "  Addr    " : "")} 0 1  2 3  4 5  6 7  8 9  A B  C D  E F");
        call.Print(hasText ? " 0 2 4 6 8 A C E\n" : "\n");
        call.Print($"{(hasOffsets ? "--------  " : "")}---- ---- ---- ---- ---- ---- ---- ----");
        call.Print(hasText ? " ----------------\n" : "\n");
    }

    /// <summary>The last letter of an OS-9 name has bit 7 set.</summary>
    static char Shown(byte value) =>
        value is (>= 0x20 and <= 0x7E) or (>= 0xA0 and <= 0xFA) ? (char)(value & 0x7F) : '.';

    string Label(int address) => layout switch
    {
        'x' => hasOffsets ? $"{address:x8}  " : "",
        'e' => hasOffsets ? $"   /* offset = {address:X8} */ " : "   ",
        _ => hasOffsets ? $"L{address:X4}    fcb   " : "         fcb   ",
    };

    string Row(byte[] row)
    {
        var (values, width) = layout switch
        {
            'x' => (string.Concat(row.Select((each, i) => i % 2 == 0 ? $"{each:x2}" : $"{each:x2} ")), 40),
            'e' => (string.Concat(row.Select(each => $"0x{each:X2},")), 42),
            'a' => (string.Join(',', row.Select(each => $"${each:X2}")), row.Length == RowSize ? 34 : 35),
            // ToolShed leaves no space here, and so its text does not assemble.
            _ => ($"%{row[0]:B8}", 12),
        };
        string text = string.Concat(row.Select(Shown));
        return hasText ? $"{values.PadRight(width)}{(layout == 'e' ? "// " : "")}{text}" : values;
    }
}
