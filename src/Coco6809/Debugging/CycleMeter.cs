using Coco6809.Cpu;
using Coco6809.Targets;

namespace Coco6809.Debugging;

/// <summary>
/// Counts the programs' own cycles. Under an operating system, real or built in, a system call costs its SWI2 and an
/// RTI, and interrupts cost nothing. With none, every cycle counts.
/// </summary>
/// <param name="limit">The run is stopped once the count is past this.</param>
class CycleMeter(long limit = long.MaxValue) : TargetObserver(Interest.Execute)
{
    const int Swi2Cycles = 20, IrqCycles = 19, FirqCycles = 10;

    long began = -1;
    int callCycles, interruptCycles;
    bool isOwn;

    public long Cycles { get; private set; }

    /// <summary>The 6309 in native mode also stacks W.</summary>
    int CyclesForW => InterruptFrame.IsNative(Target.Cpu.Md) ? 2 : 0;

    public sealed override bool Executing(int address, long cycle)
    {
        if (cycle == began)
            return true;
        Settle(cycle);
        bool isInSystem = Target.IsInSystem;
        if (!isInSystem && Cycles > limit)
        {
            Verdict = new(OutcomeKind.Limit, 0, RunLimits.CyclesMessage(limit), Stop: Target.StopAt(address));
            return false;
        }
        (began, isOwn, interruptCycles) = (cycle, !isInSystem, 0);
        callCycles = Beginning(address, isInSystem) is not { } call ? 0
            : Swi2Cycles + CyclesForW + (Target.Os!.TraitsOf(call) == CallTraits.NeverReturns
                ? 0
                : InterruptFrame.ReturnCycles(Target.Cpu.Registers));
        return true;
    }

    public override void Vectoring(int vector) => interruptCycles += Target.Os is null ? 0 : vector switch
    {
        Vectors.Irq or Vectors.Nmi => IrqCycles + CyclesForW,
        Vectors.Firq => FirqCycles,
        _ => 0,
    };

    protected override void Ended() => Settle(Target.Cpu.Cycles);

    /// <summary>An instruction begins. Gives the code of the system call that it makes, if any.</summary>
    protected virtual int? Beginning(int address, bool isInSystem) => Target.Os?.CallAt(address);

    /// <summary>What the instruction that last began has cost.</summary>
    protected virtual void Spent(long cycles)
    {
    }

    void Settle(long now)
    {
        if (began < 0)
            return;
        long cycles = callCycles > 0 ? callCycles : Math.Max(now - began - interruptCycles, 0);
        Cycles += isOwn ? cycles : 0;
        began = -1;
        Spent(cycles);
    }
}
