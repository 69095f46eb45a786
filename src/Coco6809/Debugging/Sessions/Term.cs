namespace Coco6809.Debugging.Sessions;

/// <summary>A part of an <see cref="Expression"/>, as it was written.</summary>
abstract record Term
{
    public sealed record Constant(int Number, int Size = 2) : Term;

    public sealed record Name(string Text) : Term;

    public sealed record Unary(char Sign, Term Operand) : Term;

    public sealed record Binary(string Operation, Term Left, Term Right) : Term;

    /// <summary><c>name[i]</c></summary>
    public sealed record Element(Term Array, Term Index) : Term;

    /// <summary><c>record.name</c>, where the path may have more dots.</summary>
    public sealed record Member(Term Record, string Path) : Term;

    /// <summary><c>[address]</c></summary>
    public sealed record Word(Term Address) : Term;
}
