using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

/// <summary>A bus with an observer beside it. A CPU made without one has no trace of this code.</summary>
struct ObservedBus<TBus>(TBus bus, BusObserver observer) : IBus where TBus : struct, IBus
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static bool SeesEveryWaitCycle => TBus.SeesEveryWaitCycle;

    public static bool IsPlainMemory => TBus.IsPlainMemory;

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

    [MethodImpl(Inline)]
    public int ReadWord(int address)
    {
        int value = bus.ReadWord(address);
        if (WantsWord(Interest.Read, address))
            TellOfWord(observer, Interest.Read, address, value);
        return value;
    }

    [MethodImpl(Inline)]
    public void WriteWord(int address, int value)
    {
        if (WantsWord(Interest.Write, address))
            TellOfWord(observer, Interest.Write, address, value);
        bus.WriteWord(address, value);
    }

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

    [MethodImpl(Inline)]
    readonly bool WantsWord(Interest interest, int address) =>
        ((observer.InterestAt((ushort)address) | observer.InterestAt((ushort)(address + 1))) & interest) != 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    static void TellOfWord(BusObserver observer, Interest access, int address, int word)
    {
        Tell(address, word >> 8);
        Tell((ushort)(address + 1), (byte)word);

        void Tell(int at, int value)
        {
            if ((observer.Interests[at] & access) == Interest.Read)
                observer.Read(at, value);
            else if ((observer.Interests[at] & access) == Interest.Write)
                observer.Writing(at, value);
        }
    }
}
