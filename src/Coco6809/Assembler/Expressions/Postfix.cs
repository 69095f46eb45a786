using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>Writes a simplified value as a relocation's terms, in the order in which lwasm writes them.</summary>
sealed class Postfix
{
    const int MostTerms = 100_000;

    readonly List<RelocationTerm> terms = [];

    /// <summary>The names in the value that nothing defines.</summary>
    public List<Reference> Undefined { get; } = [];

    public Section? FirstSection { get; private set; }

    /// <summary>The value shifts by a count that only the linker would know, which no object can say.</summary>
    public bool HasUnknownShift { get; private set; }

    public bool IsTooLong => terms.Count > MostTerms;

    /// <summary>Starts afresh, so that one of these serves all the relocations of an object.</summary>
    public Postfix Of(Value value)
    {
        terms.Clear();
        Undefined.Clear();
        (FirstSection, HasUnknownShift) = (null, false);
        Write(value);
        return this;
    }

    public RelocationTerm[] ToArray() => [.. terms];

    void Write(Value value)
    {
        if (IsTooLong)
            return;
        int operands = 0;
        if (value.Offset != 0 || value.IsConstant)
        {
            terms.Add(RelocationTerm.Integer(value.Offset));
            operands++;
        }
        ReadOnlySpan<Term> parts = value.Node switch { null => [], Sum sum => sum.Terms, var only => [new(1, only)] };
        foreach (var term in parts)
        {
            if (term.Factor != 1)
                terms.Add(RelocationTerm.Integer(term.Factor));
            Join(RelocationOperator.Multiply, WriteFactors(new(0, term.Node)) + (term.Factor != 1 ? 1 : 0));
            operands++;
        }
        Join(RelocationOperator.Add, operands);
    }

    /// <summary>Writes the factors of a product, and returns their number.</summary>
    int WriteFactors(Value value)
    {
        switch (value.Offset == 0 ? value.Node : null)
        {
            case Calculation { Operator: RelocationOperator.Multiply } product:
                return IsTooLong ? 1 : WriteFactors(product.Left) + WriteFactors(product.Right);
            case Calculation { Operator: RelocationOperator.ShiftLeft or RelocationOperator.ShiftRight } shift:
                WriteShift(shift);
                break;
            case Calculation operation:
                Write(operation.Left);
                if (!operation.IsUnary)
                    Write(operation.Right);
                // The byte's relocation does the cutting, so lwasm writes a plain complement.
                bool isByte = operation.Operator == RelocationOperator.ComplementByte;
                terms.Add(RelocationTerm.Operator(isByte ? RelocationOperator.Complement : operation.Operator));
                break;
            case External external:
                terms.Add(external.Term);
                break;
            case Section section:
                terms.Add(section.Base);
                FirstSection ??= section;
                break;
            case Reference reference:
                terms.Add(default);
                Undefined.Add(reference);
                break;
            case null or Sum:
                Write(value);
                break;
        }
        return 1;
    }

    /// <summary>
    /// An object has no shifts, so they become products and quotients, in steps that fit its 16 bits.
    /// </summary>
    void WriteShift(Calculation shift)
    {
        Write(shift.Left);
        if (!shift.Right.IsConstant)
        {
            HasUnknownShift = true;
            Write(shift.Right);
            return;
        }
        bool isLeft = shift.Operator == RelocationOperator.ShiftLeft;
        for (int left = shift.Right.Offset & 31; left > 0; left -= 8)
        {
            int factor = 1 << Math.Min(left, 8);
            // A quotient is rounded towards zero, and a shift downwards.
            if (!isLeft)
                terms.AddRange(
                    [RelocationTerm.Integer(-factor), RelocationTerm.Operator(RelocationOperator.BitwiseAnd)]);
            terms.Add(RelocationTerm.Integer(factor));
            terms.Add(RelocationTerm.Operator(isLeft ? RelocationOperator.Multiply : RelocationOperator.Divide));
        }
    }

    void Join(RelocationOperator operation, int operands)
    {
        for (int i = 1; i < operands; i++)
            terms.Add(RelocationTerm.Operator(operation));
    }
}
