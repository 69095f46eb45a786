using Coco6809.Cpu;
using Coco6809.Os9;
using Coco6809.Os9.Kernel;

namespace Coco6809.Debugging;

/// <summary>
/// Counts the programs' own cycles on either system, as the built-in kernel does: a system call costs its SWI2 and an
/// RTI, and interrupts cost nothing.
/// </summary>
/// <param name="limit">The run is stopped once the count is past this.</param>
class CycleMeter(long limit = long.MaxValue) : GuestObserver(Interest.Execute)
{
    const int Swi2Cycles = 20, IrqCycles = 19, FirqCycles = 10;

    long began = -1;
    int callCycles, interruptCycles;
    bool isOwn;

    public long Cycles { get; private set; }

    /// <summary>The 6309 in native mode also stacks W.</summary>
    int CyclesForW => (System.Cpu.Md & Processor.NativeMode) != 0 ? 2 : 0;

    public static string LimitMessage(long limit) => $"still running at the limit of {limit} cycles";

    public sealed override bool Executing(int address, long cycle)
    {
        if (cycle == began)
            return true;
        Settle(cycle);
        int process = System.CurrentProcess;
        if (process != 0 && Cycles > limit)
        {
            Verdict = new(OutcomeKind.Limit, 0, LimitMessage(limit), Stop: System.StopAt(address));
            return false;
        }
        (began, isOwn, interruptCycles) = (cycle, process != 0, 0);
        callCycles = CallAt(address) switch
        {
            null => 0,
            SystemCall.Exit => Swi2Cycles + CyclesForW,
            _ => Swi2Cycles + CyclesForW + StackFrame.ReturnCycles(System.Cpu.Registers),
        };
        Beginning(address, process);
        return true;
    }

    public override void Vectoring(int vector) => interruptCycles += vector switch
    {
        Vectors.Irq or Vectors.Nmi => IrqCycles + CyclesForW,
        Vectors.Firq => FirqCycles,
        _ => 0,
    };

    protected override void Ended() => Settle(System.Cpu.Cycles);

    protected virtual void Beginning(int address, int process)
    {
    }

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
