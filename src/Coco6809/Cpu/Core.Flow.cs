using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

// Branches, calls, the stacks and transfers between registers.
partial struct Core<TBus, TChip>
{
    /// <summary>The condition in a branch's low four bits. With a constant argument it folds to one test.</summary>
    [MethodImpl(Inline)]
    bool Holds(int opcode)
    {
        int pair = opcode & 0x0E;
        bool oddOneHolds =
            pair == 0x2 ? (cpu.CarryBits & 0x100) != 0 || (ushort)cpu.Result == 0 :
            pair == 0x4 ? (cpu.CarryBits & 0x100) != 0 :
            pair == 0x6 ? (ushort)cpu.Result == 0 :
            pair == 0x8 ? (cpu.OverflowBits & 0x80) != 0 :
            pair == 0xA ? cpu.Result < 0 :
            pair == 0xC ? (cpu.Result ^ (cpu.OverflowBits << 24)) < 0 :
            pair == 0xE && ((cpu.Result ^ (cpu.OverflowBits << 24)) < 0 || (ushort)cpu.Result == 0);
        return (opcode & 1) != 0 ? oddOneHolds : !oddOneHolds;
    }

    [MethodImpl(Inline)]
    void Branch(int opcode)
    {
        nint offset = (sbyte)Fetch();
        Idle();
        if (Holds(opcode))
            pc += offset;
    }

    [MethodImpl(Inline)]
    void LongBranch(bool taken)
    {
        int offset = Fetch16();
        Idle();
        if (!taken)
            return;
        SlowIdle();
        pc += offset;
    }

    [MethodImpl(Inline)]
    void Bsr()
    {
        int offset = (sbyte)Fetch();
        SlowIdle();
        Call((ushort)(Pc + offset));
    }

    [MethodImpl(Inline)]
    void Lbsr()
    {
        int offset = Fetch16();
        SlowIdle();
        SlowIdle();
        Call((ushort)(Pc + offset));
    }

    [MethodImpl(Inline)]
    void Call(int target, bool indexed = false)
    {
        Discard(target);
        if (!(indexed && Native))
            Idle();
        Push16(ref cpu.S, Pc);
        Pc = target;
    }

    [MethodImpl(Inline)]
    void Rts()
    {
        ReadAhead();
        Pc = Pull16(ref cpu.S);
        SlowIdle();
    }

    [MethodImpl(Inline)]
    void Push8(ref int stack, int value) => Write(stack = (ushort)(stack - 1), value);

    [MethodImpl(Inline)]
    void Push16(ref int stack, int value)
    {
        if (TBus.IsPlainMemory)
        {
            Write16(stack = (ushort)(stack - 2), value);
            return;
        }
        Push8(ref stack, (byte)value);
        Push8(ref stack, value >> 8);
    }

    [MethodImpl(Inline)]
    int Pull8(ref int stack)
    {
        int address = stack;
        stack = (ushort)(address + 1);
        return Read(address);
    }

    [MethodImpl(Inline)]
    int Pull16(ref int stack)
    {
        int address = stack;
        stack = (ushort)(address + 2);
        return Read16(address);
    }

    [MethodImpl(Inline)]
    void PushRegisters(ref int stack, int otherStack)
    {
        int mask = Fetch();
        Idle();
        SlowIdle();
        Discard(stack);
        Push(ref stack, mask, otherStack);
    }

    [MethodImpl(Inline)]
    void PullRegisters(ref int stack, ref int otherStack, bool loadsS = false)
    {
        int mask = Fetch();
        Idle();
        SlowIdle();
        Pull(ref stack, mask, ref otherStack);
        if (loadsS && (mask & 0x40) != 0)
            LoadS(S);
        Discard(stack);
    }

    [MethodImpl(Inline)]
    void Push(ref int stack, int mask, int otherStack, bool withW = false)
    {
        int top = stack;
        if (mask >= 0x08)
        {
            if ((mask & 0x80) != 0) Push16(ref top, Pc);
            if ((mask & 0x40) != 0) Push16(ref top, otherStack);
            if ((mask & 0x20) != 0) Push16(ref top, Y);
            if ((mask & 0x10) != 0) Push16(ref top, X);
            if ((mask & 0x08) != 0) Push8(ref top, Dp);
        }
        if (withW) Push16(ref top, W);
        if ((mask & 0x04) != 0) Push8(ref top, B);
        if ((mask & 0x02) != 0) Push8(ref top, A);
        if ((mask & 0x01) != 0) Push8(ref top, Cc);
        stack = top;
    }

    [MethodImpl(Inline)]
    void Pull(ref int stack, int mask, ref int otherStack, bool withW = false)
    {
        int top = stack;
        if ((mask & 0x01) != 0) Cc = Pull8(ref top);
        if ((mask & 0x02) != 0) A = Pull8(ref top);
        if ((mask & 0x04) != 0) B = Pull8(ref top);
        if (withW && (mask & 0x04) != 0) W = Pull16(ref top);
        if (mask >= 0x08)
        {
            if ((mask & 0x08) != 0) Dp = Pull8(ref top);
            if ((mask & 0x10) != 0) X = Pull16(ref top);
            if ((mask & 0x20) != 0) Y = Pull16(ref top);
            if ((mask & 0x40) != 0) otherStack = Pull16(ref top);
            if ((mask & 0x80) != 0) Pc = Pull16(ref top);
        }
        stack = top;
    }

    [MethodImpl(Inline)]
    void Tfr()
    {
        int postbyte = Fetch();
        Idle(2);
        SlowIdle();
        SlowIdle();
        SetRegister(postbyte & 0x0F, GetRegister(postbyte >> 4));
    }

    void Exg()
    {
        int postbyte = Fetch();
        Idle(Native ? 3 : 6);
        int first = GetRegister(postbyte >> 4), second = GetRegister(postbyte & 0x0F);
        // On its way back through the 6809, any 8-bit register is padded with $FF.
        if (!TChip.IsHitachi && (postbyte & 0x08) != 0)
            second |= 0xFF00;
        SetRegister(postbyte & 0x0F, first);
        SetRegister(postbyte >> 4, second);
    }

    /// <summary>A register by its number in a postbyte, as 16 bits. The 6809 pads A and B with $FF.</summary>
    [MethodImpl(Inline)]
    int GetRegister(int number) => number switch
    {
        0x0 => D,
        0x1 => X,
        0x2 => Y,
        0x3 => U,
        0x4 => S,
        0x5 => Pc,
        0x8 => TChip.IsHitachi ? A * 0x101 : 0xFF00 | A,
        0x9 => TChip.IsHitachi ? B * 0x101 : 0xFF00 | B,
        0xA => Cc * 0x101,
        0xB => Dp * 0x101,
        _ when !TChip.IsHitachi => 0xFFFF,
        0x6 => W,
        0x7 => V,
        0xE => E * 0x101,
        0xF => F * 0x101,
        _ => 0,
    };

    /// <summary>On the 6309, A, DP and E take the high byte of a 16-bit value.</summary>
    [MethodImpl(Inline)]
    void SetRegister(int number, int value)
    {
        switch (number)
        {
            case 0x0: D = value; break;
            case 0x1: X = value; break;
            case 0x2: Y = value; break;
            case 0x3: U = value; break;
            case 0x4: LoadS(value); break;
            case 0x5: Pc = value; break;
            case 0x8: A = TChip.IsHitachi ? value >> 8 : (byte)value; break;
            case 0x9: B = (byte)value; break;
            case 0xA: Cc = (byte)value; break;
            case 0xB: Dp = TChip.IsHitachi ? value >> 8 : (byte)value; break;
            case 0x6 when TChip.IsHitachi: W = value; break;
            case 0x7 when TChip.IsHitachi: V = value; break;
            case 0xE when TChip.IsHitachi: E = value >> 8; break;
            case 0xF when TChip.IsHitachi: F = (byte)value; break;
        }
    }
}
