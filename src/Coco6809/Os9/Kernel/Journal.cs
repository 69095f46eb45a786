using Coco6809.Cpu;

namespace Coco6809.Os9.Kernel;

/// <summary>What a debugger can see of the kernel between two of its turns.</summary>
/// <param name="Blocks">The running process's, at Level 2.</param>
sealed record KernelView(
    int Process, int[] Blocks, Range[] Executable, IReadOnlyList<ProcessInfo> Processes,
    IReadOnlyList<ModuleInfo> Modules);

/// <summary>All that one turn of the kernel did to the CPU and to memory.</summary>
/// <param name="Cycle">When the CPU stopped for it.</param>
/// <param name="Resumed">The CPU's count of cycles afterwards.</param>
sealed record KernelTurn(
    long Cycle, (int Address, byte[] Bytes)[] Writes, Registers Registers, Activity Activity, long Resumed,
    KernelView View)
{
    /// <summary>Roughly, in bytes of the host's memory.</summary>
    public int Weight { get; init; }
}

/// <summary>
/// The kernel's turns in order. Playing them back takes the CPU through the past again while the kernel itself stays in
/// the present, so no call is made twice and the host sees nothing.
/// </summary>
sealed class Journal
{
    const int TurnWeight = 160, WriteWeight = 48, ProcessWeight = 500, ModuleWeight = 16;

    readonly List<KernelTurn> turns = [];
    readonly List<(int, byte[])> writes = [];
    long forgotten;

    /// <summary>The number of the turn that comes next, counting those forgotten.</summary>
    public long Position { get; set; }

    public long Weight { get; private set; }

    /// <summary>The next turn to play back; null in the present.</summary>
    public KernelTurn? Next => Position - forgotten < turns.Count ? turns[(int)(Position - forgotten)] : null;

    public KernelView View => turns[(int)(Position - forgotten) - 1].View;

    public void Wrote(int physicalAddress, ReadOnlySpan<byte> bytes) => writes.Add((physicalAddress, bytes.ToArray()));

    public void Record(long cycle, Processor cpu, KernelView view)
    {
        bool isNewView = turns.Count == 0 || !ReferenceEquals(view, turns[^1].View);
        int weight = TurnWeight
            + (isNewView ? view.Processes.Count * ProcessWeight + view.Modules.Count * ModuleWeight : 0);
        foreach (var (_, bytes) in writes)
            weight += WriteWeight + bytes.Length;
        turns.Add(new(cycle, [.. writes], cpu.Registers, cpu.Activity, cpu.Cycles, view) { Weight = weight });
        writes.Clear();
        (Position, Weight) = (Position + 1, Weight + weight);
    }

    /// <summary>Keeps the last turn before that cycle, for its view.</summary>
    public void ForgetBefore(long cycle)
    {
        int count = 0;
        while (count + 1 < turns.Count && turns[count + 1].Resumed < cycle)
            Weight -= turns[count++].Weight;
        turns.RemoveRange(0, count);
        forgotten += count;
    }
}
