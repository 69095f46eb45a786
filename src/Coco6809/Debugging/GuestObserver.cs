using Coco6809.Cpu;
using Coco6809.Os9;

namespace Coco6809.Debugging;

/// <summary>An observer that can also look at the system whose CPU it watches.</summary>
abstract class GuestObserver : BusObserver
{
    protected GuestObserver(Interest everywhere) => Interests.Fill(everywhere);

    /// <summary>Set once the system has been made, before it runs.</summary>
    public virtual IGuestSystem System { get; set; } = null!;

    /// <summary>Why the observer stopped the run, if it means the run to end.</summary>
    public RunOutcome? Verdict { get; protected set; }

    /// <summary>Runs the system to its end.</summary>
    /// <param name="run">In place of <see cref="IGuestSystem.Run"/>.</param>
    public RunOutcome Watch(IGuestSystem system, Func<IGuestSystem, RunOutcome?>? run = null)
    {
        System = system;
        var outcome = (run is null ? system.Run() : run(system)) ?? system.Abort(Verdict!);
        Ended();
        return outcome;
    }

    protected virtual void Ended()
    {
    }

    protected static void End(GuestObserver other) => other.Ended();

    protected int Peek(int address) => System.Memory.Read(address & 0xFFFF);

    /// <summary>The call that the instruction at that address makes, if it is an <c>os9</c>.</summary>
    protected SystemCall? CallAt(int address) =>
        Peek(address) == 0x10 && Peek(address + 1) == 0x3F ? (SystemCall)Peek(address + 2) : null;
}
