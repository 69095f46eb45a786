using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

/// <summary>Measures the main thread's stack, and checks nothing.</summary>
sealed class StackGauge(SourceMap sources) : TargetObserver(Interest.Execute)
{
    Processor cpu = null!;
    Stacks? stacks;
    int low = int.MaxValue, top, previous;

    public StackUse Stack => stacks?.Use ?? default;

    public override bool Executing(int address, long cycle)
    {
        int stack = cpu.S;
        if ((stack < low || stack > top) && Target.Thread == Target.MainThread)
            Follow(stack);
        previous = address;
        return true;
    }

    /// <summary>An operating system's interrupts are its own affair, but its calls use the caller's stack.</summary>
    public override void Vectoring(int vector)
    {
        if ((vector == Vectors.Swi2 || Target.Os is null) && stacks is not null && Target.Thread == Target.MainThread)
            low = stacks.Current.Low = Math.Min(low, cpu.S);
    }

    protected override void Attached() => cpu = Target.Cpu;

    void Follow(int stack)
    {
        var last = InstructionDecoder.Decode(Peek, previous, cpu.Model);
        if (stacks is null)
        {
            stacks = Target.Os is { } os
                ? new(sources, os.Processes().First(each => each.Id == Target.MainThread), stack)
                : new(sources, Target.Images().Select(each => each.Image), stack);
        }
        else if (LoadsStack(last))
        {
            stacks.Moved(stack, inRoutine: low < top);
        }
        stacks.Current.HoldsCalls |= last.Flow == Flow.Call;
        low = stacks.Current.Low = Math.Min(stacks.Current.Low, stack);
        top = stacks.Current.Top;
    }

    static bool LoadsStack(DecodedInstruction instruction) => instruction.Operation switch
    {
        Operation.Load or Operation.Transfer => instruction.Subject == Holder.S,
        Operation.Exchange => instruction.Subject == Holder.S || instruction.Source == Holder.S,
        Operation.Lea => instruction.Subject == Holder.S && (instruction.Base != Holder.S || instruction.IsIndirect),
        _ => false,
    };
}
