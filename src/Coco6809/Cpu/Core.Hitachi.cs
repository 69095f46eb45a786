using static Coco6809.Cpu.Processor;

namespace Coco6809.Cpu;

// The opcodes that the 6309 adds. Any other that the 6809 does not document takes the trap.
partial struct Core<TBus, TChip>
{
    void HitachiPage1(int opcode)
    {
        switch (opcode)
        {
            case 0x01 or 0x02 or 0x05 or 0x0B or 0x61 or 0x62 or 0x65 or 0x6B or 0x71 or 0x72 or 0x75 or 0x7B:
                MaskMemory(opcode);
                break;
            case 0x14: Idle(3); D = (short)Result16(W) >> 16; break;
            case 0xCD: LoadQ(Fetch16() << 16 | Fetch16()); break;
            default: Trap(IllegalInstructionTrapped, 3); break;
        }
    }

    void HitachiPrefixed(int code)
    {
        if ((code & 0x80) != 0)
        {
            HitachiWithOperand(code);
            return;
        }
        switch (code)
        {
            case >= 0x1030 and <= 0x1037: CombineRegisters(code & 7); break;
            case 0x1038: Idle(2); Push16(ref cpu.S, W); break;
            case 0x1039: Idle(2); W = Pull16(ref cpu.S); break;
            case 0x103A: Idle(2); Push16(ref cpu.U, W); break;
            case 0x103B: Idle(2); W = Pull16(ref cpu.U); break;
            case 0x1040 or 0x1043 or 0x1044 or (>= 0x1046 and <= 0x104A) or 0x104C or 0x104D or 0x104F:
                D = Unary16(code, D);
                break;
            case 0x1053 or 0x1054 or 0x1056 or 0x1059 or 0x105A or 0x105C or 0x105D or 0x105F:
                W = Unary16(code, W);
                break;
            case >= 0x1130 and <= 0x1137: CombineBits(code & 7); break;
            case >= 0x1138 and <= 0x113B: StartTransfer(code & 3); break;
            case 0x113C: TestMode(Fetch() & (IllegalInstructionTrapped | DivisionByZeroTrapped)); break;
            case 0x113D: Md = (Md & ~3) | (Fetch() & (NativeMode | FirqStacksAll)); Idle(2); break;
            case 0x1143 or 0x114A or 0x114C or 0x114D or 0x114F: E = Unary8(code, E); break;
            case 0x1153 or 0x115A or 0x115C or 0x115D or 0x115F: F = Unary8(code, F); break;
            default: Trap(IllegalInstructionTrapped, 3); break;
        }
    }

    void HitachiWithOperand(int code)
    {
        bool inMemory = (code & 0x30) != 0;
        ref int half = ref (code & 0x40) == 0 ? ref E : ref F;
        int at, operand;
        switch (code & ~0x30)
        {
            case 0x1080: operand = Operand16(code); W = Sub16(W, operand); break;
            case 0x1081: Compare16(Operand16(code), W); break;
            case 0x1082: D = Sub16(D, Operand16(code), CarryBit); break;
            case 0x1084: D = Logic16(Operand16(code) & D); break;
            case 0x1085: Logic16(Operand16(code) & D); break;
            case 0x1086: W = Move16(Operand16(code)); break;
            case 0x1087 when inMemory: Store16(Address(code), W); break;
            case 0x1088: D = Logic16(Operand16(code) ^ D); break;
            case 0x1089: D = Add16(Operand16(code), D, CarryBit); break;
            case 0x108A: D = Logic16(Operand16(code) | D); break;
            case 0x108B: W = Add16(Operand16(code), W); break;
            case 0x10CC when inMemory: LoadQ(Read16(at = Address(code)) << 16 | Read16((ushort)(at + 2))); break;
            case 0x10CD when inMemory: StoreQ(Address(code)); break;
            case 0x1180 or 0x11C0: operand = Operand(code); half = Sub(half, operand); break;
            case 0x1181 or 0x11C1: operand = Operand(code); Sub(half, operand); break;
            case 0x1186 or 0x11C6: half = Move(Operand(code)); break;
            case 0x1187 or 0x11C7 when inMemory: Store(Address(code), half); break;
            case 0x118B or 0x11CB: half = Add(Operand(code), half); break;
            case 0x118D: Divd((sbyte)Operand(code)); break;
            case 0x118E: Divq((short)Operand16(code)); break;
            case 0x118F: Muld((short)Operand16(code)); break;
            default: Trap(IllegalInstructionTrapped, 3); break;
        }
    }

    void Trap(int reason, int deadCycles)
    {
        Md |= reason;
        Idle(deadCycles);
        StackEverything();
        EnterHandler(Vectors.Trap);
    }

    /// <summary>BITMD clears the bits that it tests.</summary>
    void TestMode(int bits)
    {
        SetZero((Md & bits) == 0);
        Md &= ~bits;
        Idle();
    }

    /// <summary>OIM, AIM, EIM and TIM, whose direct and extended forms have no dead cycle in either mode.</summary>
    void MaskMemory(int opcode)
    {
        int mask = Fetch();
        int address = opcode < 0x10 ? Dp << 8 | Fetch() : opcode < 0x70 ? Indexed() : Fetch16();
        int value = Read(address);
        switch (opcode & 0x0F)
        {
            case 0x1: WriteBack(address, Move(value | mask)); break;
            case 0x2: WriteBack(address, Move(value & mask)); break;
            case 0x5: WriteBack(address, Move(value ^ mask)); break;
            default: Move(value & mask); break;
        }
    }

    /// <summary>BAND, BIAND, BOR, BIOR, BEOR, BIEOR, LDBT and STBT.</summary>
    void CombineBits(int operation)
    {
        int postbyte = Fetch();
        if (postbyte >= 0xC0)
        {
            Trap(IllegalInstructionTrapped, 3);
            return;
        }
        int number = postbyte < 0x40 ? 0xA : 0x7 + (postbyte >> 6), from = (postbyte >> 3) & 7, to = postbyte & 7;
        int address = Direct();
        int memory = Read(address), register = (byte)GetRegister(number);
        Idle();
        if (operation == 7)
        {
            Write(address, Result(WithBit(memory, to, register >> from)));
            return;
        }
        int source = (memory >> from) ^ (operation < 6 ? operation : 0), old = register >> to;
        int bit = (operation >> 1) switch
        {
            0 => old & source,
            1 => old | source,
            2 => old ^ source,
            _ => source,
        };
        SetRegister(number, WithBit(register, to, bit) * 0x101);
    }

    static int WithBit(int value, int position, int bit) => (value & ~(1 << position)) | (bit & 1) << position;

    void StartTransfer(int form)
    {
        int postbyte = Fetch();
        if (postbyte >> 4 > 4 || (postbyte & 0x0F) > 4)
        {
            Trap(IllegalInstructionTrapped, 3);
            return;
        }
        Idle(3);
        if (W == 0)
        {
            SetZero(true);
            return;
        }
        cpu.Progress = form << 8 | postbyte;
        Pc = (ushort)(Pc - 3);
        Pause(Activity.Transferring);
    }

    /// <summary>An interrupt comes between a read and its write; the instruction starts again after RTI.</summary>
    void ContinueTransfer(bool interrupted)
    {
        int form = cpu.Progress >> 8, from = (cpu.Progress >> 4) & 0x0F, to = cpu.Progress & 0x0F;
        int fromStep = form == 1 ? -1 : form == 3 ? 0 : 1, toStep = form == 1 ? -1 : form == 2 ? 0 : 1;
        if (interrupted)
        {
            Discard(GetRegister(from));
            TakeInterrupt();
            return;
        }
        do
        {
            int value = Read(GetRegister(from));
            WriteBack(GetRegister(to), value);
            SetRegister(from, (ushort)(GetRegister(from) + fromStep));
            SetRegister(to, (ushort)(GetRegister(to) + toStep));
            W--;
        }
        while (W != 0 && Cycles < cpu.Attention);
        SetZero(W == 0);
        if (W == 0)
            (Pc, cpu.Activity) = ((ushort)(Pc + 3), Activity.Running);
    }
}
