using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Running;

namespace Coco6809;

/// <summary>What a routine returned with.</summary>
public sealed class CallResult
{
    readonly Registers registers;

    internal CallResult(ProgramView view, long cycles, string? screen = null)
    {
        byte[] Buffer(string name) =>
            view.Buffers.TryGetValue(name, out var buffer) ? view.Read(name, buffer.Size) : [];
        (registers, Cycles, State) = (view.Registers, cycles, new(view, cycles, screen));
        (AtX, AtY) = (Buffer(CallInput.BufferAtX), Buffer(CallInput.BufferAtY));
    }

    /// <summary>Every register and variable, by name.</summary>
    public ProgramState State { get; }

    /// <summary>Accumulator A.</summary>
    public int A => registers.A;

    /// <summary>Accumulator B.</summary>
    public int B => registers.B;

    /// <summary>A and B together.</summary>
    public int D => registers.D;

    /// <summary>Index register X.</summary>
    public int X => registers.X;

    /// <summary>Index register Y.</summary>
    public int Y => registers.Y;

    /// <summary>The C flag.</summary>
    public bool Carry => (registers.Cc & ConditionCodes.Carry) != 0;

    /// <summary>The V flag.</summary>
    public bool Overflow => (registers.Cc & ConditionCodes.Overflow) != 0;

    /// <summary>The Z flag.</summary>
    public bool Zero => (registers.Cc & ConditionCodes.Zero) != 0;

    /// <summary>The N flag.</summary>
    public bool Negative => (registers.Cc & ConditionCodes.Negative) != 0;

    /// <summary>From the routine's first instruction to the end of its return.</summary>
    public long Cycles { get; }

    /// <summary>
    /// The buffer made for <see cref="CallInput.AtX"/>, as the routine left it; empty if there was none.
    /// </summary>
    public byte[] AtX { get; }

    /// <summary>The same for <see cref="CallInput.AtY"/>.</summary>
    public byte[] AtY { get; }
}
