using Coco6809.Debugging.Sessions;

namespace Coco6809.Running;

/// <summary>One of the debugger's expressions, worked out in 64 bits over a <see cref="ProgramView"/>.</summary>
/// <exception cref="DebuggerException">It is not an expression.</exception>
sealed class Formula(string text)
{
    readonly Term root = new Expression(text).Root;

    public string Text => text;

    public IEnumerable<string> Names => NamesIn(root);

    /// <summary>Null if it divides by zero.</summary>
    public long? Evaluate(ProgramView view)
    {
        try
        {
            return Evaluate(root, view);
        }
        catch (DebuggerException)
        {
            return null;
        }
    }

    static IEnumerable<string> NamesIn(Term term) => term switch
    {
        Term.Name name => [name.Text],
        Term.Unary unary => NamesIn(unary.Operand),
        Term.Binary binary => NamesIn(binary.Left).Concat(NamesIn(binary.Right)),
        Term.Element element => NamesIn(element.Array).Concat(NamesIn(element.Index)),
        Term.Word word => NamesIn(word.Address),
        Term.Member => throw new DebuggerException("a formula cannot name a member of a struct"),
        _ => [],
    };

    static long Evaluate(Term term, ProgramView view) => term switch
    {
        Term.Constant constant => (uint)constant.Number,
        Term.Name name => view.Lookup(name.Text),
        Term.Binary { Operation: "&&" } both => Holds(both.Left, view) && Holds(both.Right, view) ? 1 : 0,
        Term.Binary { Operation: "||" } either => Holds(either.Left, view) || Holds(either.Right, view) ? 1 : 0,
        Term.Binary binary =>
            Expression.Apply(binary.Operation, Evaluate(binary.Left, view), Evaluate(binary.Right, view)),
        Term.Unary { Sign: '-' } unary => -Evaluate(unary.Operand, view),
        Term.Unary { Sign: '~' } unary => ~Evaluate(unary.Operand, view),
        Term.Unary { Sign: '!' } unary => Holds(unary.Operand, view) ? 0 : 1,
        Term.Unary { Sign: '*' } unary => view.Read((int)Evaluate(unary.Operand, view)),
        Term.Unary { Sign: '&' } unary => AddressOf(unary.Operand, view),
        Term.Unary unary => Evaluate(unary.Operand, view),
        Term.Element element => view.Read((int)(AddressOf(element.Array, view) + Evaluate(element.Index, view))),
        _ => view.ReadWord((int)Evaluate(((Term.Word)term).Address, view)),
    };

    static bool Holds(Term term, ProgramView view) => Evaluate(term, view) != 0;

    static long AddressOf(Term term, ProgramView view) =>
        term is Term.Name(var name) && view.Register(name) is null ? view.AddressOf(name) : Evaluate(term, view);
}
