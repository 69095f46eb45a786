using static Coco6809.Cpu.Processor;

namespace Coco6809.Cpu;

// The 6309's 16- and 32-bit arithmetic, and its operations between registers.
partial struct Core<TBus, TChip>
{
    int Q
    {
        get => D << 16 | W;
        set => (D, W) = (value >> 16, value);
    }

    /// <summary>Recordings of real chips show V left alone and Z taken from D only, here and in STQ.</summary>
    void LoadQ(int value) => Result16((Q = value) >> 16);

    void StoreQ(int address)
    {
        Result16(D);
        Write16(address, D);
        Write16((ushort)(address + 2), W);
    }

    int Logic16(int value)
    {
        SlowIdle();
        return Move16(value);
    }

    int Unary8(int opcode, int value)
    {
        Inherent();
        return (opcode & 0x0F) switch
        {
            0x3 => Com(value),
            0xA => Dec(value),
            0xC => Inc(value),
            0xD => Move(value),
            _ => Clr(),
        };
    }

    int Unary16(int opcode, int value)
    {
        Inherent();
        int carryIn = CarryBit;
        switch (opcode & 0x0F)
        {
            case 0x0: return Difference16(0, value, 0);
            case 0x3: cpu.CarryBits = 0x100; return Move16(value ^ 0xFFFF);
            case 0x4: cpu.CarryBits = value << 8; return Result16(value >> 1);
            case 0x6: cpu.CarryBits = value << 8; return Result16(carryIn << 15 | value >> 1);
            case 0x7: cpu.CarryBits = value << 8; return Result16((short)value >> 1);
            case 0x8: return Sum16(value, value, 0);
            case 0x9: return Sum16(value, value, carryIn);
            case 0xA: cpu.OverflowBits = value == 0x8000 ? 0x80 : 0; return Result16(value - 1);
            case 0xC: cpu.OverflowBits = value == 0x7FFF ? 0x80 : 0; return Result16(value + 1);
            case 0xD: return Move16(value);
            default: return Move16(cpu.CarryBits = 0);
        }
    }

    /// <summary>ADDR, ADCR, SUBR, SBCR, ANDR, ORR, EORR and CMPR, which are as wide as their destination.</summary>
    void CombineRegisters(int operation)
    {
        int postbyte = Fetch();
        Idle();
        int from = postbyte >> 4, to = postbyte & 0x0F;
        bool narrow = to >= 8;
        // A narrow operation runs in the high byte, where the 16-bit flags come out the same.
        int left = narrow ? (byte)GetRegister(to) << 8 : GetRegister(to);
        int right = narrow ? (byte)GetRegister(from) << 8 : WidenedRegister(from);
        // The next opcode has been fetched by now, so either operand reads PC one higher (recordings of real chips).
        // A real chip cannot write PC safely here; ADDR D,PC jumps as it does in MAME and XRoar.
        if (from == 0x5)
            right = (ushort)(right + (narrow ? 0x100 : 1));
        if (to == 0x5 && (from == 0x5 || operation == 7))
            left = (ushort)(left + 1);
        int carryIn = narrow ? CarryBit << 8 : CarryBit;
        int value = operation switch
        {
            0 => Sum16(left, right, 0),
            1 => Sum16(left, right, carryIn),
            2 or 7 => Difference16(left, right, 0),
            3 => Difference16(left, right, carryIn),
            4 => Move16(left & right),
            5 => Move16(left | right),
            _ => Move16(left ^ right),
        };
        if (operation == 7)
            return;
        // With CC as the destination, the operation's own flags are laid over the result.
        if (to == 0xA)
            Cc = value >> 8 | (Cc & (operation < 4 ? 0x0F : 0x0E));
        else
            SetRegister(to, narrow ? (value >> 8) * 0x101 : value);
    }

    /// <summary>An 8-bit source of a 16-bit operation stands for the pair that it is part of; DP reads as 0.</summary>
    int WidenedRegister(int number) => number switch
    {
        0x8 or 0x9 => D,
        0xA => Cc,
        0xB => 0,
        0xE or 0xF => W,
        _ => GetRegister(number),
    };

    /// <summary>The chip works on magnitudes, and spends a cycle on each negation.</summary>
    void Muld(int factor)
    {
        int multiplicand = (short)D;
        Idle(multiplicand < 0 || factor < 0 ? 26 : 24);
        Q = multiplicand * factor;
        Result16(D);
    }

    void Divd(int divisor)
    {
        if (Divide((short)D, divisor, 8) is var (quotient, remainder, fits))
        {
            if (fits)
                (A, B) = ((byte)remainder, Result(quotient));
            else
                D = Math.Abs((int)(short)D);
        }
    }

    void Divq(int divisor)
    {
        if (Divide(Q, divisor, 16) is var (quotient, remainder, fits))
        {
            if (fits)
                (D, W) = (remainder, Result16(quotient));
            else
                Q = (int)Math.Abs((long)Q);
        }
    }

    /// <summary>
    /// A quotient one bit too wide is delivered as its magnitude, with V set. A wider one ends the instruction early
    /// and leaves the magnitude of the dividend. Null if the trap was taken.
    /// </summary>
    (int Quotient, int Remainder, bool Fits)? Divide(long dividend, int divisor, int bits)
    {
        if (divisor == 0)
        {
            Move(0);
            Trap(DivisionByZeroTrapped, 4);
            return null;
        }
        Idle(9 + (dividend < 0 ? 1 : 0) + (divisor < 0 ? 1 : 0));
        long magnitude = Math.Abs(dividend / divisor);
        bool overflows = magnitude >> (bits - 1) != 0, fits = magnitude >> bits == 0;
        cpu.OverflowBits = overflows ? 0x80 : 0;
        cpu.CarryBits = fits ? (int)magnitude << 8 : 0;
        if (fits)
            Idle(bits == 16 ? 21 : overflows ? 12 : 13);
        else
            cpu.Result = dividend < 0 ? -1 : 1;
        return ((int)(overflows ? magnitude : dividend / divisor), (int)(dividend % divisor), fits);
    }
}
