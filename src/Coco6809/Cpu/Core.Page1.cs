using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

// The instruction loop, with one row for each documented opcode that has no prefix.
partial struct Core<TBus, TChip>
{
    /// <summary>Runs instructions until something needs attention; false if the bus refused one.</summary>
    [MethodImpl(OutOfLine | MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    static bool Execute(WiredProcessor<TBus, TChip> cpu) => new Core<TBus, TChip>(cpu).Loop();

    [MethodImpl(Inline)]
    [SkipLocalsInit]
    bool Loop()
    {
        while (bus.MayExecute(pc, Cycles))
        {
            do
            {
                int at, opcode = Fetch();
            Decode:
                switch (opcode)
                {
                    case 0x00: WriteBack(at = Direct(), Neg(Read(at))); break;
                    case 0x03: WriteBack(at = Direct(), Com(Read(at))); break;
                    case 0x04: WriteBack(at = Direct(), Lsr(Read(at))); break;
                    case 0x06: WriteBack(at = Direct(), Ror(Read(at))); break;
                    case 0x07: WriteBack(at = Direct(), Asr(Read(at))); break;
                    case 0x08: WriteBack(at = Direct(), Asl(Read(at))); break;
                    case 0x09: WriteBack(at = Direct(), Rol(Read(at))); break;
                    case 0x0A: WriteBack(at = Direct(), Dec(Read(at))); break;
                    case 0x0C: WriteBack(at = Direct(), Inc(Read(at))); break;
                    case 0x0D: TestMemory(Direct()); break;
                    case 0x0E: Pc = Direct(); break;
                    case 0x0F: ClearMemory(Direct()); break;

                    case 0x10 or 0x11:
                        opcode = Prefixed(opcode);
                        if (opcode != Done)
                            goto Decode;
                        break;
                    case 0x12: Inherent(); break;
                    case 0x16: LongBranch(taken: true); break;
                    case 0x17: Lbsr(); break;
                    case 0x1A: Cc |= Fetch(); ReadAhead(); break;
                    case 0x1C: Cc &= Fetch(); ReadAhead(); break;
                    case 0x1D: Inherent(); D = Result16((sbyte)B); break;
                    case 0x1F: Tfr(); break;

                    case 0x20: Branch(0x20); break;
                    case 0x21: Branch(0x21); break;
                    case 0x22: Branch(0x22); break;
                    case 0x23: Branch(0x23); break;
                    case 0x24: Branch(0x24); break;
                    case 0x25: Branch(0x25); break;
                    case 0x26: Branch(0x26); break;
                    case 0x27: Branch(0x27); break;
                    case 0x28: Branch(0x28); break;
                    case 0x29: Branch(0x29); break;
                    case 0x2A: Branch(0x2A); break;
                    case 0x2B: Branch(0x2B); break;
                    case 0x2C: Branch(0x2C); break;
                    case 0x2D: Branch(0x2D); break;
                    case 0x2E: Branch(0x2E); break;
                    case 0x2F: Branch(0x2F); break;

                    case 0x30: X = LoadAddressAndTest(Indexed()); break;
                    case 0x31: Y = LoadAddressAndTest(Indexed()); break;
                    case 0x32: LoadS(LoadAddress(Indexed())); break;
                    case 0x33: U = LoadAddress(Indexed()); break;
                    case 0x34: PushRegisters(ref cpu.S, U); break;
                    case 0x35: PullRegisters(ref cpu.S, ref cpu.U); break;
                    case 0x36: PushRegisters(ref cpu.U, S); break;
                    case 0x37: PullRegisters(ref cpu.U, ref cpu.S, loadsS: true); break;
                    case 0x39: Rts(); break;
                    case 0x3A: Inherent(); SlowIdle(); X = (ushort)(X + B); break;
                    case 0x3D: Mul(); break;

                    case 0x40: Inherent(); A = Neg(A); break;
                    case 0x43: Inherent(); A = Com(A); break;
                    case 0x44: Inherent(); A = Lsr(A); break;
                    case 0x46: Inherent(); A = Ror(A); break;
                    case 0x47: Inherent(); A = Asr(A); break;
                    case 0x48: Inherent(); A = Asl(A); break;
                    case 0x49: Inherent(); A = Rol(A); break;
                    case 0x4A: Inherent(); A = Dec(A); break;
                    case 0x4C: Inherent(); A = Inc(A); break;
                    case 0x4D: Inherent(); Move(A); break;
                    case 0x4F: Inherent(); A = Clr(); break;

                    case 0x50: Inherent(); B = Neg(B); break;
                    case 0x53: Inherent(); B = Com(B); break;
                    case 0x54: Inherent(); B = Lsr(B); break;
                    case 0x56: Inherent(); B = Ror(B); break;
                    case 0x57: Inherent(); B = Asr(B); break;
                    case 0x58: Inherent(); B = Asl(B); break;
                    case 0x59: Inherent(); B = Rol(B); break;
                    case 0x5A: Inherent(); B = Dec(B); break;
                    case 0x5C: Inherent(); B = Inc(B); break;
                    case 0x5D: Inherent(); Move(B); break;
                    case 0x5F: Inherent(); B = Clr(); break;

                    case 0x60: WriteBack(at = Indexed(), Neg(Read(at))); break;
                    case 0x63: WriteBack(at = Indexed(), Com(Read(at))); break;
                    case 0x64: WriteBack(at = Indexed(), Lsr(Read(at))); break;
                    case 0x66: WriteBack(at = Indexed(), Ror(Read(at))); break;
                    case 0x67: WriteBack(at = Indexed(), Asr(Read(at))); break;
                    case 0x68: WriteBack(at = Indexed(), Asl(Read(at))); break;
                    case 0x69: WriteBack(at = Indexed(), Rol(Read(at))); break;
                    case 0x6A: WriteBack(at = Indexed(), Dec(Read(at))); break;
                    case 0x6C: WriteBack(at = Indexed(), Inc(Read(at))); break;
                    case 0x6D: TestMemory(Indexed()); break;
                    case 0x6E: Pc = Indexed(); break;
                    case 0x6F: ClearMemory(Indexed()); break;

                    case 0x70: WriteBack(at = Extended(), Neg(Read(at))); break;
                    case 0x73: WriteBack(at = Extended(), Com(Read(at))); break;
                    case 0x74: WriteBack(at = Extended(), Lsr(Read(at))); break;
                    case 0x76: WriteBack(at = Extended(), Ror(Read(at))); break;
                    case 0x77: WriteBack(at = Extended(), Asr(Read(at))); break;
                    case 0x78: WriteBack(at = Extended(), Asl(Read(at))); break;
                    case 0x79: WriteBack(at = Extended(), Rol(Read(at))); break;
                    case 0x7A: WriteBack(at = Extended(), Dec(Read(at))); break;
                    case 0x7C: WriteBack(at = Extended(), Inc(Read(at))); break;
                    case 0x7D: TestMemory(Extended()); break;
                    case 0x7E: Pc = Extended(); break;
                    case 0x7F: ClearMemory(Extended()); break;

                    case 0x80: A = Sub(A, Fetch()); break;
                    case 0x81: Sub(A, Fetch()); break;
                    case 0x82: A = Sub(A, Fetch(), CarryBit); break;
                    case 0x83: D = Sub16(D, Fetch16()); break;
                    case 0x84: A = Move(Fetch() & A); break;
                    case 0x85: Move(Fetch() & A); break;
                    case 0x86: A = Move(Fetch()); break;
                    case 0x88: A = Move(Fetch() ^ A); break;
                    case 0x89: A = Add(Fetch(), A, CarryBit); break;
                    case 0x8A: A = Move(Fetch() | A); break;
                    case 0x8B: A = Add(Fetch(), A); break;
                    case 0x8C: Compare16(Fetch16(), X); break;
                    case 0x8D: Bsr(); break;
                    case 0x8E: X = Move16(Fetch16()); break;

                    case 0x90: A = Sub(A, Read(Direct())); break;
                    case 0x91: Sub(A, Read(Direct())); break;
                    case 0x92: A = Sub(A, Read(Direct()), CarryBit); break;
                    case 0x93: D = Sub16(D, Read16(Direct())); break;
                    case 0x94: A = Move(Read(Direct()) & A); break;
                    case 0x95: Move(Read(Direct()) & A); break;
                    case 0x96: A = Move(Read(Direct())); break;
                    case 0x97: Store(Direct(), A); break;
                    case 0x98: A = Move(Read(Direct()) ^ A); break;
                    case 0x99: A = Add(Read(Direct()), A, CarryBit); break;
                    case 0x9A: A = Move(Read(Direct()) | A); break;
                    case 0x9B: A = Add(Read(Direct()), A); break;
                    case 0x9C: Compare16(Read16(Direct()), X); break;
                    case 0x9D: Call(Direct()); break;
                    case 0x9E: X = Move16(Read16(Direct())); break;
                    case 0x9F: Store16(Direct(), X); break;

                    case 0xA0: A = Sub(A, Read(Indexed())); break;
                    case 0xA1: Sub(A, Read(Indexed())); break;
                    case 0xA2: A = Sub(A, Read(Indexed()), CarryBit); break;
                    case 0xA3: D = Sub16(D, Read16(Indexed())); break;
                    case 0xA4: A = Move(Read(Indexed()) & A); break;
                    case 0xA5: Move(Read(Indexed()) & A); break;
                    case 0xA6: A = Move(Read(Indexed())); break;
                    case 0xA7: Store(Indexed(), A); break;
                    case 0xA8: A = Move(Read(Indexed()) ^ A); break;
                    case 0xA9: A = Add(Read(Indexed()), A, CarryBit); break;
                    case 0xAA: A = Move(Read(Indexed()) | A); break;
                    case 0xAB: A = Add(Read(Indexed()), A); break;
                    case 0xAC: Compare16(Read16(Indexed()), X); break;
                    case 0xAD: Call(Indexed(), indexed: true); break;
                    case 0xAE: X = Move16(Read16(Indexed())); break;
                    case 0xAF: Store16(Indexed(), X); break;

                    case 0xB0: A = Sub(A, Read(Extended())); break;
                    case 0xB1: Sub(A, Read(Extended())); break;
                    case 0xB2: A = Sub(A, Read(Extended()), CarryBit); break;
                    case 0xB3: D = Sub16(D, Read16(Extended())); break;
                    case 0xB4: A = Move(Read(Extended()) & A); break;
                    case 0xB5: Move(Read(Extended()) & A); break;
                    case 0xB6: A = Move(Read(Extended())); break;
                    case 0xB7: Store(Extended(), A); break;
                    case 0xB8: A = Move(Read(Extended()) ^ A); break;
                    case 0xB9: A = Add(Read(Extended()), A, CarryBit); break;
                    case 0xBA: A = Move(Read(Extended()) | A); break;
                    case 0xBB: A = Add(Read(Extended()), A); break;
                    case 0xBC: Compare16(Read16(Extended()), X); break;
                    case 0xBD: Call(Extended()); break;
                    case 0xBE: X = Move16(Read16(Extended())); break;
                    case 0xBF: Store16(Extended(), X); break;

                    case 0xC0: B = Sub(B, Fetch()); break;
                    case 0xC1: Sub(B, Fetch()); break;
                    case 0xC2: B = Sub(B, Fetch(), CarryBit); break;
                    case 0xC3: D = Add16(Fetch16(), D); break;
                    case 0xC4: B = Move(Fetch() & B); break;
                    case 0xC5: Move(Fetch() & B); break;
                    case 0xC6: B = Move(Fetch()); break;
                    case 0xC8: B = Move(Fetch() ^ B); break;
                    case 0xC9: B = Add(Fetch(), B, CarryBit); break;
                    case 0xCA: B = Move(Fetch() | B); break;
                    case 0xCB: B = Add(Fetch(), B); break;
                    case 0xCC: D = Move16(Fetch16()); break;
                    case 0xCE: U = Move16(Fetch16()); break;

                    case 0xD0: B = Sub(B, Read(Direct())); break;
                    case 0xD1: Sub(B, Read(Direct())); break;
                    case 0xD2: B = Sub(B, Read(Direct()), CarryBit); break;
                    case 0xD3: D = Add16(Read16(Direct()), D); break;
                    case 0xD4: B = Move(Read(Direct()) & B); break;
                    case 0xD5: Move(Read(Direct()) & B); break;
                    case 0xD6: B = Move(Read(Direct())); break;
                    case 0xD7: Store(Direct(), B); break;
                    case 0xD8: B = Move(Read(Direct()) ^ B); break;
                    case 0xD9: B = Add(Read(Direct()), B, CarryBit); break;
                    case 0xDA: B = Move(Read(Direct()) | B); break;
                    case 0xDB: B = Add(Read(Direct()), B); break;
                    case 0xDC: D = Move16(Read16(Direct())); break;
                    case 0xDD: Store16(Direct(), D); break;
                    case 0xDE: U = Move16(Read16(Direct())); break;
                    case 0xDF: Store16(Direct(), U); break;

                    case 0xE0: B = Sub(B, Read(Indexed())); break;
                    case 0xE1: Sub(B, Read(Indexed())); break;
                    case 0xE2: B = Sub(B, Read(Indexed()), CarryBit); break;
                    case 0xE3: D = Add16(Read16(Indexed()), D); break;
                    case 0xE4: B = Move(Read(Indexed()) & B); break;
                    case 0xE5: Move(Read(Indexed()) & B); break;
                    case 0xE6: B = Move(Read(Indexed())); break;
                    case 0xE7: Store(Indexed(), B); break;
                    case 0xE8: B = Move(Read(Indexed()) ^ B); break;
                    case 0xE9: B = Add(Read(Indexed()), B, CarryBit); break;
                    case 0xEA: B = Move(Read(Indexed()) | B); break;
                    case 0xEB: B = Add(Read(Indexed()), B); break;
                    case 0xEC: D = Move16(Read16(Indexed())); break;
                    case 0xED: Store16(Indexed(), D); break;
                    case 0xEE: U = Move16(Read16(Indexed())); break;
                    case 0xEF: Store16(Indexed(), U); break;

                    case 0xF0: B = Sub(B, Read(Extended())); break;
                    case 0xF1: Sub(B, Read(Extended())); break;
                    case 0xF2: B = Sub(B, Read(Extended()), CarryBit); break;
                    case 0xF3: D = Add16(Read16(Extended()), D); break;
                    case 0xF4: B = Move(Read(Extended()) & B); break;
                    case 0xF5: Move(Read(Extended()) & B); break;
                    case 0xF6: B = Move(Read(Extended())); break;
                    case 0xF7: Store(Extended(), B); break;
                    case 0xF8: B = Move(Read(Extended()) ^ B); break;
                    case 0xF9: B = Add(Read(Extended()), B, CarryBit); break;
                    case 0xFA: B = Move(Read(Extended()) | B); break;
                    case 0xFB: B = Add(Read(Extended()), B); break;
                    case 0xFC: D = Move16(Read16(Extended())); break;
                    case 0xFD: Store16(Extended(), D); break;
                    case 0xFE: U = Move16(Read16(Extended())); break;
                    case 0xFF: Store16(Extended(), U); break;

                    default: Rarely(opcode); break;
                }
                pc &= 0xFFFF;
                if (TBus.LooksAtCpu)
                    Publish();
                if (Cycles >= cpu.Attention)
                {
                    Publish();
                    return true;
                }
            }
            while (bus.MayExecuteAtOnce(pc, Cycles));
        }
        Publish();
        return false;
    }

    /// <summary>Works on a copy, whose address the call may take without driving this one from the registers.</summary>
    [MethodImpl(Inline)]
    void Rarely(int code)
    {
        var copy = this;
        copy.ExecuteRare(code);
        (pc, Cycles) = (copy.pc, copy.Cycles);
    }

    /// <param name="code">With its prefix, if it has one.</param>
    [MethodImpl(OutOfLine)]
    void ExecuteRare(int code)
    {
        switch (code)
        {
            case 0x13: Inherent(); Pause(Activity.Syncing); break;
            case 0x19: Inherent(); Daa(); break;
            case 0x1E: Exg(); break;
            case 0x3B: ReturnFromInterrupt(); break;
            case 0x3C: Cwai(); break;
            case 0x3F: SoftwareInterrupt(Vectors.Swi); break;
            case 0x103F: SoftwareInterrupt(Vectors.Swi2); break;
            case 0x113F: SoftwareInterrupt(Vectors.Swi3); break;
            case var _ when UsesS(code): UseS(code); break;
            case <= 0xFF when TChip.IsHitachi: HitachiPage1(code); break;
            case <= 0xFF: Undocumented(code); break;
            case var _ when TChip.IsHitachi: HitachiPrefixed(code); break;
            default: UndocumentedPrefixed(code); break;
        }
    }
}
