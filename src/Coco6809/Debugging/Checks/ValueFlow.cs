using System.Runtime.CompilerServices;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Isa;
using static Coco6809.Debugging.Checks.Inlining;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Checks;

/// <summary>How unset bits pass through loads, stores and arithmetic, and reach a branch.</summary>
readonly struct ValueFlow(CheckedThread thread)
{
    RegisterFlow Registers => new(thread);

    MemoryFlow Memory => new(thread);

    StackFlow Stack => new(thread);

    [MethodImpl(Inline)]
    Taint Fetch(Step step, Holder holder, int address) =>
        holder == Holder.Memory ? Memory.ReadTaint(address, step.Width) : Registers.Get(holder);

    /// <summary>One set bit that is 1 settles Z.</summary>
    static int SignAndZero(int unset, int value, int width) =>
        (unset >> (8 * width - 1) != 0 ? Negative : 0) | (unset != 0 && (value & ~unset) == 0 ? Zero : 0);

    [MethodImpl(Inline)]
    void Moved(Step step, Holder from, int address, Taint value)
    {
        if (value.Unset == 0)
            thread.UnsetFlags &= ~step.FlagsWritten;
        else
            Registers.SetFlags(
                step.FlagsWritten, SignAndZero(value.Unset, Registers.ValueOf(step, from, address), step.Width), value);
    }

    [MethodImpl(Inline)]
    public void Load(Step step, int address)
    {
        if (step.Subject == Holder.Q)
        {
            Registers.Set(Holder.D, step.HasAddress ? Memory.ReadTaint(address, 2) : default);
            Registers.Set(Holder.W, step.HasAddress ? Memory.ReadTaint((ushort)(address + 2), 2) : default);
            MovedQ(step);
            return;
        }
        var value = step.HasAddress ? Memory.ReadTaint(address, step.Width) : step.Named;
        Registers.Set(step.Subject, value);
        Moved(step, Holder.Memory, address, value);
    }

    [MethodImpl(Inline)]
    public void Store(Step step, int address)
    {
        if (step.Subject == Holder.Q)
        {
            Memory.WriteTaint(address, 2, Registers.Get(Holder.D), onStack: false);
            Memory.WriteTaint((ushort)(address + 2), 2, Registers.Get(Holder.W), onStack: false);
            MovedQ(step);
            return;
        }
        var value = Registers.Get(step.Subject);
        Memory.WriteTaint(address, step.Width, value, step.Base == Holder.S && !step.IsIndirect);
        Moved(step, step.Subject, address, value);
    }

    void MovedQ(Step step) => Registers.SetFlags(
        step.FlagsWritten,
        SignAndZero(Registers.Get(Holder.D).Unset, thread.Cpu.D, 2)
            | (thread.Cpu.D == 0 ? SignAndZero(Registers.Get(Holder.W).Unset, thread.Cpu.W, 2) & Zero : 0),
        Taint.Either(Registers.Get(Holder.D), Registers.Get(Holder.W)));

    [MethodImpl(Inline)]
    void Put(Step step, int address, Taint value)
    {
        if (step.Subject == Holder.Memory)
            Memory.WriteTaint(address, 1, value, step.Base == Holder.S && !step.IsIndirect);
        else
            Registers.Set(step.Subject, value);
    }

    [MethodImpl(Inline)]
    public void Clear(Step step, int address)
    {
        Put(step, address, default);
        thread.UnsetFlags &= ~step.FlagsWritten;
    }

    [MethodImpl(Inline)]
    public void Lea(Step step, int address)
    {
        var value = thread.Pointer.Unset != 0 ? thread.Pointer.With(Upwards(thread.Pointer.Unset) & 0xFFFF)
            : step.Named.Bits != 0 ? step.Named
            : thread.Pointer.Is(Taint.Bounded) ? new BoundsCheck(thread).Moved(step, thread.Pointer, address)
            : thread.Pointer;
        if (step is not { Subject: Holder.S, Base: Holder.S, IsIndirect: false } || value.Unset != 0)
            Registers.Set(step.Subject, value);
        else if (address < thread.Cpu.S)
            Stack.Reserve(address);
        else if (address - thread.Cpu.S > 0x8000)
            Stack.Descend(address - 0x10000);
        if (value.Unset == 0)
            thread.UnsetFlags &= ~step.FlagsWritten;
        else
            Registers.SetFlags(step.FlagsWritten, Zero, value);
    }

    [MethodImpl(Inline)]
    public void Calculate(Step step, int address)
    {
        var left = Fetch(step, step.Subject, address);
        var right = step.Source is Holder.Zero or Holder.Immediate ? default : Fetch(step, step.Source, address);
        if ((left.Unset | right.Unset | (thread.UnsetFlags & step.FlagsRead)) != 0)
        {
            CalculateUnset(step, address, left, right);
            return;
        }
        thread.UnsetFlags &= ~step.FlagsWritten;
        // An address stays one when a constant or a byte is added to it.
        bool staysAddress =
            step is { Operation: Operation.Add or Operation.Subtract, Source: Holder.Immediate or Holder.B };
        if (step.KeepsResult && (step.Subject is Holder.Memory or Holder.S || (left.Bits != 0 && !staysAddress)))
            Put(step, address, default);
    }

    [MethodImpl(Rare)]
    void CalculateUnset(Step step, int address, Taint left, Taint right)
    {
        int carry = thread.UnsetFlags & step.FlagsRead, top = 8 * step.Width - 1, all = (2 << top) - 1;
        int a = Registers.ValueOf(step, step.Subject, address), b = Registers.ValueOf(step, step.Source, address);
        int ofA = left.Unset, ofB = right.Unset, any = ofA | ofB | carry;
        int carryIn = step.FlagsRead & thread.Cpu.Cc;
        var (unset, result, flags) = step.Operation switch
        {
            Operation.And => ((ofA & ofB) | (ofA & b) | (ofB & a), a & b, 0),
            Operation.Or => ((ofA & ofB) | (ofA & ~b) | (ofB & ~a), a | b, 0),
            Operation.Eor => (any, a ^ b, 0),
            Operation.Keep => (any, step.KeepsResult ? ~a : a, 0),
            Operation.ShiftLeft =>
                (ofA << 1 | carry, a << 1 | carryIn, ofA >> top | (ofA >> (top - 1) != 0 ? Overflow : 0)),
            Operation.ShiftRight => (ofA >> 1 | carry << top, a >> 1 | carryIn << top, ofA & Carry),
            Operation.ShiftSigned => (ofA >> 1 | (ofA & 1 << top), a >> 1, ofA & Carry),
            Operation.Add or Operation.Subtract => Sum(step.Operation == Operation.Add),
            _ => (Upwards(any), 0, Overflow | Carry),
        };
        var origin = Taint.Either(left, Taint.Either(right, thread.CarryOrigin));
        unset &= all;
        flags |= SignAndZero(unset, result & all, step.Width);
        if (step.Operation == Operation.Subtract && carry == 0 && ((a ^ b) & ~any) != 0)
            flags &= ~Zero;
        Registers.SetFlags(step.FlagsWritten, flags, origin);
        if (step.KeepsResult)
            Put(step, address, origin.With(unset));

        // A bit is set if the least and the greatest possible results agree on it, and it is set in both operands.
        (int, int, int) Sum(bool adds)
        {
            int least =
                adds ? (a & ~ofA) + (b & ~ofB) + (carryIn & ~carry) : (a & ~ofA) - (b | ofB) - (carryIn | carry);
            int most = adds ? (a | ofA) + (b | ofB) + (carryIn | carry) : (a | ofA) - (b & ~ofB) - (carryIn & ~carry);
            int open = any | (least ^ most);
            int spoilt = ((open >> (top + 1)) & Carry) | ((open >> top & 1) != 0 ? Overflow : 0);
            return (open, least, spoilt | ((open & 0x1F) != 0 ? HalfCarry : 0));
        }
    }

    /// <summary>A carry can take the lowest unset bit to all above it.</summary>
    static int Upwards(int unset) => unset | -unset;

    public void Mix(Step step, int address)
    {
        var origin =
            Taint.Either(Fetch(step, step.Source, address), Registers.FlagsTaint(thread.UnsetFlags & step.FlagsRead));
        origin = Taint.Either(origin, Registers.Get(step.Subject == Holder.Q ? Holder.D : step.Subject));
        if (step.Subject == Holder.Q && step.Opcode!.Behaviour != Behaviour.Muld)
            origin = Taint.Either(origin, Registers.Get(Holder.W));
        bool isSpoilt = origin.Unset != 0;
        Registers.SetFlags(step.FlagsWritten, isSpoilt ? 0xFF : 0, origin);
        var value = origin.With(!isSpoilt ? 0 : step.Subject == Holder.A ? 0xFF : 0xFFFF);
        Registers.Set(step.Subject == Holder.Q ? Holder.D : step.Subject, value);
        if (step.Subject == Holder.Q)
            Registers.Set(Holder.W, value);
    }

    public void Extend(Step step)
    {
        var value = Registers.Get(step.Source);
        int width = step.Source.Width(), flags = SignAndZero(value.Unset, Registers.ValueOf(step.Source), width);
        Registers.Set(step.Subject, value.With((flags & Negative) == 0 ? 0 : (1 << (8 * width)) - 1));
        Registers.SetFlags(step.FlagsWritten, flags, value);
    }

    public void Transfer(Step step)
    {
        static Taint Fitted(Taint value, Holder holder) => holder < Holder.A ? value : value.With(value.Unset & 0xFF);
        Taint source = Registers.Get(step.Source), target = Registers.Get(step.Subject);
        Registers.Set(step.Subject, Fitted(source, step.Subject));
        if (step.Operation == Operation.Exchange)
            Registers.Set(step.Source, Fitted(target, step.Source));
    }

    public void TransferBit(Step step, int address)
    {
        var register = step.BitRegister;
        int from = (step.Value >> 3) & 7, to = step.Value & 7;
        bool stores = step.Subject == Holder.Memory;
        var (source, target) = stores
            ? (Registers.Get(register), Memory.ReadTaint(address, 1))
            : (Memory.ReadTaint(address, 1), Registers.Get(register));
        int unset = (step.CopiesBit ? target.Unset & ~(1 << to) : target.Unset) | (source.Unset >> from & 1) << to;
        if (stores)
            Memory.WriteTaint(address, 1, Taint.Either(target, source).With(unset), onStack: false);
        else
            Registers.Set(register, Taint.Either(target, source).With(unset));
    }

    public void Branch(Step step)
    {
        int unset = step.FlagsRead & thread.UnsetFlags;
        // Either flag alone settles BHI and BLS, if it is 1.
        bool isDecided = step.FlagsRead == (Carry | Zero) && (thread.Cpu.Cc & step.FlagsRead & ~unset) != 0;
        if (unset == 0 || isDecided)
            return;
        thread.Faults.DependsOnUnset("the branch", Registers.FlagsTaint(unset));
        thread.UnsetFlags = 0;
    }
}
