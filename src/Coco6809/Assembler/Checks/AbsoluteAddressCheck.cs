using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>Warns where an instruction uses a label's offset in an OS-9 module as if it were its address.</summary>
sealed class AbsoluteAddressCheck(Unit unit)
{
    /// <summary>
    /// More than this added to a label is taken for the address at which its module is known to load.
    /// </summary>
    const int LargestNudge = 256;

    readonly List<(Statement Statement, Symbol Label, string Remedy)> uses = [];

    /// <summary>
    /// A disassembler gives any number the label at that offset, and names the label for it, as in <c>L004C</c>. The
    /// bytes are then the original's, and a direct address is a variable whatever its label.
    /// </summary>
    bool isDisassembly;

    /// <param name="moduleOrder">The order of the module's <c>mod</c> line.</param>
    /// <param name="remedy">The instruction to write instead, with <c>{0}</c> for the label.</param>
    public void Add(Statement statement, int moduleOrder, string remedy)
    {
        if (statement.Named is not Symbol { Space: AddressSpace.Image } label || label.Line.Order <= moduleOrder)
            return;
        int offset = unit.Evaluator.Simplify(new(0, label)).Offset;
        if (label.RawName.EndsWith($"{offset:X4}", StringComparison.OrdinalIgnoreCase))
            isDisassembly = true;
        else if (
            unit.Evaluator.Simplify(statement.Operand!.Value).Offset - offset is > -LargestNudge and < LargestNudge)
            uses.Add((statement, label, remedy));
    }

    public void Report()
    {
        foreach (var (statement, label, remedy) in uses)
        {
            if (isDisassembly && statement is Instruction { Opcode.Mode: AddressingMode.Direct })
                continue;
            unit.Reporter.Warn(
                Warnings.AbsoluteAddress,
                statement.Line,
                $"`{label}` is used as an absolute address, but a module can load anywhere",
                $"write `{remedy.Replace("{0}", label.ToString(), StringComparison.Ordinal)}`");
        }
    }
}
