using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Isa;

namespace Coco6809.Targets;

/// <summary>The registers as SWI2 or an interrupt stacks them: 12 bytes, or 14 in the 6309's native mode.</summary>
static class InterruptFrame
{
    public static int Size(in Registers registers) => IsNative(registers.Md) ? 14 : 12;

    /// <summary>What an RTI of the whole frame takes.</summary>
    public static int ReturnCycles(in Registers registers) => 3 + Size(registers);

    /// <summary>The postbyte that would push the whole frame.</summary>
    public static int Whole(Processor cpu) => StackOrder.OfInterrupt(ConditionCodes.Entire, IsNative(cpu.Md));

    /// <summary>The postbyte that would pull the frame at S, which after FIRQ has only CC and PC.</summary>
    public static int OnStack(Processor cpu, MemoryMap memory) =>
        StackOrder.OfInterrupt(memory.Read(cpu.S), IsNative(cpu.Md));

    /// <summary>Where the frame at S has its PC.</summary>
    public static int ReturnSlot(Processor cpu, MemoryMap memory) => cpu.S + StackOrder.Size(OnStack(cpu, memory)) - 2;

    /// <summary>The registers that an RTI of the whole frame would restore.</summary>
    public static Registers Pull(Processor cpu, MemoryMap memory)
    {
        var r = cpu.Registers;
        int Byte() => memory.Read(r.S++ & 0xFFFF);
        int Word() => Byte() << 8 | Byte();
        (r.Cc, r.A, r.B) = (Byte(), Byte(), Byte());
        if (IsNative(r.Md))
            (r.E, r.F) = (Byte(), Byte());
        (r.Dp, r.X, r.Y, r.U, r.Pc) = (Byte(), Word(), Word(), Word(), Word());
        return r with { S = r.S & 0xFFFF };
    }

    public static bool IsNative(int md) => (md & Processor.NativeMode) != 0;
}
