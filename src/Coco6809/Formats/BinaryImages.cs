namespace Coco6809.Formats;

/// <summary>Writes a program in the binary formats.</summary>
static class BinaryImages
{
    /// <summary>The blocks end to end, whatever their addresses.</summary>
    public static byte[] Raw(LoadImage image)
    {
        var output = new ByteWriter();
        foreach (var block in image.Blocks)
            output.Bytes(block.Bytes.Span);
        return output.ToArray();
    }

    /// <summary>Memory from address 0 to the last byte: lwasm's <c>rawrel</c>.</summary>
    public static byte[] FromAddressZero(LoadImage image) => Flatten(image.Runs(), 0);

    /// <summary>Memory from the first byte to the last: lwasm's <c>abs</c>.</summary>
    public static byte[] Absolute(LoadImage image)
    {
        var runs = image.Runs();
        return Flatten(runs, Lowest(runs));
    }

    /// <summary>A Dragon DOS binary.</summary>
    public static byte[] Dragon(LoadImage image)
    {
        var runs = image.Runs();
        byte[] body = Flatten(runs, Lowest(runs));
        var output = new ByteWriter();
        output.Bytes([0x55, 0x02]);
        output.Word(Lowest(runs));
        output.Word(body.Length);
        output.Word(image.Entry);
        output.Byte(0xAA);
        output.Bytes(body);
        return output.ToArray();
    }

    /// <summary>A file for Disk BASIC's LOADM.</summary>
    public static byte[] Decb(LoadImage image)
    {
        var output = new ByteWriter();
        foreach (var run in image.Runs())
        {
            // A block's length has 16 bits, so all 64K take two.
            for (int done = 0, length; done < run.Bytes.Length; done += length)
            {
                length = Math.Min(run.Bytes.Length - done, ushort.MaxValue);
                output.Byte(0);
                output.Word(length);
                output.Word(run.Address + done);
                output.Bytes(run.Bytes.Span.Slice(done, length));
            }
        }
        output.Bytes([0xFF, 0, 0]);
        output.Word(image.Entry);
        return output.ToArray();
    }

    /// <summary>A FLEX binary, in records of 192 bytes as lwasm writes them.</summary>
    public static byte[] Flex(LoadImage image) => Flex(image, 192, (output, length) => output.Byte(length));

    /// <summary>lwlink's FLEX binary. Each record's length has two bytes, where FLEX's loader reads one.</summary>
    public static byte[] LinkedFlex(LoadImage image) =>
        Flex(image, ushort.MaxValue, (output, length) => output.Word(length));

    static byte[] Flex(LoadImage image, int longest, Action<ByteWriter, int> writeLength)
    {
        var output = new ByteWriter();
        foreach (var run in image.Runs())
        {
            for (int done = 0, length; done < run.Bytes.Length; done += length)
            {
                length = Math.Min(run.Bytes.Length - done, longest);
                output.Byte(0x02);
                output.Word(run.Address + done);
                writeLength(output, length);
                output.Bytes(run.Bytes.Span.Slice(done, length));
            }
        }
        output.Byte(0x16);
        output.Word(image.Entry);
        return output.ToArray();
    }

    static int Lowest(List<ImageBlock> runs) => runs.Count == 0 ? 0 : runs.Min(run => run.Address);

    static byte[] Flatten(List<ImageBlock> runs, int start)
    {
        byte[] memory = new byte[runs.Count == 0 ? 0 : runs.Max(run => run.End) - start];
        foreach (var run in runs)
            run.Bytes.CopyTo(memory.AsMemory(run.Address - start));
        return memory;
    }
}
