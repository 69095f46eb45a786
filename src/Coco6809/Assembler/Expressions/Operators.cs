using Coco6809.Formats;
using static Coco6809.Formats.RelocationOperator;

namespace Coco6809.Assembler;

/// <summary>The spellings and precedence of the binary operators.</summary>
static class Operators
{
    /// <summary>The operator that comes next; its length is 0 if none does.</summary>
    public static (RelocationOperator Operator, int Length) Peek(Scanner scanner) => scanner.Peek switch
    {
        '*' => (Multiply, 1),
        '/' => (Divide, 1),
        '\\' => (IntegerDivide, 1),
        '%' => (Modulo, 1),
        '+' => (Add, 1),
        '-' => (Subtract, 1),
        '<' when IsShift(scanner) => (ShiftLeft, 2),
        '>' when IsShift(scanner) => (ShiftRight, 2),
        '<' when scanner.PeekAt(1) == '>' => (NotEqual, 2),
        '<' => scanner.PeekAt(1) == '=' ? (LessOrEqual, 2) : (Less, 1),
        '>' => scanner.PeekAt(1) == '=' ? (GreaterOrEqual, 2) : (Greater, 1),
        '=' when scanner.PeekAt(1) == '=' => (Equal, 2),
        '!' => scanner.PeekAt(1) == '=' ? (NotEqual, 2) : (BitwiseOr, 1),
        '&' => scanner.PeekAt(1) == '&' ? (LogicalAnd, 2) : (BitwiseAnd, 1),
        '|' => scanner.PeekAt(1) == '|' ? (LogicalOr, 2) : (BitwiseOr, 1),
        '^' => (BitwiseXor, 1),
        ':' when scanner.PeekAt(1) == ':' => (Paste, 2),
        _ => default,
    };

    /// <summary>From 1 up; a higher one binds tighter.</summary>
    public static int Precedence(RelocationOperator operation, bool as425) => operation switch
    {
        Multiply or Divide or IntegerDivide or Modulo or ShiftLeft or ShiftRight => 8,
        Add or Subtract => 7,
        BitwiseAnd => as425 ? 6 : 2,
        BitwiseOr or BitwiseXor => as425 ? 5 : 2,
        Paste => 4,
        Equal or NotEqual => 3,
        LogicalAnd => as425 ? 2 : 1,
        LogicalOr => 1,
        _ => as425 ? 3 : 4,
    };

    public static bool IsNewIn425(RelocationOperator operation) => operation >= ShiftLeft;

    /// <summary>Two of these in one expression may group differently in 4.24 and 4.25.</summary>
    public static bool MovedIn425(RelocationOperator operation) => Precedence(operation, true) < Precedence(Add, true);

    // With no count after it, `a<<` compares with the last `!` label, as in 4.24.
    static bool IsShift(Scanner scanner) => scanner.PeekAt(1) == scanner.Peek
        && scanner.PeekAt(2) is var next and not (0 or ',' or ')' or ']')
        && (scanner.AllowsSpaces || !Scanner.IsSpace(next));
}
