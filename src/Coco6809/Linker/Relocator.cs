using Coco6809.Formats;

namespace Coco6809.Linker;

/// <summary>Gives each placed section its final bytes.</summary>
sealed class Relocator(SymbolResolver symbols, RelocationChecks checks, LinkReporter reporter)
{
    LinkValue[] stack = new LinkValue[16];

    public void Relocate(LinkedSection section)
    {
        if (section.HasBytes)
            section.Bytes = [.. section.Source.Code.Span, .. section.Padding];
        var relocations = section.Source.Relocations;
        // lwasm lists them from last to first.
        for (int i = relocations.Count - 1; i >= 0 && !reporter.HasSaidEnough; i--)
            Apply(relocations[i], new(section, relocations[i].Offset));
    }

    void Apply(Relocation relocation, SectionPlace place)
    {
        var (section, offset) = place;
        if (Evaluate(relocation.Expression, place) is not { } value
            || relocation.Width == RelocationWidth.None || !section.HasBytes)
        {
            return;
        }
        bool isByte = relocation.Width == RelocationWidth.Byte;
        if (offset + (isByte ? 1 : 2) > section.Source.Size)
        {
            Damaged(place, $"lies beyond the section's {section.Source.Size} bytes");
            return;
        }
        if (isByte)
            section.Bytes[offset] = (byte)value.Number;
        else
            (section.Bytes[offset], section.Bytes[offset + 1]) = ((byte)(value.Number >> 8), (byte)value.Number);
        checks.Check(relocation, place, value);
    }

    LinkValue? Evaluate(RelocationTerm[] terms, SectionPlace place)
    {
        if (stack.Length < terms.Length)
            stack = new LinkValue[terms.Length];
        int depth = 0;
        bool isKnown = true;
        foreach (var term in terms)
        {
            if (term.Kind != TermKind.Operator)
            {
                var operand = Operand(term, place);
                isKnown &= operand is not null;
                stack[depth++] = operand.GetValueOrDefault();
                continue;
            }
            var operation = (RelocationOperator)term.Value;
            if (operation is < RelocationOperator.Add or > RelocationOperator.LessOrEqual)
                return UnknownOperator(place, term.Value);
            if (depth < (LinkValue.IsUnary(operation) ? 1 : 2))
                return Damaged(place, "has an operator without operands");
            if (LinkValue.IsUnary(operation))
            {
                stack[depth - 1] = stack[depth - 1].Apply(operation);
                continue;
            }
            var right = stack[--depth];
            if (right.Number == 0 && operation is >= RelocationOperator.Divide and <= RelocationOperator.IntegerDivide)
                return isKnown ? DivisionByZero(place, terms) : null;
            stack[depth - 1] = stack[depth - 1].Apply(operation, right);
        }
        return depth != 1 ? Damaged(place, "is not one expression") : isKnown ? stack[0] : null;
    }

    LinkValue? Operand(RelocationTerm term, SectionPlace place)
    {
        if (term.Kind == TermKind.Integer)
            return new(term.Value);
        if (term.Kind == TermKind.SectionBase)
            return LinkValue.Of(new(place.Section, 0));
        if (term.Kind == TermKind.External)
            return symbols.Resolve(term.Symbol, place) is { } external ? LinkValue.Of(external) : null;
        return place.Section.Owner.FindLocal(term.Symbol, place.Section) is { } local
            ? LinkValue.Of(local)
            : Damaged(place, $"names a local symbol `{ObjectListing.Escape(term.Symbol)}` that the object lacks");
    }

    LinkValue? UnknownOperator(SectionPlace place, int number)
    {
        reporter.Error(
            place,
            $"this reference uses the unknown operator ${number:X2}",
            () => "lwasm writes that for a comparison of addresses; assemble the source with `coco asm`");
        return null;
    }

    LinkValue? DivisionByZero(SectionPlace place, RelocationTerm[] terms)
    {
        string? hint = terms is [.., { Kind: TermKind.Integer, Value: 0 }, _]
            ? "lwasm writes that for `fqb` of an address; write `fdb 0,ADDRESS`"
            : null;
        reporter.Error(place, "this reference divides by zero", () => hint);
        return null;
    }

    LinkValue? Damaged(SectionPlace place, string fault)
    {
        reporter.Error(place, $"this reference {fault}", () => "the object is damaged; build it again");
        return null;
    }
}
