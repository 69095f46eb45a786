using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Debugging.Calls;

/// <summary>Every thread's calls at one moment.</summary>
sealed record CallSnapshot((int Thread, CallStack Stack)[] Stacks, Occasion LatestSystemCall)
{
    /// <summary>Roughly, in bytes of the host's memory.</summary>
    public int Weight => Stacks.Sum(each => 100 + each.Stack.Count * Unsafe.SizeOf<CallFrame>());
}

/// <summary>
/// The calls and interrupts that are under way in each thread. All the observers of a run read the one tracker, and
/// one of them shows it the instructions.
/// </summary>
sealed class CallTracker
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    readonly Target target;
    readonly CallStack?[] stacks = new CallStack?[2 * Target.SystemThread];

    /// <summary>By the low byte of an address, whether a signal's handler may be there.</summary>
    ByByte<bool> mayBeHandler;

    public CallTracker(Target target)
    {
        this.target = target;
        if (target.EntryCall is { } entry)
            Begin(entry);
    }

    /// <summary>Every address that has been made a signal's handler in this run.</summary>
    public HashSet<int> Handlers { get; } = [];

    /// <summary>The latest system call of any process.</summary>
    public Occasion LatestSystemCall { get; private set; }

    public CallStack Current => Of(target.Thread);

    /// <summary>A thread keeps the same object for the whole run.</summary>
    [MethodImpl(Inline)]
    public CallStack Of(int thread) => stacks[thread] ??= new();

    /// <summary>Starts the running thread afresh, in a call that no instruction made.</summary>
    public void Begin(EntryCall entry)
    {
        Current.Clear();
        Current.Enter(FrameKind.Entry, default, entry.ReturnAddress, entry.Slot, long.MinValue);
    }

    /// <summary>Call before looking at the stack, when an instruction is about to run. Twice does no harm.</summary>
    [MethodImpl(Inline)]
    public void Reach(Site site)
    {
        if (site.IsEntry || mayBeHandler[(byte)site.Address])
            Land(site);
    }

    /// <summary>Call once, when the instruction is sure to run.</summary>
    [MethodImpl(Inline)]
    public void Follow(Site site, long cycle)
    {
        if (site.MovesCalls)
            Move(site, cycle);
    }

    /// <summary>The CPU has stacked its registers.</summary>
    public void Vectoring(int vector)
    {
        int thread = target.Thread;
        if (target.Os is not null && thread < Target.SystemThread)
        {
            // The system serves a process on a stack of its own, or on what is below the process's S.
            Of(Target.SystemThread + thread).Clear();
            if (vector is not (Vectors.Swi or Vectors.Swi2 or Vectors.Swi3))
                Of(thread).SystemCall = null;
        }
        else if (vector is Vectors.Irq or Vectors.Firq or Vectors.Nmi or Vectors.Trap)
        {
            EnterStacked(Of(thread), FrameKind.Interrupt);
        }
    }

    /// <summary>
    /// The system has stacked the running process's registers, and entered a routine of the program's.
    /// </summary>
    public void EnterHandler()
    {
        var stack = Current;
        if (stack.Count == 0 || stack.Frames[^1].Slot != InterruptFrame.ReturnSlot(target.Cpu, target.Map)
            || stack.Frames[^1].ReturnAddress != target.Map.Pages.ReadWord(stack.Frames[^1].Slot))
        {
            EnterStacked(stack, FrameKind.Signal);
        }
    }

    public CallSnapshot Save()
    {
        List<(int, CallStack)> copies = [];
        foreach (var (thread, stack) in stacks.Index().Where(each => each.Item is not null))
        {
            var copy = new CallStack();
            copy.CopyFrom(stack!);
            copies.Add((thread, copy));
        }
        return new([.. copies], LatestSystemCall);
    }

    public void Load(CallSnapshot snapshot)
    {
        Array.ForEach(stacks, stack => stack?.Clear());
        foreach (var (thread, stack) in snapshot.Stacks)
            Of(thread).CopyFrom(stack);
        LatestSystemCall = snapshot.LatestSystemCall;
    }

    void Move(Site site, long cycle)
    {
        var (stack, s) = (Current, target.Cpu.S);
        switch (site.Flow)
        {
            case Flow.Call:
                stack.Enter(FrameKind.Call, site.Place, site.Next, s - 2, cycle);
                if (target.IsInSystem)
                    KeepArguments(stack);
                break;
            case Flow.Return: stack.Return(s + StackOrder.Size(site.Value) - 2); break;
            case Flow.Jump: stack.Jump(s, isComputed: site.Target is null || site.IsIndirect); break;
            case Flow.ReturnFromInterrupt: stack.Return(InterruptFrame.ReturnSlot(target.Cpu, target.Map)); break;
            case Flow.SoftwareInterrupt: CallSystem(stack, site, cycle); break;
            default: stack.Pull(s, StackOrder.Size(site.Value)); break;
        }
    }

    void KeepArguments(CallStack stack)
    {
        if (stack.Frames is { Length: > 0 } live)
            (live[^1].U, live[^1].Y) = ((ushort)target.Cpu.U, (ushort)target.Cpu.Y);
    }

    void CallSystem(CallStack stack, Site site, long cycle)
    {
        if (site.SystemCall is not { } call || target.IsInSystem)
        {
            int next = site.SystemCall is null ? site.Next : site.Next + 1;
            stack.Enter(FrameKind.Call, site.Place, next, target.Cpu.S - 2, cycle);
            return;
        }
        stack.SystemCall = LatestSystemCall = new(target.Thread, site.Place, cycle);
        if (!target.Os!.TraitsOf(call).HasFlag(CallTraits.SetsSignalHandler))
            return;
        Handlers.Add(stack.SignalHandler = target.Cpu.X);
        mayBeHandler[(byte)stack.SignalHandler] = true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Land(Site site)
    {
        if (site.IsEntry && target.IsInSystem)
        {
            Current.Jump(target.Cpu.S, isComputed: false);
            KeepArguments(Current);
        }
        else if (site.IsEntry && target.Os?.IsStarting(site.Address) == true)
        {
            // A process may be killed without a word, and its number given to another.
            Current.Clear();
        }
        else if (site.Address == Current.SignalHandler && HasOwnRegistersOnStack())
        {
            EnterHandler();
        }
    }

    /// <summary>
    /// Tells a signal from the program's own jump to its handler. The system changes only PC, B and U.
    /// </summary>
    bool HasOwnRegistersOnStack() => target.Cpu is var cpu && InterruptFrame.Pull(cpu, target.Map) is var stacked
        && (stacked.Cc & ConditionCodes.Entire) != 0
        && (stacked.A, stacked.Dp, stacked.X, stacked.Y) == (cpu.A, cpu.Dp, cpu.X, cpu.Y);

    void EnterStacked(CallStack stack, FrameKind kind)
    {
        int slot = InterruptFrame.ReturnSlot(target.Cpu, target.Map), resumed = target.Map.Pages.ReadWord(slot);
        var place = stack.SystemCall is { Place: var call } && call.Address + IOsView.CallLength == resumed
            ? call
            : target.Locate(resumed);
        stack.Enter(kind, place, resumed, slot, target.Cpu.Cycles);
    }
}
