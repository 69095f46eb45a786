using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Profiling;

/// <summary>
/// A time with IRQ masked: from the instruction that masked it or was interrupted, to the last before its end.
/// </summary>
readonly record struct MaskedSpan(long Cycles, CodePlace From, CodePlace To);

/// <summary>Finds the longest time for which an interrupt would have had to wait.</summary>
sealed class MaskMeter
{
    CodePlace previous, from;
    long since = -1;
    bool hasRun;

    public MaskedSpan? Longest { get; private set; }

    /// <summary>Call before each instruction, with the CPU's masks.</summary>
    public void Reach(in CodePlace place, long cycle, int masks)
    {
        if ((masks & ConditionCodes.IrqMask) == 0)
            Unmasked(cycle);
        else if (since < 0)
            (since, from) = (cycle, hasRun ? previous : place);
        (previous, hasRun) = (place, true);
    }

    public void Unmasked(long cycle)
    {
        if (since >= 0 && cycle - since > (Longest?.Cycles ?? 0))
            Longest = new(cycle - since, from, previous);
        since = -1;
    }
}
