using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Coco6809.Hardware.Board;

/// <summary>
/// The tables of a <see cref="MemoryMap"/> as a bus uses them: through one pointer, with no null or bounds check.
/// Whoever holds this must hold the map too, since that keeps the pinned arrays alive.
/// </summary>
/// <remarks>
/// An entry plus a CPU address on its page is the byte's place in memory. So an access is two loads, and all the pages
/// of a block have the same entry. What a bus keeps lies behind the tables, so that one host register reaches it all.
/// </remarks>
readonly unsafe struct PageTables(nint* tables)
{
    public const int PageCount = 256;

    /// <summary>The size of <see cref="Room"/> in bytes.</summary>
    public const int RoomSize = 0x11100;

    const int Variables = 2 * PageCount, RoomStart = Variables + 4;
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The read table, the write table, the three variables and the room.</summary>
    public static int Length => RoomStart + RoomSize / sizeof(nint);

    /// <summary>Accesses below this address need only the tables. It is 0 while each one has to be timed.</summary>
    public ref int PlainLimit => ref *(int*)(tables + Variables);

    /// <summary>The address of the latest byte of the program.</summary>
    public ref int LastFetch => ref *(int*)(tables + Variables + 1);

    /// <summary>Tells what the data bus holds, should the next cycle find nothing at its address.</summary>
    public ref long LastDeadCycle => ref *(long*)(tables + Variables + 2);

    /// <summary>For the bus to use as it likes.</summary>
    public byte* Room => (byte*)(tables + RoomStart);

    /// <param name="address">Trusted to be from $0000 to $FFFF, here and in <see cref="ToRead"/>.</param>
    [MethodImpl(Inline)]
    public byte* ReadEntry(nint address) => (byte*)tables[address >> 8];

    [MethodImpl(Inline)]
    public byte* ToRead(nint address) => ReadEntry(address) + address;

    [MethodImpl(Inline)]
    public int Read(int address) => *ToRead((ushort)address);

    [MethodImpl(Inline)]
    public void Write(int address, int value) => *ToWrite((ushort)address) = (byte)value;

    [MethodImpl(Inline)]
    public int ReadWord(int address) => (byte)address != 0xFF
        ? BinaryPrimitives.ReadUInt16BigEndian(new(ToRead((ushort)address), 2))
        : Read(address) << 8 | Read(address + 1);

    [MethodImpl(Inline)]
    public void WriteWord(int address, int value)
    {
        if ((byte)address != 0xFF)
        {
            BinaryPrimitives.WriteUInt16BigEndian(new(ToWrite((ushort)address), 2), (ushort)value);
            return;
        }
        Write(address, value >> 8);
        Write(address + 1, value);
    }

    [MethodImpl(Inline)]
    byte* ToWrite(nuint address) => (byte*)tables[PageCount + (address >> 8)] + address;
}
