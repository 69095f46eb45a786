using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

// The 6809's opcodes behind the prefixes $10 and $11.
partial struct Core<TBus, TChip>
{
    const int Done = -1;

    /// <summary>Returns <see cref="Done"/>, or an opcode that the 6809 runs as if it had no prefix.</summary>
    [MethodImpl(Inline)]
    int Prefixed(int prefix)
    {
        int opcode = Fetch();
        if (!TChip.IsHitachi && opcode is 0x10 or 0x11)
            opcode = SkipPrefixes();
        int code = prefix << 8 | opcode;
        switch (code)
        {
            case 0x1021: LongBranch(Holds(0x21)); break;
            case 0x1022: LongBranch(Holds(0x22)); break;
            case 0x1023: LongBranch(Holds(0x23)); break;
            case 0x1024: LongBranch(Holds(0x24)); break;
            case 0x1025: LongBranch(Holds(0x25)); break;
            case 0x1026: LongBranch(Holds(0x26)); break;
            case 0x1027: LongBranch(Holds(0x27)); break;
            case 0x1028: LongBranch(Holds(0x28)); break;
            case 0x1029: LongBranch(Holds(0x29)); break;
            case 0x102A: LongBranch(Holds(0x2A)); break;
            case 0x102B: LongBranch(Holds(0x2B)); break;
            case 0x102C: LongBranch(Holds(0x2C)); break;
            case 0x102D: LongBranch(Holds(0x2D)); break;
            case 0x102E: LongBranch(Holds(0x2E)); break;
            case 0x102F: LongBranch(Holds(0x2F)); break;

            case 0x1083: Compare16(Fetch16(), D); break;
            case 0x1093: Compare16(Read16(Direct()), D); break;
            case 0x10A3: Compare16(Read16(Indexed()), D); break;
            case 0x10B3: Compare16(Read16(Extended()), D); break;

            case 0x108C: Compare16(Fetch16(), Y); break;
            case 0x109C: Compare16(Read16(Direct()), Y); break;
            case 0x10AC: Compare16(Read16(Indexed()), Y); break;
            case 0x10BC: Compare16(Read16(Extended()), Y); break;

            case 0x108E: Y = Move16(Fetch16()); break;
            case 0x109E: Y = Move16(Read16(Direct())); break;
            case 0x10AE: Y = Move16(Read16(Indexed())); break;
            case 0x10BE: Y = Move16(Read16(Extended())); break;

            case 0x109F: Store16(Direct(), Y); break;
            case 0x10AF: Store16(Indexed(), Y); break;
            case 0x10BF: Store16(Extended(), Y); break;

            case 0x1183 or 0x1193 or 0x11A3 or 0x11B3: Compare16(Operand16(opcode), U); break;

            case var _ when TChip.IsHitachi || HasMeaningOfItsOwn(code) || UsesS(code): Rarely(code); break;
            default: return opcode;
        }
        return Done;
    }

    /// <summary>The first prefix counts. Memory full of them would never end the instruction.</summary>
    [MethodImpl(Inline)]
    int SkipPrefixes()
    {
        for (int count = 0; count < 0x10000; count++)
        {
            bus.FetchFrom(pc = Pc);
            if (Fetch() is not (0x10 or 0x11) and var opcode)
                return opcode;
        }
        return LockUpOpcode;
    }

    /// <summary>LDS, STS and CMPS.</summary>
    static bool UsesS(int code) => (code & ~0x30) is 0x10CE or 0x118C || code is 0x10DF or 0x10EF or 0x10FF;

    void UseS(int code)
    {
        switch (code & ~0x30)
        {
            case 0x10CE: LoadS(Move16(Operand16(code))); break;
            case 0x10CF: Store16(Address(code), S); break;
            default: Compare16(Operand16(code), S); break;
        }
    }

    /// <summary>From $80 up, bits 4 and 5 of an opcode choose its addressing mode.</summary>
    [MethodImpl(Inline)]
    int Address(int opcode) => (opcode & 0x30) switch
    {
        0x10 => Direct(),
        0x20 => Indexed(),
        _ => Extended(),
    };

    int Operand(int opcode) => (opcode & 0x30) == 0 ? Fetch() : Read(Address(opcode));

    [MethodImpl(Inline)]
    int Operand16(int opcode) => (opcode & 0x30) == 0 ? Fetch16() : Read16(Address(opcode));
}
