using System.Runtime.CompilerServices;
using static Coco6809.Cpu.Processor;

namespace Coco6809.Cpu;

/// <summary>
/// The instructions, each written as its sequence of bus cycles; there is no table of cycle counts. This file has the
/// cycles themselves.
/// </summary>
/// <remarks>
/// It is a struct so that PC and the cycle count can live in the host's registers while instructions run. That holds
/// only while the compiler sees its address go nowhere: every method on the usual path is inlined, the rest are reached
/// through <see cref="Rarely"/>, and no argument of a call on that path has a conditional in it.
/// </remarks>
partial struct Core<TBus, TChip>(WiredProcessor<TBus, TChip> cpu)
    where TBus : struct, IBus
    where TChip : struct, IChip
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    const MethodImplOptions OutOfLine = MethodImplOptions.NoInlining;

    // Not read-only, since a bus may keep state through an instruction.
#pragma warning disable IDE0044
    TBus bus = cpu.Bus;
#pragma warning restore IDE0044

    /// <summary>Runs on past $FFFF until the instruction ends, which saves a wrap at every byte.</summary>
    nint pc = (ushort)cpu.Pc;

    long Cycles = cpu.Cycles;

    int Pc { [MethodImpl(Inline)] readonly get => (ushort)pc; [MethodImpl(Inline)] set => pc = (nint)(uint)value; }

    int A { [MethodImpl(Inline)] get => cpu.A; [MethodImpl(Inline)] set => cpu.A = value; }
    int B { [MethodImpl(Inline)] get => cpu.B; [MethodImpl(Inline)] set => cpu.B = value; }
    int Dp { [MethodImpl(Inline)] get => cpu.Dp; [MethodImpl(Inline)] set => cpu.Dp = value; }
    int X { [MethodImpl(Inline)] get => cpu.X; [MethodImpl(Inline)] set => cpu.X = value; }
    int Y { [MethodImpl(Inline)] get => cpu.Y; [MethodImpl(Inline)] set => cpu.Y = value; }
    int U { [MethodImpl(Inline)] get => cpu.U; [MethodImpl(Inline)] set => cpu.U = value; }
    int S { [MethodImpl(Inline)] get => cpu.S; [MethodImpl(Inline)] set => cpu.S = value; }
    ref int E { [MethodImpl(Inline)] get => ref cpu.E; }
    ref int F { [MethodImpl(Inline)] get => ref cpu.F; }
    ref int V { [MethodImpl(Inline)] get => ref cpu.V; }
    ref int Md { [MethodImpl(Inline)] get => ref cpu.Md; }
    int D { [MethodImpl(Inline)] get => cpu.D; [MethodImpl(Inline)] set => cpu.D = value; }
    int W { [MethodImpl(Inline)] get => cpu.W; [MethodImpl(Inline)] set => cpu.W = value; }
    int Cc { [MethodImpl(Inline)] get => cpu.Cc; [MethodImpl(Inline)] set => cpu.Cc = value; }

    bool Native
    {
        [MethodImpl(Inline)]
        get => TChip.IsHitachi && (Md & NativeMode) != 0;
    }

    /// <summary>Lets those outside see where the CPU is.</summary>
    [MethodImpl(Inline)]
    void Publish() => (cpu.Pc, cpu.Cycles) = (Pc, Cycles);

    [MethodImpl(Inline)]
    int Fetch()
    {
        int value = bus.Fetch(pc, Cycles);
        pc++;
        Cycles++;
        return value;
    }

    [MethodImpl(Inline)]
    int Fetch16() => Fetch() << 8 | Fetch();

    [MethodImpl(Inline)]
    int Read(int address)
    {
        int value = bus.Read(address, Cycles);
        Cycles++;
        return value;
    }

    [MethodImpl(Inline)]
    int Read16(int address)
    {
        if (!TBus.IsPlainMemory)
            return Read(address) << 8 | Read((ushort)(address + 1));
        Cycles += 2;
        return bus.ReadWord(address);
    }

    [MethodImpl(Inline)]
    void Write(int address, int value)
    {
        bus.Write(address, value, Cycles);
        Cycles++;
    }

    [MethodImpl(Inline)]
    void Write16(int address, int value)
    {
        if (TBus.IsPlainMemory)
        {
            Cycles += 2;
            bus.WriteWord(address, value);
            return;
        }
        Write(address, value >> 8);
        Write((ushort)(address + 1), (byte)value);
    }

    [MethodImpl(Inline)]
    void Discard(int address)
    {
        bus.ReadAndDiscard(address, Cycles);
        Cycles++;
    }

    /// <summary>Reads a byte of the program without using it or passing it.</summary>
    [MethodImpl(Inline)]
    void ReadAhead(int distance = 0) => Discard((ushort)(Pc + distance));

    [MethodImpl(Inline)]
    void Idle() => Idle(1);

    [MethodImpl(Inline)]
    void Idle(int count)
    {
        bus.Idle(Cycles, count);
        Cycles += count;
    }

    /// <summary>A dead cycle that the 6309's native mode saves.</summary>
    [MethodImpl(Inline)]
    void SlowIdle()
    {
        if (!Native)
            Idle();
    }

    /// <summary>The second cycle of an instruction with no operand, which native mode saves.</summary>
    [MethodImpl(Inline)]
    void Inherent()
    {
        if (!Native)
            ReadAhead();
    }
}
