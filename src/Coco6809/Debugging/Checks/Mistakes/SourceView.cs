using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>What the source says around an instruction that is about to run.</summary>
readonly struct SourceView(CheckedThread thread)
{
    public ImageFacts? FactsOf(Step step) => thread.Checker.FactsOf(step.Place.Image);

    public ArraySegment<Written> Around(Step step, int before, int after) =>
        FactsOf(step)?.Around(step.Place.Offset, before, after) ?? [];

    /// <summary>What makes an address of a variable's offset.</summary>
    public int BaseOf(Step step, Variable variable) =>
        variable.Space == AddressSpace.Data ? thread.DataStart : step.Address - step.Place.Offset;

    /// <summary>Before any indirection.</summary>
    public int AddressOf(Step step)
    {
        var registers = new RegisterFlow(thread);
        int index = registers.ValueOf(step.Index), start = registers.ValueOf(step.Base);
        return (ushort)(step.Offset + (step.Base == Holder.Dp ? start << 8 : start)
            + (step.Index < Holder.A ? index : (sbyte)index));
    }

    /// <summary>Empty if the source cannot be read.</summary>
    public string OperandText(DebugLine line) =>
        thread.Sources.Text(line.Location) is { Length: > 0 } text
        && text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is var fields
            ? fields.ElementAtOrDefault(char.IsWhiteSpace(text[0]) ? 1 : 2) ?? ""
            : "";

    public string OperandText(Step step) => thread.Sources.LineAt(step.Place) is { } line ? OperandText(line) : "";

    /// <summary>Whether the address that it takes is put away at once, to be compared with.</summary>
    public bool IsLimit(Written lea) =>
        thread.Steps.Latest(thread.Here) is { } step && FactsOf(step)?.Around(lea.Line.Offset, 0, 1) is [_, var next]
        && next.Code.Operation is Operation.Push or Operation.Store or Operation.Transfer;
}
