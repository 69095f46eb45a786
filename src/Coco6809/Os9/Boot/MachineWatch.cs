using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;

namespace Coco6809.Os9.Boot;

/// <summary>
/// What is watched for on a machine that runs OS-9: its system calls, and the ways in which it can die.
/// </summary>
/// <param name="calling">Told of each call's code once its SWI2 has stacked the registers.</param>
sealed class MachineWatch(Computer computer, KernelTables kernel, Action<SystemCall> calling)
{
    /// <summary>Level 2's D.Crash, to which the kernel jumps with a code in B.</summary>
    const int CrashRoutine = 0x6B;

    public InstructionTrail Trail;

    /// <summary>For each page of physical memory, the cycle and the address of the latest instruction in it.</summary>
    public readonly long[] LatestInPage = new long[computer.Memory.PhysicalSize / MemoryMap.PageSize];

    /// <summary>Where a kernel that gives up may be going; -1 until there is a kernel.</summary>
    public int CrashAddress = -1;

    /// <summary>What has gone wrong, if anything. The machine has been stopped.</summary>
    public string? Fault { get; private set; }

    /// <summary>The registers at the fault, before the CPU went through a vector.</summary>
    public Registers? FaultRegisters { get; private set; }

    public bool KernelGaveUp { get; private set; }

    /// <summary>The address of the latest instruction that ran.</summary>
    public int LastInstruction => Recent(1) is [var address] ? address : computer.Cpu.Pc;

    /// <summary>The addresses of the latest instructions that ran, oldest first.</summary>
    public List<int> Recent(int count) => Trail.Between(0, Math.Min(Trail.LastCycle, computer.Cpu.Cycles - 1), count);

    /// <summary>The latest instruction in each page where any has run, newest first.</summary>
    public IEnumerable<CodePlace> RecentPlaces() =>
        from page in LatestInPage.Index()
        where page.Item != 0
        orderby page.Item descending
        select kernel.LocatePhysical(page.Index * MemoryMap.PageSize + (byte)page.Item, (ushort)page.Item);

    /// <summary>Level 1 has no crash routine, and jumps through the reset vector.</summary>
    public void WatchKernel() =>
        CrashAddress = kernel.Level == 2
            ? CrashRoutine
            : computer.Peek(Vectors.Reset) << 8 | computer.Peek(Vectors.Reset + 1);

    /// <summary>For going back to before the fault.</summary>
    public void ForgetFault() => (Fault, FaultRegisters, KernelGaveUp) = (null, null, false);

    /// <summary>Call after each run of the machine.</summary>
    public void CheckCpu()
    {
        if (computer.Cpu.Activity == Activity.LockedUp)
            Fault ??= $"opcode ${computer.Peek((computer.Cpu.Pc - 1) & 0xFFFF):X2} locked the CPU up";
    }

    /// <summary>A program may have code of its own at <see cref="CrashAddress"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool IsCrash()
    {
        ReadOnlySpan<byte> jumpThroughReset = [0x6E, 0x9F, 0xFF, 0xFE];
        bool isCrash = kernel.Level == 2
            ? kernel.CurrentProcess == 0
            : jumpThroughReset.SequenceEqual(kernel.Read(0, LastInstruction, 4));
        if (!isCrash)
            return false;
        int code = computer.Cpu.B;
        string meaning = code >= 0x80 ? $" ({Definitions.ErrorText(code)})" : "";
        Fault ??= kernel.Level == 1
            ? "a jump through the reset vector ended the system"
            : $"the kernel gave up with crash code ${code:X2}{meaning}";
        return KernelGaveUp = true;
    }

    public void Vectoring(int vector)
    {
        if (vector == Vectors.Swi2)
        {
            calling((SystemCall)computer.Memory.Read(Kernel.StackFrame.Pull(computer.Cpu, computer.Memory).Pc));
        }
        else if (vector is Vectors.Trap or Vectors.Reset)
        {
            Fault ??= vector == Vectors.Reset ? "an undocumented opcode took the CPU through the reset vector"
                : (computer.Cpu.Md & Processor.DivisionByZeroTrapped) != 0 ? "the 6309 trapped a division by zero"
                : "the 6309 trapped an illegal instruction";
            FaultRegisters = Kernel.StackFrame.Pull(computer.Cpu, computer.Memory);
            computer.Stop();
        }
    }
}
