using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;

namespace Coco6809.Targets;

/// <summary>The machine's bus with a <see cref="MachineWatch"/> beside it.</summary>
readonly struct WatchedBus(Computer computer, MachineWatch watch) : IBus
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    readonly ComputerBus bus = computer.Bus;
    readonly MemoryMap memory = computer.Memory;

    [MethodImpl(Inline)]
    public int Fetch(nint address, long cycle) => bus.Fetch(address, cycle);

    public void FetchFrom(nint address)
    {
    }

    [MethodImpl(Inline)]
    public int Read(int address, long cycle) => bus.Read(address, cycle);

    [MethodImpl(Inline)]
    public void ReadAndDiscard(int address, long cycle) => bus.ReadAndDiscard(address, cycle);

    [MethodImpl(Inline)]
    public void Idle(long cycle, int count) => bus.Idle(cycle, count);

    [MethodImpl(Inline)]
    public void Write(int address, int value, long cycle) => bus.Write(address, value, cycle);

    [MethodImpl(Inline)]
    public bool MayExecute(nint address, long cycle) =>
        MayExecuteAtOnce(address, cycle) || watch.Trapped((int)address, cycle);

    [MethodImpl(Inline)]
    public bool MayExecuteAtOnce(nint address, long cycle)
    {
        watch.Trail.Record(address, cycle);
        watch.LatestInPage[memory.Translate((int)address) >> 8] = cycle << 16 | (uint)address;
        return !watch.HasTrap(address);
    }

    public void Vectoring(int vector)
    {
        watch.Vectoring(vector);
        bus.Vectoring(vector);
    }
}
