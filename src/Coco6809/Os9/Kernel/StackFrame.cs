using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>The <see cref="InterruptFrame"/> that the built-in kernel leaves on a process's stack.</summary>
static class StackFrame
{
    /// <summary>Writes the frame below the process's S, over whatever is there.</summary>
    public static void Write(SystemMemory memory, Process process)
    {
        var r = process.Registers;
        ReadOnlySpan<byte> w = InterruptFrame.IsNative(r.Md) ? [(byte)r.E, (byte)r.F] : [];
        ReadOnlySpan<byte> frame =
        [
            (byte)(r.Cc | ConditionCodes.Entire), (byte)r.A, (byte)r.B, .. w, (byte)r.Dp, (byte)(r.X >> 8), (byte)r.X,
            (byte)(r.Y >> 8), (byte)r.Y, (byte)(r.U >> 8), (byte)r.U, (byte)(r.Pc >> 8), (byte)r.Pc,
        ];
        memory.Write(process, r.S - frame.Length, frame);
    }
}
