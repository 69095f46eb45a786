using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Calls;

/// <summary>Tells which instructions a <see cref="CallTracker"/> has to be shown.</summary>
static class CallInstructions
{
    const int WordRegisters = 0x76, MostLookedAt = 100;

    /// <summary>A jump to a fixed address can end only calls that S already shows to be over.</summary>
    public static bool Matters(DecodedInstruction instruction, Func<int, int> peek, CpuModel cpu) =>
        instruction.Flow switch
        {
            Flow.Next => instruction is { Operation: Operation.Pull, Subject: Holder.S }
                && (instruction.Value & WordRegisters) != 0 && ReturnsByOtherMeans(instruction.Next, peek, cpu),
            Flow.Branch => false,
            Flow.Jump => instruction.Destination is null,
            _ => true,
        };

    /// <summary>
    /// The offsets in an image at which such an instruction may start, with its entry and the returns from its system
    /// calls. Every byte is tried, since which of them are code may not be known.
    /// </summary>
    public static int[] Offsets(CodeImage image, CpuModel cpu)
    {
        byte[] bytes = image.Bytes;
        int Peek(int offset) => offset < bytes.Length ? bytes[offset] : 0;
        List<int> offsets = [Math.Max(image.Entry, 0)];
        for (int offset = 0; offset < bytes.Length; offset++)
        {
            var instruction = InstructionDecoder.Decode(Peek, offset, cpu);
            if (!Matters(instruction, Peek, cpu))
                continue;
            offsets.Add(offset);
            if (instruction.Flow == Flow.SoftwareInterrupt)
                offsets.Add(offset + IOsView.CallLength);
        }
        return [.. offsets];
    }

    /// <summary>
    /// Whether the code from there can reach a computed jump, or a return to what it has just pushed. A routine that
    /// pulls its return address to read the text after its call ends in one of those.
    /// </summary>
    static bool ReturnsByOtherMeans(int start, Func<int, int> peek, CpuModel cpu)
    {
        HashSet<int> seen = [];
        Stack<(int Address, bool HasPushed)> open = new([(start, false)]);
        while (open.TryPop(out var next) && seen.Count < MostLookedAt)
        {
            if (!seen.Add(next.Address))
                continue;
            var at = InstructionDecoder.Decode(peek, next.Address, cpu);
            if (at is { Flow: Flow.Jump, Destination: null } || (at.Flow == Flow.Return && at.Value == StackOrder.Pc
                && next.HasPushed))
            {
                return true;
            }
            bool hasPushed = at is { Subject: Holder.S, Operation: Operation.Push or Operation.Pull or Operation.Lea }
                ? at.Operation == Operation.Push
                : next.HasPushed || at is { Operation: Operation.Store, Base: Holder.S, Adjustment: -2 };
            if (at is { Flow: Flow.Branch or Flow.Jump, Destination: { } destination })
                open.Push((destination, hasPushed));
            // Under an operating system, the byte after SWI2 is the call's code.
            if (!at.EndsFlow && at.IsDocumented)
                open.Push((at is { Flow: Flow.SoftwareInterrupt, Length: 2 } ? at.Next + 1 : at.Next, hasPushed));
        }
        return false;
    }
}
