using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coco6809.Hardware.Board;

namespace Coco6809.Debugging.Sessions;

/// <summary>A call that may not have returned.</summary>
/// <param name="Slot">Where on the stack its return address was put.</param>
readonly record struct CallRecord(int Site, int ReturnAddress, int Slot);

/// <summary>A system call's instruction: which process ran it, where and when.</summary>
readonly record struct CallSite(int Process, int Address, long Cycle);

/// <summary>
/// Each process's calls. Returns are not watched for, which would cost a look at every instruction: a call has
/// returned once its return address is no longer on the stack.
/// </summary>
sealed class CallStacks
{
    List<CallRecord>?[] byProcess = new List<CallRecord>?[byte.MaxValue + 1];

    /// <summary>By process, the system call that it is in.</summary>
    public Dictionary<int, CallSite> Pending { get; private init; } = [];

    /// <summary>The latest system call of any process.</summary>
    public CallSite LatestSystemCall { get; set; }

    /// <summary>Roughly, the bytes of the host's memory that a copy takes.</summary>
    public int Weight => byProcess.Sum(calls => IntPtr.Size + (calls?.Count ?? 0) * 3 * sizeof(int));

    /// <summary>The calls still under way, outermost first.</summary>
    /// <param name="memory">Null for a process whose memory the CPU does not see.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<CallRecord> Of(int process, int stack, MemoryMap? memory)
    {
        var calls = CollectionsMarshal.AsSpan(byProcess[(byte)process]);
        while (calls is [.., var (_, returnAddress, slot)]
            && (slot < stack || (memory is not null && memory.Pages.ReadWord(slot) != returnAddress)))
        {
            calls = calls[..^1];
        }
        return calls;
    }

    public void Enter(int process, int site, int length, int stack, MemoryMap memory)
    {
        var calls = byProcess[process] ??= [];
        CollectionsMarshal.SetCount(calls, Of(process, stack, memory).Length);
        calls.Add(new(site, (site + length) & 0xFFFF, stack - 2));
    }

    public CallStacks Copy() => new()
    {
        byProcess = Array.ConvertAll(byProcess, calls => calls?.ToList()),
        Pending = new(Pending),
        LatestSystemCall = LatestSystemCall,
    };
}
