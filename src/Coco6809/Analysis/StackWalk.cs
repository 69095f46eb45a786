using Coco6809.Isa;

namespace Coco6809.Analysis;

/// <summary>Follows every path through one routine, with what each has on the stack.</summary>
sealed class StackWalk(FlowNode entry, Func<FlowNode, Routine?> routineAt)
{
    const int MostPicturesAtOnePlace = 8, ReturnAddress = 2, LargestFrame = 0x1000;

    readonly Dictionary<FlowNode, List<Visit>> visits = [];
    readonly Stack<Visit> pending = new();
    readonly List<Visit> balanced = [], unbalanced = [];
    readonly List<(FlowNode Pull, string Pushed)> mismatches = [];
    int deepest;
    bool isPartial, mayReturn, hasLostCount;

    /// <summary>The work that it took.</summary>
    public int Steps { get; private set; }

    public Routine Run()
    {
        Reach(entry, StackPicture.Empty, null);
        for (; pending.TryPop(out var visit); Steps++)
            Step(visit);
        bool isSure = !hasLostCount && (unbalanced.Count == 0 || !DependsOnData());
        return new(entry)
        {
            DeepestStack = deepest,
            IsStackExact = !isPartial && !hasLostCount && unbalanced.Count == 0,
            Returns = mayReturn || balanced.Count > 0 || (isSure && unbalanced.Exists(IsMistake)),
            BadReturns =
                isSure ? [.. unbalanced.Where(IsMistake).Select(each => (each.Node, DepthAtReturn(each)))] : [],
            BadPulls = isSure && unbalanced.Count == 0 ? [.. mismatches.Where(each => !IsDeliberate(each.Pull))] : [],
        };
    }

    static int DepthAtReturn(Visit visit) => visit.Stack.Depth - (StackOrder.Size(visit.Node.Value) - ReturnAddress);

    /// <summary>
    /// Programs also return to an address that they have pushed, and to their caller's caller. The second is a mistake
    /// only where the same return is reached with the right depth too, or a pull has taken more than there was.
    /// </summary>
    bool IsMistake(Visit visit)
    {
        int depth = DepthAtReturn(visit);
        if (depth > 0)
            return visit.Stack.Bytes[^depth] != StackPicture.Computed && !IsPush(visit.Node.Preceding);
        var overdraft = visit;
        while (overdraft.Stack.Overdrawn > 0)
            overdraft = overdraft.From[0];
        return entry.IsCalled && overdraft.Node.Operation == Operation.Pull
            && (overdraft.Stack.Depth > 0 || depth % 2 != 0 || balanced.Exists(each => each.Node == visit.Node));

        bool IsPush(FlowNode? node) => node is { Operation: Operation.Push, Subject: Holder.S } && node != entry;
    }

    /// <summary>
    /// Whether paths of different depths meet and can each still return properly. Then later branches are taken to
    /// know which path came, as when a flag says whether something was pushed.
    /// </summary>
    bool DependsOnData()
    {
        var sound = new HashSet<Visit>(balanced);
        for (var rest = new Stack<Visit>(balanced); rest.TryPop(out var visit);)
        {
            foreach (var earlier in visit.From.Where(sound.Add))
                rest.Push(earlier);
        }
        return visits.Values.Any(
            here => here.Where(sound.Contains).DistinctBy(each => each.Stack.Depth).Skip(1).Any());
    }

    /// <summary>A routine that restores its registers on one path may hand back others on another.</summary>
    bool IsDeliberate(FlowNode pull) => (pull.Value & ~StackOrder.Pc) != entry.Value && visits.Keys.Any(
        other => other.Operation == Operation.Pull && other != pull && entry.Operation == Operation.Push
            && (other.Value & ~StackOrder.Pc) == entry.Value);

    void Reach(FlowNode? node, StackPicture stack, Visit? from)
    {
        deepest = Math.Max(deepest, stack.Depth);
        if (node is null)
        {
            isPartial = true;
            mayReturn |= stack == StackPicture.Empty;
            return;
        }
        if (!visits.TryGetValue(node, out var here))
            visits[node] = here = new(1);
        var visit = here.Find(each => each.Stack == stack);
        if (visit is null && here.Count == MostPicturesAtOnePlace)
        {
            hasLostCount = true;
            return;
        }
        if (visit is null)
        {
            here.Add(visit = new(node, stack));
            pending.Push(visit);
        }
        if (from is not null)
            visit.From.Add(from);
    }

    void Step(Visit visit)
    {
        var node = visit.Node;
        if (node is { Operation: Operation.Pull, Subject: Holder.S } && Mismatch(node, visit.Stack) is { } pushed)
            mismatches.Add((node, pushed));
        if (node.Flow == Flow.Return)
        {
            (DepthAtReturn(visit) == 0 && visit.Stack.Overdrawn == 0 ? balanced : unbalanced).Add(visit);
            return;
        }
        if (node.Flow == Flow.ReturnFromInterrupt)
            return;
        if (After(node, visit.Stack) is not { } stack)
        {
            isPartial = true;
            return;
        }
        if (node.MayBranch)
            Reach(node.Goal, stack, visit);
        if (node.MayGoOn && (node.Flow != Flow.Call || ComesBack(node, stack)))
            Reach(node.Following, stack, visit);
    }

    /// <summary>A routine that cannot be seen is taken to return with the stack as it was.</summary>
    bool ComesBack(FlowNode call, StackPicture stack)
    {
        var callee = call.Goal is null ? null : routineAt(call.Goal);
        deepest = Math.Max(deepest, stack.Depth + ReturnAddress + (callee?.DeepestStack ?? 0));
        isPartial |= callee is not { IsStackExact: true };
        return callee?.Returns ?? true;
    }

    /// <summary>Null if S is set in a way that cannot be followed, or the return address is changed.</summary>
    static StackPicture? After(FlowNode node, StackPicture stack)
    {
        if (node is { Operation: Operation.Push, Subject: Holder.S })
        {
            string bytes = StackPicture.Spell(node.Value);
            return stack.Overdrawn > 0 ? null : stack.Push(PushesLabel(node) ? bytes.Replace(bytes[0], '!') : bytes);
        }
        if (node is { Operation: Operation.Pull, Subject: Holder.S })
            return stack.Drop(StackOrder.Size(node.Value));
        bool isPlain = node is { Base: Holder.S, Index: Holder.Zero, IsIndirect: false };
        if (node is { Operation: Operation.Lea, Subject: Holder.S })
            return isPlain && node.Adjustment <= 0 && node.Offset > -LargestFrame ? stack.Drop(node.Offset) : null;
        if (node.IsTrap)
            return null;
        if (node.Base == Holder.S)
            return Indexing(node, stack, isPlain);
        if (node.Flow is Flow.Call or Flow.SoftwareInterrupt)
            return stack;
        return node.Writes.HasFlag(RegisterSet.S) ? null
            : node.Source == Holder.S ? stack.Overwrite(0, stack.Bytes.Length)
            : stack;
    }

    static StackPicture? Indexing(FlowNode node, StackPicture stack, bool isPlain)
    {
        if (node is { Subject: Holder.S, Operation: Operation.Load })
            return null;
        // With the address of a byte on the stack, any of them may be written.
        if (node.Operation == Operation.Lea || (node.WritesMemory && !isPlain && !node.IsIndirect))
            return stack.Overwrite(0, stack.Bytes.Length).Drop(node.Adjustment);
        if (node.Adjustment != 0)
            return stack.Drop(node.Adjustment);
        if (!node.WritesMemory || !isPlain)
            return stack;
        bool isReturnAddress = node.Offset + node.Width > stack.Depth && node.Offset < stack.Depth + ReturnAddress;
        return isReturnAddress ? null : stack.Overwrite(node.Offset, node.Width);
    }

    /// <summary>Whether the register that will be on top has just been given an address in the code.</summary>
    static bool PushesLabel(FlowNode push) => push.Value != 0 && push.Preceding is { } before
        && before.Subject == StackOrder.Of(push.Value)[0] && before.Subject.Width() == 2
        && before is { Operation: Operation.Lea } or { Operation: Operation.Load };

    /// <summary>
    /// What was pushed, if a pull puts it in the wrong registers. Moving a value through the stack is common, so only
    /// two kinds count: the same registers in another order, and a last pull that differs from the first push.
    /// </summary>
    string? Mismatch(FlowNode pull, StackPicture stack)
    {
        string wanted = StackPicture.Spell(pull.Value & ~StackOrder.Pc);
        if (wanted.Length > stack.Bytes.Length || stack.Bytes.StartsWith(wanted, StringComparison.Ordinal))
            return null;
        string found = stack.Bytes[..wanted.Length];
        bool isLast = pull.Flow == Flow.Return || pull.Following is { Flow: Flow.Return, Value: StackOrder.Pc };
        bool undoesEntry = isLast && pull.Preceding != entry
            && entry is { Operation: Operation.Push, Subject: Holder.S, Preceding: not { MayGoOn: true } }
            && found == stack.Bytes && found == StackPicture.Spell(entry.Value);
        return undoesEntry || found.Order().SequenceEqual(wanted.Order()) ? StackPicture.Name(found) : null;
    }

    sealed class Visit(FlowNode node, StackPicture stack)
    {
        public FlowNode Node => node;

        public StackPicture Stack => stack;

        public List<Visit> From { get; } = new(1);
    }
}
