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

    /// <summary>The 32K of internal ROM, then the 32K of a cartridge.</summary>
    public const int RomSize = 0x10000;

    const int LongestRom = 0x4000;

    readonly byte[] physical;
    readonly nint[] tables = PinnedArrays.New<nint>(PageTables.Length);

    protected MemoryMap(int ramSize)
    {
        RamSize = ramSize;
        physical = PinnedArrays.New<byte>(ramSize + RomSize + LongestRom);
        Pages = new((nint*)Unsafe.AsPointer(ref tables[0]));
        PlainLimit = IoPage;
    }

    public int RamSize { get; }

    public PageTables Pages { get; }

    public ref int PlainLimit => ref Pages.PlainLimit;

    public ref long LastDeadCycle => ref Pages.LastDeadCycle;

    public Span<byte> Ram => physical.AsSpan(0, RamSize);

    public Span<byte> Rom => physical.AsSpan(RamSize, RomSize);

    nint Origin => (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(physical));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int address) => Pages.Read(address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int address, int value) => Pages.Write(address, value);

    /// <summary>The physical address that a read reaches. Those from <see cref="RamSize"/> up are in ROM.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Translate(int address) => (int)((nint)Pages.ToRead((ushort)address) - Origin);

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
        Map(tables.AsSpan(PageTables.PageCount), address, length, RamSize + RomSize);
    }

    void Map(Span<nint> pages, int address, int length, int start)
    {
        // What keeps every later access inside the array.
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start + (uint)length, (uint)physical.Length);
        pages.Slice(address / PageSize, length / PageSize).Fill(Origin + start - address);
    }
}
