using System.Runtime.CompilerServices;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

// What the user is told of each fault.
sealed partial class Checker
{
    const string NotOwned = "outside the process's data and modules";

    bool IsOn(CheckKinds kind) => (kinds & kind) != 0;

    [MethodImpl(Rare)]
    void DependsOnUnset(string what, Taint value)
    {
        if (!IsOn(CheckKinds.Unset))
            return;
        string source = NameOf(value.Source);
        Fail(
            CheckKinds.Unset,
            $"{what} depends on {source}, which nothing has set",
            "OS-9 clears neither a new process's data nor its stack",
            value.Origin == here ? null : Cause(value.Origin, $"{source} was read here"));
    }

    [MethodImpl(Rare)]
    void Outside(string access, int address)
    {
        var step = process.StepAt(here);
        var origin = pointer.Bits != 0 && pointer.Unset == 0 ? process.StepAt(pointer.Origin) : null;
        if (origin is not null && pointer.IsOffset)
        {
            AbsoluteAddress(address);
            return;
        }
        string through = (step?.Operand ?? origin?.Operand) is { } operand ? $", by way of `{operand.Symbol}`" : "";
        Fail(
            CheckKinds.Outside,
            $"{access} ${address:X4}{through}, {NotOwned}",
            $"its data is ${process.Info.DataStart:X4} to ${process.Info.DataEnd - 1:X4}",
            step?.Operand is null && origin is not null ? Cause(origin.Address, "the address was taken here") : null);
    }

    [MethodImpl(Rare)]
    void AbsoluteAddress(int address)
    {
        if (process.StepAt(pointer.Origin)?.Operand is not { } operand)
            return;
        Fail(
            CheckKinds.Outside,
            $"${address:X4} is used as the address of `{operand.Symbol}`, but is only its offset in the "
            + $"{Home(operand)}",
            $"take the address with `leax {Relative(operand)}` or the like",
            Cause(pointer.Origin, "the offset was loaded here"));
    }

    /// <summary>A direct or extended operand does not reach the symbol that it names.</summary>
    [MethodImpl(Rare)]
    void Missed(Step step, int address)
    {
        bool isDirect = step.Base == Holder.Dp;
        Fail(
            isDirect ? CheckKinds.DirectPage : CheckKinds.Outside,
            $"the {(isDirect ? "direct-page" : "absolute")} address of `{step.Operand!.Symbol}` comes to "
            + $"${address:X4}, but it is at ${step.Meant:X4}",
            $"write `{Relative(step.Operand)}`");
    }

    void WroteModule(int address)
    {
        var place = process.Locate(address);
        Fail(
            CheckKinds.ModuleWrite,
            $"write to {NameOf(address)}, in the re-entrant module `{place.Module?.Name}`",
            "every process shares a module's bytes; keep what changes in the data area",
            pointer.Is(Taint.Pointer) ? Cause(pointer.Origin, "the address was taken here") : null);
    }

    [MethodImpl(Rare)]
    void StackOverflow(int stack, StackArea area) => Fail(
        CheckKinds.Stack,
        area.Floor > process.Info.DataStart
            ? $"the stack grows into {NameOf(Math.Min(area.Floor, area.Top) - 1, isVariable: true)}"
            : "the stack grows out of the data area",
        $"it has room for {Math.Max(area.Top - area.Floor, 0)} bytes, and needs {area.Top - stack} here");

    void ReadOverrun(int address) => Fail(
        CheckKinds.Stack,
        $"read of {NameOf(address, isVariable: true)}, which the stack has grown over",
        "give the stack more room",
        process.Overruns.TryGetValue(address, out int push) ? Cause(push, "the stack reached it here") : null);

    void BadReturn(int slot, CodePlace target)
    {
        Frame? frame = process.Depth > 0 ? process.Frames[process.Depth - 1] : null;
        int excess = (frame?.Slot ?? 0) - slot;
        Fail(
            CheckKinds.Return,
            $"return to {target}, where no call came from",
            frame is null ? "no call is under way; a program ends with F$Exit"
            : excess == 0 ? "the return address has been written over"
            : excess > 0 ? $"{excess} more {(excess == 1 ? "byte was" : "bytes were")} pushed than pulled"
            : "more bytes were pulled than pushed",
            frame is { Site: >= 0 and var site } ? Cause(site, "the call was made here") : null);
    }

    void RanOutsideCode(int address)
    {
        bool isOwned = memory[address] != 0;
        Fail(
            isOwned ? CheckKinds.ExecuteData : CheckKinds.Outside,
            isOwned ? $"jump to {NameOf(address)}, which holds no code" : $"jump to ${address:X4}, {NotOwned}",
            at: process.Previous);
    }

    void RanData(CodePlace place, string data)
    {
        bool fellIn = process.StepAt(process.Previous) is not { } previous
            || previous.Effect == Effect.Pull
            || (previous.Effect is not (Effect.Jump or Effect.Call) && place.Address - previous.Next is 0 or 1);
        if (fellIn)
        {
            var cause = process.Previous == here ? null : Cause(process.Previous, "this was the last instruction");
            Fail(CheckKinds.ExecuteData, $"ran into {data}, which is data", "look for a missing RTS, branch or F$Exit",
                cause);
            return;
        }
        string target = data == "this line" ? $"{place}" : data;
        Fail(CheckKinds.ExecuteData, $"jump to {target}, which is data", null, new(place, "the data is here"),
            process.Previous);
    }

    void Undocumented(Step step)
    {
        var bytes = Enumerable.Range(step.Address, Math.Min(step.Length, 3)).Select(at => $"${Peek(at):X2}");
        Fail(CheckKinds.Opcode, $"undocumented instruction ({string.Join(' ', bytes)})");
    }

    void Fail(CheckKinds kind, string message, string? hint = null, CheckCause? cause = null, int? at = null)
    {
        if (failed || !IsOn(kind))
            return;
        failed = true;
        var place = process.Locate(at ?? here);
        // Data that has no line, such as the CRC, says less than the instruction that led there.
        if (kind == CheckKinds.ExecuteData && cause is not null && sources.LineAt(place) is null && at is null)
            (place, cause) = (cause.Place, null);
        CodePlace[] callers =
        [
            .. process.Frames.Take(process.Depth).Where(frame => frame.Slot >= cpu.S && frame.Site >= 0).Reverse()
                .Select(frame => process.Locate(frame.Site)),
        ];
        message = calling is { } call ? $"{Definitions.CallName((int)call)}: {message}" : message;
        Verdict = new(OutcomeKind.Check, 0, message, hint, system.StopAt(place.Address))
        {
            Check = new(CheckNames.Of(kind), cause, callers),
        };
    }

    CheckCause Cause(int address, string note) => new(process.Locate(address), note);

    string NameOf(int address, bool isVariable = false)
    {
        int offset = address - process.Info.DataStart;
        var area = process.Stacks.Current;
        bool isData = process.IsData(address);
        if (isData && !isVariable && address >= Math.Max(area.Low, area.Floor) && address < area.Top)
            return $"the stack at ${address:X4}";
        return (isData ? sources.VariableAt(process.Program, offset) : sources.LabelAt(process.Locate(address))) switch
        {
            (var name, 0) => $"`{name}`",
            var (name, distance) => $"`{name}`+{distance}",
            _ => isData ? $"the data at offset ${offset:X4}" : $"{process.Locate(address)}",
        };
    }

    static string Home(DebugOperand operand) => operand.Space == AddressSpace.Image ? "module" : "data";

    static string Relative(DebugOperand operand) =>
        operand.Symbol + (operand.Space == AddressSpace.Image ? ",pcr" : ",u");
}
