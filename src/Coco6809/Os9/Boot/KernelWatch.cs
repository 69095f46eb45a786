using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>What is watched for on a machine that runs OS-9: its system calls, and a kernel that gives up.</summary>
/// <param name="calling">Told of each call's code once its SWI2 has stacked the registers.</param>
sealed class KernelWatch(Computer computer, KernelTables kernel, Action<SystemCall> calling) : MachineWatch(computer)
{
    /// <summary>Level 2's D.Crash, to which the kernel jumps with a code in B.</summary>
    const int CrashRoutine = 0x6B;

    /// <summary>Where a kernel that gives up may be going; -1 until there is a kernel.</summary>
    public int CrashAddress { get; private set; } = -1;

    public bool KernelGaveUp { get; private set; }

    /// <summary>The latest instruction in each page where any has run, newest first.</summary>
    public IEnumerable<CodePlace> RecentPlaces() =>
        from page in LatestInPage.Index()
        where page.Item != 0
        orderby page.Item descending
        select kernel.LocatePhysical(page.Index * MemoryMap.PageSize + (byte)page.Item, (ushort)page.Item);

    /// <summary>Level 1 has no crash routine, and jumps through the reset vector.</summary>
    public void WatchKernel()
    {
        SetTrap(CrashAddress, isSet: false);
        SetTrap(CrashAddress = kernel.Level == 2 ? CrashRoutine : Computer.Memory.Pages.ReadWord(Vectors.Reset));
    }

    public override void ForgetFault()
    {
        base.ForgetFault();
        KernelGaveUp = false;
    }

    /// <summary>A program may have code of its own at <see cref="CrashAddress"/>.</summary>
    public override bool Trapped(int address, long cycle)
    {
        ReadOnlySpan<byte> jumpThroughReset = [0x6E, 0x9F, 0xFF, 0xFE];
        bool isCrash = kernel.Level == 2
            ? kernel.CurrentProcess == 0
            : jumpThroughReset.SequenceEqual(kernel.Read(0, LastInstruction, 4));
        if (!isCrash)
            return true;
        int code = Computer.Cpu.B;
        string meaning = code >= 0x80 ? $" ({Definitions.ErrorText(code)})" : "";
        Fault ??= kernel.Level == 1
            ? "a jump through the reset vector ended the system"
            : $"the kernel gave up with crash code ${code:X2}{meaning}";
        KernelGaveUp = true;
        return false;
    }

    public override void Vectoring(int vector)
    {
        if (vector == Vectors.Swi2)
            calling((SystemCall)Computer.Memory.Read(InterruptFrame.Pull(Computer.Cpu, Computer.Memory).Pc));
        base.Vectoring(vector);
    }
}
