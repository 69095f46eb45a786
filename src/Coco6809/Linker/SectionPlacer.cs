using System.Runtime.InteropServices;

namespace Coco6809.Linker;

/// <summary>Follows a script's <c>section</c> statements.</summary>
sealed class SectionPlacer
{
    const int AddressSpaceSize = 0x10000;

    readonly List<LinkedSection> candidates = [];
    readonly Dictionary<string, List<LinkedSection>> byName = [];
    readonly Layout layout;
    readonly LinkReporter reporter;
    int address;
    bool growsDown;

    public SectionPlacer(Layout layout, LinkReporter reporter)
    {
        (this.layout, this.reporter) = (layout, reporter);
        foreach (var owner in layout.Objects)
        {
            foreach (var section in owner.Sections)
            {
                if (section.Source.IsConstant)
                    continue;
                candidates.Add(section);
                (CollectionsMarshal.GetValueRefOrAddDefault(byName, section.Name, out _) ??= []).Add(section);
            }
        }
    }

    public bool Exists(string name) => byName.ContainsKey(name);

    public void Place(LinkScript script, LinkFormat format)
    {
        HashSet<bool?> swept = [];
        foreach (var placement in script.Placements)
        {
            if (placement.Address is { } start)
                (address, growsDown) = (start, placement.GrowsDown);
            if (placement.Name is not null)
            {
                PlaceGroup(placement.Name, placement, script);
                continue;
            }
            foreach (var section in swept.Add(placement.IsBss) ? candidates : [])
            {
                if (!section.IsPlaced && section.Source.IsBss == (placement.IsBss ?? section.Source.IsBss))
                    PlaceGroup(section.Name, placement, script);
            }
        }
        ReportDropped(script, format);
        if (format != LinkFormat.Os9)
            ReportWrap();
    }

    void PlaceGroup(string name, Placement placement, LinkScript script)
    {
        byte[] padding = script.Padding.GetValueOrDefault(name, []);
        if (!byName.TryGetValue(name, out var group))
        {
            if (padding.Length > 0 && !growsDown && layout.Sections.Count > 0)
                PadTheSectionBefore(name, placement, padding);
            return;
        }
        if (group[0].IsPlaced)
        {
            reporter.Warn(
                LinkWarning.SectionPlacedTwice,
                placement.Line,
                $"section `{name}` is already placed, at ${group[0].Address:X4}, and stays there",
                "name each section once, and before any `*` that would take it");
            return;
        }
        group[growsDown ? 0 : ^1].Padding = padding;
        foreach (var section in group)
        {
            (section.IsPlaced, section.Placement) = (true, placement);
            section.Address = growsDown ? address - section.Length : address;
            address = growsDown ? section.Address : address + section.Length;
            layout.Sections.Add(section);
        }
    }

    // The manual says that such padding has no effect, but lwlink 4.24 does this, and its own lwex script relies on it.
    void PadTheSectionBefore(string name, Placement placement, byte[] padding)
    {
        var last = layout.Sections[^1];
        last.Padding = padding;
        address += padding.Length;
        if (placement.Line is not null)
        {
            reporter.Warn(
                LinkWarning.StrayPadding,
                placement.Line,
                $"no object has a section `{name}`, so its padding goes after `{last.Name}`",
                "remove its `sectopt`, or give an object an empty section of that name");
        }
    }

    void ReportDropped(LinkScript script, LinkFormat format)
    {
        foreach (var group in byName.Values)
        {
            var lost = group[0].IsPlaced ? null : group.Find(section => section.Source.Size > 0);
            if (lost is null || (format == LinkFormat.Os9 && lost.Name == Os9Header.SectionName))
                continue;
            int size = group.Sum(section => section.Source.Size);
            reporter.Warn(
                LinkWarning.DroppedSection,
                new SectionPlace(lost, 0),
                $"section `{lost.Name}` ({size} bytes) is left out, so any reference to it is wrong",
                script.FileName is not null
                    ? $"add `section {lost.Name}` to {script.FileName}"
                    : $"call it `{(lost.Source.IsBss ? "bss" : "data")}`, or place it with a script; the built-in one "
                        + "takes only code, .text, data, .data, bss and .bss");
        }
    }

    void ReportWrap()
    {
        var outside = layout.Sections.Find(section =>
            section.Length > 0 && (section.Address < 0 || section.Address + section.Length > AddressSpaceSize));
        if (outside is null)
            return;
        reporter.Warn(
            LinkWarning.AddressWraps,
            new SectionPlace(outside, 0),
            outside.Address < 0
                ? $"section `{outside.Name}` starts {-outside.Address} bytes below address 0"
                : $"section `{outside.Name}` ends at ${outside.Address + outside.Length - 1:X}, beyond $FFFF",
            "its addresses wrap around; move it or make the program smaller");
    }
}
