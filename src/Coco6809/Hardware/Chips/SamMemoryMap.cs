using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>The address space of a CoCo 1 or 2, as the MC6883 SAM decodes it.</summary>
sealed class SamMemoryMap : MemoryMap
{
    const int FullSize = 0x10000;

    /// <summary>Beyond this machine's 16K of ROM, where every byte is $FF.</summary>
    const int EmptySocket = 0x4000;

    readonly int fitted;
    bool allRam, upperPage;
    int reach;

    public SamMemoryMap(int fitted = FullSize, int banks = 0) : base(FullSize, banks)
    {
        this.fitted = fitted;
        Select(allRam: false, upperPage: false);
    }

    /// <param name="allRam">The map type bit, TY: RAM in place of the ROMs.</param>
    /// <param name="upperPage">The page bit, P1: the upper 32K of RAM at $0000, while the ROMs are in.</param>
    /// <param name="reach">The bytes that the memory size bits let the SAM address, after which RAM repeats.</param>
    public void Select(bool allRam, bool upperPage, int reach = FullSize)
    {
        (this.allRam, this.upperPage, this.reach) = (allRam, upperPage, reach);
        MapAll();
    }

    protected override void MapAll()
    {
        if (allRam)
        {
            MapBanks(FullSize, 0);
        }
        else
        {
            MapBanks(0x8000, upperPage ? 0x8000 : 0);
            MapRom(0x8000, 0x4000, 0);
            MapRom(0xC000, 0x4000, InCartridge(0));
        }
        // The vectors come from the top of the BASIC ROM in either map.
        MapRom(IoPage, PageSize, 0x3F00);
    }

    void MapBanks(int length, int ramAddress)
    {
        const int SmallestBank = 0x1000;
        for (int address = 0; address < length; address += SmallestBank)
        {
            int physical = (ramAddress + address) & (reach - 1);
            if (physical < fitted)
                MapRam(address, SmallestBank, physical);
            else
                MapRom(address, SmallestBank, EmptySocket);
        }
    }
}
