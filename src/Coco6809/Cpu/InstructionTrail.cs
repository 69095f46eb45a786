using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

/// <summary>The addresses of the latest instructions. The cycle picks the slot, so recording needs no index.</summary>
struct InstructionTrail
{
    public const int Size = 2 * Window * sizeof(long);

    const int Window = 256;

    Slots cycles, addresses;

    /// <summary>When the latest instruction began.</summary>
    public readonly long LastCycle
    {
        get
        {
            long latest = 0;
            foreach (long cycle in cycles)
                latest = Math.Max(latest, cycle);
            return latest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(nint address, long cycle)
    {
        nuint slot = (byte)cycle;
        Unsafe.Add(ref cycles[0], slot) = cycle;
        Unsafe.Add(ref addresses[0], slot) = address;
    }

    /// <summary>The same for a trail in pinned memory, without the null checks that a reference costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Record(byte* trail, nint address, long cycle)
    {
        nuint slot = (byte)cycle;
        ((long*)trail)[slot] = cycle;
        ((long*)trail)[Window + slot] = address;
    }

    /// <summary>Up to <paramref name="count"/> addresses reached from one cycle to another, oldest first.</summary>
    public readonly List<int> Between(long from, long to, int count)
    {
        var found = new List<int>();
        for (long cycle = to; cycle >= from && cycle > to - Window && found.Count < count; cycle--)
        {
            int slot = (byte)cycle;
            if (cycles[slot] == cycle && (cycle, addresses[slot]) != (0, 0))
                found.Insert(0, (int)addresses[slot]);
        }
        return found;
    }

    [InlineArray(Window)]
    struct Slots
    {
        long first;
    }
}
