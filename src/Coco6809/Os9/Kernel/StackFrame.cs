using Coco6809.Cpu;
using Coco6809.Isa;

namespace Coco6809.Os9.Kernel;

/// <summary>The registers as SWI2 or an interrupt stacks them: 12 bytes, or 14 in the 6309's native mode.</summary>
static class StackFrame
{
    public static int Size(in Registers registers) => IsNative(registers) ? 14 : 12;

    /// <summary>
    /// What an RTI of the whole frame takes, which is all that the built-in kernel charges for a call.
    /// </summary>
    public static int ReturnCycles(in Registers registers) => 3 + Size(registers);

    /// <summary>Writes the frame below the process's S, over whatever is there.</summary>
    public static void Write(SystemMemory memory, Process process)
    {
        var r = process.Registers;
        ReadOnlySpan<byte> w = IsNative(r) ? [(byte)r.E, (byte)r.F] : [];
        ReadOnlySpan<byte> frame =
        [
            (byte)(r.Cc | ConditionCodes.Entire), (byte)r.A, (byte)r.B, .. w, (byte)r.Dp, (byte)(r.X >> 8), (byte)r.X,
            (byte)(r.Y >> 8), (byte)r.Y, (byte)(r.U >> 8), (byte)r.U, (byte)(r.Pc >> 8), (byte)r.Pc,
        ];
        memory.Write(process, r.S - frame.Length, frame);
    }

    /// <summary>The registers that RTI would restore.</summary>
    public static Registers Pull(Processor cpu, Hardware.Board.MemoryMap memory)
    {
        var r = cpu.Registers;
        int Byte() => memory.Read(r.S++ & 0xFFFF);
        int Word() => Byte() << 8 | Byte();
        (r.Cc, r.A, r.B) = (Byte(), Byte(), Byte());
        if (IsNative(r))
            (r.E, r.F) = (Byte(), Byte());
        (r.Dp, r.X, r.Y, r.U, r.Pc) = (Byte(), Word(), Word(), Word(), Word());
        return r with { S = r.S & 0xFFFF };
    }

    static bool IsNative(in Registers registers) => (registers.Md & Processor.NativeMode) != 0;
}
