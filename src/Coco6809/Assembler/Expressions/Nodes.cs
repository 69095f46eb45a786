using Coco6809.Text;
using static Coco6809.Formats.RelocationOperator;
using Operator = Coco6809.Formats.RelocationOperator;

namespace Coco6809.Assembler;

/// <summary>The part of a <see cref="Value"/> that is not a number.</summary>
abstract class Node;

/// <summary>A name that was not defined when it was used. With no name, the next <c>!</c> label.</summary>
sealed class Reference(Slice name, int scope, SourceLine line, Pragmas pragmas) : Node
{
    public Slice Name => name;

    public int Scope => scope;

    public SourceLine Line => line;

    public Pragmas Pragmas => pragmas;

    public Node? Target { get; set; }

    public override string ToString() => SourceText.ToText(name.Span);
}

/// <summary>Stands for what the evaluator gave up on, so that no part of a value passes for the whole.</summary>
sealed class TooComplex : Node;

readonly record struct Term(int Factor, Node Node);

/// <summary>A sum of multiples of unknowns, in the order in which the source first names them.</summary>
sealed class Sum(Term[] terms) : Node
{
    public Term[] Terms => terms;
}

sealed class Calculation(Operator operation, Value left, Value right) : Node
{
    public Operator Operator => operation;

    public Value Left => left;

    public Value Right => right;

    public bool IsUnary => operation is Negate or Complement or ComplementByte;

    /// <summary>The result in 32 bits, or null for a division by zero.</summary>
    public static int? Apply(Operator operation, int left, int right) => operation switch
    {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide or IntegerDivide => right == 0 ? null : (int)((long)left / right),
        Modulo => right == 0 ? null : (int)((long)left % right),
        BitwiseAnd => left & right,
        BitwiseOr => left | right,
        BitwiseXor => left ^ right,
        ShiftLeft => left << right,
        ShiftRight => left >> right,
        Negate => -left,
        Complement => ~left,
        ComplementByte => ~left & 0xFF,
        _ => Holds(operation, left, right) ? 1 : 0,
    };

    static bool Holds(Operator operation, int left, int right) => operation switch
    {
        LogicalAnd => left != 0 && right != 0,
        LogicalOr => left != 0 || right != 0,
        Equal => left == right,
        NotEqual => left != right,
        Less => left < right,
        LessOrEqual => left <= right,
        Greater => left > right,
        _ => left >= right,
    };
}
