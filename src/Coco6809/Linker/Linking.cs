using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>The linker. Its time and memory are in proportion to the objects, symbols and references.</summary>
static class Linking
{
    /// <summary>
    /// The most bytes that all placed sections may come to. DECB blocks may overlap, so 64K is too few.
    /// </summary>
    public const int LargestOutput = 64 << 20;

    /// <summary>The program, or null after an error.</summary>
    public static LinkResult? Link(LinkRequest request, Diagnostics diagnostics)
    {
        var reporter = new LinkReporter(diagnostics, request.Unsaved);
        var script = request.Script ?? LinkScript.BuiltIn(request.Format);
        var objects = LinkedObject.AllOf(request);
        var exports = new ExportTable(objects);
        var constants = new LibrarySearch(objects, exports).Run(EntryPoint.NameIn(request, script));
        var layout = new Layout(objects.FindAll(owner => owner.IsIncluded), constants);
        script = PlaceSections(request, script, layout, reporter);
        if (!FitsTheLimit(layout, reporter))
            return null;
        var symbols = new SymbolResolver(layout, exports, reporter);
        ApplyRelocations(layout, request.Format, symbols, reporter);
        var entry = EntryPoint.Find(request, script, layout, symbols, reporter);
        if (reporter.HasFailed || Write(request, layout, entry, reporter) is not { } bytes)
            return null;
        bytes = FlatOutput.Pad(bytes, script, request.Format, reporter);
        return reporter.HasErrors ? null : new(bytes, layout, exports);
    }

    static LinkScript PlaceSections(LinkRequest request, LinkScript script, Layout layout, LinkReporter reporter)
    {
        var placer = new SectionPlacer(layout, reporter);
        if (request is { Script: null, SectionBases.Count: > 0 })
            script = script.WithBases(request.SectionBases, placer.Exists);
        placer.Place(script, request.Format);
        if (request.Format == LinkFormat.Os9)
            Os9Output.Survey(layout, script, reporter);
        layout.DefineSectionSymbols(script);
        return script;
    }

    static bool FitsTheLimit(Layout layout, LinkReporter reporter)
    {
        long size = layout.Sections.Sum(section => (long)section.Length);
        if (size > LargestOutput)
            reporter.Error($"the sections come to {size} bytes, over the limit of {LargestOutput >> 20} MB");
        return size <= LargestOutput;
    }

    static void ApplyRelocations(Layout layout, LinkFormat format, SymbolResolver symbols, LinkReporter reporter)
    {
        var checks = new RelocationChecks(format, reporter);
        var relocator = new Relocator(symbols, checks, reporter);
        foreach (var section in layout.Sections)
            relocator.Relocate(section);
        checks.Finish();
    }

    static byte[]? Write(LinkRequest request, Layout layout, EntryPoint entry, LinkReporter reporter) =>
        request.Format switch
        {
            LinkFormat.Os9 => Os9Output.Write(layout, entry, request.OutputName, reporter),
            LinkFormat.Decb => BinaryImages.Decb(layout.ToImage(entry.Address)),
            LinkFormat.SRecord => TextImages.LinkedSRecords(layout.ToImage(entry.Address)),
            LinkFormat.IntelHex => TextImages.LinkedIntelHex(layout.ToImage(entry.Address)),
            LinkFormat.Flex => FlexOutput.Flex(layout, entry.Address, reporter),
            LinkFormat.UniFlex => FlexOutput.UniFlex(layout, entry.Address),
            _ => FlatOutput.Write(layout, request.Format, entry.Address, reporter),
        };
}
