using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>A system call in progress: who made it, its registers, and their memory.</summary>
sealed class Call(BuiltInKernel kernel, Process process, SystemCall code)
{
    public BuiltInKernel Kernel => kernel;

    public Process Process => process;

    public SystemCall Code => code;

    public int Level => kernel.Settings.Level;

    /// <summary>The caller has slept in this call and been woken.</summary>
    public bool IsResumed { get; set; }

    /// <summary>Bytes moved before it slept.</summary>
    public int Progress { get; set; }

    /// <summary>The process has exited or become another program, so there is nowhere to return to.</summary>
    public bool NeverReturns { get; set; }

    public int A { get => R.A; set => R.A = value & 0xFF; }

    public int B { get => R.B; set => R.B = value & 0xFF; }

    public int D { get => R.D; set => R.D = value; }

    public int X { get => R.X; set => R.X = value & 0xFFFF; }

    public int Y { get => R.Y; set => R.Y = value & 0xFFFF; }

    public int U { get => R.U; set => R.U = value & 0xFFFF; }

    /// <summary>The 32-bit size or position that calls pass in X and U.</summary>
    public long XU
    {
        get => (long)X << 16 | (uint)U;
        set => (X, U) = ((int)(value >> 16), (int)value);
    }

    ref Registers R => ref process.Registers;

    /// <summary>Enough of the memory at X to hold any name or pathlist that a shell line can.</summary>
    public byte[] TextAtX() => Read(X, 1024);

    public byte[] Read(int address, int length) => kernel.Memory.Read(process, address, length);

    public void Write(int address, ReadOnlySpan<byte> bytes) => kernel.Memory.Write(process, address, bytes);

    /// <summary>Puts the caller to sleep until <paramref name="reason"/> changes or a signal comes.</summary>
    public Os9Error BlockOn(object reason)
    {
        (process.State, process.BlockedOn) = (ProcessState.Sleeping, reason);
        return Os9Error.Blocked;
    }

    /// <summary>Fails as OS-9 does without the hardware, and says how to get it.</summary>
    public Os9Error NeedsMachine(string what, Os9Error error = Os9Error.UnknownService)
    {
        kernel.Notice($"{what} needs the whole machine; run with --boot DISK");
        return error;
    }
}
