using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

/// <summary>Whether what a thread runs, or returns to, is code.</summary>
readonly struct CodeCheck(CheckedThread thread)
{
    const string Unnamed = "this line";

    /// <summary>
    /// Reports an instruction that its image holds as data, or that the CPU's data sheet does not have.
    /// </summary>
    public void Inspect(Step step)
    {
        if (DataAt(step.Place, step) is { } data)
            RanData(step.Place, data);
        if (step.IsDocumented)
            return;
        var pages = thread.Pages;
        var bytes = Enumerable.Range(step.Address, Math.Min(step.Length, 3)).Select(at => $"${pages.Read(at):X2}");
        thread.Faults.Fail(CheckKinds.Opcode, $"undocumented instruction ({string.Join(' ', bytes)})");
    }

    public bool FollowsCall(int address)
    {
        var steps = thread.Steps;
        return Enumerable.Range(2, 3).Any(
            length => steps.Latest(address - length) is { Flow: Flow.Call } call && call.Next == address);
    }

    public bool StartsInstruction(int address)
    {
        var place = thread.Locate(address);
        return thread.Steps.Latest(address) is not null || (place.Image is null ? thread.MayHoldCode(address)
            : DataAt(place, InstructionDecoder.Decode(thread.Target.Map.Read, address, thread.Cpu.Model)) is null
                && (thread.Sources.LineAt(place) is not { Kind: LineKind.Instruction } line
                || line.Offset == place.Offset));
    }

    /// <summary>What kind of data is at that place; null if it may be code.</summary>
    string? DataAt(CodePlace place, DecodedInstruction found)
    {
        if (place.Image is not { } image)
            return null;
        if (image.DataAt(place.Offset) is { } part)
            return part;
        // Code may be built in room that the image has reserved, or at a fixed address in any of its data.
        if (thread.Sources.LineAt(place) is not { Kind: not LineKind.Instruction } line
            || ((line.Kind == LineKind.Reserved || image.IsFixed)
                && thread.Pages.Read(place.Address) != image.Bytes[place.Offset]))
        {
            return null;
        }
        // `fcb $8C` and its like are opcodes that take the next instruction as their operand, to skip it.
        bool skips = line.Length <= 2 && found.Length > line.Length
            && (found.Source == Holder.Immediate || found is { Operation: Operation.Branch, FlagsRead: 0 }
                || found is { KeepsResult: false, HasAddress: true, Base: Holder.Zero })
            && thread.Sources.LineAt(place with { Offset = line.Offset + line.Length })?.Kind == LineKind.Instruction;
        return line.Offset == place.Offset && (skips || thread.Target.Os?.CallAt(place.Address) is not null) ? null
            : thread.Sources.LabelAt(place) is (var name, 0) ? $"`{name}`"
            : Unnamed;
    }

    /// <summary>The address of a name that the image's format reads on into an instruction.</summary>
    int? StartOfRunaway(CodePlace place)
    {
        var (image, start) = (place.Image!, place.Offset);
        if (image.DataAt(start) is not { } part || thread.Sources.LineAt(place)?.Kind != LineKind.Instruction)
            return null;
        while (start > 0 && image.DataAt(start - 1) == part)
            start--;
        return thread.Sources.LineAt(place with { Offset = start })?.Kind == LineKind.Data
            ? place.Address - place.Offset + start
            : null;
    }

    void RanData(CodePlace place, string data)
    {
        var faults = thread.Faults;
        if (StartOfRunaway(place) is { } start)
        {
            faults.Fail(
                CheckKinds.ExecuteData, $"{data} has no end, and takes in the code after it", "write it with FCS",
                faults.Cause(place.Address, "this instruction is a part of it"), start);
            return;
        }
        bool fellIn = thread.Steps.Latest(thread.Previous) is not { } previous || thread.Previous == thread.Here
            || previous.Operation == Operation.Pull
            || (previous.Operation is not (Operation.Jump or Operation.Call)
            && place.Address - previous.Next is 0 or 1);
        if (fellIn)
        {
            faults.Fail(
                CheckKinds.ExecuteData, $"ran into {data}, which is data", $"look for a missing {thread.WayToEnd}",
                thread.Previous == thread.Here ? null : faults.Cause(thread.Previous, "this was the last instruction"));
            return;
        }
        faults.Fail(
            CheckKinds.ExecuteData, $"jump to {(data == Unnamed ? place : data)}, which is data", null,
            new(place, "the data is here"), thread.Previous);
    }
}
