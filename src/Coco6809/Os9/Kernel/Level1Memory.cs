using Coco6809.Formats;
using Coco6809.Hardware.Chips;

namespace Coco6809.Os9.Kernel;

/// <summary>One 64K space in pages. Data areas are taken from the bottom and modules from the top.</summary>
sealed class Level1Memory() : SystemMemory(AllRam())
{
    /// <summary>What stock NitrOS-9 on a 64K CoCo 2 leaves to a program started from its shell, by its mfree.</summary>
    public const int FirstFreePage = 0x08, FirstSystemPage = 0xA7;

    const int SystemModulesPage = 0xD0;

    readonly bool[] used = [.. Enumerable.Range(0, 256).Select(page => page is < FirstFreePage or >= FirstSystemPage)];
    int nextSystemPage = SystemModulesPage;

    public override int Level => 1;

    public override int DirectorySize => 64;

    public ReadOnlySpan<bool> UsedPages => used;

    public override ModuleGroup SystemGroup(int size) => Group(nextSystemPage++, size) with { IsPermanent = true };

    public override int ModulesPerGroup(IReadOnlyList<Os9Module> modules) => 1;

    public override ModuleGroup? AllocateGroup(int size)
    {
        int pages = UnitsFor(size, PageSize), first = used.AsSpan().LastIndexOf(new bool[pages]);
        if (first < 0)
            return null;
        used.AsSpan(first, pages).Fill(true);
        return Group(first, size);
    }

    public override void Free(ModuleGroup group) => used.AsSpan(group.Units[0], group.Units.Length).Clear();

    public override int? Map(Process process, ModuleGroup group) => group.PhysicalAddress(0);

    public override void Unmap(Process process, Mapping mapping)
    {
    }

    public override void DisplaceData(Process process, int pages) => used.AsSpan(FirstFreePage, pages).Fill(true);

    public override Os9Error Resize(Process process, int pages)
    {
        int first = process.DataPages > 0 ? process.DataStart / PageSize : used.AsSpan().IndexOf(new bool[pages]);
        int kept = Math.Min(pages, process.DataPages);
        if (first < 0 || first + pages > used.Length || used.AsSpan(first + kept, pages - kept).Contains(true))
            return Os9Error.MemoryFull;
        used.AsSpan(first, process.DataPages).Clear();
        used.AsSpan(first, pages).Fill(true);
        (process.DataStart, process.DataPages, process.MemoryChanged) = (first * PageSize, pages, true);
        return Os9Error.None;
    }

    public override void Activate(Process process)
    {
    }

    public override bool IsMapped(Process process, int address, int length) => address + length <= 0xFFFF;

    public override int Translate(Process process, int address) => address;

    static ModuleGroup Group(int firstPage, int size) =>
        new([.. Enumerable.Range(firstPage, UnitsFor(size, PageSize))], PageSize, size);

    static SamMemoryMap AllRam()
    {
        var map = new SamMemoryMap();
        map.Select(allRam: true, upperPage: false);
        return map;
    }
}
