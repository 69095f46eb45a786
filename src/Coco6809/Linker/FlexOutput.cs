using Coco6809.Formats;

namespace Coco6809.Linker;

/// <summary>The executables of TSC's systems, FLEX and UniFLEX.</summary>
static class FlexOutput
{
    const int UniFlexHeaderSize = 24;

    public static byte[] Flex(Layout layout, int entry, LinkReporter reporter)
    {
        reporter.Warn(
            LinkWarning.FlexRecord,
            line: null,
            "as in lwlink 4.25, each record's length has two bytes, but a FLEX record has one",
            "for a file in FLEX's own layout, assemble one source with --format=flex");
        return BinaryImages.LinkedFlex(layout.ToImage(entry));
    }

    /// <summary>A header, then the text, then the sections named <c>data</c> or <c>rwdata</c>.</summary>
    public static byte[] UniFlex(Layout layout, int entry)
    {
        ByteWriter text = new(), data = new(), header = new();
        int bssSize = 0;
        foreach (var section in layout.Sections)
        {
            if (section.Source.IsBss)
                bssSize += section.Length;
            else
                (section.Name.ToLowerInvariant() is "data" or "rwdata" ? data : text).Bytes(section.Bytes);
        }
        header.Bytes([0x02, 0x00]);
        // The 0 is the size of the relocation records.
        foreach (int field in (ReadOnlySpan<int>)[text.Length, data.Length, bssSize, 0, entry])
            header.Word(field);
        header.Zeros(UniFlexHeaderSize - header.Length);
        return [.. header.ToArray(), .. text.ToArray(), .. data.ToArray()];
    }
}
