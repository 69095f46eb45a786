using Coco6809.Debugging.Calls;
using Coco6809.Isa;

namespace Coco6809.Debugging.Checks;

/// <summary>The instruction to change, and what is wrong with it.</summary>
readonly record struct Culprit(int Address, string Fault);

/// <summary>
/// Finds the instruction behind a bad return or a full stack, by pairing the pushes and pulls before it.
/// </summary>
readonly struct StackBlame(CheckedThread thread)
{
    const int LeastRepeats = 4;

    public Culprit? OfOverflow()
    {
        var (call, calls) = thread.Calls.Callers(thread.Cpu.S).Where(frame => frame.Kind == FrameKind.Call)
            .CountBy(frame => frame.Place.Address).DefaultIfEmpty().MaxBy(each => each.Value);
        if (calls >= LeastRepeats)
            return new(call, $"this call is under way {calls} times over");
        var (push, pushes) = Pair(thread.Trail.Back(Trail.Length).Reverse().Select(past => past.Step), out _)
            .CountBy(each => each.Step.Address).DefaultIfEmpty().MaxBy(each => each.Value);
        return pushes >= LeastRepeats ? new(push, "this push repeats, and nothing pulls it") : null;
    }

    /// <param name="slot">Where the present instruction takes its return address from.</param>
    public Culprit? OfReturn(int slot)
    {
        var present = thread.Steps.Latest(thread.Here);
        if (thread.Calls.Frames is not [.., var frame] || present is null)
            return null;
        Past[] since =
        [
            .. thread.Trail.Back(Trail.Length)
                .TakeWhile(past => past.Step.Flow != Flow.Call || past.Stack - 2 != frame.Slot),
        ];
        if (frame.Slot == slot)
        {
            return since.FirstOrDefault(past => past.Wrote(slot) || past.Wrote(slot + 1)) is { Step: not null } store
                ? new(store.Address, "this writes over the return address")
                : null;
        }
        var left = Pair(since.Reverse().Select(past => past.Step).Append(present), out var excess);
        return frame.Slot < slot ? excess is null ? null : new(excess.Address, "this pulls more than was pushed")
            : left is not [.., var last] ? null
            : last.PartlyPulledBy is { } pull ? new(pull.Address, "this pulls less than was pushed")
            : new(last.Step.Address, "this push is never pulled");
    }

    /// <summary>What an instruction adds to the S stack, apart from a return address.</summary>
    static int Growth(Step step) => step switch
    {
        { Operation: Operation.Push, Subject: Holder.S } => StackOrder.Size(step.Value),
        { Operation: Operation.Pull, Subject: Holder.S } => -StackOrder.Size(step.Value & ~StackOrder.Pc),
        { Operation: Operation.Lea, Subject: Holder.S, Base: Holder.S } => -(short)step.Offset,
        { Base: Holder.S } => -step.Adjustment,
        _ => 0,
    };

    /// <summary>The pushes that are left, oldest first.</summary>
    /// <param name="excess">The first pull that took more than the pushes before it.</param>
    static List<Pushed> Pair(IEnumerable<Step> steps, out Step? excess)
    {
        List<Pushed> pushes = [];
        excess = null;
        foreach (var step in steps)
        {
            int size = -Growth(step);
            if (size < 0)
                pushes.Add(new(step, -size));
            if (size <= 0)
                continue;
            // Where the last push does not fit the pull, one with the same registers is its partner.
            int same = step.Operation == Operation.Pull && pushes is [.., var top] && top.Size != size
                ? pushes.FindLastIndex(each => each.Step.Operation == Operation.Push && each.PartlyPulledBy is null
                    && each.Step.Value == (step.Value & ~StackOrder.Pc))
                : -1;
            if (same >= 0 && same >= pushes.Count - 3)
            {
                pushes.RemoveAt(same);
                continue;
            }
            for (; size > 0 && pushes is [.., var last]; size -= last.Size)
            {
                pushes.RemoveAt(pushes.Count - 1);
                if (last.Size > size)
                    pushes.Add(new(last.Step, last.Size - size, step));
            }
            excess ??= size > 0 ? step : null;
        }
        return pushes;
    }

    readonly record struct Pushed(Step Step, int Size, Step? PartlyPulledBy = null);
}
