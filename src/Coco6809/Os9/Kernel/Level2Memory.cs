using Coco6809.Formats;
using Coco6809.Hardware.Chips;
using static Coco6809.Hardware.Chips.GimeMemoryMap;

namespace Coco6809.Os9.Kernel;

/// <summary>
/// 512K in 8K blocks. Each process has eight slots, with its data from the bottom and modules from the top.
/// </summary>
sealed class Level2Memory() : SystemMemory(new GimeMemoryMap(BlockCount * BlockSize))
{
    public const int BlockCount = 64;

    /// <summary>
    /// OS-9's mark for an empty slot. The MMU takes its low bits, so that stray accesses reach block $3E.
    /// </summary>
    public const int NoBlock = 0x333E;

    // The bits of an entry in the block map.
    public const byte InUse = 1, HoldsModule = 2;

    const int SystemModulesBlock = 1;
    const int PagesPerBlock = BlockSize / PageSize;

    /// <summary>No group may reach the constant page and the I/O page at the top of a process.</summary>
    const int ReservedTop = 0x10000 - ConstantPage;

    /// <summary>
    /// Stock NitrOS-9 on a 512K CoCo 3 leaves 52 blocks to a program started from its shell, by its mfree.
    /// </summary>
    readonly byte[] blockMap =
        [.. Enumerable.Range(0, BlockCount).Select(block => block is < 9 or > 0x3C ? InUse : (byte)0)];

    public override int Level => 2;

    public override int DirectorySize => 200;

    public ReadOnlySpan<byte> BlockMap => blockMap;

    GimeMemoryMap Gime => (GimeMemoryMap)Hardware;

    public override ModuleGroup SystemGroup(int size) =>
        new([SystemModulesBlock], BlockSize, size) { IsPermanent = true };

    public override int ModulesPerGroup(IReadOnlyList<Os9Module> modules)
    {
        int size = 0;
        return Math.Max(1, modules.TakeWhile(module => (size += module.Size) <= 7 * BlockSize).Count());
    }

    public override ModuleGroup? AllocateGroup(int size) =>
        size <= 7 * BlockSize && Take(UnitsFor(size, BlockSize), InUse | HoldsModule) is { } blocks
            ? new(blocks, BlockSize, size)
            : null;

    public override void Free(ModuleGroup group)
    {
        foreach (int block in group.Units)
            blockMap[block] = 0;
    }

    public override int? Map(Process process, ModuleGroup group)
    {
        // A group that comes within 512 bytes of its last block's end cannot have the top slot.
        bool reachesTop = UnitsFor(group.Size + ReservedTop, BlockSize) > group.Units.Length;
        return MapHigh(process, group.Units, reachesTop ? SlotsPerTask - 1 : SlotsPerTask) * BlockSize;
    }

    public override void Unmap(Process process, Mapping mapping) =>
        ClearSlots(process, mapping.Address / BlockSize, mapping.Group.Units.Length);

    public override void DisplaceData(Process process, int pages) => process.DataStart = pages * PageSize;

    public override Os9Error Resize(Process process, int pages)
    {
        int BlocksFor(int count) => count == 0 ? 0 : UnitsFor(process.DataStart / PageSize + count, PagesPerBlock);
        int had = BlocksFor(process.DataPages), wanted = BlocksFor(pages);
        if (wanted >= SlotsPerTask || (wanted > had && process.Blocks.AsSpan(had..wanted).ContainsAnyExcept(NoBlock)))
            return Os9Error.MemoryFull;
        if (Take(Math.Max(wanted - had, 0), InUse) is not { } added)
            return Os9Error.NoRam;
        added.CopyTo(process.Blocks, had);
        for (int slot = wanted; slot < had; slot++)
        {
            FreeBlocks(process.Blocks[slot], 1);
            process.Blocks[slot] = NoBlock;
        }
        (process.DataPages, process.MemoryChanged) = (pages, true);
        return Os9Error.None;
    }

    public override void Activate(Process process)
    {
        for (int slot = 0; slot < SlotsPerTask; slot++)
            Gime.SetBlock(SlotsPerTask + slot, process.Blocks[slot] % BlockCount);
        Gime.Select(MmuEnable | ConstantPageEnable, task: 1, allRam: true);
        // Programs read the MMU's registers to learn their block numbers.
        Gime.Blocks.CopyTo(Gime.Rom[(Gime.Translate(0xFFA0) - Gime.RamSize)..]);
    }

    public override bool IsMapped(Process process, int address, int length) => length == 0
        || (address + length <= 0xFFFF
            && !process.Blocks.AsSpan((address / BlockSize)..UnitsFor(address + length, BlockSize)).Contains(NoBlock));

    public override int Translate(Process process, int address) =>
        (address >= ConstantPage ? BlockCount - 1 : process.Blocks[address / BlockSize] % BlockCount) * BlockSize
        + address % BlockSize;

    /// <summary>The first of that many consecutive blocks, or null.</summary>
    public int? AllocateBlocks(int count)
    {
        int first = blockMap.AsSpan().IndexOf(new byte[count]);
        if (first < 0)
            return null;
        blockMap.AsSpan(first, count).Fill(InUse);
        return first;
    }

    public void FreeBlocks(int first, int count)
    {
        for (int block = first; block < Math.Min(first + count, BlockCount); block++)
            blockMap[block] &= HoldsModule;
    }

    /// <summary>Puts the blocks in the highest run of empty slots, and returns the first of these.</summary>
    public static int? MapHigh(Process process, ReadOnlySpan<int> blocks, int slots)
    {
        int first = process.Blocks.AsSpan(..slots).LastIndexOf([.. Enumerable.Repeat(NoBlock, blocks.Length)]);
        if (first < 0)
            return null;
        blocks.CopyTo(process.Blocks.AsSpan(first));
        process.MemoryChanged = true;
        return first;
    }

    public static void ClearSlots(Process process, int first, int count)
    {
        for (int slot = first; slot < Math.Min(first + count, SlotsPerTask); slot++)
            (process.Blocks[slot], process.MappedSlots) = (NoBlock, process.MappedSlots & ~(1 << slot));
        process.MemoryChanged = true;
    }

    int[]? Take(int count, byte mark)
    {
        int[] blocks = [.. Enumerable.Range(0, BlockCount).Where(block => blockMap[block] == 0).Take(count)];
        if (blocks.Length < count)
            return null;
        foreach (int block in blocks)
            blockMap[block] = mark;
        return blocks;
    }
}
