using System.Runtime.CompilerServices;
using Coco6809.Isa;

namespace Coco6809.Analysis;

/// <summary>The fewest and the most cycles that some code takes.</summary>
readonly record struct CycleRange(long Fewest, long Most)
{
    /// <summary>Past this, nested calls have multiplied beyond any use.</summary>
    const long Largest = 1L << 50;

    public static CycleRange operator +(CycleRange a, CycleRange b) => new(a.Fewest + b.Fewest, a.Most + b.Most);

    /// <summary>One instruction. For SYNC, TFM and the like, whose time has no bound, this is the least.</summary>
    public static CycleRange Of(FlowNode node)
    {
        int cycles = node.Cycles(node.Statement.Cpu);
        return new(cycles, cycles + TakenExtra(node));
    }

    /// <summary>
    /// From an instruction to the end of its routine, with the return and the callees. Null if there is a loop, a
    /// wait, a system call, or a path that cannot be followed.
    /// </summary>
    public static CycleRange? ToReturn(FlowNode? node, Dictionary<FlowNode, CycleRange?> known)
    {
        if (node is null || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return null;
        // An instruction that is met again before it has an answer is in a loop.
        if (!known.TryAdd(node, null))
            return known[node];
        if (node.Flow == Flow.SoftwareInterrupt || node.IsTrap
            || (node.Opcode?.Has(OpcodeTraits.VariableTime) != false && node.Flow != Flow.Branch))
        {
            return null;
        }
        int own = node.Cycles(node.Statement.Cpu), extra = TakenExtra(node);
        var taken = node.MayBranch ? ToReturn(node.Goal, known) + new CycleRange(extra, extra) : null;
        var onward = node.MayGoOn ? ToReturn(node.Following, known) : null;
        var rest = node.Flow == Flow.Return ? default(CycleRange)
            : node.Flow == Flow.Call ? ToReturn(node.Goal, known) + onward
            : !node.MayBranch ? onward
            : !node.MayGoOn ? taken
            : (taken, onward) is ({ } a, { } b) ? new(Math.Min(a.Fewest, b.Fewest), Math.Max(a.Most, b.Most))
            : null;
        return known[node] = rest?.Most < Largest ? rest + new CycleRange(own, own) : null;
    }

    public override string ToString() => Fewest == Most ? $"{Fewest}" : $"{Fewest}-{Most}";

    static int TakenExtra(FlowNode node) =>
        node is { Flow: Flow.Branch, Mode: AddressingMode.Relative16, Statement.Cpu: CpuModel.Mc6809 } ? 1 : 0;
}
