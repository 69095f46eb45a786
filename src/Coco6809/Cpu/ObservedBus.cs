using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

/// <summary>A bus with an observer beside it. A CPU made without one has no trace of this code.</summary>
struct ObservedBus<TBus>(TBus bus, BusObserver observer) : IBus where TBus : struct, IBus
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool SeesEveryWaitCycle => TBus.SeesEveryWaitCycle;

    [MethodImpl(Inline)]
    public int Fetch(nint address, long cycle) => bus.Fetch(address, cycle);

    [MethodImpl(Inline)]
    public void FetchFrom(nint address) => bus.FetchFrom(address);

    [MethodImpl(Inline)]
    public int Read(int address, long cycle)
    {
        int value = bus.Read(address, cycle);
        if (Wants(Interest.Read, address))
            observer.Read(address, value);
        return value;
    }

    [MethodImpl(Inline)]
    public void ReadAndDiscard(int address, long cycle) => bus.ReadAndDiscard(address, cycle);

    [MethodImpl(Inline)]
    public void Idle(long cycle, int count) => bus.Idle(cycle, count);

    [MethodImpl(Inline)]
    public void Write(int address, int value, long cycle)
    {
        if (Wants(Interest.Write, address))
            observer.Writing(address, value);
        bus.Write(address, value, cycle);
    }

    public int Peek(int address) => bus.Peek(address);

    [MethodImpl(Inline)]
    public bool MayExecute(nint address, long cycle) => bus.MayExecute(address, cycle)
        && ((observer.InterestAt(address) & Interest.Execute) == 0 || observer.Executing((int)address, cycle));

    [MethodImpl(Inline)]
    public bool MayExecuteAtOnce(nint address, long cycle) =>
        (observer.InterestAt(address) & Interest.Execute) == 0 && bus.MayExecuteAtOnce(address, cycle);

    public void Vectoring(int vector)
    {
        bus.Vectoring(vector);
        observer.Vectoring(vector);
    }

    [MethodImpl(Inline)]
    readonly bool Wants(Interest interest, int address) => (observer.InterestAt((ushort)address) & interest) != 0;
}
