using System.Runtime.CompilerServices;

namespace Coco6809.Cpu;

// Effective addresses.
partial struct Core<TBus, TChip>
{
    [MethodImpl(Inline)]
    int Direct()
    {
        int address = Dp << 8 | Fetch();
        SlowIdle();
        return address;
    }

    [MethodImpl(Inline)]
    int Extended()
    {
        int address = Fetch16();
        SlowIdle();
        return address;
    }

    [MethodImpl(Inline)]
    int Indexed()
    {
        int postbyte = Fetch();
        ref int register = ref Unsafe.AddByteOffset(ref cpu.X, (uint)(postbyte >> 3 & 0x0C));
        if (postbyte < 0x80)
            return Offset(register, postbyte << 27 >> 27);
        // The commonest form of the rest is spared the jump table.
        if ((postbyte & 0x1F) == 0x04)
            return NoOffset(register);
        if (TChip.IsHitachi && (postbyte & 0x1F) is 0x0F or 0x10 or 0x12 or 0x1F && postbyte != 0x9F)
            return IndexedByW(postbyte);
        int address = (postbyte & 0x0F) switch
        {
            0x0 => PostIncrement(ref register, 1),
            0x1 => PostIncrement(ref register, 2),
            0x2 => PreDecrement(ref register, 1),
            0x3 => PreDecrement(ref register, 2),
            0x4 => NoOffset(register),
            0x5 => Offset(register, (sbyte)B),
            0x6 => Offset(register, (sbyte)A),
            0x7 => TChip.IsHitachi ? Offset(register, (sbyte)E) : Offset(register, (sbyte)A),
            0x8 => ByteOffset(Fetch(), register),
            0x9 => WordOffset(Fetch16(), register, 1),
            0xA => TChip.IsHitachi ? Offset(register, (sbyte)F) : Offset(Pc | 0xFF, 0),
            0xB => OffsetByD(register),
            0xC => ByteOffset(Fetch(), Pc),
            0xD => WordOffset(Fetch16(), Pc, 2),
            0xE => TChip.IsHitachi ? Offset(register, W) : Offset(0xFFFF, 0),
            _ => AbsoluteAddress(),
        };
        return (postbyte & 0x10) == 0 ? address : Indirect(address);
    }

    /// <summary>The 6309's forms with W as the base, in postbytes that the 6809 leaves undefined.</summary>
    [MethodImpl(Inline)]
    int IndexedByW(int postbyte)
    {
        if ((postbyte & 0x1F) is 0x12 or 0x1F)
        {
            Publish();
            throw new IllegalPostbyteException();
        }
        int address = (postbyte & 0x60) switch
        {
            0x00 => NoOffset(W),
            0x20 => ByteOffset(0, W + Fetch16()),
            0x40 => Offset(W += 2, -2),
            _ => Offset(W -= 2, 0),
        };
        return (postbyte & 0x10) == 0 ? address : Indirect(address);
    }

    [MethodImpl(Inline)]
    int Indirect(int pointer)
    {
        int address = Read16(pointer);
        Idle();
        return address;
    }

    [MethodImpl(Inline)]
    int NoOffset(int register)
    {
        ReadAhead();
        return register;
    }

    [MethodImpl(Inline)]
    int Offset(int register, int offset)
    {
        ReadAhead();
        Idle();
        return (ushort)(register + offset);
    }

    [MethodImpl(Inline)]
    int ByteOffset(int offset, int register)
    {
        Idle();
        return (ushort)(register + (sbyte)offset);
    }

    [MethodImpl(Inline)]
    int WordOffset(int offset, int register, int slowCycles)
    {
        ReadAhead();
        Idle();
        if (!Native)
            Idle(slowCycles);
        return (ushort)(register + offset);
    }

    [MethodImpl(Inline)]
    int OffsetByD(int register)
    {
        ReadAhead();
        ReadAhead(1);
        if (!Native)
        {
            ReadAhead(2);
            Idle();
        }
        Idle();
        return (ushort)(register + D);
    }

    [MethodImpl(Inline)]
    int AbsoluteAddress()
    {
        int address = Fetch16();
        Inherent();
        return address;
    }

    [MethodImpl(Inline)]
    int PostIncrement(ref int register, int step)
    {
        int address = register;
        register = (ushort)(address + step);
        AdjustmentCycles(step);
        return address;
    }

    [MethodImpl(Inline)]
    int PreDecrement(ref int register, int step)
    {
        AdjustmentCycles(step);
        return register = (ushort)(register - step);
    }

    [MethodImpl(Inline)]
    void AdjustmentCycles(int step)
    {
        ReadAhead();
        Idle();
        if (step == 2)
            Idle();
        SlowIdle();
    }
}

/// <summary>Abandons a 6309 instruction from inside its addressing, so that no other has to test for it.</summary>
sealed class IllegalPostbyteException : Exception;
