using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;

namespace Coco6809.Targets;

/// <summary>
/// What a target keeps an eye on in a whole machine, through a <see cref="WatchedBus"/>: the latest instructions, a
/// few addresses, and the ways in which the CPU can die.
/// </summary>
abstract class MachineWatch(Computer computer)
{
    public InstructionTrail Trail;

    /// <summary>For each page of physical memory, the cycle and the address of the latest instruction in it.</summary>
    public readonly long[] LatestInPage = new long[computer.Memory.PhysicalSize / MemoryMap.PageSize];

    TrapTable traps;

    /// <summary>What has gone wrong, if anything. The machine has been stopped.</summary>
    public string? Fault { get; protected set; }

    /// <summary>The registers at the fault, before the CPU went through a vector.</summary>
    public Registers? FaultRegisters { get; private set; }

    /// <summary>The address of the latest instruction that ran.</summary>
    public int LastInstruction => Recent(1) is [var address] ? address : computer.Cpu.Pc;

    protected Computer Computer => computer;

    /// <summary>The addresses of the latest instructions that ran, oldest first.</summary>
    public List<int> Recent(int count) => Trail.Between(0, Math.Min(Trail.LastCycle, computer.Cpu.Cycles - 1), count);

    /// <param name="address">Trusted to be from $0000 to $FFFF.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasTrap(nint address) => Unsafe.Add(ref traps[0], address);

    /// <summary>Called before an instruction at an address with a trap; false stops the run there.</summary>
    public abstract bool Trapped(int address, long cycle);

    public virtual void Vectoring(int vector)
    {
        if (vector is not (Vectors.Trap or Vectors.Reset) || StrayCall.IsGap(computer, computer.Cpu.Pc))
            return;
        Fault ??= CpuFaults.OfVector(computer.Cpu, vector);
        FaultRegisters = InterruptFrame.Pull(computer.Cpu, computer.Memory);
        computer.Stop();
    }

    /// <summary>Call after each run of the machine.</summary>
    public void CheckCpu() => Fault ??= CpuFaults.LockUp(computer.Cpu, computer.Memory);

    /// <summary>For going back to before the fault.</summary>
    public virtual void ForgetFault() => (Fault, FaultRegisters) = (null, null);

    protected void SetTrap(int address, bool isSet = true) => traps[address & 0xFFFF] = isSet;

    [InlineArray(0x10000)]
    struct TrapTable
    {
        bool first;
    }
}
