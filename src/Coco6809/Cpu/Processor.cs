using System.Runtime.CompilerServices;
using Coco6809.Isa;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Cpu;

/// <summary>Saved states hold these by number, so add only at the end.</summary>
enum Activity
{
    Running,

    /// <summary>About to read the reset vector.</summary>
    Resetting,

    /// <summary>In SYNC, until any interrupt line is asserted.</summary>
    Syncing,

    /// <summary>In CWAI, with the registers stacked, until an interrupt that is not masked.</summary>
    Waiting,

    /// <summary>Part of the way through the 6309's TFM, with PC still at the instruction.</summary>
    Transferring,

    /// <summary>Counting through memory after $14, $15 or $CD, until reset.</summary>
    LockedUp,
}

/// <summary>The registers and pins of a 6809 or 6309. <see cref="Core{TBus, TChip}"/> adds the instructions.</summary>
abstract class Processor(CpuModel model)
{
    public const int NativeMode = 0x01;
    public const int FirqStacksAll = 0x02;
    public const int IllegalInstructionTrapped = 0x40;
    public const int DivisionByZeroTrapped = 0x80;

    // Each is kept within 8 or 16 bits. Narrow fields cost 30% of the speed.
    public int Pc, A, B, Dp, E, F, V, Md;

    /// <summary>X, Y, U and S, in the order in which an indexed postbyte numbers them.</summary>
    IndexRegisters index;

    /// <summary>E cycles so far. During a bus call, this and PC are from the start of the instruction.</summary>
    public long Cycles;

    // The flags are worked out only when asked for, from what the last instruction to affect them left here.
    /// <summary>N is the sign; Z is whether the low 16 bits are zero.</summary>
    public int Result = 1;
    /// <summary>V is bit 7.</summary>
    public int OverflowBits;
    /// <summary>C is bit 8.</summary>
    public int CarryBits;
    /// <summary>H is bit 4.</summary>
    public int HalfCarryBits;
    /// <summary>E, F and I, as in CC.</summary>
    public int Masks;

    public InterruptLine Irq = new(), Firq = new(), Halt = new();
    public long NmiSeenFrom = InterruptLine.Never;
    bool nmiAsserted;

    /// <summary>TFM's opcode and postbyte, or the address counter of a locked-up chip.</summary>
    public int Progress;

    public long Deadline;

    /// <summary>Instructions run back to back until this cycle; whatever needs attention pulls it in.</summary>
    public long Attention;

    public CpuModel Model => model;

    public Activity Activity { get; set; }

    /// <summary>After reset the chip ignores NMI until S has been loaded.</summary>
    public bool NmiArmed { get; set; }

    public ref int X => ref index[0];

    public ref int Y => ref index[1];

    public ref int U => ref index[2];

    public ref int S => ref index[3];

    public int D
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => A << 8 | B;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (A, B) = ((value >> 8) & 0xFF, value & 0xFF);
    }

    public int W
    {
        get => E << 8 | F;
        set => (E, F) = ((value >> 8) & 0xFF, value & 0xFF);
    }

    public int Cc
    {
        get => Masks | ((HalfCarryBits << 1) & HalfCarry) | ((Result >> 31) & Negative)
            | ((ushort)Result == 0 ? Zero : 0) | ((OverflowBits >> 6) & Overflow) | ((CarryBits >> 8) & Carry);
        set
        {
            if ((Masks & ~value & (IrqMask | FirqMask)) != 0 && Math.Max(Irq.SeenUntil, Firq.SeenUntil) > Cycles)
                Attention = 0;
            Masks = value & (Entire | FirqMask | IrqMask);
            HalfCarryBits = value >> 1;
            Result = ((value & Negative) << 28) | (~value & Zero);
            OverflowBits = value << 6;
            CarryBits = value << 8;
        }
    }

    public Registers Registers
    {
        get => new(Pc, A, B, Dp, Cc, X, Y, U, S, E, F, V, Md);
        set
        {
            (Pc, X, Y, U) = (value.Pc & 0xFFFF, value.X & 0xFFFF, value.Y & 0xFFFF, value.U & 0xFFFF);
            (S, V) = (value.S & 0xFFFF, value.V & 0xFFFF);
            (A, B, Dp, Cc) = (value.A & 0xFF, value.B & 0xFF, value.Dp & 0xFF, value.Cc & 0xFF);
            (E, F, Md) = (value.E & 0xFF, value.F & 0xFF, value.Md & 0xFF);
        }
    }

    public static Processor Create<TBus>(CpuModel model, TBus bus) where TBus : struct, IBus =>
        model == CpuModel.Hd6309 ? new WiredProcessor<TBus, Hitachi>(bus) : new WiredProcessor<TBus, Motorola>(bus);

    /// <summary>
    /// Runs whole instructions until <see cref="Cycles"/> reaches the deadline. Returns false if it stopped sooner,
    /// because the bus refused an instruction or because the chip has just locked up.
    /// </summary>
    public abstract bool Run(long deadline);

    /// <summary>Pulls the deadline of the current <see cref="Run"/> in; for use from inside a bus call.</summary>
    public void StopBy(long cycle)
    {
        Deadline = Math.Min(Deadline, cycle);
        Attention = Math.Min(Attention, cycle);
    }

    /// <summary>Pulses RESET; the next <see cref="Run"/> reads the vector.</summary>
    public void Reset()
    {
        (Activity, NmiArmed, NmiSeenFrom, Attention) = (Activity.Resetting, false, InterruptLine.Never, 0);
        (Dp, Md) = (0, 0);
        Masks |= IrqMask | FirqMask;
    }

    /// <param name="cycle">When the pin changed, which may be during the instruction that has just ended.</param>
    public void SetIrq(bool asserted, long cycle) => Set(ref Irq, asserted, cycle);

    public void SetFirq(bool asserted, long cycle) => Set(ref Firq, asserted, cycle);

    public void SetHalt(bool asserted, long cycle) => Set(ref Halt, asserted, cycle);

    /// <summary>NMI is taken once for each time that it becomes asserted.</summary>
    public void SetNmi(bool asserted, long cycle)
    {
        if (asserted && !nmiAsserted && NmiArmed)
            (NmiSeenFrom, Attention) = (Math.Min(NmiSeenFrom, cycle + InterruptLine.Latency), 0);
        nmiAsserted = asserted;
    }

    public void Save(BinaryWriter writer)
    {
        ReadOnlySpan<long> state =
        [
            Pc, A, B, Dp, Cc, X, Y, U, S, E, F, V, Md, Cycles, (long)Activity, Progress, NmiArmed ? 1 : 0,
            nmiAsserted ? 1 : 0, NmiSeenFrom, Irq.SeenFrom, Irq.SeenUntil, Firq.SeenFrom, Firq.SeenUntil,
            Halt.SeenFrom, Halt.SeenUntil,
        ];
        foreach (long value in state)
            writer.Write(value);
    }

    /// <exception cref="InvalidDataException">The bytes are not a state that the chip can be in.</exception>
    public void Load(BinaryReader reader)
    {
        long Long() => reader.ReadInt64();
        int Int() => (int)Long();
        Registers = new(Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int(), Int());
        (Cycles, Activity, Progress, NmiArmed, nmiAsserted) = (Long(), (Activity)Int(), Int(), Int() != 0, Int() != 0);
        (NmiSeenFrom, Irq.SeenFrom, Irq.SeenUntil) = (Long(), Long(), Long());
        (Firq.SeenFrom, Firq.SeenUntil, Halt.SeenFrom, Halt.SeenUntil) = (Long(), Long(), Long(), Long());
        if (Cycles < 0 || Activity is < Activity.Running or > Activity.LockedUp)
            throw new InvalidDataException("the CPU's state is not a possible one");
    }

    void Set(ref InterruptLine line, bool asserted, long cycle)
    {
        if (asserted == line.IsAsserted)
            return;
        line.Set(asserted, cycle);
        Attention = 0;
    }

    [InlineArray(4)]
    struct IndexRegisters
    {
        int first;
    }
}
