using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Linker;

/// <summary>
/// A number, and how many times it counts the start of the image and of the data. So a label is (1, 0), a variable
/// (0, 1), and the distance between two labels (0, 0).
/// </summary>
/// <param name="Skew">How much of the number comes from addresses that are not true offsets in the module.</param>
readonly record struct LinkValue(int Number, int Image = 0, int Data = 0, int Skew = 0)
{
    bool IsPlain => Image == 0 && Data == 0;

    public static LinkValue Of(Definition definition) => definition.Section switch
    {
        { IsPlaced: true, Space: AddressSpace.Image } section => new(definition.Value, Image: 1, Skew: section.Skew),
        { IsPlaced: true, Space: AddressSpace.Data } => new(definition.Value, Data: 1),
        _ => new(definition.Value),
    };

    public static bool IsUnary(RelocationOperator operation) =>
        operation is RelocationOperator.Negate or RelocationOperator.Complement or RelocationOperator.ComplementByte;

    public LinkValue Apply(RelocationOperator operation) => operation switch
    {
        RelocationOperator.Negate => Times(-1),
        RelocationOperator.Complement => new(~Number),
        _ => new(~Number & 0xFF),
    };

    /// <summary>The arithmetic is lwlink's: signed, in 32 bits. The divisor must not be 0.</summary>
    public LinkValue Apply(RelocationOperator operation, LinkValue right) => operation switch
    {
        RelocationOperator.Add => Plus(right),
        RelocationOperator.Subtract => Plus(right.Times(-1)),
        RelocationOperator.Multiply when IsPlain => right.Times(Number),
        RelocationOperator.Multiply when right.IsPlain => Times(right.Number),
        _ => new(Combine(operation, Number, right.Number)),
    };

    static int Combine(RelocationOperator operation, long left, long right) => (int)(operation switch
    {
        RelocationOperator.Multiply => left * right,
        RelocationOperator.Divide or RelocationOperator.IntegerDivide => left / right,
        RelocationOperator.Modulo => left % right,
        RelocationOperator.BitwiseAnd => left & right,
        RelocationOperator.BitwiseOr => left | right,
        RelocationOperator.BitwiseXor => left ^ right,
        _ => Holds(operation, left, right) ? 1 : 0,
    });

    static bool Holds(RelocationOperator operation, long left, long right) => operation switch
    {
        RelocationOperator.LogicalAnd => left != 0 && right != 0,
        RelocationOperator.LogicalOr => left != 0 || right != 0,
        RelocationOperator.Equal => left == right,
        RelocationOperator.NotEqual => left != right,
        RelocationOperator.Less => left < right,
        RelocationOperator.LessOrEqual => left <= right,
        RelocationOperator.Greater => left > right,
        _ => left >= right,
    };

    LinkValue Plus(LinkValue other) =>
        new(Number + other.Number, Image + other.Image, Data + other.Data, Skew + other.Skew);

    LinkValue Times(int factor) => new(Number * factor, Image * factor, Data * factor, Skew * factor);
}
