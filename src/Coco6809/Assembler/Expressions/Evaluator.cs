using System.Runtime.InteropServices;
using static Coco6809.Formats.RelocationOperator;

namespace Coco6809.Assembler;

/// <summary>Reduces a value as far as the symbols defined and the sizes chosen so far allow.</summary>
sealed class Evaluator(SymbolTable symbols, Reporter reporter)
{
    /// <summary>A symbol deeper than this is put on a stack of its own, so chains of any length work.</summary>
    const int DeepestSymbol = 200;

    /// <summary>A new node may be kept for good, so it counts for more than a visit to one.</summary>
    const int StepsPerNode = 16;

    readonly List<Term> terms = [];
    readonly Stack<Symbol> postponed = new();
    Symbol? tooDeep;
    Supposition supposed;
    int evaluation, steps;
    long allSteps;

    /// <summary>Why the last evaluation gave no number, other than for something unknown.</summary>
    public string? Problem { get; private set; }

    /// <summary>The last statement of open size that the last evaluation met.</summary>
    public Statement? LatestOpen { get; private set; }

    /// <summary>The assembly has done all the work that it may, and nothing more is evaluated.</summary>
    public bool IsExhausted => allSteps > Limits.Steps;

    public static string ExhaustedMessage =>
        $"working out the expressions and sizes takes more than the limit of {Limits.Steps} steps";

    /// <summary>Counts work that could otherwise grow faster than the source. False past the limit.</summary>
    public bool Spend(int work) => (allSteps += work) <= Limits.Steps;

    public Value Simplify(Value value)
    {
        (Problem, LatestOpen) = (null, null);
        if (value.IsConstant)
            return value;
        if (value.Node is Reference reference && symbols.Bind(reference) is Symbol { Value.Node: null or Anchor } label)
            value = label.Value + value.Offset;
        if (value.Node is Anchor anchor)
            value = anchor.SkipSettled() + value.Offset;
        if (value.Node is Anchor open)
            LatestOpen = open.Owner;
        return value.Node is null or Anchor or Section or Reference { Target: null } ? value : Evaluate(value, default);
    }

    /// <summary>The value if a statement of open size had this size.</summary>
    public Value WithSize(Value value, Statement statement, int size) => Evaluate(value, new(statement, size));

    /// <summary>The value if every name that is not yet defined were zero.</summary>
    public Value WithUndefinedAsZero(Value value) => Evaluate(Simplify(value), new(UndefinedIsZero: true));

    /// <summary>The value if a section started at address 0.</summary>
    public int? WithinSection(Value value, Section? section)
    {
        value = Simplify(value);
        if (value.Node is not null && value.Node != section && section is not null)
            value = Evaluate(value, new(AtZero: section));
        return value.Node is null || value.Node == section ? value.Offset : null;
    }

    Value Evaluate(Value value, Supposition supposition)
    {
        (supposed, steps, Problem) = (supposition, 0, null);
        evaluation++;
        while (true)
        {
            tooDeep = null;
            if (postponed.TryPeek(out var symbol))
            {
                symbol.IsBeingEvaluated = false;
                ValueOf(symbol, 0);
                symbol.IsBeingEvaluated = tooDeep is not null;
                if (tooDeep is null)
                    postponed.Pop();
            }
            else if (Reduce(value, 0) is var result && tooDeep is null)
            {
                return result;
            }
            if (tooDeep is not null)
                postponed.Push(tooDeep);
        }
    }

    Value Reduce(Value value, int depth)
    {
        if (value.IsConstant)
            return value;
        int first = terms.Count;
        int constant = Collect(value, 1, first, depth);
        var found = CollectionsMarshal.AsSpan(terms)[first..];
        var node = found switch { [] => null, [{ Factor: 1 } only] => only.Node, _ => new Sum(found.ToArray()) };
        terms.RemoveRange(first, found.Length);
        return new(constant, node);
    }

    /// <summary>Adds a multiple of the value's unknowns to the terms from <paramref name="first"/> on.</summary>
    /// <returns>The same multiple of the rest of it.</returns>
    int Collect(Value value, int factor, int first, int depth)
    {
        int constant = factor * value.Offset;
        if (value.Node is not { } node || tooDeep is not null)
            return constant;
        if (++depth > Limits.ExpressionDepth || ++steps > Limits.ExpressionSteps || !Spend(1) || node is TooComplex)
        {
            Problem = IsExhausted ? ExhaustedMessage : "this expression is too complex";
            // Always a new one, so that two cannot cancel.
            if (terms.Count == first || terms[^1].Node is not TooComplex)
                terms.Add(new(1, new TooComplex()));
            return 0;
        }
        switch (node)
        {
            case Sum sum:
                foreach (var term in sum.Terms)
                {
                    constant += Collect(new(0, term.Node), factor * term.Factor, first, depth);
                    if (IsExhausted)
                        return Collect(value, factor, first, depth);
                }
                return constant;
            case Calculation operation:
                return constant + CollectOperation(operation, factor, first, depth);
            case Symbol symbol:
                return constant + Collect(ValueOf(symbol, depth), factor, first, depth);
            case Reference reference when symbols.Bind(reference) is { } target:
                return constant + Collect(new(0, target), factor, first, depth);
            case Reference when supposed.UndefinedIsZero:
            case Section when node == supposed.AtZero:
                return constant;
            case Anchor { Owner.IsOpen: false } anchor:
                return constant + Collect(anchor.SkipSettled(), factor, first, depth);
            case Anchor anchor when anchor.Owner == supposed.Statement:
                return constant + Collect(anchor.Start + supposed.Size, factor, first, depth);
            case Anchor anchor when LatestOpen is null || anchor.Owner.Line.Order > LatestOpen.Line.Order:
                LatestOpen = anchor.Owner;
                break;
        }
        AddTerm(node, factor, first);
        return constant;
    }

    int CollectOperation(Calculation operation, int factor, int first, int depth)
    {
        if (operation.Operator is Negate)
            return Collect(operation.Left, -factor, first, depth);
        if (operation.Operator is Add or Subtract)
        {
            return Collect(operation.Left, factor, first, depth)
                + Collect(operation.Right, operation.Operator is Add ? factor : -factor, first, depth);
        }
        Value left = Reduce(operation.Left, depth), right = Reduce(operation.Right, depth);
        if (operation.Operator is Multiply)
        {
            if (left.IsConstant || right.IsConstant)
                return Collect(
                    left.IsConstant ? right : left, factor * (left.IsConstant ? left : right).Offset, first, depth);
            factor *= TakeFactor(ref left) * TakeFactor(ref right);
        }
        else if (left.IsConstant && right.IsConstant)
        {
            if (Calculation.Apply(operation.Operator, left.Offset, right.Offset) is { } result)
                return factor * result;
            Problem = "division by zero";
        }
        bool isSame = left == operation.Left && right == operation.Right;
        Spend(isSame ? 0 : StepsPerNode);
        AddTerm(isSame ? operation : new Calculation(operation.Operator, left, right), factor, first);
        return 0;
    }

    static int TakeFactor(ref Value value)
    {
        if (value is not { Offset: 0, Node: Sum { Terms: [var only] } })
            return 1;
        value = new(0, only.Node);
        return only.Factor;
    }

    void AddTerm(Node node, int factor, int first)
    {
        int at = first;
        while (at < terms.Count && terms[at].Node != node)
            at++;
        steps += (at - first) / 16;
        Spend((at - first) / 16);
        if (at == terms.Count)
            terms.Add(new(0, node));
        terms[at] = new(terms[at].Factor + factor, node);
        if (terms[at].Factor == 0)
            terms.RemoveAt(at);
    }

    Value ValueOf(Symbol symbol, int depth)
    {
        if (symbol.Value.IsConstant || symbol.SimplifiedIn == evaluation)
            return symbol.Value;
        if (symbol.IsBeingEvaluated)
        {
            reporter.Error(symbol.Line, $"`{symbol}` is defined in terms of itself", marked: symbol.Name);
            return symbol.Value = default;
        }
        if (supposed != default)
            return symbol.Value;
        if (depth > DeepestSymbol)
        {
            tooDeep = symbol;
            return default;
        }
        symbol.IsBeingEvaluated = true;
        steps = 0;
        var value = Reduce(symbol.Value, depth);
        symbol.IsBeingEvaluated = false;
        if (tooDeep is null)
            (symbol.Value, symbol.SimplifiedIn) = (value, evaluation);
        return value;
    }

    /// <summary>Something taken as true for one evaluation, whose results therefore are not remembered.</summary>
    readonly record struct Supposition(
        Statement? Statement = null, int Size = 0, bool UndefinedIsZero = false, Section? AtZero = null);
}
