using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Cpu;

// What a real 6809 does with the opcodes that its data sheet leaves out, as logic-analyser recordings show.
partial struct Core<TBus, TChip>
{
    const int LockUpOpcode = 0x14;

    void Undocumented(int opcode)
    {
        int at;
        switch (opcode)
        {
            case LockUpOpcode or 0x15 or 0xCD: cpu.Progress = Pc; Pause(Activity.LockedUp); break;
            case 0x18: ShiftFlags(Cc & Read(Pc)); break;
            case 0x1B: Inherent(); break;
            case 0x38: Cc &= Fetch(); ReadAhead(); Idle(); break;
            case 0x3E: StackWithoutMarking(); EnterHandler(Vectors.Reset); break;
            case 0x87 or 0xC7: Fetch(); Move(0x80); break;
            case 0x8F: StoreImmediate(X); break;
            case 0xCF: StoreImmediate(U); break;
            case < 0x10: WriteBack(at = Direct(), UndocumentedUnary(opcode, Read(at))); break;
            case < 0x50: Inherent(); A = UndocumentedUnary(opcode, A); break;
            case < 0x60: Inherent(); B = UndocumentedUnary(opcode, B); break;
            default: WriteBack(at = Address(opcode), UndocumentedUnary(opcode, Read(at))); break;
        }
    }

    /// <summary>Behind a prefix, any other undefined opcode does what it does alone.</summary>
    static bool HasMeaningOfItsOwn(int code) =>
        code is 0x1020 or 0x108F or 0x10CF || (code & 0xFE) == 0x3E || (code & 0xCF) == 0xC3;

    void UndocumentedPrefixed(int code)
    {
        switch (code)
        {
            case 0x1020: LongBranch(taken: true); break;
            case 0x103E: StackWithoutMarking(); JumpThrough(Vectors.Swi2); break;
            case 0x113E: StackWithoutMarking(); JumpThrough(Vectors.Firq); break;
            case 0x108F: StoreImmediate(Y); break;
            case 0x10CF: StoreImmediate(S); break;
            // These add for the flags alone.
            case 0x10C3 or 0x10D3 or 0x10E3 or 0x10F3: Add16(Operand16(code), D); break;
            case 0x11C3 or 0x11D3 or 0x11E3 or 0x11F3: Add16(Operand16(code), U | 0xFF00); break;
        }
    }

    int UndocumentedUnary(int opcode, int value)
    {
        switch (opcode & 0x0F)
        {
            case 0x1: return Neg(value);
            case 0x2: return CarryBit == 0 ? Neg(value) : Com(value);
            case 0x5: return Lsr(value);
            case 0xB: cpu.CarryBits = value + 0xFF; return Dec(value);
            default: return Move(0);
        }
    }

    void ShiftFlags(int flags)
    {
        Cc = (byte)(flags << 1) | (flags & Zero) >> 1;
        Idle();
    }

    /// <summary>As a software interrupt does, but leaving E as it was.</summary>
    void StackWithoutMarking()
    {
        ReadAhead();
        Idle();
        Push(ref cpu.S, EveryRegister, U);
    }

    /// <summary>Only the low byte is written, over the second byte of the operand.</summary>
    void StoreImmediate(int register)
    {
        Fetch();
        Write(Pc, (byte)register);
        Pc = (ushort)(Pc + 1);
        Move(0x80);
    }
}
