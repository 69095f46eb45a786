using Coco6809.Os9;

namespace Coco6809.Debugging.Sessions;

// Where a step forward ends.
sealed partial class DebugSession
{
    public DebugStop StepInstruction(bool over) => Go(Stepping(over, _ => true));

    /// <summary>
    /// Without <paramref name="over"/> it enters macros and routines, but passes through code with no lines.
    /// </summary>
    public DebugStop StepLine(bool over)
    {
        var (start, chain) = (Here, Expansions.Chain(Here, Sources));
        if (!over && !HasEnded && MacroDepth < chain.Count - 1)
        {
            MacroDepth++;
            return LastStop = new(StopReason.Step);
        }
        if (chain.Count == 0)
            return StepInstruction(over);
        var line = chain[MacroDepth];
        return Go(Stepping(
            over, place => place == start || (Expansions.Chain(place, Sources) is [_, ..] now && !now.Contains(line))));
    }

    /// <summary>Runs until the routine returns.</summary>
    public DebugStop StepOut() => CanStepOut
        ? Go(Stepping(over: true, _ => true, returnsAbove: CallsUnderWay[^1].Slot + 2))
        : throw new DebuggerException("this is the outermost routine, with no call to return from");

    /// <summary>
    /// Whether the code that is running now is the same process, or under a real kernel the same driver.
    /// </summary>
    Func<int, bool> SameThread()
    {
        var (process, module) = (System.CurrentProcess, Here.Module);
        return address => System.CurrentProcess == process
            && (process != 0 || SourceMap.AreSame(System.Locate(address).Module, module));
    }

    /// <summary>
    /// Says where a step ends: in this thread, outside any call that it passes over, at a place that will do.
    /// </summary>
    /// <param name="returnsAbove">Begin inside a call, which has returned once S is back up to this.</param>
    Func<int, long, bool> Stepping(bool over, Func<CodePlace, bool> willDo, int? returnsAbove = null)
    {
        var (isThread, began, process) = (SameThread(), timeline.Now, System.CurrentProcess);
        bool hasJumped = false;
        return (address, cycle) =>
        {
            // A driver's last instruction leads back to a process.
            if (!isThread(address))
                return process == 0 && System.CurrentProcess != 0 && returnsAbove is null;
            // A routine may pull its return address long before it leaves, to read the text after its call.
            if (hasJumped && System.Cpu.S >= returnsAbove)
                returnsAbove = null;
            if (returnsAbove is null && cycle > began && willDo(System.Locate(address)))
                return true;
            hasJumped = IsReturn(address);
            if (over && returnsAbove is null && probe.CallLength(address) > 0)
                returnsAbove = System.Cpu.S;
            return false;
        };
    }

    bool IsReturn(int address) => (System.Memory.Read(address), System.Memory.Read(address + 1)) switch
    {
        (0x39 or 0x3B or 0x0E or 0x6E or 0x7E, _) => true,
        (0x35 or 0x37, var mask) => mask >= 0x80,
        (0x1E or 0x1F, var pair) => (pair & 0x0F) == 5 || pair >> 4 == 5,
        _ => false,
    };
}
