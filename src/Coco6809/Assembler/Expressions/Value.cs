using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>A number plus whatever is not known yet. Most values are just the number, and allocate nothing.</summary>
readonly record struct Value(int Offset, Node? Node = null)
{
    public bool IsConstant => Node is null;

    Value LowByte => Combine(RelocationOperator.BitwiseAnd, this, new(0xFF));

    public static Value operator +(Value value, int amount) => new(value.Offset + amount, value.Node);

    public static Value operator -(Value left, Value right) => Combine(RelocationOperator.Subtract, left, right);

    /// <summary>Works out at once what can be. A unary operator ignores <paramref name="right"/>.</summary>
    public static Value Combine(RelocationOperator operation, Value left, Value right) => operation switch
    {
        RelocationOperator.Add when left.IsConstant => right + left.Offset,
        RelocationOperator.Add when right.IsConstant => left + right.Offset,
        RelocationOperator.Subtract when right.IsConstant => left + -right.Offset,
        RelocationOperator.Subtract when left.Node == right.Node => new(left.Offset - right.Offset),
        RelocationOperator.Paste => Combine(
            RelocationOperator.Add, Combine(RelocationOperator.Multiply, left.LowByte, new(0x100)), right.LowByte),
        _ when left.IsConstant && right.IsConstant
            && Calculation.Apply(operation, left.Offset, right.Offset) is { } result
            => new(result),
        _ => new(0, new Calculation(operation, left, right)),
    };
}
