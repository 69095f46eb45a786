using Coco6809.Debugging.Calls;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>Whether an instruction was meant to be reached in the way that it was.</summary>
readonly struct FlowCheck(CheckedThread thread)
{
    const int MostLookedAt = 24;

    static readonly string[] WordsOfIntent = ["fall", "drop", "thru", "through", "continu", "into"];

    public void Look(Step step, DebugLine line)
    {
        if (thread.Trail.Last(_ => true, 1)?.Step is not { } previous || previous.Place.Image != step.Place.Image)
            return;
        if (line.Offset != step.Place.Offset)
            LookInside(step, line, previous);
        else if (previous.Next == step.Address && FellIn(step, previous))
            thread.Faults.Fail(
                CheckKinds.FallThrough,
                $"the code runs on from here into the routine {thread.Faults.NameOf(step.Address)}",
                "add the missing RTS or branch; if it is meant, say `fall through` in a comment",
                thread.Faults.Cause(step.Address, "the next routine starts here"),
                previous.Address);
    }

    /// <summary>
    /// The last instruction of a main program that has run on into the routine that is now returning.
    /// </summary>
    public Culprit? OfReturnWithNoCall()
    {
        Step? later = thread.Steps.Latest(thread.Here);
        Culprit? culprit = null;
        foreach (var past in thread.Trail.Back(Trail.Length).Where(each => each.Depth <= 0))
        {
            bool isNext = later?.Address == past.Step.Next + (past.IsSystemCall ? 1 : 0);
            if (later is not null && (isNext || past.Step.Flow == Flow.Jump) && StartsRoutine(later))
                culprit = new(past.Address, $"this leads into {thread.Faults.NameOf(later.Address)} with no call");
            later = past.Step;
        }
        return culprit;
    }

    bool StartsRoutine(Step step) =>
        new SourceView(thread).FactsOf(step)?.Callers.Contains(step.Place.Offset) == true;

    void LookInside(Step step, DebugLine line, Step previous)
    {
        // An instruction whose operand is another one serves to skip it, and a label says that the place is meant.
        if (previous.Flow is not (Flow.Branch or Flow.Jump or Flow.Call) || previous.Next == step.Address
            || (uint)(previous.Place.Offset - line.Offset) < line.Length
            || thread.Sources.Of(step.Place.Image)!.LabelExactlyAt(step.Place.Offset) is not null
            || new SourceView(thread).FactsOf(step)!.Around(line.Offset, 0, 0) is not [var (_, host)]
            || (host.Length < line.Length && host.Flow != Flow.SoftwareInterrupt)
            || host is { Mnemonic: "brn" or "lbrn" } or { Mnemonic: "cmpx", Source: Holder.Immediate })
        {
            return;
        }
        thread.Faults.Fail(
            CheckKinds.MidInstruction,
            $"jump to byte {step.Place.Offset - line.Offset} of another instruction",
            "jump to a label; in a table, check the size of an entry",
            thread.Faults.Cause(step.Address, "this is the instruction"),
            previous.Address);
    }

    /// <summary>
    /// Running on is a way to pass an argument or to save a last call. It looks like a missing RTS only when the
    /// source sets the two routines apart, and what the first leaves is of no use to the second.
    /// </summary>
    bool FellIn(Step step, Step previous)
    {
        if (previous.EndsFlow || previous.Flow == Flow.Call || !StartsRoutine(step)
            || thread.Calls.At(thread.Cpu.S) is not [.., { Kind: FrameKind.Call } frame] || frame.Slot != thread.Cpu.S)
        {
            return false;
        }
        SourceLocation start = thread.Sources.LineAt(previous.Place)?.Location ?? new("", 0),
            to = thread.Sources.LineAt(step.Place)!.Value.Location;
        var sources = thread.Sources;
        // What follows the end of an object is up to the linker.
        if (start.File != to.File || start.Macro is not null || to.Macro is not null)
        {
            return sources.Sections(step.Place.Image).Any(
                section => section is { Space: AddressSpace.Image, Size: > 0 } && section.Address == step.Place.Offset);
        }
        string[] text =
        [
            .. Enumerable.Range(start.Line, Math.Max(to.Line - start.Line, 0))
                .Select(number => sources.Text(start with { Line = number }) ?? "?"),
        ];
        bool isApart = text.Any(string.IsNullOrWhiteSpace);
        bool saysSo = text.Any(
            line => WordsOfIntent.Any(word => line.Contains(word, StringComparison.OrdinalIgnoreCase)));
        if (!isApart || saysSo)
            return false;
        bool hasHeading = text.Any(line => line is ['*' or ';', ..]);
        bool stores = previous.Operation == Operation.Store && hasHeading;
        var given = (previous.Changes | (stores ? previous.Subject.Registers() : 0)) & ~RegisterSet.S;
        bool endsWork = stores || previous.Operation == Operation.Pull
            || (previous is { Flow: Flow.Next, Adjustment: 0 } && given != RegisterSet.None);
        bool isCalledNext = new SourceView(thread).FactsOf(step)!.Callers[step.Place.Offset]
            .Contains(frame.ReturnAddress - step.Address + step.Place.Offset);
        bool passesOn = endsWork && MayRead(step, given);
        return passesOn ? stores && LacksArgument(step) : endsWork || isCalledNext || LacksArgument(step);
    }

    /// <summary>Whether each of its callers loads a register for it, in which it now finds a used-up value.</summary>
    bool LacksArgument(Step routine)
    {
        var facts = new SourceView(thread).FactsOf(routine)!;
        var arguments = RegisterSet.All & ~RegisterSet.S;
        foreach (int call in facts.Callers[routine.Place.Offset])
        {
            arguments &= facts.Around(call, 2, 0).Where(each => each.Code.Operation is Operation.Load or Operation.Lea)
                .Aggregate(RegisterSet.None, (all, each) => all | each.Code.Subject.Registers());
        }
        return MayRead(routine, arguments)
            && thread.Trail.Last(past => ((past.Reads | past.Writes) & arguments) != 0) is { } last
            && ((last.Reads & arguments) != 0 || last.Depth > 0) && last.Depth >= 0
            && !(last.Age == 0 && last.Step is { Flow: Flow.Next, Adjustment: 0, KeepsResult: true });
    }

    bool MayRead(Step start, RegisterSet registers)
    {
        foreach (var (_, code) in new SourceView(thread).Around(start, 0, MostLookedAt))
        {
            if (registers == RegisterSet.None)
                return false;
            bool saves = code.Operation == Operation.Push && code.Value > 0x06 && int.PopCount(code.Value) > 1;
            if ((code.Reads & registers) != 0 && !saves)
                return true;
            registers &= ~code.Writes;
            if (code.Flow is not (Flow.Next or Flow.Branch))
                break;
        }
        return registers != RegisterSet.None;
    }
}
