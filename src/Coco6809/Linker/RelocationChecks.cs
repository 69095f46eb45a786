using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Linker;

/// <summary>Warns of references that link without complaint in lwlink and then do the wrong thing.</summary>
sealed class RelocationChecks(LinkFormat format, LinkReporter reporter)
{
    /// <summary>More variables at fixed addresses than this are the program's style, and get one warning.</summary>
    const int MostSlips = 10;

    readonly OperandFinder operands = new(reporter);
    readonly List<(Relocation Relocation, SectionPlace Place, int Address)> fixedVariables = [];

    public void Check(Relocation relocation, SectionPlace place, LinkValue value)
    {
        if (relocation.Width == RelocationWidth.Byte)
            CheckByte(relocation, place, value);
        else if (format == LinkFormat.Os9)
            CheckModuleWord(relocation, place, value);
    }

    /// <summary>Call after the last reference.</summary>
    public void Finish()
    {
        bool isStyle = fixedVariables.Count > MostSlips;
        foreach (var (relocation, place, address) in fixedVariables.Take(isStyle ? 1 : MostSlips))
        {
            string variable = NameOf(relocation, place);
            reporter.Warn(
                LinkWarning.AbsoluteAddress,
                place,
                $"{variable} is used as the fixed address ${address:X4}, but it is an offset from U"
                    + (isStyle ? $"; {fixedVariables.Count} instructions use variables so" : ""),
                $"write {Spelled(variable, ",u")}; only under Level 2 does the data start at $0000");
        }
    }

    void CheckByte(Relocation relocation, SectionPlace place, LinkValue value)
    {
        // A negative constant comes out of an object as $FF80 to $FFFF.
        int number = (short)value.Number;
        if (number is >= sbyte.MinValue and <= sbyte.MaxValue)
            return;
        var use = operands.UseOf(place, 1);
        if (use == OperandUse.Direct)
        {
            // Only in OS-9 does the linker know what the direct page is: the first page of the data.
            if (format == LinkFormat.Os9 && value.Data == 1 && (uint)number > byte.MaxValue)
                WarnBeyondDirectPage(NameOf(relocation, place), place, number);
        }
        else if (use is OperandUse.IndexOffset or OperandUse.PcRelative)
        {
            reporter.Warn(
                LinkWarning.ByteOverflow,
                place,
                $"the offset of {NameOf(relocation, place)} is {number}, beyond the -128 to 127 of an 8-bit offset",
                $"this uses {(sbyte)number}; drop the `<`");
        }
        else if (number > byte.MaxValue || (number < 0 && (number < -256 || !IsComplement(relocation))))
        {
            reporter.Warn(
                LinkWarning.ByteOverflow,
                place,
                $"the value of {NameOf(relocation, place)} is ${(ushort)number:X4}, which does not fit in a byte",
                $"this keeps only ${(byte)number:X2}; add `&$FF` if that is meant");
        }
    }

    void WarnBeyondDirectPage(string name, SectionPlace place, int offset) => reporter.Warn(
        LinkWarning.DirectPageOverflow,
        place,
        $"{name} is at data offset ${(ushort)offset:X4}, beyond the direct page",
        $"this uses offset ${(byte)offset:X2}; write {Spelled(name, ",u")}");

    void CheckModuleWord(Relocation relocation, SectionPlace place, LinkValue value)
    {
        switch (value)
        {
            case { Image: 1, Data: 0 } when operands.UseOf(place, 2) is OperandUse.Extended or OperandUse.Immediate:
                string label = NameOf(relocation, place);
                reporter.Warn(
                    LinkWarning.AbsoluteAddress,
                    place,
                    $"{label} is used as the fixed address ${(ushort)value.Number:X4}, but a module may load anywhere",
                    $"write {Spelled(label, ",pcr")} (with leax or the like for its address), or use lbsr or lbra");
                break;
            case { Image: 0, Data: 1 }
                when OperandFinder.MayBeExtended(place) && operands.UseOf(place, 2) is OperandUse.Extended:
                fixedVariables.Add((relocation, place, (ushort)value.Number));
                break;
            case { Image: -1, Data: 1 } when operands.UseOf(place, 2) is OperandUse.PcRelative:
                string target = NameOf(relocation, place);
                reporter.Warn(
                    LinkWarning.PcRelativeVariable,
                    place,
                    $"{target} is reached from PC, but it is in the data area and not in the module",
                    $"write {Spelled(target, ",u")}");
                break;
            case { Image: 0, Data: 0, Skew: not 0 } when operands.UseOf(place, 2) is OperandUse.PcRelative:
                reporter.Warn(
                    LinkWarning.ScriptGap,
                    place,
                    $"this misses {NameOf(relocation, place)} by {Math.Abs(value.Skew)} bytes: "
                        + "the script leaves a gap between sections, and a module has none",
                    "give a load address only to the first section and to the variables");
                break;
        }
    }

    static bool IsComplement(Relocation relocation) =>
        relocation.Expression[^1] is { Kind: TermKind.Operator, Value: (int)RelocationOperator.Complement };

    static string Spelled(string name, string suffix) =>
        name.StartsWith('`') ? $"{name[..^1]}{suffix}`" : $"`NAME{suffix}`";

    /// <summary>
    /// What the source called the target, in quotes; an object itself has only a section and an offset.
    /// </summary>
    string NameOf(Relocation relocation, SectionPlace place)
    {
        var terms = relocation.Expression;
        if (Array.FindIndex(terms, term => term.Kind == TermKind.External) is >= 0 and var index)
            return $"`{terms[index].Symbol}`";
        if (reporter.LineAt(place) is { Kind: LineKind.Instruction, Operand: { } operand })
            return $"`{operand.Symbol}`";
        var (target, offset) = terms switch
        {
            [{ Kind: TermKind.Local } only] => (only, 0),
            [{ Kind: TermKind.Integer } first, { Kind: TermKind.Local } second, { Value: (int)RelocationOperator.Add }]
                => (second, (ushort)first.Value),
            _ => (default, 0),
        };
        var section = target.Symbol is null
            ? null
            : place.Section.Owner.FindLocal(target.Symbol, place.Section)?.Section;
        return section is not null && operands.LabelAt(new(section, offset)) is { } label
            ? $"`{label}`"
            : "the target";
    }
}
