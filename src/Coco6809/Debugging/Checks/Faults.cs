using System.Runtime.CompilerServices;
using Coco6809.Debugging.Calls;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Symbols;
using Coco6809.Targets;
using static Coco6809.Debugging.Checks.Inlining;

namespace Coco6809.Debugging.Checks;

/// <summary>What the user is told of the faults that any target can have.</summary>
readonly struct Faults(CheckedThread thread)
{
    [MethodImpl(Rare)]
    public void DependsOnUnset(string what, Taint value)
    {
        if (!thread.IsOn(CheckKinds.Unset))
            return;
        string source = NameOf(value.Source);
        Fail(
            CheckKinds.Unset,
            new WidthCheck(thread).OfHalfSetWord(value),
            $"{what} depends on {source}, which nothing has set",
            thread.UnsetHint,
            value.Origin == thread.Here ? null : Cause(value.Origin, $"{source} was read here"));
    }

    [MethodImpl(Rare)]
    public void StackOverflow(int stack, StackArea area) => Fail(
        CheckKinds.Stack,
        thread.IsOn(CheckKinds.Stack) ? new StackBlame(thread).OfOverflow() : null,
        area.Floor > thread.DataStart
            ? $"the stack grows into {NameOf(Math.Min(area.Floor, area.Top) - 1, isVariable: true)}"
            : thread.Target.Os is null ? "the stack grows past address 0" : "the stack grows out of the data area",
        $"it has room for {Math.Max(area.Top - area.Floor, 0)} bytes, and needs {area.Top - stack} here");

    public void ReadOverrun(int address) => Fail(
        CheckKinds.Stack,
        $"read of {NameOf(address, isVariable: true)}, which the stack has grown over",
        "give the stack more room",
        thread.Overruns.TryGetValue(address, out int push) ? Cause(push, "the stack reached it here") : null);

    /// <param name="frame">The call that should have returned, if any.</param>
    public void BadReturn(int slot, CallFrame? frame, CodePlace target)
    {
        int excess = (frame?.Slot ?? 0) - slot;
        Fail(
            CheckKinds.Return,
            new StackBlame(thread).OfReturn(slot)
                ?? (frame is null ? new FlowCheck(thread).OfReturnWithNoCall() : null),
            $"return to {target}, where no call came from",
            frame is null ? $"no call is under way{(thread.Target.Os is null ? "" : "; a program ends with F$Exit")}"
            : excess == 0 ? "the return address has been written over"
            : excess > 0 ? $"{excess} more {(excess == 1 ? "byte was" : "bytes were")} pushed than pulled"
            : "more bytes were pulled than pushed",
            frame switch
            {
                null or { Kind: FrameKind.Entry } => null,
                { Kind: FrameKind.Interrupt, Place: var place } => new(place, "the interrupt came here"),
                { Place: var place } => new(place, "the call was made here"),
            });
    }

    /// <summary>
    /// Leads with the line to change, if that is known, and then gives the line where the fault showed.
    /// </summary>
    public void Fail(CheckKinds kind, Culprit? culprit, string message, string? hint, CheckCause? cause = null)
    {
        if (culprit is not var (address, fault) || thread.Locate(address).Image is null)
            Fail(kind, message, hint, cause);
        else if (address == thread.Here)
            Fail(kind, $"{fault}: {message}", hint, cause);
        else
            Fail(kind, $"{fault}: {message}", hint, Cause(thread.Here, "it showed here"), address);
    }

    /// <summary>Keeps the first fault of an instruction.</summary>
    /// <param name="at">The instruction at fault, if it is not the one that is being checked.</param>
    public void Fail(CheckKinds kind, string message, string? hint = null, CheckCause? cause = null, int? at = null)
    {
        if (thread.Fault is not null || !thread.IsOn(kind)
            || thread.Blame(at ?? thread.Here, kind, cause) is not { } blamed)
            return;
        var place = thread.Locate(blamed);
        // Data that has no line, such as the CRC, says less than the instruction that led there.
        if (kind == CheckKinds.ExecuteData && cause is not null && thread.Sources.LineAt(place) is null && at is null)
            (place, cause) = (cause.Place, null);
        if ((kind & CheckKinds.Warnings) == 0 || thread.Checker.Warnings.IsNew(kind, place))
            thread.Raise(
                kind, Outcome(kind, place, thread.Doing is { } doing ? $"{doing}: {message}" : message, hint, cause));
    }

    public RunOutcome Outcome(CheckKinds kind, CodePlace place, string message, string? hint, CheckCause? cause)
    {
        var callers = Array.ConvertAll(thread.Calls.Callers(thread.Cpu.S), frame => frame.Place);
        // A fault that is put down to a call is not also called by it.
        if (place.Address != thread.Here)
            callers = callers[(Array.IndexOf(callers, place) + 1)..];
        if (thread.Target.Thread - Target.SystemThread is > 0 and var process
            && thread.Checker.Calls.Of(process) is { SystemCall: { } call } served)
        {
            callers = [.. callers, call.Place, .. served.Callers(stack: 0).Select(frame => frame.Place)];
        }
        return new(OutcomeKind.Check, 0, message, hint, thread.Target.StopAt(place.Address) with { Place = place })
        {
            Check = new(CheckNames.Of(kind), cause, callers),
        };
    }

    public CheckCause Cause(int address, string note) => new(thread.Locate(address), note);

    public string NameOf(int address, bool isVariable = false)
    {
        var area = thread.Stacks.Current;
        bool isData = thread.IsData(address);
        if (isData && !isVariable && address >= Math.Max(area.Low, area.Floor) && address < area.Top)
            return LocalAt(address) ?? $"the stack at ${address:X4}";
        return (isData ? thread.VariableAt(address) : thread.Sources.LabelAt(thread.Locate(address))) switch
        {
            (var name, 0) => $"`{name}`",
            var (name, distance) => $"`{name}`+{distance}",
            _ when isData && thread.Target.Os is not null => $"the data at offset ${address - thread.DataStart:X4}",
            _ => $"{thread.Locate(address)}",
        };
    }

    /// <summary>The variable at that address in the frame of a compiled function that is under way.</summary>
    string? LocalAt(int address)
    {
        var place = thread.Locate(thread.Here);
        foreach (var frame in thread.Calls.Callers(thread.Cpu.S))
        {
            int offset = address - DebugFunction.FrameBase(frame.Slot), line =
                thread.Sources.LineAt(place)?.Location.Line ?? 0;
            foreach (var variable in thread.Sources.FunctionAt(place)?.Function.Variables ?? [])
            {
                if (offset - variable.Offset is >= 0 and var distance && distance < variable.Type.Size
                    && variable.IsInScope(line))
                    return distance == 0 || variable.Type.IsNumber
                        ? $"`{variable.Name}`"
                        : $"`{variable.Name}`+{distance}";
            }
            place = frame.Place;
        }
        return null;
    }
}
