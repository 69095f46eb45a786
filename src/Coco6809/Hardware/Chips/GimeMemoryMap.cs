using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>The address space of a CoCo 3: the GIME's MMU, with two tasks of eight 8K blocks.</summary>
sealed class GimeMemoryMap : MemoryMap
{
    public const int BlockSize = 0x2000;
    public const int SlotsPerTask = 8;
    public const int ConstantPage = 0xFE00;

    // Bits of INIT0, at $FF90.
    public const int MmuEnable = 0x40;
    public const int ConstantPageEnable = 0x08;

    const int RomMap = 0x03;
    const int FirstUnmappedBlock = 0x38;
    const int FirstRomBlock = 0x3C;
    const int FirstCartridgeBlock = 0x3E;
    const int LastBlock = 0x3F;

    readonly byte[] blocks = new byte[2 * SlotsPerTask];
    int init0, task;
    bool allRam;

    public GimeMemoryMap(int ramSize, int banks = 0) : base(ramSize, banks)
    {
        for (int i = 0; i < blocks.Length; i++)
            blocks[i] = (byte)(FirstUnmappedBlock + i % SlotsPerTask);
        MapAll();
    }

    /// <summary>The MMU registers, $FFA0 to $FFAF.</summary>
    public ReadOnlySpan<byte> Blocks => blocks;

    /// <summary>Which eight of them are in use.</summary>
    public int Task => task;

    public void SetBlock(int register, int block)
    {
        blocks[register] = (byte)block;
        if (register / SlotsPerTask == task)
            MapSlot(register % SlotsPerTask);
    }

    /// <param name="init0">The register at $FF90, for its MMU, constant page and ROM map bits.</param>
    /// <param name="task">Bit 0 of $FF91.</param>
    /// <param name="allRam">The SAM's map type bit.</param>
    public void Select(int init0, int task, bool allRam)
    {
        init0 &= MmuEnable | ConstantPageEnable | RomMap;
        if ((init0, task, allRam) == (this.init0, this.task, this.allRam))
            return;
        (this.init0, this.task, this.allRam) = (init0, task, allRam);
        MapAll();
    }

    protected override void MapAll()
    {
        for (int slot = 0; slot < SlotsPerTask; slot++)
            MapSlot(slot);
    }

    void MapSlot(int slot)
    {
        int block = (init0 & MmuEnable) != 0 ? blocks[task * SlotsPerTask + slot] : FirstUnmappedBlock + slot;
        if (allRam || block is < FirstRomBlock or > LastBlock)
            MapRam(slot * BlockSize, BlockSize, block * BlockSize);
        else
            MapRom(slot * BlockSize, BlockSize, RomOffset(slot, block));
        if (slot < SlotsPerTask - 1)
            return;
        if ((init0 & ConstantPageEnable) != 0)
            MapRam(ConstantPage, PageSize, LastBlock * BlockSize + ConstantPage % BlockSize);
        MapRom(IoPage, PageSize, 0x7F00);
    }

    /// <summary>
    /// INIT0 chooses 32K of either ROM, or 16K of each, and then the block chooses the chip (MAME and XRoar). The chip
    /// itself sees the CPU's own address lines.
    /// </summary>
    int RomOffset(int slot, int block)
    {
        int offset = slot % 4 * BlockSize;
        bool inCartridge = (init0 & RomMap) == RomMap || ((init0 & 2) == 0 && block >= FirstCartridgeBlock);
        return inCartridge ? InCartridge(offset ^ 0x4000) : offset;
    }
}
