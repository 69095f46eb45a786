using Coco6809.Debugging.Checks;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Os9.Checks;

/// <summary>What the user is told of an address that a process should not have used.</summary>
readonly struct AddressFaults(CheckedProcess process)
{
    const string NotOwned = "outside the process's data and modules";

    Faults Faults => process.Faults;

    Taint Pointer => process.Pointer;

    public void Outside(string access, int address)
    {
        var step = process.Steps.Latest(process.Here);
        var origin = Pointer.Bits != 0 && Pointer.Unset == 0 ? process.Steps.Latest(Pointer.Origin) : null;
        if (origin is not null && Pointer.IsOffset)
        {
            AbsoluteAddress(address);
            return;
        }
        string through = (step?.Operand ?? origin?.Operand) is { } operand ? $", by way of `{operand.Symbol}`" : "";
        Faults.Fail(
            CheckKinds.Outside,
            $"{access} ${address:X4}{through}, {NotOwned}",
            $"its data is ${process.DataStart:X4} to ${process.DataEnd - 1:X4}",
            step?.Operand is null && origin is not null
                ? Faults.Cause(origin.Address, "the address was taken here")
                : null);
    }

    public void AbsoluteAddress(int address)
    {
        if (process.Steps.Latest(Pointer.Origin)?.Operand is not { } operand)
            return;
        Faults.Fail(
            CheckKinds.Outside,
            $"${address:X4} is used as the address of `{operand.Symbol}`, but is only its offset in the "
            + (operand.Space == AddressSpace.Image ? "module" : "data"),
            $"take the address with `leax {Relative(operand)}` or the like",
            Faults.Cause(process.Here, "it is used here"),
            Pointer.Origin);
    }

    /// <summary>A direct or extended operand does not reach the symbol that it names.</summary>
    public void Missed(Step step, int address)
    {
        bool isDirect = step.Base == Holder.Dp;
        var kind = isDirect ? CheckKinds.DirectPage : CheckKinds.Outside;
        if (!process.IsOn(kind))
            return;
        Faults.Fail(
            kind,
            isDirect && process.Cpu.Dp != process.DataStart >> 8 && step.Meant >> 8 == process.DataStart >> 8
                && process.Trail.LastWriter(RegisterSet.Dp, Trail.Length) is { } writer
                ? new Culprit(writer.Address, "DP is changed here, and not restored")
                : null,
            $"the {(isDirect ? "direct-page" : "absolute")} address of `{step.Operand!.Symbol}` comes to "
            + $"${address:X4}, but it is at ${step.Meant:X4}",
            $"write `{Relative(step.Operand)}`");
    }

    public void WroteModule(int address) => Faults.Fail(
        CheckKinds.ModuleWrite,
        $"write to {Faults.NameOf(address)}, in the re-entrant module `{process.Locate(address).Image?.Name}`",
        "every process shares a module's bytes; keep what changes in the data area",
        Pointer.Is(Taint.Pointer) ? Faults.Cause(Pointer.Origin, "the address was taken here") : null);

    public void RanOutsideCode(int address)
    {
        bool isOwned = process.Shadow[address] != 0;
        Faults.Fail(
            isOwned ? CheckKinds.ExecuteData : CheckKinds.Outside,
            isOwned ? $"jump to {Faults.NameOf(address)}, which holds no code" : $"jump to ${address:X4}, {NotOwned}",
            at: process.Previous);
    }

    static string Relative(DebugOperand operand) =>
        operand.Symbol + (operand.Space == AddressSpace.Image ? ",pcr" : ",u");
}
