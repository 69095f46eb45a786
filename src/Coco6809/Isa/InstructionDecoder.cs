using static Coco6809.Isa.AddressingMode;

namespace Coco6809.Isa;

/// <summary>Turns an instruction's bytes and its row of the table into a <see cref="DecodedInstruction"/>.</summary>
readonly struct InstructionDecoder
{
    /// <summary>A 6809 skips any run of prefix bytes; a longer run than this is decoded in pieces.</summary>
    const int MostPrefixes = 8;

    readonly Func<int, int> peek;
    readonly CpuModel cpu;
    readonly DecodedInstruction found;

    InstructionDecoder(Func<int, int> peek, CpuModel cpu, DecodedInstruction found) =>
        (this.peek, this.cpu, this.found) = (peek, cpu, found);

    /// <param name="peek">Reads the byte at an address from $0000 to $FFFF.</param>
    public static DecodedInstruction Decode(Func<int, int> peek, int address, CpuModel cpu) =>
        Decode<DecodedInstruction>(peek, address, cpu);

    /// <summary>For a caller that keeps more about each instruction.</summary>
    public static T Decode<T>(Func<int, int> peek, int address, CpuModel cpu) where T : DecodedInstruction, new()
    {
        var found = new T { Address = address };
        new InstructionDecoder(peek, cpu, found).Fill();
        return found;
    }

    void Fill()
    {
        if ((found.Opcode = ReadOpcode()) is not { } opcode)
        {
            found.IsDocumented = false;
            return;
        }
        found.IsDocumented &= !opcode.Has(OpcodeTraits.Undocumented);
        if (opcode.Has(OpcodeTraits.Masked))
            found.Value = Byte();
        ReadOperand(opcode.Mode);
        FindOperands(opcode);
        FindFlags(opcode);
        found.Flow = FindFlow(opcode);
    }

    int Byte() => peek((found.Address + found.Length++) & 0xFFFF);

    int Word() => Byte() << 8 | Byte();

    int FromHere(int distance) => (found.Next + distance) & 0xFFFF;

    Opcode? ReadOpcode()
    {
        int first = Byte();
        if (first is not (0x10 or 0x11))
            return OpcodeMap.Find(first, cpu);
        int code = Byte();
        if (cpu == CpuModel.Hd6309)
            return OpcodeMap.Find(first << 8 | code, cpu);
        for (; code is 0x10 or 0x11 && found.Length <= MostPrefixes; code = Byte())
            found.IsDocumented = false;
        var opcode = OpcodeMap.Find(first << 8 | code, cpu);
        found.IsDocumented &= opcode is not null;
        return opcode ?? OpcodeMap.Find(code, cpu);
    }

    void ReadOperand(AddressingMode mode)
    {
        switch (mode)
        {
            case Inherent: break;
            case Immediate16: found.Value = Word(); break;
            case Immediate32: found.Value = Word() << 16 | Word(); break;
            case Relative8: found.Target = FromHere(found.Offset = (sbyte)Byte()); break;
            case Relative16: found.Target = FromHere(found.Offset = (short)Word()); break;
            case Extended: Fixed(Holder.Zero, Word()); break;
            case Indexed: ReadIndexed(found.Postbyte = Byte()); break;
            case Direct: ReadDirect(); break;
            default: found.Value = Byte(); break;
        }
        if (mode == BitTransfer)
            ReadDirect();
        int from = found.Value >> 4, to = found.Value & 0x0F;
        found.IsDocumented &= mode switch
        {
            RegisterPair => cpu == CpuModel.Hd6309
                || (InstructionTable.Is6809Register(from) && InstructionTable.Is6809Register(to) && from < 8 == to < 8),
            BlockTransfer => from <= (int)Holder.S && to <= (int)Holder.S,
            BitTransfer => found.Value < 0xC0,
            _ => true,
        };
    }

    void ReadDirect() => (found.HasAddress, found.Base, found.Offset) = (true, Holder.Dp, Byte());

    void Fixed(Holder from, int address) =>
        (found.HasAddress, found.Base, found.Offset, found.Target) = (true, from, address, address);

    void ReadIndexed(int postbyte)
    {
        int register = (postbyte >> 5) & 3, form = postbyte < 0x80 ? -1 : postbyte & 0x0F;
        (found.HasAddress, found.Base, found.IsIndirect) = (true, Holder.X + (byte)register, (postbyte & 0x90) == 0x90);
        if (cpu == CpuModel.Hd6309 && (postbyte & 0x9F) is 0x8F or 0x90)
            (found.Base, form) = (Holder.W, register switch { 0 => 0x4, 1 => 0x9, 2 => 0x1, _ => 0x3 });
        found.IsDocumented &= form switch
        {
            0x0 or 0x2 => !found.IsIndirect,
            0x7 or 0xA or 0xE => cpu == CpuModel.Hd6309,
            0xF => postbyte == 0x9F,
            _ => true,
        };
        switch (form)
        {
            case -1: found.Offset = postbyte << 27 >> 27; break;
            case 0x0 or 0x1: found.Adjustment = form + 1; break;
            case 0x2 or 0x3: found.Offset = found.Adjustment = 1 - form; break;
            case 0x5: found.Index = Holder.B; break;
            case 0x6: found.Index = Holder.A; break;
            case 0x7: found.Index = Holder.E; break;
            case 0x8: found.Offset = (sbyte)Byte(); break;
            case 0x9: found.Offset = (short)Word(); break;
            case 0xA: found.Index = Holder.F; break;
            case 0xB: found.Index = Holder.D; break;
            case 0xC: Fixed(Holder.Pc, FromHere((sbyte)Byte())); break;
            case 0xD: Fixed(Holder.Pc, FromHere(Word())); break;
            case 0xE: found.Index = Holder.W; break;
            case 0xF: Fixed(Holder.Zero, Word()); break;
        }
    }

    void FindOperands(Opcode opcode)
    {
        var does = opcode.Behaviour;
        (found.Operation, found.KeepsResult) = (does.Operation, does.KeepsResult);
        (found.Subject, found.Source) = (opcode.Subject, does.Source);
        if (opcode.Mode is RegisterPair or BlockTransfer)
            (found.Source, found.Subject) = ((Holder)(found.Value >> 4), (Holder)(found.Value & 0x0F));
        else if (opcode.Mode != Inherent && HasSource(does.Operation))
            found.Source = found.HasAddress && found.Subject != Holder.Memory ? Holder.Memory : Holder.Immediate;
        else if (opcode.Mode == Inherent && does.Operation is Operation.Push or Operation.Pull)
            found.Value = does.Source == Holder.W ? StackOrder.W : StackOrder.Pc;
        if (does.Operation is Operation.Push or Operation.Pull)
            found.Source = Holder.Zero;
        // The 6309's way to clear an index register does not depend on what it held.
        if (found.Source == found.Subject && (does == Behaviour.Eor || does == Behaviour.Sub))
            (found.Operation, found.Source) = (Operation.Clear, Holder.Zero);
        // Multiplying and dividing take an operand of half the result's width.
        found.Width = does.Operation == Operation.Mix ? Math.Max(found.Subject.Width() / 2, 1) : found.Subject.Width();
    }

    static bool HasSource(Operation operation) =>
        operation is Operation.Load or Operation.Mix or (>= Operation.Add and <= Operation.Eor);

    void FindFlags(Opcode opcode)
    {
        const int All = 0xFF;
        bool listsCc = opcode.Mode == RegisterList && (found.Value & StackOrder.Cc) != 0;
        bool subjectIsCc = found.Subject == Holder.Cc || (opcode.Mode == BitTransfer && found.BitRegister == Holder.Cc);
        found.FlagsRead = found.Operation switch
        {
            Operation.Push when listsCc => All,
            Operation.Transfer when found.Source == Holder.Cc => All,
            Operation.Exchange when subjectIsCc || found.Source == Holder.Cc => All,
            Operation.BitTransfer when subjectIsCc => All,
            _ => opcode.Behaviour.FlagsRead,
        };
        found.FlagsWritten = found.Operation switch
        {
            Operation.SetFlags => found.Value,
            Operation.ClearFlags => ~found.Value & All,
            Operation.Pull when listsCc => All,
            Operation.Transfer when subjectIsCc => All,
            Operation.Exchange => found.FlagsRead,
            Operation.BitTransfer when subjectIsCc && found.Subject != Holder.Memory => 1 << (found.Value & 7),
            Operation.Add when found.Width == 1 => opcode.Behaviour.FlagsWritten | ConditionCodes.HalfCarry,
            _ => opcode.Behaviour.FlagsWritten,
        };
    }

    Flow FindFlow(Opcode opcode) => found.Operation switch
    {
        Operation.Branch when found.FlagsRead != 0 => Flow.Branch,
        Operation.Branch => (opcode.Code & 1) == 0 ? Flow.Jump : Flow.Next,
        Operation.Jump => Flow.Jump,
        Operation.Call => Flow.Call,
        Operation.Pull when (found.Value & StackOrder.Pc) != 0 => found.Subject == Holder.S ? Flow.Return : Flow.Jump,
        Operation.ReturnFromInterrupt => Flow.ReturnFromInterrupt,
        Operation.SoftwareInterrupt => Flow.SoftwareInterrupt,
        // EXG with PC is the way to call without a stack, so the next instruction may still be reached.
        Operation.Exchange => Flow.Next,
        _ => found is { Subject: Holder.Pc, KeepsResult: true } ? Flow.Jump : Flow.Next,
    };
}
