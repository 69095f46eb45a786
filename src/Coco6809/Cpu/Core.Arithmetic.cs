using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

// Arithmetic, logic, loads and stores: each returns its result and leaves what the flags need.
partial struct Core<TBus, TChip>
{
    int CarryBit
    {
        [MethodImpl(Inline)]
        get => (cpu.CarryBits >> 8) & 1;
    }

    /// <summary>Sets N and Z.</summary>
    [MethodImpl(Inline)]
    int Result(int value)
    {
        cpu.Result = (sbyte)value;
        return (byte)value;
    }

    [MethodImpl(Inline)]
    int Result16(int value)
    {
        cpu.Result = (short)value;
        return (ushort)value;
    }

    /// <summary>Sets N and Z and clears V, as loads, stores, tests and logic do.</summary>
    [MethodImpl(Inline)]
    int Move(int value)
    {
        cpu.OverflowBits = 0;
        return Result(value);
    }

    [MethodImpl(Inline)]
    int Move16(int value)
    {
        (cpu.OverflowBits, cpu.Result) = (0, (short)value);
        return value;
    }

    [MethodImpl(Inline)]
    void SetZero(bool isZero) => cpu.Result = (cpu.Result & int.MinValue) | (isZero ? 0 : 1);

    [MethodImpl(Inline)]
    int Add(int left, int right, int carryIn = 0)
    {
        int sum = left + right + carryIn;
        cpu.HalfCarryBits = left ^ right ^ sum;
        cpu.OverflowBits = (left ^ sum) & (right ^ sum);
        return Result(cpu.CarryBits = sum);
    }

    [MethodImpl(Inline)]
    int Sub(int left, int right, int borrow = 0)
    {
        int difference = left - right - borrow;
        cpu.OverflowBits = (left ^ right) & (left ^ difference);
        return Result(cpu.CarryBits = difference);
    }

    [MethodImpl(Inline)]
    int Sum16(int left, int right, int carryIn)
    {
        int sum = left + right + carryIn;
        cpu.OverflowBits = ((left ^ sum) & (right ^ sum)) >> 8;
        cpu.CarryBits = sum >> 8;
        return Result16(sum);
    }

    [MethodImpl(Inline)]
    int Difference16(int left, int right, int borrow)
    {
        int difference = left - right - borrow;
        cpu.OverflowBits = ((left ^ right) & (left ^ difference)) >> 8;
        cpu.CarryBits = difference >> 8;
        return Result16(difference);
    }

    [MethodImpl(Inline)]
    int Add16(int left, int right, int carryIn = 0)
    {
        SlowIdle();
        return Sum16(left, right, carryIn);
    }

    [MethodImpl(Inline)]
    int Sub16(int left, int right, int borrow = 0)
    {
        SlowIdle();
        return Difference16(left, right, borrow);
    }

    /// <summary>The register comes last so that it is read after any auto-increment, as in <c>cmpx ,x++</c>.</summary>
    [MethodImpl(Inline)]
    void Compare16(int operand, int register) => Sub16(register, operand);

    [MethodImpl(Inline)]
    void Store(int address, int value) => Write(address, Move(value));

    [MethodImpl(Inline)]
    void Store16(int address, int value) => Write16(address, Move16(value));

    [MethodImpl(Inline)]
    void WriteBack(int address, int value)
    {
        Idle();
        Write(address, value);
    }

    [MethodImpl(Inline)]
    void TestMemory(int address)
    {
        Move(Read(address));
        Idle();
        SlowIdle();
    }

    [MethodImpl(Inline)]
    void ClearMemory(int address)
    {
        Discard(address);
        WriteBack(address, Clr());
    }

    [MethodImpl(Inline)]
    int Neg(int value) => Sub(0, value);

    [MethodImpl(Inline)]
    int Com(int value)
    {
        cpu.CarryBits = 0x100;
        return Move(~value);
    }

    [MethodImpl(Inline)]
    int ShiftRight(int value, int topBit)
    {
        cpu.CarryBits = value << 8;
        return Result(topBit << 7 | value >> 1);
    }

    [MethodImpl(Inline)]
    int Lsr(int value) => ShiftRight(value, 0);

    [MethodImpl(Inline)]
    int Ror(int value) => ShiftRight(value, CarryBit);

    [MethodImpl(Inline)]
    int Asr(int value) => ShiftRight(value, value >> 7);

    [MethodImpl(Inline)]
    int Asl(int value, int bottomBit = 0)
    {
        cpu.OverflowBits = value ^ (value << 1);
        return Result(cpu.CarryBits = value << 1 | bottomBit);
    }

    [MethodImpl(Inline)]
    int Rol(int value) => Asl(value, CarryBit);

    [MethodImpl(Inline)]
    int Dec(int value)
    {
        cpu.OverflowBits = value & ~(value - 1);
        return Result(value - 1);
    }

    [MethodImpl(Inline)]
    int Inc(int value)
    {
        cpu.OverflowBits = ~value & (value + 1);
        return Result(value + 1);
    }

    [MethodImpl(Inline)]
    int Clr() => Move(cpu.CarryBits = 0);

    void Daa()
    {
        int correction = (A & 0x0F) > 9 || (cpu.HalfCarryBits & 0x10) != 0 ? 0x06 : 0;
        if (A > 0x99 || CarryBit != 0)
            correction |= 0x60;
        int sum = A + correction;
        cpu.CarryBits |= sum;
        // Undefined in the data sheet. Recordings of real chips give the new C xor N.
        cpu.OverflowBits = (cpu.CarryBits >> 1) ^ sum;
        A = Result(sum);
    }

    [MethodImpl(Inline)]
    void Mul()
    {
        ReadAhead();
        Idle(8);
        SlowIdle();
        int product = D = A * B;
        SetZero(product == 0);
        cpu.CarryBits = product << 1;
    }

    /// <summary>LEAX and LEAY set Z, so that they can count; LEAU and LEAS do not.</summary>
    [MethodImpl(Inline)]
    int LoadAddressAndTest(int address)
    {
        cpu.Result = (cpu.Result & int.MinValue) | address;
        return LoadAddress(address);
    }

    [MethodImpl(Inline)]
    int LoadAddress(int address)
    {
        Idle();
        return address;
    }

    [MethodImpl(Inline)]
    void LoadS(int value) => (S, cpu.NmiArmed) = (value, true);
}
