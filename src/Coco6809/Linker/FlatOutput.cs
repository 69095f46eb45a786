using Coco6809.Formats;

namespace Coco6809.Linker;

/// <summary>The formats that are sections end to end, with no addresses: raw, raw2 and lwex.</summary>
static class FlatOutput
{
    const int LwexHeaderSize = 32;
    const int LwexStackSize = 0x100;

    public static byte[] Write(Layout layout, LinkFormat format, int entry, LinkReporter reporter)
    {
        var body = new ByteWriter();
        int unwritten = 0;
        // What address the file's first byte has, as the sections since the last load address see it.
        int? origin = null;
        Placement? placement = null;
        foreach (var section in layout.Sections)
        {
            // A section with its own load address may be meant to be copied there.
            if (section.Placement != placement && (placement = section.Placement)?.Address is not null)
                origin = null;
            if (section.Source.IsBss)
            {
                unwritten += section.Length;
                continue;
            }
            body.Zeros(format == LinkFormat.Raw ? 0 : unwritten);
            unwritten = 0;
            if (section.Bytes.Length == 0)
                continue;
            if (origin + body.Length is { } expected && expected != section.Address)
                WarnOfGap(section, expected, format, reporter);
            origin = section.Address - body.Length;
            body.Bytes(section.Bytes);
        }
        return format == LinkFormat.Lwex
            ? [.. LwexHeader(unwritten, body.Length, entry), .. body.ToArray()]
            : body.ToArray();
    }

    public static byte[] Pad(byte[] file, LinkScript script, LinkFormat format, LinkReporter reporter)
    {
        if (script.FileSizeLine is not { } line)
            return file;
        if (format is not (LinkFormat.Raw or LinkFormat.Raw2))
            reporter.Warn(LinkWarning.IgnoredStatement, line, "`pad` has no effect except on raw output");
        else if (file.Length > script.FileSize)
            reporter.Warn(LinkWarning.IgnoredStatement, line, $"the output is already longer: ${file.Length:X} bytes");
        else
            Array.Resize(ref file, script.FileSize);
        return file;
    }

    static void WarnOfGap(LinkedSection section, int expected, LinkFormat format, LinkReporter reporter) =>
        reporter.Warn(
            LinkWarning.ScriptGap,
            section.Placement?.Line,
            $"section `{section.Name}` is placed at ${section.Address:X4}, "
                + $"but in this file it will load at ${expected:X4}",
            format == LinkFormat.Raw ? "place bss sections last, or use --format=raw2, which fills them" : null);

    static byte[] LwexHeader(int bssSize, int codeSize, int entry)
    {
        var header = new ByteWriter();
        header.Bytes("LWEX\0\0"u8);
        foreach (int field in (ReadOnlySpan<int>)[LwexStackSize, bssSize, codeSize, entry])
            header.Word(field);
        header.Zeros(LwexHeaderSize - header.Length);
        return header.ToArray();
    }
}
