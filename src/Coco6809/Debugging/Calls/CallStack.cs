using System.Runtime.CompilerServices;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Calls;

enum FrameKind : byte
{
    /// <summary>A subroutine call or a software interrupt.</summary>
    Call,
    Interrupt,

    /// <summary>The operating system has entered a handler of the program's.</summary>
    Signal,

    /// <summary>The call that started the program, which no instruction made.</summary>
    Entry,
}

/// <summary>A call or an interrupt that has not returned.</summary>
struct CallFrame
{
    /// <summary>The instruction that made the call, or the one that was interrupted.</summary>
    public CodePlace Place;
    public int ReturnAddress;

    /// <summary>Where on the stack the return address was put.</summary>
    public int Slot;

    /// <summary>When it began.</summary>
    public long Cycle;
    public FrameKind Kind;

    /// <summary>As a system's code was given them, by this call or at the entry point that it led to.</summary>
    public ushort U, Y;

    /// <summary>The routine has pulled its return address, and will still return to it or near it.</summary>
    public bool IsHeld;

    /// <summary>For a profile to keep what it has worked out about the frame.</summary>
    public object? Note;
}

/// <summary>An instruction as it ran: in which thread, where and when.</summary>
readonly record struct Occasion(int Thread, CodePlace Place, long Cycle);

/// <summary>One thread's calls, outermost first.</summary>
sealed class CallStack
{
    /// <summary>
    /// With S further than this above a return address, S is on another stack or is being used as a pointer, and the
    /// call is not over.
    /// </summary>
    const int Near = 1024;

    /// <summary>As many as all of memory could hold. Code that keeps changing stacks may seem to make more.</summary>
    const int MostFrames = 0x8000;

    CallFrame[] frames = new CallFrame[8];

    /// <summary>With those whose return address has been dropped, while their routine has yet to leave.</summary>
    public int Count { get; private set; }

    public Span<CallFrame> Frames => frames.AsSpan(0, Count);

    /// <summary>The thread's latest system call, unless it is known to have returned.</summary>
    public Occasion? SystemCall { get; set; }

    /// <summary>Where its program is entered for a signal; -1 for nowhere.</summary>
    public int SignalHandler { get; set; } = -1;

    /// <summary>The calls that are under way when S is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<CallFrame> At(int stack)
    {
        var live = Frames;
        while (live.Length > 0 && IsGone(live[^1], stack))
            live = live[..^1];
        return live;
    }

    /// <summary>The places of the calls under way, innermost first.</summary>
    public CallFrame[] Callers(int stack) =>
        [.. At(stack).ToArray().Where(each => each.Kind != FrameKind.Entry).Reverse()];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(FrameKind kind, in CodePlace place, int returnAddress, int slot, long cycle)
    {
        if (Count == frames.Length || (Count > 0 && frames[Count - 1].Slot < slot + 2))
            MakeRoom(slot + 2, place.Address);
        ref var frame = ref frames[Count++];
        (frame.Place, frame.ReturnAddress, frame.Slot, frame.Cycle) = (place, returnAddress, slot, cycle);
        (frame.Kind, frame.IsHeld, frame.Note) = (kind, false, null);
    }

    /// <summary>PC is about to be pulled from that slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(int slot)
    {
        if (Count > 0 && frames[Count - 1].Slot == slot)
            Count--;
        else if (Count > 0)
            ReturnPastOthers(slot);
    }

    /// <summary>
    /// A jump ends the calls whose return addresses are gone, and a computed one those that were held.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Jump(int stack, bool isComputed)
    {
        while (Count > 0 && IsAbove(frames[Count - 1], stack) && (isComputed || !frames[Count - 1].IsHeld))
            Count--;
    }

    /// <summary>Those bytes are about to be pulled by code that can return through a register.</summary>
    public void Pull(int stack, int length)
    {
        if (At(stack) is { Length: > 0 } live && live[^1].Slot >= stack && live[^1].Slot + 2 <= stack + length)
            live[^1].IsHeld = true;
    }

    public void Clear() => (Count, SystemCall, SignalHandler) = (0, null, -1);

    public void CopyFrom(CallStack other)
    {
        frames = other.frames[..Math.Max(other.Count, 1)];
        (Count, SystemCall, SignalHandler) = (other.Count, other.SystemCall, other.SignalHandler);
    }

    static bool IsAbove(in CallFrame frame, int stack) => (uint)(stack - frame.Slot - 1) < Near;

    static bool IsGone(in CallFrame frame, int stack) => IsAbove(frame, stack) && !frame.IsHeld;

    [MethodImpl(MethodImplOptions.NoInlining)]
    void MakeRoom(int stack, int site)
    {
        // A call that is made again from the same place with its frame still held had never been going to return.
        for (int at = Count - 1; at >= 0 && frames[at].Slot < stack; at--)
        {
            if (IsGone(frames[at], stack) || (frames[at].IsHeld && frames[at].Place.Address == site))
                Count = at;
        }
        if (Count == MostFrames)
            Count = 1;
        if (Count == frames.Length)
            Array.Resize(ref frames, 2 * Count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void ReturnPastOthers(int slot)
    {
        ref var innermost = ref frames[Count - 1];
        // To push an address and return to it is a jump.
        if ((uint)(innermost.Slot - slot) < Near)
        {
            Count -= innermost.IsHeld ? 1 : 0;
            return;
        }
        int at = Array.FindLastIndex(frames, Count - 1, frame => frame.Slot == slot);
        if (at >= 0)
            Count = at;
        else
            Jump(slot, isComputed: true);
    }
}
