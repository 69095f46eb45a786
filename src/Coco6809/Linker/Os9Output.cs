using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Linker;

/// <summary>Makes an OS-9 module: the header, the sections end to end, the name, the edition and the CRC.</summary>
static class Os9Output
{
    /// <summary>Notes how each section's address relates to its true place in the module.</summary>
    public static void Survey(Layout layout, LinkScript script, LinkReporter reporter)
    {
        int offset = Os9Module.ExecutableHeaderSize;
        LinkedSection? first = null;
        foreach (var section in layout.Sections)
        {
            if (!section.HasBytes)
                continue;
            section.Skew = section.Address - offset;
            offset += section.Length;
            // A section addressed from further back holds the first values of variables, as CMOC's rwdata does.
            if (first is not null && section.Skew < first.Skew && section.Placement is { GrowsDown: false })
                section.Space = AddressSpace.Data;
            if (section is { Name: "bss" or ".bss", Source.Size: > 0 } && script.FileName is null)
                WarnOfMissingFlag(section, reporter);
            else if (section.Length > 0)
                first ??= section;
        }
        if (first is { Skew: not 0 })
        {
            reporter.Warn(
                LinkWarning.ScriptStart,
                first.Placement?.Line,
                $"section `{first.Name}` is placed at ${first.Address:X4}, but in a module it is at "
                    + $"${first.Address - first.Skew:X4}, so the execution offset is wrong",
                "load the first section at 000D, just after the module's header");
        }
    }

    /// <summary>The module, or null if it or its data is too large.</summary>
    public static byte[]? Write(Layout layout, EntryPoint entry, string defaultName, LinkReporter reporter)
    {
        var header = new Os9Header(layout, defaultName, reporter);
        long variables = layout.Sections.Where(each => each.Source.IsBss).Sum(each => (long)each.Length);
        long nameOffset = Os9Module.ExecutableHeaderSize + layout.Sections.Sum(each => (long)each.Bytes.Length);
        long size = nameOffset + header.Name.Length + (header.Edition is null ? 0 : 1) + Os9Module.CrcSize;
        if (size > ushort.MaxValue)
            reporter.Error($"the module would be {size} bytes long; OS-9 allows {ushort.MaxValue}");
        if (variables + header.Stack > ushort.MaxValue)
        {
            reporter.Error(
                $"the data size would be {variables + header.Stack} bytes ({variables} of variables and "
                + $"{header.Stack} of stack); OS-9 allows {ushort.MaxValue}");
        }
        if (size > ushort.MaxValue)
            return null;
        if ((ModuleType)header.Type is not (ModuleType.Data or ModuleType.Descriptor))
            CheckEntry(layout, entry, (int)nameOffset, reporter);

        var output = new ByteWriter();
        output.Word(Os9Module.Sync);
        output.Word((int)size);
        output.Word((int)nameOffset);
        output.Bytes([(byte)(header.Type << 4 | header.Language), (byte)(header.Attributes << 4 | header.Revision), 0]);
        output.Word(entry.Address);
        output.Word((int)(variables + header.Stack));
        foreach (var section in layout.Sections)
            output.Bytes(section.Bytes);
        for (int i = 0; i < header.Name.Length; i++)
            output.Byte(header.Name[i] | (i == header.Name.Length - 1 ? 0x80 : 0));
        if (header.Edition is { } edition)
            output.Byte(edition);
        output.Zeros(Os9Module.CrcSize);
        byte[] module = output.ToArray();
        ModuleChecksums.Seal(module);
        return module;
    }

    static void WarnOfMissingFlag(LinkedSection section, LinkReporter reporter) => reporter.Warn(
        LinkWarning.MissingBssFlag,
        new SectionPlace(section, 0),
        $"section `{section.Name}` lacks the bss flag, so its {section.Source.Size} bytes go into the module "
            + "and the process gets no room for them",
        $"write `section {section.Name}` without `!bss`");

    static void CheckEntry(Layout layout, EntryPoint entry, int bodyEnd, LinkReporter reporter)
    {
        int firstSkew = layout.Sections.Find(section => section.HasBytes && section.Length > 0)?.Skew ?? 0;
        if (entry.Name is null)
        {
            Warn("the script has no `entry`, so the execution offset is 0, in the header", "add `entry __start`");
        }
        else if (entry.Section is { Space: AddressSpace.Data } variables)
        {
            Warn($"the entry `{entry.Name}` is among the variables of section `{variables.Name}`", "move it to `code`");
        }
        else if (entry.Section is { Space: AddressSpace.Image } section && section.Skew != firstSkew)
        {
            reporter.Warn(
                LinkWarning.ScriptGap,
                entry.Line,
                $"the entry `{entry.Name}` is placed at ${entry.Address:X4}, but in the module it is at "
                    + $"${entry.Address - section.Skew:X4}",
                "give a load address only to the first section and to the variables");
        }
        else if (firstSkew == 0 && (entry.Address < Os9Module.ExecutableHeaderSize || entry.Address >= bodyEnd))
        {
            Warn(
                $"the execution offset ${entry.Address:X4} is outside the module's code",
                $"the code is the {bodyEnd - Os9Module.ExecutableHeaderSize} bytes from $000D");
        }

        void Warn(string message, string hint) => reporter.Warn(LinkWarning.EntryPoint, entry.Line, message, hint);
    }
}
