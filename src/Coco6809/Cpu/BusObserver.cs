using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

/// <summary>What a watcher wants to hear about at an address.</summary>
[Flags]
enum Interest : byte
{
    None = 0,
    Execute = 1,
    Read = 2,
    Write = 4,
    Everything = Execute | Read | Write,
}

/// <summary>Watches a CPU from its bus: breakpoints, checks, profiles and traces. It changes nothing.</summary>
abstract class BusObserver
{
    /// <summary>Inside the object, so that one register of the host reaches both.</summary>
    InterestTable interests;

    /// <summary>By CPU address. Where it is <see cref="Interest.None"/> the observer costs only this look-up.</summary>
    public Span<Interest> Interests => interests;

    /// <param name="address">Trusted to be from $0000 to $FFFF.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interest InterestAt(nint address) => Unsafe.Add(ref interests[0], address);

    /// <summary>Called before an instruction; false stops the run with nothing of it done.</summary>
    public abstract bool Executing(int address, long cycle);

    /// <summary>Called after a read of data whose value the CPU uses.</summary>
    public virtual void Read(int address, int value)
    {
    }

    /// <summary>Called before a write.</summary>
    public virtual void Writing(int address, int value)
    {
    }

    /// <summary>Called after the built-in kernel or the host's devices have written to memory.</summary>
    public virtual void SystemWrote(int physicalAddress, int length)
    {
    }

    /// <summary>Called when the CPU has stacked its registers for an interrupt or a system call.</summary>
    public virtual void Vectoring(int vector)
    {
    }

    [InlineArray(0x10000)]
    struct InterestTable
    {
        Interest first;
    }
}
