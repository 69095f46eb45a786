using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Analysis;

/// <summary>Looks ahead from an instruction for a use of the flags that it sets.</summary>
static class FlagUse
{
    /// <summary>How many instructions are looked at before a use is assumed.</summary>
    const int Horizon = 100;

    /// <summary>
    /// A compare's flags may be meant for a caller or a callee, unless a branch has been decided by other flags since.
    /// </summary>
    public static bool OfCompare(FlowNode compare) => Search(compare, compare.FlagsWritten, isCall: false);

    /// <summary>A call's error is in the carry and in B.</summary>
    public static bool OfSystemCall(FlowNode call) => Search(call, ConditionCodes.Carry, isCall: true);

    static bool Search(FlowNode from, int flags, bool isCall)
    {
        var pending = new Stack<(FlowNode? Node, int Flags, bool HoldsCode, bool HasBranched)>();
        pending.Push((from.Following, flags, isCall, false));
        HashSet<(FlowNode?, int, bool, bool)>? seen = null;
        while (pending.TryPop(out var state))
        {
            var (node, live, holdsCode, hasBranched) = state;
            if (node is null || (node.FlagsRead & live) != 0 || node.IsTrap || node.Statement.FollowsConditional)
                return true;
            if (holdsCode && (node.Call is SystemCall.Exit or SystemCall.PErr
                || (node is { KeepsResult: false } && node.Reads.HasFlag(RegisterSet.B))))
            {
                return true;
            }
            if (!(seen ??= []).Add(state))
                continue;
            if (seen.Count > Horizon)
                return true;
            live &= node.Call is null ? ~node.FlagsWritten : 0;
            holdsCode &= node.Call is null && !node.Writes.HasFlag(RegisterSet.B);
            hasBranched |= !isCall && node.Flow == Flow.Branch;
            if (live == 0 && !holdsCode)
                continue;
            if (node.Flow is Flow.Return or Flow.ReturnFromInterrupt)
            {
                if (!hasBranched && live != 0)
                    return true;
                continue;
            }
            if (node.MayBranch || node.Flow == Flow.Call)
                pending.Push((node.Goal, live, holdsCode, hasBranched));
            if (node.MayGoOn && node.Flow != Flow.Call)
                pending.Push((node.Following, live, holdsCode, hasBranched));
        }
        return false;
    }
}
