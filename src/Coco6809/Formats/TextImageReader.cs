using Coco6809.Text;

namespace Coco6809.Formats;

/// <summary>Reads a program in S-records, in Intel hex, or in lwasm's <c>hex</c>.</summary>
static class TextImageReader
{
    /// <summary>By its first line that is not blank, which no assembler would take.</summary>
    public static bool Recognises(byte[] file) =>
        Lines(file[..Math.Min(file.Length, 1024)]).FirstOrDefault(line => line.Length > 0) switch
        {
            ['S' or 's', >= '0' and <= '9', .. var digits] => digits.Length >= 8 && digits.All(char.IsAsciiHexDigit),
            [':', .. var digits] => digits.Length >= 10 && digits.All(char.IsAsciiHexDigit),
            [>= '0' and <= '9' or >= 'A' and <= 'F', _, _, _, ':', _, _, ..] line =>
                line.All(each => char.IsAsciiHexDigit(each) || each is ':' or ',') && line.Length % 3 == 1,
            _ => false,
        };

    /// <summary>Null after an error, which names its line.</summary>
    public static LoadImage? Read(string path, byte[] file, Diagnostics diagnostics)
    {
        List<ImageBlock> blocks = [];
        int entry = 0;
        foreach (var (index, line) in Lines(file).Index().Where(each => each.Item.Length > 0))
        {
            try
            {
                var (address, data) =
                    line[0] == ':' ? IntelRecord(line) : line[0] is 'S' or 's' ? SRecord(line) : Hex(line);
                if (address + (data?.Length ?? 0) > 0x10000)
                    throw new InvalidDataException("it is beyond the 64K that a 6809 can address");
                if (data is not null)
                    blocks.Add(new((int)address, data));
                else if (address >= 0)
                    entry = (int)address;
            }
            catch (Exception failure) when (failure is FormatException or InvalidDataException)
            {
                string reason = failure is FormatException ? "it is not pairs of hex digits" : failure.Message;
                diagnostics.Error(new(path, index + 1), $"this record is damaged: {reason}", lineText: line);
                return null;
            }
        }
        return new(new LoadImage(blocks, entry).Runs(), entry);
    }

    static IEnumerable<string> Lines(byte[] file) => SourceText.Lines(file).Select(line => line.Trim().Trim('\x1A'));

    /// <summary>With no data, the address is the entry; or -1 for a record that says nothing of the program.</summary>
    static (long Address, byte[]? Data) SRecord(string line)
    {
        byte[] bytes = Convert.FromHexString(line.AsSpan(Math.Min(2, line.Length)));
        int width = line.ElementAtOrDefault(1) switch { '2' or '6' or '8' => 3, '3' or '7' => 4, _ => 2 };
        RequireWhole(bytes, bytes.Length >= width + 2 && bytes[0] == bytes.Length - 1, sum: 0xFF);
        long address = bytes[1..(1 + width)].Aggregate(0L, (high, low) => high << 8 | low);
        return line[1] switch
        {
            >= '1' and <= '3' => (address, bytes[(1 + width)..^1]),
            >= '7' and <= '9' => (address, null),
            _ => (-1, null),
        };
    }

    static (long Address, byte[]? Data) IntelRecord(string line)
    {
        byte[] bytes = Convert.FromHexString(line.AsSpan(1));
        // LWTOOLS puts the entry in the end record, and leaves that out of its checksum.
        bool isEnd = bytes is [0, _, _, 1, _];
        RequireWhole(bytes, bytes.Length >= 5 && bytes[0] == bytes.Length - 5, sum: isEnd ? null : 0);
        return (bytes[3], bytes[4..^1]) switch
        {
            (0, var data) => (bytes[1] << 8 | bytes[2], data),
            (1, _) => (bytes[1] << 8 | bytes[2]) is > 0 and var entry ? (entry, null) : (-1, null),
            (3 or 5, [0, 0, var high, var low]) => (high << 8 | low, null),
            (2 or 4, [0, 0]) => (-1, null),
            _ => (long.MaxValue / 2, null),
        };
    }

    static (long Address, byte[]? Data) Hex(string line) =>
        line.Split(':') is [{ Length: 4 } address, var data] && Convert.FromHexString(address) is [var high, var low]
            ? (high << 8 | low, Convert.FromHexString(data.Replace(",", "")))
            : throw new InvalidDataException("it does not start with an address and a colon");

    static void RequireWhole(byte[] record, bool hasItsLength, int? sum)
    {
        if (!hasItsLength)
            throw new InvalidDataException("it is not as long as its count says");
        if (sum is not null && (byte)record.Sum(each => each) != sum)
            throw new InvalidDataException("its checksum is wrong");
    }
}
