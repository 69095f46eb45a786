using System.Runtime.CompilerServices;
using Coco6809.Isa;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Checks;

/// <summary>Turns a row of the instruction table and an instruction's bytes into a <see cref="Step"/>.</summary>
static class StepDecoder
{
    const int Nz = Negative | Zero, Nzv = Nz | Overflow, Nzvc = Nzv | Carry;

    public static Step Decode(Func<int, int> peek, int address, CpuModel cpu)
    {
        int code = peek(address) is 0x10 or 0x11 ? peek(address) << 8 | peek(address + 1) : peek(address);
        var step = new Step { Address = address, Length = code > 0xFF ? 2 : 1 };
        if (OpcodeMap.Find(code, cpu) is not { } opcode)
            return step;
        int Byte() => peek(address + step.Length++);
        if (opcode.Has(OpcodeTraits.Masked))
            step.Value = Byte();
        ReadOperand(step, opcode.Mode, Byte, cpu);
        if (!Special(step, opcode) && !Regular(step, opcode))
            step.Effect = Effect.None;
        return step;
    }

    public static int WidthOf(Holder holder) => holder < Holder.A ? 2 : holder == Holder.Q ? 4 : 1;

    static void ReadOperand(Step step, AddressingMode mode, Func<int> next, CpuModel cpu)
    {
        int Word() => next() << 8 | next();
        switch (mode)
        {
            case AddressingMode.Inherent: break;
            case AddressingMode.Immediate16: step.Value = Word(); break;
            case AddressingMode.Immediate32: step.Value = Word() << 16 | Word(); break;
            case AddressingMode.Relative8: step.Value = (ushort)((sbyte)next() + step.Next); break;
            case AddressingMode.Relative16: step.Value = (ushort)(Word() + step.Next); break;
            case AddressingMode.Extended: (step.HasAddress, step.Offset) = (true, Word()); break;
            case AddressingMode.Indexed: ReadIndexed(step, next, cpu); break;
            case AddressingMode.Direct or AddressingMode.BitTransfer:
                step.Value = mode == AddressingMode.Direct ? step.Value : next();
                (step.HasAddress, step.Base, step.Offset) = (true, Holder.Dp, next());
                break;
            default: step.Value = next(); break;
        }
    }

    static void ReadIndexed(Step step, Func<int> next, CpuModel cpu)
    {
        int Word() => next() << 8 | next();
        int postbyte = next(), register = (postbyte >> 5) & 3, form = postbyte & 0x0F;
        (step.HasAddress, step.Base, step.IsIndirect) = (true, Holder.X + (byte)register, (postbyte & 0x90) == 0x90);
        if (cpu == CpuModel.Hd6309 && (postbyte & 0x9F) is 0x8F or 0x90)
            (step.Base, form) = (Holder.W, register switch { 0 => 0x4, 1 => 0x9, 2 => 0x1, _ => 0x3 });
        switch (postbyte < 0x80 ? -1 : form)
        {
            case -1: step.Offset = postbyte << 27 >> 27; break;
            case 0x0 or 0x1: step.Adjustment = form + 1; break;
            case 0x2 or 0x3: step.Offset = step.Adjustment = 1 - form; break;
            case 0x5: step.Index = Holder.B; break;
            case 0x6: step.Index = Holder.A; break;
            case 0x7: step.Index = Holder.E; break;
            case 0x8: step.Offset = (sbyte)next(); break;
            case 0x9: step.Offset = Word(); break;
            case 0xA: step.Index = Holder.F; break;
            case 0xB: step.Index = Holder.D; break;
            case 0xC: (step.Base, step.Offset) = (Holder.Pc, (sbyte)next() + step.Next); break;
            case 0xD: (step.Base, step.Offset) = (Holder.Pc, Word() + step.Next); break;
            case 0xE: step.Index = Holder.W; break;
            case 0xF: (step.Base, step.Offset) = (Holder.Zero, Word()); break;
        }
    }

    /// <summary>Those whose mnemonic is not an operation followed by a register.</summary>
    static bool Special(Step step, Opcode opcode)
    {
        const int D = 1 << (int)Holder.D, W = 1 << (int)Holder.W;
        string name = opcode.Mnemonic;
        var (first, second) = ((Holder)((step.Value >> 4) & 0x0F), (Holder)(step.Value & 0x0F));
        var operand = step.HasAddress ? Holder.Memory : Holder.Immediate;
        var stack = name is [_, _, _, 'u', ..] ? Holder.U : Holder.S;
        bool Is(
            Effect effect, Holder target = Holder.Zero, Holder source = Holder.Zero, int flags = 0, int? value = null)
        {
            (step.Effect, step.Target, step.Source, step.FlagsWritten) = (effect, target, source, flags);
            step.Value = value ?? step.Value;
            return true;
        }

        step.Width = name is "divq" or "muld" ? 2 : 1;
        step.FlagsRead = name == "daa" ? Carry | HalfCarry : 0;
        return name switch
        {
            "bsr" or "lbsr" or "jsr" => Is(Effect.Call),
            "jmp" => Is(Effect.Jump),
            _ when opcode.Mode is AddressingMode.Relative8 or AddressingMode.Relative16 =>
                Is(Effect.Branch, value: opcode.Code == 0x16 ? 0 : opcode.Code & 0x0E),
            "rts" => Is(Effect.Pull, Holder.S, value: 0x80),
            "rti" => Is(Effect.ReturnFromInterrupt),
            "swi" or "swi2" or "swi3" => Is(Effect.SoftwareInterrupt),
            "pshs" or "pshu" => Is(Effect.Push, stack),
            "puls" or "pulu" => Is(Effect.Pull, stack),
            "pshsw" or "pshuw" => Is(Effect.Push, stack, value: StackOrder.W),
            "pulsw" or "puluw" => Is(Effect.Pull, stack, value: StackOrder.W),
            "tfr" => Is(Effect.Transfer, second, first),
            "exg" => Is(Effect.Exchange, second, first),
            "tfm" => Is(Effect.BlockTransfer, second, first, Zero, opcode.Code & 3),
            "orcc" => Is(Effect.None, flags: step.Value),
            "andcc" or "cwai" => Is(Effect.None, flags: ~step.Value & 0xFF),
            "bitmd" => Is(Effect.None, flags: Zero),
            "leax" or "leay" => Is(Effect.Lea, Register(name[3..]), flags: Zero),
            "leas" or "leau" => Is(Effect.Lea, Register(name[3..])),
            "abx" => Is(Effect.Add, Holder.X, Holder.B) && (step.Width = 2) > 0,
            "sex" => Is(Effect.Extend, Holder.A, Holder.B, Nz),
            "sexw" => Is(Effect.Extend, Holder.D, Holder.W, Nz),
            "daa" => Is(Effect.Mix, Holder.A, flags: Nzvc, value: 1 << (int)Holder.A),
            "mul" => Is(Effect.Mix, Holder.D, flags: Zero | Carry, value: D),
            "divd" => Is(Effect.Mix, Holder.D, operand, Nzvc, D),
            "muld" => Is(Effect.Mix, Holder.Q, operand, Nz, D),
            "divq" => Is(Effect.Mix, Holder.Q, operand, Nzvc, D | W),
            _ when opcode.Mode == AddressingMode.BitTransfer => Is(
                Effect.BitTransfer, name == "stbt" ? Holder.Memory : Holder.Zero,
                    name == "ldbt" ? Holder.Zero : operand),
            _ => false,
        };
    }

    static bool Regular(Step step, Opcode opcode)
    {
        string name = opcode.Mnemonic;
        int split = Math.Min(name is ['l', 'd', ..] or ['s', 't', ..] or ['o', 'r', ..] ? 2 : 3, name.Length);
        string stem = name[..split];
        (step.Effect, step.FlagsWritten) = stem switch
        {
            "ld" => (Effect.Load, Nzv),
            "st" => (Effect.Store, Nzv),
            "clr" => (Effect.Clear, Nzvc),
            "add" or "adc" => (Effect.Add, Nzvc),
            "sub" or "sbc" or "cmp" => (Effect.Subtract, Nzvc),
            "and" or "bit" or "aim" or "tim" => (Effect.And, Nzv),
            "or" or "oim" => (Effect.Or, Nzv),
            "eor" or "eim" => (Effect.Eor, Nzv),
            "tst" => (Effect.Keep, Nzv),
            "com" => (Effect.Keep, Nzvc),
            "inc" or "dec" => (Effect.Count, Nzv),
            "neg" => (Effect.Negate, Nzvc),
            "asl" or "rol" => (Effect.ShiftLeft, Nzvc),
            "lsr" or "ror" => (Effect.ShiftRight, Nz | Carry),
            "asr" => (Effect.ShiftSigned, Nz | Carry),
            _ => (Effect.None, 0),
        };
        if (step.Effect == Effect.None || name == "ldmd")
            return (step.FlagsWritten = 0) != 0;
        step.FlagsRead = stem is "adc" or "sbc" or "rol" or "ror" ? Carry : 0;
        step.KeepsResult = stem is not ("cmp" or "bit" or "tim" or "tst");
        bool hasSource = step.Effect is Effect.Load or (>= Effect.Add and <= Effect.Eor);
        if (opcode.Mode == AddressingMode.RegisterPair)
            (step.Source, step.Target) = ((Holder)(step.Value >> 4), (Holder)(step.Value & 0x0F));
        else
            step.Target = Register(name[split..]);
        if (hasSource && opcode.Mode != AddressingMode.RegisterPair)
            step.Source = step.HasAddress && step.Target != Holder.Memory ? Holder.Memory : Holder.Immediate;
        if (step.Source == step.Target && step.Effect is Effect.Eor or Effect.Subtract && step.KeepsResult)
            step.Effect = Effect.Clear;
        step.Width = WidthOf(step.Target);
        step.FlagsWritten |= step is { Effect: Effect.Add, Width: 1 } ? HalfCarry : 0;
        return true;
    }

    static Holder Register(string name) =>
        name == "" ? Holder.Memory : name == "q"
            ? Holder.Q : (Holder)Array.IndexOf(InstructionTable.PairRegisters, name);
}

/// <summary>The registers of a push or a pull, from the lowest address up.</summary>
static class StackOrder
{
    /// <summary>Added to a postbyte for the 6309's W, which lies between B and DP.</summary>
    public const int W = 0x100;

    /// <summary>U stands for whichever stack is not the one in use.</summary>
    static readonly (int Bit, Holder Register)[] Order =
    [
        (0x01, Holder.Cc), (0x02, Holder.A), (0x04, Holder.B), (W, Holder.W), (0x08, Holder.Dp), (0x10, Holder.X),
        (0x20, Holder.Y), (0x40, Holder.U), (0x80, Holder.Pc),
    ];

    static readonly Holder[]?[] Known = new Holder[2 * W][];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Holder[] Of(int postbyte) => Known[postbyte] ?? Find(postbyte);

    public static int Size(int postbyte) => int.PopCount(postbyte) + int.PopCount(postbyte & ~0x0F);

    static Holder[] Find(int postbyte) =>
        Known[postbyte] = [.. Order.Where(each => (postbyte & each.Bit) != 0).Select(each => each.Register)];
}
