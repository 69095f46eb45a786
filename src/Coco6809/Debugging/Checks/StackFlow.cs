using System.Runtime.CompilerServices;
using Coco6809.Debugging.Calls;
using Coco6809.Isa;
using Coco6809.Targets;
using static Coco6809.Debugging.Checks.Inlining;
using static Coco6809.Debugging.Checks.ShadowMemory;

namespace Coco6809.Debugging.Checks;

/// <summary>Calls, returns and what else moves a stack.</summary>
readonly struct StackFlow(CheckedThread thread)
{
    RegisterFlow Registers => new(thread);

    MemoryFlow Memory => new(thread);

    /// <summary>The stack is about to reach that address.</summary>
    [MethodImpl(Inline)]
    public void Descend(int stack)
    {
        var area = thread.Stacks.Current;
        if (stack < area.Low)
        {
            area.Low = stack;
            if (stack < area.Floor && area.HoldsCalls)
                thread.Faults.StackOverflow(stack, area);
        }
    }

    /// <summary>Room that is made on the stack holds nothing, whatever was there before.</summary>
    public void Reserve(int stack)
    {
        Descend(stack);
        for (int address = stack; address < thread.Cpu.S; address++)
        {
            if ((thread.Shadow[address] & Writable) != 0)
                thread.Shadow[address] = (thread.Shadow[address] & ~Taint.AllBits) | Taint.NeverSet.Bits;
        }
    }

    [MethodImpl(Inline)]
    public void Jump(Step step, int target)
    {
        if (step.HasAddress && thread.Shadow[target] == 0)
            thread.JumpedOutside(target);
    }

    public void Call(Step step, int target)
    {
        Jump(step, target);
        int slot = thread.Cpu.S - 2;
        thread.Stacks.Current.HoldsCalls = true;
        Descend(slot);
        thread.Pointer = default;
        Memory.WriteTaint((ushort)slot, 2, default, onStack: true);
    }

    public void Push(Holder stack, int postbyte)
    {
        int address = (stack == Holder.S ? thread.Cpu.S : thread.Cpu.U) - StackOrder.Size(postbyte);
        thread.Pointer = Registers.Get(stack);
        Memory.UseAddress((ushort)address);
        if (stack == Holder.S)
            Descend(address);
        WriteRegisters(stack, postbyte, address);
    }

    [MethodImpl(Inline)]
    void WriteRegisters(Holder stack, int postbyte, int address)
    {
        foreach (var register in StackOrder.Of(postbyte))
        {
            int width = register < Holder.A ? 2 : 1;
            Memory.WriteTaint(
                (ushort)address, width, Registers.Get(register == stack ? Holder.S : register), stack == Holder.S);
            address += width;
        }
    }

    public void Pull(Holder stack, int postbyte)
    {
        int address = stack == Holder.S ? thread.Cpu.S : thread.Cpu.U;
        thread.Pointer = Registers.Get(stack);
        Memory.UseAddress(address);
        foreach (var register in StackOrder.Of(postbyte))
        {
            int width = register < Holder.A ? 2 : 1;
            if (register == Holder.Pc && stack == Holder.S)
                Return(address);
            var value = Memory.ReadTaint(address, width);
            if (register != Holder.Pc || value.Unset != 0)
                Registers.Set(register == stack ? Holder.S : register, value);
            address = (ushort)(address + width);
        }
    }

    public void ReturnFromInterrupt() => Pull(Holder.S, InterruptFrame.OnStack(thread.Cpu, thread.Target.Map));

    /// <summary>The CPU or the system has stacked the registers, and a handler is about to run.</summary>
    public void Interrupted()
    {
        Descend(thread.Cpu.S);
        thread.Pointer = default;
        WriteRegisters(Holder.S, InterruptFrame.OnStack(thread.Cpu, thread.Target.Map), thread.Cpu.S);
    }

    [MethodImpl(Inline)]
    void Return(int slot)
    {
        if (thread.Calls.Frames is not [.., var frame] || frame.Slot != slot
            || frame.ReturnAddress != thread.Word(slot))
            ReturnElsewhere(slot);
    }

    /// <summary>
    /// Text after a call, and a jump made by pushing its target, return to an instruction all the same.
    /// </summary>
    [MethodImpl(Rare)]
    void ReturnElsewhere(int slot)
    {
        int target = thread.Word(slot);
        CallFrame? frame = thread.Calls.At(slot - 1) is [.., var innermost] ? innermost : null;
        if (!thread.IsOn(CheckKinds.Return) || (frame?.Slot == slot && frame?.ReturnAddress == target))
            return;
        bool isAskew = frame is { IsHeld: false, Slot: var expected } && Math.Abs(expected - slot) == 1;
        if (!thread.Code.FollowsCall(target) && (isAskew || !thread.Code.StartsInstruction(target)))
            thread.Faults.BadReturn(slot, frame, thread.Locate(target));
    }
}
