using System.Runtime.CompilerServices;

namespace Coco6809.Hardware;

/// <summary>
/// The tables of a <see cref="MemoryMap"/> as a bus uses them: through one pointer, with no null or bounds check.
/// Whoever holds this must hold the map too, since that keeps the pinned arrays alive.
/// </summary>
readonly unsafe struct PageTables(nint* tables)
{
    public const int PageCount = 256;

    /// <summary>The read table, the write table, and room for what the bus keeps.</summary>
    public const int Length = 2 * PageCount + 4;

    /// <summary>
    /// Accesses below this address need no more than the tables. It is 0 while each one has to be timed.
    /// </summary>
    public ref int PlainLimit => ref *(int*)(tables + 2 * PageCount);

    /// <summary>The address of the latest byte of the program.</summary>
    public ref int LastFetch => ref *(int*)(tables + 2 * PageCount + 1);

    /// <summary>Tells what the data bus holds, should the next cycle find nothing at its address.</summary>
    public ref long LastDeadCycle => ref *(long*)(tables + 2 * PageCount + 2);

    // An entry plus a CPU address on its page is the byte's place in memory. So an access is two loads, and all the
    // pages of a block have the same entry.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* ToRead(int address)
    {
        nuint offset = (ushort)address;
        return (byte*)tables[offset >> 8] + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int address) => *ToRead(address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int address, int value)
    {
        nuint offset = (ushort)address;
        ((byte*)tables[PageCount + (offset >> 8)])[offset] = (byte)value;
    }
}
