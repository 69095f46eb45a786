using System.Runtime.CompilerServices;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Checks;

// How unset bits pass through registers and flags.
sealed partial class Checker
{
    [MethodImpl(Inline)]
    Taint Get(Holder holder)
    {
        const int Composite = 1 << (int)Holder.D | 1 << (int)Holder.W | 1 << (int)Holder.Cc;
        ref var registers = ref process.Registers;
        return (Composite & 1 << (int)holder) == 0 ? Unsafe.Add(ref registers[0], (uint)holder)
            : holder == Holder.D ? Taint.Join(registers[(int)Holder.A], registers[(int)Holder.B])
            : GetRarely(holder);
    }

    Taint GetRarely(Holder holder) =>
        holder == Holder.W ? Taint.Join(Get(Holder.E), Get(Holder.F)) : FlagsTaint(process.UnsetFlags);

    Taint FlagsTaint(int unset) => (unset == Carry ? process.CarryOrigin : process.FlagsOrigin).With(unset);

    [MethodImpl(Inline)]
    void Set(Holder holder, Taint value)
    {
        ref var registers = ref process.Registers;
        if (holder is Holder.A or Holder.B or (>= Holder.X and <= Holder.U))
            registers[(int)holder] = value;
        else if (holder == Holder.D && value.IsPlain)
            registers[(int)Holder.A] = registers[(int)Holder.B] = default;
        else
            SetRarely(holder, value);
    }

    void SetRarely(Holder holder, Taint value)
    {
        ref var registers = ref process.Registers;
        switch (holder)
        {
            case Holder.D: (registers[(int)Holder.A], registers[(int)Holder.B]) = (value.High, value.Low); break;
            case Holder.W: (registers[(int)Holder.E], registers[(int)Holder.F]) = (value.High, value.Low); break;
            case Holder.Cc: SetFlags(0xFF, value.Unset, value); break;
            case Holder.Pc when value.Unset != 0: DependsOnUnset("the jump", value); break;
            case Holder.S:
                if (value.Unset != 0)
                    DependsOnUnset("the stack pointer", value);
                (process.StackMoved, settled) = (true, Unsettled);
                break;
            case Holder.V or Holder.Dp or Holder.E or Holder.F: registers[(int)holder] = value; break;
        }
    }

    int ValueOf(Holder holder) => holder switch
    {
        Holder.D => cpu.D,
        >= Holder.X and <= Holder.S => Unsafe.Add(ref cpu.X, holder - Holder.X),
        Holder.W => cpu.W,
        Holder.V => cpu.V,
        Holder.A => cpu.A,
        Holder.B => cpu.B,
        Holder.Cc => cpu.Cc,
        Holder.Dp => cpu.Dp,
        Holder.E => cpu.E,
        Holder.F => cpu.F,
        _ => 0,
    };

    int ValueOf(Step step, Holder holder, int address) => holder switch
    {
        Holder.Memory => step.Width == 1 ? pages.Read(address) : Word(address),
        Holder.Immediate => step.Value,
        _ => ValueOf(holder),
    };

    [MethodImpl(Inline)]
    Taint Fetch(Step step, Holder holder, int address) =>
        holder == Holder.Memory ? ReadTaint(address, step.Width) : Get(holder);

    void SetFlags(int written, int unset, Taint origin)
    {
        unset &= written;
        process.UnsetFlags = (process.UnsetFlags & ~written) | unset;
        if ((unset & Carry) != 0)
            process.CarryOrigin = origin;
        if ((unset & ~Carry) != 0)
            process.FlagsOrigin = origin;
    }

    /// <summary>One set bit that is 1 settles Z.</summary>
    static int SignAndZero(int unset, int value, int width) =>
        (unset >> (8 * width - 1) != 0 ? Negative : 0) | (unset != 0 && (value & ~unset) == 0 ? Zero : 0);

    [MethodImpl(Inline)]
    void Moved(Step step, Holder from, int address, Taint value)
    {
        if (value.Unset == 0)
            process.UnsetFlags &= ~step.FlagsWritten;
        else
            SetFlags(step.FlagsWritten, SignAndZero(value.Unset, ValueOf(step, from, address), step.Width), value);
    }

    [MethodImpl(Inline)]
    void Load(Step step, int address)
    {
        if (step.Target == Holder.Q)
        {
            Set(Holder.D, step.HasAddress ? ReadTaint(address, 2) : default);
            Set(Holder.W, step.HasAddress ? ReadTaint((ushort)(address + 2), 2) : default);
            MovedQ(step);
            return;
        }
        var value = step.HasAddress ? ReadTaint(address, step.Width) : step.Named;
        Set(step.Target, value);
        Moved(step, Holder.Memory, address, value);
    }

    [MethodImpl(Inline)]
    void Store(Step step, int address)
    {
        if (step.Target == Holder.Q)
        {
            WriteTaint(address, 2, Get(Holder.D), onStack: false);
            WriteTaint((ushort)(address + 2), 2, Get(Holder.W), onStack: false);
            MovedQ(step);
            return;
        }
        var value = Get(step.Target);
        WriteTaint(address, step.Width, value, step.Base == Holder.S && !step.IsIndirect);
        Moved(step, step.Target, address, value);
    }

    void MovedQ(Step step) => SetFlags(
        step.FlagsWritten,
        SignAndZero(Get(Holder.D).Unset, cpu.D, 2)
            | (cpu.D == 0 ? SignAndZero(Get(Holder.W).Unset, cpu.W, 2) & Zero : 0),
        Taint.Either(Get(Holder.D), Get(Holder.W)));

    [MethodImpl(Inline)]
    void Put(Step step, int address, Taint value)
    {
        if (step.Target == Holder.Memory)
            WriteTaint(address, 1, value, step.Base == Holder.S && !step.IsIndirect);
        else
            Set(step.Target, value);
    }

    [MethodImpl(Inline)]
    void Clear(Step step, int address)
    {
        Put(step, address, default);
        process.UnsetFlags &= ~step.FlagsWritten;
    }

    [MethodImpl(Inline)]
    void Lea(Step step, int address)
    {
        var value = pointer.Unset != 0 ? pointer.With(Upwards(pointer.Unset) & 0xFFFF)
            : step.Named.Bits != 0 ? step.Named
            : pointer;
        if (step is not { Target: Holder.S, Base: Holder.S, IsIndirect: false } || value.Unset != 0)
            Set(step.Target, value);
        else if (address < cpu.S)
            Reserve(address);
        else if (address - cpu.S > 0x8000)
            Descend(address - 0x10000);
        if (value.Unset == 0)
            process.UnsetFlags &= ~step.FlagsWritten;
        else
            SetFlags(step.FlagsWritten, Zero, value);
    }

    [MethodImpl(Inline)]
    void Calculate(Step step, int address)
    {
        var left = Fetch(step, step.Target, address);
        var right = step.Source is Holder.Zero or Holder.Immediate ? default : Fetch(step, step.Source, address);
        if ((left.Unset | right.Unset | (process.UnsetFlags & step.FlagsRead)) != 0)
        {
            CalculateUnset(step, address, left, right);
            return;
        }
        process.UnsetFlags &= ~step.FlagsWritten;
        // An address stays one when a constant or a byte is added to it.
        bool staysAddress = step is { Effect: Effect.Add or Effect.Subtract, Source: Holder.Immediate or Holder.B };
        if (step.KeepsResult && (step.Target is Holder.Memory or Holder.S || (left.Bits != 0 && !staysAddress)))
            Put(step, address, default);
    }

    [MethodImpl(Rare)]
    void CalculateUnset(Step step, int address, Taint left, Taint right)
    {
        int carry = process.UnsetFlags & step.FlagsRead, top = 8 * step.Width - 1, all = (2 << top) - 1;
        int a = ValueOf(step, step.Target, address), b = ValueOf(step, step.Source, address);
        int ofA = left.Unset, ofB = right.Unset, any = ofA | ofB | carry;
        int carryIn = step.FlagsRead & cpu.Cc;
        var (unset, result, flags) = step.Effect switch
        {
            Effect.And => ((ofA & ofB) | (ofA & b) | (ofB & a), a & b, 0),
            Effect.Or => ((ofA & ofB) | (ofA & ~b) | (ofB & ~a), a | b, 0),
            Effect.Eor => (any, a ^ b, 0),
            Effect.Keep => (any, step.KeepsResult ? ~a : a, 0),
            Effect.ShiftLeft =>
                (ofA << 1 | carry, a << 1 | carryIn, ofA >> top | (ofA >> (top - 1) != 0 ? Overflow : 0)),
            Effect.ShiftRight => (ofA >> 1 | carry << top, a >> 1 | carryIn << top, ofA & Carry),
            Effect.ShiftSigned => (ofA >> 1 | (ofA & 1 << top), a >> 1, ofA & Carry),
            Effect.Add or Effect.Subtract => Sum(step.Effect == Effect.Add),
            _ => (Upwards(any), 0, Overflow | Carry),
        };
        var origin = Taint.Either(left, Taint.Either(right, process.CarryOrigin));
        unset &= all;
        flags |= SignAndZero(unset, result & all, step.Width);
        if (step.Effect == Effect.Subtract && carry == 0 && ((a ^ b) & ~any) != 0)
            flags &= ~Zero;
        SetFlags(step.FlagsWritten, flags, origin);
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

    void Mix(Step step, int address)
    {
        var origin = Taint.Either(Fetch(step, step.Source, address), FlagsTaint(process.UnsetFlags & step.FlagsRead));
        for (int inputs = step.Value; inputs != 0; inputs &= inputs - 1)
            origin = Taint.Either(origin, Get((Holder)int.TrailingZeroCount(inputs)));
        bool isSpoilt = origin.Unset != 0;
        SetFlags(step.FlagsWritten, isSpoilt ? 0xFF : 0, origin);
        var value = origin.With(!isSpoilt ? 0 : step.Target == Holder.A ? 0xFF : 0xFFFF);
        Set(step.Target == Holder.Q ? Holder.D : step.Target, value);
        if (step.Target == Holder.Q)
            Set(Holder.W, value);
    }

    void Extend(Step step)
    {
        var value = Get(step.Source);
        int width = StepDecoder.WidthOf(step.Source), flags = SignAndZero(value.Unset, ValueOf(step.Source), width);
        Set(step.Target, value.With((flags & Negative) == 0 ? 0 : (1 << (8 * width)) - 1));
        SetFlags(step.FlagsWritten, flags, value);
    }

    void Transfer(Step step)
    {
        static Taint Fitted(Taint value, Holder holder) => holder < Holder.A ? value : value.With(value.Unset & 0xFF);
        Taint source = Get(step.Source), target = Get(step.Target);
        Set(step.Target, Fitted(source, step.Target));
        if (step.Effect == Effect.Exchange)
            Set(step.Source, Fitted(target, step.Source));
    }

    void TransferBit(Step step, int address)
    {
        var register = step.Value < 0x40 ? Holder.Cc : step.Value < 0x80 ? Holder.A : Holder.B;
        int from = (step.Value >> 3) & 7, to = step.Value & 7;
        bool stores = step.Target == Holder.Memory, replaces = stores || step.Source == Holder.Zero;
        var (source, target) = stores ? (Get(register), ReadTaint(address, 1)) : (ReadTaint(address, 1), Get(register));
        int unset = (replaces ? target.Unset & ~(1 << to) : target.Unset) | (source.Unset >> from & 1) << to;
        if (stores)
            WriteTaint(address, 1, Taint.Either(target, source).With(unset), onStack: false);
        else
            Set(register, Taint.Either(target, source).With(unset));
    }
}
