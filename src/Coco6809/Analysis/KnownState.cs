using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Text;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Analysis;

/// <summary>What is certain before an instruction, whichever path led to it.</summary>
/// <param name="Mask">The flags whose values are known.</param>
/// <param name="MaybeSet">The registers that something on some path has given a value.</param>
readonly record struct KnownState(int Mask, int Flags, RegisterSet MaybeSet)
{
    static readonly KnownState Nothing = new(0, 0, RegisterSet.All);

    /// <summary>OS-9 starts a program with sizes in D and Y, which no system call has a use for.</summary>
    static readonly KnownState AtStart = new(0, 0, RegisterSet.All & ~(RegisterSet.D | RegisterSet.Y));

    /// <summary>Fills in <see cref="FlowNode.Known"/>. Each state can only lose certainty, so this ends.</summary>
    public static void Propagate(List<FlowNode> nodes)
    {
        var pending = new Stack<FlowNode>();
        foreach (var node in nodes.Where(each => each.IsOpen || each.IsStart || each.IsCalled))
            Reach(node, node.IsStart && !node.IsCalled ? AtStart : Nothing);
        while (pending.TryPop(out var node))
        {
            // Both ways are followed, so that one mistake does not also make the code behind it unreachable.
            var after = node.Known!.Value.After(node);
            if (node.MayGoOn || node.Flow == Flow.Branch)
                Reach(node.Following, after);
            if (node.Flow is Flow.Jump or Flow.Branch)
                Reach(node.Goal, after);
        }

        void Reach(FlowNode? node, KnownState state)
        {
            if (node is null || (state = node.Known?.Join(state) ?? state) == node.Known)
                return;
            node.Known = state;
            pending.Push(node);
        }
    }

    /// <summary>Whether a branch is taken; null if that depends on a flag that is not known.</summary>
    public bool? Decides(DecodedInstruction branch)
    {
        int unknown = branch.FlagsRead & ~Mask;
        bool isTaken = branch.IsTaken(Flags);
        for (int bits = unknown; bits != 0; bits = (bits - 1) & unknown)
        {
            if (branch.IsTaken(Flags | bits) != isTaken)
                return null;
        }
        return isTaken;
    }

    /// <summary>The flags that an instruction always leaves the same, and their values.</summary>
    static (int Mask, int Flags) Constants(FlowNode node) => node.Operation switch
    {
        Operation.Clear => (node.FlagsWritten, Zero),
        Operation.SetFlags when !node.IsOpen => (node.FlagsWritten, node.FlagsWritten),
        Operation.ClearFlags when node.Mnemonic == "andcc" => (node.FlagsWritten, 0),
        Operation.Keep when node.KeepsResult => (Overflow | Carry, Carry),
        Operation.Load when LoadsLiteral(node) =>
            (node.FlagsWritten, node.Value == 0 ? Zero : node.Value >>> (8 * node.Width - 1) != 0 ? Negative : 0),
        Operation.Load or Operation.Store or Operation.Keep or Operation.And or Operation.Or or Operation.Eor
            when node.Subject != Holder.Cc => (Overflow, 0),
        Operation.ShiftRight when node.FlagsRead == 0 => (Negative, 0),
        _ => default,
    };

    /// <summary>A symbol's value may be another in another build, and an open instruction may be written to.</summary>
    static bool LoadsLiteral(FlowNode node) => node is { Source: Holder.Immediate, IsOpen: false }
        && node.Statement.Line is { Frame.Call: null } line
        && line.Span[LineFields.Of(line.Span).Operand] is [(byte)'#', (byte)'$' or (>= (byte)'0' and <= (byte)'9'), ..]
        && !node.Statement.IsLinked;

    KnownState Join(KnownState other)
    {
        int mask = Mask & other.Mask & ~(Flags ^ other.Flags);
        return new(mask, Flags & mask, MaybeSet | other.MaybeSet);
    }

    KnownState After(FlowNode node)
    {
        if (node.Call is { } call)
        {
            var written = Registers(CallEffects.Of(call, new(0xFFFF, 0, 0, 0)).Writes);
            return new(0, 0, MaybeSet | written | RegisterSet.B);
        }
        if (node.Flow == Flow.Call || node.IsTrap || node.Subject == Holder.Cc)
            return Nothing;
        var (mask, flags) = Constants(node);
        int kept = node.Following is { Statement.FollowsConditional: true } ? 0 : 0xFF;
        return new(
            (Mask & ~node.FlagsWritten | mask) & kept,
            (Flags & ~node.FlagsWritten | flags) & kept,
            MaybeSet | node.Writes);
    }

    /// <summary>From their letters.</summary>
    public static RegisterSet Registers(string letters) =>
        letters.Aggregate(RegisterSet.None, (all, letter) => all | Enum.Parse<RegisterSet>([letter]));
}
