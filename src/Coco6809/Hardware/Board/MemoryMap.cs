using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coco6809.Host;

namespace Coco6809.Hardware.Board;

/// <summary>
/// What the CPU finds at each address below the I/O page, as two tables of 256-byte pages over one array that holds
/// the RAM, then the ROMs, then a place where writes to ROM go.
/// </summary>
abstract unsafe class MemoryMap
{
    public const int PageSize = 0x100;
    public const int IoPage = 0xFF00;

    /// <summary>The 32K of internal ROM, then the 32K of a cartridge that has no banks.</summary>
    public const int RomSize = 0x10000;

    /// <summary>Where the cartridge begins in <see cref="Rom"/>.</summary>
    public const int CartridgeOffset = 0x8000;

    public const int BankSize = 0x4000;

    const int LongestRom = 0x4000;

    readonly byte[] physical;
    readonly nint[] tables = PinnedArrays.New<nint>(PageTables.Length);

    /// <param name="banks">Of the cartridge: a power of two, or 0 if it has none.</param>
    protected MemoryMap(int ramSize, int banks)
    {
        (RamSize, Banks) = (ramSize, banks);
        PhysicalSize = ramSize + Math.Max(RomSize, CartridgeOffset + banks * BankSize);
        physical = PinnedArrays.New<byte>(PhysicalSize + LongestRom);
        Pages = new((nint*)Unsafe.AsPointer(ref tables[0]));
        PlainLimit = IoPage;
    }

    public int RamSize { get; }

    /// <summary>The RAM and all the ROMs. Each bank of a cartridge has physical addresses of its own.</summary>
    public int PhysicalSize { get; }

    /// <summary>The physical address of the first byte of the cartridge's file.</summary>
    public int CartridgeStart => RamSize + CartridgeOffset;

    /// <summary>How many banks the cartridge has; 0 if it is not banked.</summary>
    public int Banks { get; }

    /// <summary>
    /// The bank that is in the cartridge's window. The high bits of a number that is set are ignored.
    /// </summary>
    public int Bank
    {
        get;
        set
        {
            field = value & Math.Max(0, Banks - 1);
            MapAll();
        }
    }

    public PageTables Pages { get; }

    public ref int PlainLimit => ref Pages.PlainLimit;

    public ref long LastDeadCycle => ref Pages.LastDeadCycle;

    public Span<byte> Ram => physical.AsSpan(0, RamSize);

    public Span<byte> Rom => physical.AsSpan(RamSize, PhysicalSize - RamSize);

    nint Origin => (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(physical));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int address) => Pages.Read(address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int address, int value) => Pages.Write(address, value);

    /// <summary>The physical address that a read reaches. Those from <see cref="RamSize"/> up are in ROM.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Translate(int address) => (int)((nint)Pages.ToRead((ushort)address) - Origin);

    protected abstract void MapAll();

    /// <summary>The place in <see cref="Rom"/> of what the cartridge gives at that offset from $C000.</summary>
    protected int InCartridge(int offset) =>
        CartridgeOffset + (Banks > 0 ? Bank * BankSize + offset % BankSize : offset);

    /// <summary>RAM repeats where less is fitted than can be addressed.</summary>
    protected void MapRam(int address, int length, int ramAddress)
    {
        int start = ramAddress & (RamSize - 1);
        Map(tables, address, length, start);
        Map(tables.AsSpan(PageTables.PageCount), address, length, start);
    }

    protected void MapRom(int address, int length, int romOffset)
    {
        Map(tables, address, length, RamSize + romOffset);
        Map(tables.AsSpan(PageTables.PageCount), address, length, PhysicalSize);
    }

    void Map(Span<nint> pages, int address, int length, int start)
    {
        // What keeps every later access inside the array.
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start + (uint)length, (uint)physical.Length);
        pages.Slice(address / PageSize, length / PageSize).Fill(Origin + start - address);
    }
}
