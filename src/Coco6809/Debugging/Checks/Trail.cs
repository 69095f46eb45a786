using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coco6809.Isa;

namespace Coco6809.Debugging.Checks;

/// <summary>An instruction as it ran.</summary>
/// <param name="Age">0 for the latest.</param>
/// <param name="Stack">S before it.</param>
/// <param name="Operand">The address of its operand, if it has one.</param>
/// <param name="Depth">How many calls deeper than the present instruction it ran.</param>
/// <param name="Failed">It was a system call that returned an error.</param>
readonly record struct Past(
    Step Step, int Age, int Stack, int Operand, RegisterSet Reads, RegisterSet Writes, int Depth, bool Failed)
{
    public int Address => Step.Address;

    public bool IsSystemCall => Step.Flow == Flow.SoftwareInterrupt;

    public bool Wrote(int address) => Step.WritesMemory && (uint)(address - Operand) < Step.Width;
}

/// <summary>
/// A thread's latest instructions. Keeping one costs a store, and the checks that need a history look back here
/// in place of following every instruction.
/// </summary>
sealed class Trail(CodeSites<Step> steps)
{
    public const int Length = 1 << 13;

    /// <summary>How far back a check looks that may be made at every instruction.</summary>
    public const int Recent = 500;

    const long Answered = 1L << 63, FailedCall = 1L << 58;

    /// <summary>
    /// From the lowest bits up: the address, S, and the operand's address. For a system call the upper half has the
    /// registers that it read and wrote.
    /// </summary>
    readonly long[] entries = new long[Length];

    public long Count { get; private set; }

    [MethodImpl(Inlining.Inline)]
    public void Add(int address, int stack, int operand) =>
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(entries), (nint)(Count++ & (Length - 1))) =
            (uint)(address | stack << 16) | (long)operand << 32;

    /// <summary>The latest instruction was a system call, which has returned.</summary>
    public void Answer(RegisterSet reads, RegisterSet writes, bool failed) =>
        entries[(Count - 1) & (Length - 1)] |=
            Answered | (long)reads << 32 | (long)writes << 48 | (failed ? FailedCall : 0);

    /// <summary>Latest first.</summary>
    public IEnumerable<Past> Back(int most = Recent)
    {
        for (int age = 0, depth = 0; age < Math.Min(most, Count); age++)
        {
            long entry = entries[(Count - 1 - age) & (Length - 1)];
            if (steps.Latest((ushort)entry) is not { } step)
                yield break;
            depth += step.Flow == Flow.Return ? 1 : step.Flow == Flow.Call ? -1 : 0;
            var (reads, writes) = entry < 0
                ? ((RegisterSet)(ushort)(entry >> 32), (RegisterSet)((entry >> 48) & 0x3FF))
                : step.Flow == Flow.SoftwareInterrupt ? (RegisterSet.All, RegisterSet.All)
                : (step.Uses, step.Changes);
            yield return new(
                step, age, (ushort)(entry >> 16), (ushort)(entry >> 32), reads, writes, depth,
                (entry & FailedCall) != 0);
        }
    }

    public Past? Last(Func<Past, bool> test, int most = Recent)
    {
        foreach (var past in Back(most))
        {
            if (test(past))
                return past;
        }
        return null;
    }

    public Past? LastWriter(RegisterSet registers, int most = Recent) =>
        Last(past => (past.Writes & registers) != 0, most);
}
