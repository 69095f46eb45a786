namespace Coco6809.Assembler;

/// <summary>
/// Chooses the sizes that were open when their statements were read. Each is chosen once what it depends on is known;
/// when nothing more can be, the rest are chosen in order, each taking its largest form unless the choices before it
/// decide it. That gives lwasm's sizes, and since a statement is looked at again only when something that it waits for
/// has settled, it takes linear time.
/// </summary>
/// <param name="cautious">Choose a short form only when it is certain to fit.</param>
sealed class Layout(Evaluator evaluator, Reporter reporter, bool cautious)
{
    /// <summary>More open statements than this cannot lie within reach of 8 bits.</summary>
    const int LongestSpan = 140;

    readonly List<Statement> open = [];
    readonly Queue<Statement> ready = new();
    readonly List<Statement> span = [];
    List<Statement> nearPageEdge = [];
    bool isSettling;

    /// <summary>
    /// A short form that lwasm would choose does not fit, so the assembly must be done again cautiously.
    /// </summary>
    public bool GuessedWrong { get; private set; }

    /// <summary>A 5-bit offset changed once its own size was chosen. lwasm keeps the value from before.</summary>
    public bool OffsetMoved { get; set; }

    public Evaluator Evaluator => evaluator;

    public Reporter Reporter => reporter;

    public void Add(Statement statement) => open.Add(statement);

    /// <summary>Notes that a size chosen on a guess is too small. False if there was no guessing.</summary>
    public bool RetryCautiously() => GuessedWrong = !cautious;

    /// <summary>Chooses the sizes that follow from what has been read so far.</summary>
    public void SettleKnown()
    {
        if (!evaluator.Spend(open.Count))
            return;
        open.RemoveAll(static statement => !statement.IsOpen);
        foreach (var statement in open)
            Wake(statement);
        Drain();
    }

    /// <summary>As <see cref="SettleKnown"/>, where it may be asked for too often to afford a long list.</summary>
    public void SettleKnownIfFew()
    {
        if (open.Count is > 0 and < LongestSpan)
            SettleKnown();
    }

    public void SettleAll()
    {
        SettleKnown();
        foreach (var statement in open)
        {
            if (statement.IsOpen && !statement.TrySettle(this, force: true))
                Drain();
            if (!statement.IsOpen || statement.TrySettle(this, force: true))
                WakeWaiters(statement);
        }
        foreach (var statement in open)
        {
            if (statement is Block { IsOpen: true } stuck)
            {
                stuck.Abandon(this);
                WakeWaiters(stuck);
                Drain();
            }
        }
    }

    /// <summary>The value if it is known; otherwise the statement waits for it.</summary>
    public int? Known(Statement statement, Value value)
    {
        value = evaluator.Simplify(value);
        if (value.IsConstant)
            return value.Offset;
        WaitFor(evaluator.LatestOpen, statement);
        return null;
    }

    /// <summary>An offset as it would be if the statement that holds it had the given size.</summary>
    /// <param name="isRelative">The operand is a target, to be reached from the end of the statement.</param>
    public int? OffsetWithSize(Statement statement, Value operand, bool isRelative, int size)
    {
        var value = evaluator.Simplify(operand);
        if (value.Node is Reference)
            return null;
        if (isRelative)
        {
            var start = evaluator.Simplify(statement.RunAddress);
            if (value.Node is Anchor anchor && anchor.Owner == statement)
                value = evaluator.Simplify(anchor.Start + (value.Offset + size));
            value -= start + size;
        }
        if (value.IsConstant)
            return value.Offset;
        value = evaluator.Simplify(value);
        if (evaluator.LatestOpen == statement)
        {
            if (cautious && !isRelative)
                return null;
            value = evaluator.WithSize(value, statement, size);
        }
        return Known(statement, value);
    }

    /// <summary>
    /// Whether an offset is within bounds if the statement that holds it has the given size and every other open
    /// statement that it spans takes its largest form.
    /// </summary>
    public bool IsSurelyNear(Statement statement, Value operand, bool isRelative, int size, int back, int forward)
    {
        var to = evaluator.Simplify(operand);
        var from = isRelative ? evaluator.Simplify(statement.RunAddress) + size : default;
        bool isAhead = !isRelative || IsAhead(statement, to);
        var (later, earlier) = isAhead ? (to, from) : (from, to);
        var (limit, oppositeLimit) = isAhead ? (forward, back) : (back, forward);
        if (later.Node is Anchor far && earlier.Node is Anchor near
            && far.Lowest + later.Offset - near.Lowest - earlier.Offset > limit + LongestSpan)
        {
            return false;
        }
        int least = 0, most = 0;
        bool isBounded = true;
        span.Clear();
        while (later.Node != earlier.Node)
        {
            if (later.Node is not Anchor { Owner: var owner } anchor || span.Count == LongestSpan)
                return false;
            var guess = owner == statement ? (Least: size, Most: size) : owner.Guess;
            (least, most, isBounded) = (least + guess.Least, most + guess.Most, isBounded && guess.Most > 0);
            span.Add(owner);
            later = evaluator.Simplify(anchor.Start + later.Offset);
            if (least > limit + LongestSpan)
                return false;
        }
        int fixedPart = later.Offset - earlier.Offset;
        if (isBounded && fixedPart + most <= limit && fixedPart + (cautious ? least : most) >= -oppositeLimit)
            return true;
        if (isSettling && fixedPart + least <= limit && !statement.WatchesSpan)
        {
            statement.WatchesSpan = true;
            foreach (var each in span)
                WaitFor(each, statement);
        }
        return false;
    }

    /// <summary>Whether a target moves with the size of the statement that names it.</summary>
    public bool IsAhead(Statement statement, Value target) =>
        evaluator.Simplify(target).Node is Anchor anchor && anchor.Owner.Line.Order >= statement.Line.Order;

    /// <summary>Whether an address is in a page, or null if that depends on sizes that are still open.</summary>
    public bool? IsInPage(Statement statement, Value address, int page)
    {
        address = evaluator.Simplify(address);
        if (address.IsConstant)
            return ((address.Offset >> 8) & 0xFF) == page;
        WaitFor(evaluator.LatestOpen, statement);
        if (address.Node is not Anchor last || last.Root is Section)
            return null;
        if (IsBareSize(address))
            return null;
        bool isFarAway = (address.Offset + last.Lowest) >> 8 > page || (address.Offset + last.Highest) >> 8 < page;
        return last.Root is null && isFarAway ? false : IsRangeInPage(statement, address, page);
    }

    /// <summary>lwasm works out no range for an address that is nothing but one size with no bound.</summary>
    bool IsBareSize(Value address) =>
        address.Node is Anchor { Owner.Guess.Most: 0 } only
            && evaluator.Simplify(only.Start + address.Offset) == default;

    bool? IsRangeInPage(Statement statement, Value address, int page)
    {
        int least = 0, most = 0;
        for (; address.Node is Anchor anchor; address = evaluator.Simplify(anchor.Start + address.Offset))
        {
            // lwasm counts a size for which it has no bound as zero, and so can choose the direct page wrongly.
            if ((cautious && anchor.Owner.Guess.Most == 0) || !evaluator.Spend(1))
                return null;
            (least, most) = (least + anchor.Owner.Guess.Least, most + anchor.Owner.Guess.Most);
        }
        if (!address.IsConstant)
            return null;
        int low = (address.Offset + least) >> 8, high = (address.Offset + most) >> 8;
        if (page < low || page > high || low == high)
            return low == page && high == page;
        if (isSettling)
            nearPageEdge.Add(statement);
        return null;
    }

    void WaitFor(Statement? blocker, Statement waiter)
    {
        if (isSettling && blocker is not null && blocker != waiter && blocker.Waiters?[^1] != waiter)
            (blocker.Waiters ??= []).Add(waiter);
    }

    void Wake(Statement statement)
    {
        if (statement.IsOpen && !statement.IsQueued)
        {
            statement.IsQueued = true;
            ready.Enqueue(statement);
        }
    }

    void WakeWaiters(Statement settled)
    {
        settled.Waiters?.ForEach(Wake);
        settled.Waiters = null;
        if (nearPageEdge.Count == 0)
            return;
        nearPageEdge.ForEach(Wake);
        nearPageEdge = [];
    }

    void Drain()
    {
        isSettling = true;
        while (ready.TryDequeue(out var statement))
        {
            statement.IsQueued = false;
            if (statement.IsOpen && statement.TrySettle(this, force: false))
                WakeWaiters(statement);
        }
        isSettling = false;
    }
}
