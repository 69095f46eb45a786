using Coco6809.Cpu;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>What a debugger can see of the kernel between two of its turns.</summary>
/// <param name="Blocks">The running process's, at Level 2.</param>
sealed record KernelView(
    int Process, int[] Blocks, Range[] Executable, IReadOnlyList<ProcessInfo> Processes,
    IReadOnlyList<LoadedImage> Modules);

/// <summary>
/// All that one turn of the kernel did to the CPU and to memory. Playing the turns back takes the CPU through the
/// past again while the kernel itself stays in the present, so no call is made twice.
/// </summary>
/// <param name="Cycle">When the CPU stopped for it.</param>
/// <param name="Resumed">The CPU's count of cycles afterwards.</param>
sealed record KernelTurn(
    long Cycle, (int Address, byte[] Bytes)[] Writes, Registers Registers, Activity Activity, long Resumed,
    KernelView View)
{
    const int TurnWeight = 160, WriteWeight = 48, ProcessWeight = 500, ModuleWeight = 16;

    /// <summary>Roughly, in bytes of the host's memory. A view that has not changed is shared.</summary>
    public int WeightAfter(KernelTurn? before) =>
        TurnWeight + Writes.Sum(write => WriteWeight + write.Bytes.Length) + (ReferenceEquals(View, before?.View)
            ? 0
            : View.Processes.Count * ProcessWeight + View.Modules.Count * ModuleWeight);
}
