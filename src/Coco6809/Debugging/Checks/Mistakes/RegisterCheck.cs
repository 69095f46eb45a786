using Coco6809.Isa;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>
/// Finds a register whose value a routine or a system call has destroyed, when its caller goes on to use it.
/// </summary>
readonly struct RegisterCheck(CheckedThread thread)
{
    static readonly RegisterSet[] Each = [RegisterSet.A, RegisterSet.B, RegisterSet.X, RegisterSet.Y, RegisterSet.U];

    public void Look(Step step, RegisterSet reads)
    {
        if (step.Operation is Operation.Push or Operation.Exchange)
            return;
        foreach (var register in Each)
        {
            // Both halves of a system call's 32-bit result are used on purpose.
            if ((reads & register) != 0 && Destroyer(step, register) is { } destroyer
                && !(destroyer.IsSystemCall && (reads & destroyer.Writes).HasFlag(RegisterSet.X | RegisterSet.U)))
            {
                Report(step, register, destroyer);
            }
        }
    }

    /// <summary>For an instruction that names a variable, and does not reach it through U.</summary>
    public void LookAtU(Step step)
    {
        if (thread.Trail.LastWriter(RegisterSet.U) is not { } writer || writer.Step.Operation == Operation.Pull)
            return;
        bool wasArgument = thread.Trail.Last(
            past => past.IsSystemCall && past.Reads != RegisterSet.All && past.Reads.HasFlag(RegisterSet.U),
            writer.Age) is not null;
        if (writer.IsSystemCall ? writer.Writes != RegisterSet.All
            : wasArgument || (writer.Depth > 0 && writer.Step.Adjustment != 0))
        {
            Report(step, RegisterSet.U, writer);
        }
    }

    /// <summary>For a direct operand that names something in another page.</summary>
    public void LookAtDp(Step step)
    {
        if (thread.Trail.LastWriter(RegisterSet.Dp, Trail.Length) is
            { Depth: > 0, Step.Operation: Operation.Transfer or Operation.Exchange } writer)
        {
            thread.Faults.Fail(
                CheckKinds.Clobbered,
                $"DP is left at ${thread.Cpu.Dp:X2}, but the caller needs ${step.Operand!.Value >> 8:X2}",
                "restore DP before the routine returns",
                thread.Faults.Cause(step.Address, $"`{step.Operand.Symbol}` is missed here"),
                writer.Address);
        }
    }

    void Report(Step step, RegisterSet register, Past destroyer) => thread.Faults.Fail(
        CheckKinds.Clobbered,
        $"this overwrites {register}, which {(destroyer.Depth > 0 ? "the caller" : "later code")} still needs",
        $"keep it with `pshs {$"{register}".ToLowerInvariant()}` and `puls`, or load it again",
        thread.Faults.Cause(step.Address, $"{register} is used here"),
        destroyer.Address);

    /// <summary>
    /// A new value may be the routine's result. It is taken for a mistake only if the caller's own value was never
    /// read, or was the count of a loop around the call.
    /// </summary>
    Past? Destroyer(Step step, RegisterSet register)
    {
        Past? latest = null, first = null, origin = null;
        bool wasScratch = false, wasRead = false, branched = false, firstWasGiven = false;
        foreach (var past in thread.Trail.Back())
        {
            bool reads = (past.Reads & register) != 0, writes = (past.Writes & register) != 0;
            bool isInside = past.Depth > 0 || (past.IsSystemCall && past.Reads != RegisterSet.All);
            if (past.Depth < 0 || (latest is null && past.Depth == 0 && (writes ? !isInside : reads)))
                return null;
            if (origin is not null)
            {
                // A pointer that the routine gave in the first place is its to move.
                if (writes)
                    return isInside ? null : first;
                continue;
            }
            if (writes && !isInside)
            {
                origin = past;
                bool isLost = first is not null && !wasRead && IsLost(step, past, first.Value, register, branched);
                if (isLost && past.Step == step)
                    continue;
                return (isLost && (wasScratch || IsCount(step) || first!.Value.IsSystemCall))
                    || (first is { IsSystemCall: false } && (IsCount(step) || (wasScratch && !firstWasGiven))
                        && StepsInLoop(step, past, register)) ? first : null;
            }
            if (writes && (past.Failed || (latest is null && past.Step.Operation
                is Operation.Pull or Operation.Exchange or Operation.ReturnFromInterrupt)))
            {
                return null;
            }
            wasScratch |= latest is null && reads && past.Step.Operation != Operation.Store;
            latest ??= writes ? past : null;
            branched |= past.Depth == 0 && past.Step.Flow == Flow.Branch && latest is not null;
            bool readsInside = reads && past.Depth > 0;
            firstWasGiven = (firstWasGiven && !writes) || readsInside;
            (first, wasRead) = writes && !reads ? (past, false) : (first, wasRead || reads);
        }
        return null;
    }

    /// <summary>Whether the origin set the register for nothing, unless it is for this use.</summary>
    static bool IsLost(Step step, Past origin, Past destroyer, RegisterSet register, bool branched)
    {
        if (origin.Step == step)
            return step.Adjustment != 0 && step.Base.Registers() == register && !destroyer.IsSystemCall;
        var set = origin.Step;
        bool isValue = destroyer is { IsSystemCall: true, Depth: 0 }
            ? set.Operation == Operation.Lea
            : set.Operation is Operation.Load or Operation.Lea or Operation.Transfer
                || (set.Operation == Operation.Clear && IsCount(step));
        return isValue && !branched && set.Subject.Registers() == register && (origin.Reads & register) == 0;
    }

    static bool IsCount(Step step) => step.Operation == Operation.Count
        || (step is { Operation: Operation.Lea, Index: Holder.Zero } && step.Subject == step.Base
            && (short)step.Offset == -1);

    /// <summary>
    /// Whether it steps a count or a pointer at the end of a loop that has the call in it, and not the origin.
    /// </summary>
    bool StepsInLoop(Step step, Past origin, RegisterSet register)
    {
        bool isCount = IsCount(step) && origin.Step.Operation is Operation.Load or Operation.Transfer;
        bool isPointer =
            step.Adjustment != 0 && step.Base.Registers() == register && origin.Step.Operation == Operation.Lea;
        int? call = thread.Trail.Last(past => past.Depth == 0 && past.Step.Flow == Flow.Call)?.Step.Place.Offset;
        return (isCount || isPointer) && new SourceView(thread).Around(step, 0, isCount ? 1 : 3).Any(
            each => each.Line.Offset > step.Place.Offset && each.Code is { Flow: Flow.Branch, Destination: { } top }
                && top > origin.Step.Place.Offset && top <= call && call < step.Place.Offset);
    }
}
