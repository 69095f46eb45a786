using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Machines;

/// <summary>The CPU's view of a machine: a comparison and a table for memory, a call for anything else.</summary>
readonly unsafe struct ComputerBus(Motherboard board) : IBus
{
    readonly PageTables memory = board.Memory.Pages;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Fetch(nint address, long cycle)
    {
        memory.LastFetch = (int)address;
        return (int)address < memory.PlainLimit ? *memory.ToRead(address) : board.Read((ushort)address, cycle);
    }

    public void FetchFrom(nint address)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int address, long cycle) =>
        address < memory.PlainLimit ? memory.Read(address) : board.Read(address, cycle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadAndDiscard(int address, long cycle)
    {
        if (address >= memory.PlainLimit)
            board.Read(address, cycle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Idle(long cycle, int count) => memory.LastDeadCycle = cycle + (count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int address, int value, long cycle)
    {
        if (address < memory.PlainLimit)
            memory.Write(address, value);
        else
            board.Write(address, value, cycle);
    }

    public bool MayExecute(nint address, long cycle) => true;

    public bool MayExecuteAtOnce(nint address, long cycle) => true;

    public void Vectoring(int vector)
    {
        if (vector == Vectors.Trap)
            board.NoteTrap();
    }
}
