using System.Runtime.CompilerServices;
using Coco6809.Isa;
using static Coco6809.Debugging.Checks.Inlining;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Checks;

/// <summary>What is known of a thread's registers and flags.</summary>
readonly struct RegisterFlow(CheckedThread thread)
{
    [MethodImpl(Inline)]
    public Taint Get(Holder holder)
    {
        const int Composite = 1 << (int)Holder.D | 1 << (int)Holder.W | 1 << (int)Holder.Cc;
        ref var registers = ref thread.Taints;
        return (Composite & 1 << (int)holder) == 0 ? Unsafe.Add(ref registers[0], (uint)holder)
            : holder == Holder.D ? Taint.Join(registers[(int)Holder.A], registers[(int)Holder.B])
            : GetRarely(holder);
    }

    Taint GetRarely(Holder holder) =>
        holder == Holder.W ? Taint.Join(Get(Holder.E), Get(Holder.F)) : FlagsTaint(thread.UnsetFlags);

    public Taint FlagsTaint(int unset) => (unset == Carry ? thread.CarryOrigin : thread.FlagsOrigin).With(unset);

    [MethodImpl(Inline)]
    public void Set(Holder holder, Taint value)
    {
        ref var registers = ref thread.Taints;
        if (holder is Holder.A or Holder.B or (>= Holder.X and <= Holder.U))
            registers[(int)holder] = value;
        else if (holder == Holder.D && value.IsPlain)
            registers[(int)Holder.A] = registers[(int)Holder.B] = default;
        else
            SetRarely(holder, value);
    }

    void SetRarely(Holder holder, Taint value)
    {
        ref var registers = ref thread.Taints;
        switch (holder)
        {
            case Holder.D: (registers[(int)Holder.A], registers[(int)Holder.B]) = (value.High, value.Low); break;
            case Holder.W: (registers[(int)Holder.E], registers[(int)Holder.F]) = (value.High, value.Low); break;
            case Holder.Cc: SetFlags(0xFF, value.Unset, value); break;
            case Holder.Pc when value.Unset != 0: thread.Faults.DependsOnUnset("the jump", value); break;
            case Holder.S:
                if (value.Unset != 0)
                    thread.Faults.DependsOnUnset("the stack pointer", value);
                thread.StackMoved = true;
                thread.Unsettle();
                break;
            case Holder.V or Holder.Dp or Holder.E or Holder.F: registers[(int)holder] = value; break;
        }
    }

    public int ValueOf(Holder holder) => holder switch
    {
        Holder.D => thread.Cpu.D,
        >= Holder.X and <= Holder.S => Unsafe.Add(ref thread.Cpu.X, holder - Holder.X),
        Holder.W => thread.Cpu.W,
        Holder.V => thread.Cpu.V,
        Holder.A => thread.Cpu.A,
        Holder.B => thread.Cpu.B,
        Holder.Cc => thread.Cpu.Cc,
        Holder.Dp => thread.Cpu.Dp,
        Holder.E => thread.Cpu.E,
        Holder.F => thread.Cpu.F,
        _ => 0,
    };

    public int ValueOf(Step step, Holder holder, int address) => holder switch
    {
        Holder.Memory => step.Width == 1 ? thread.Pages.Read(address) : thread.Word(address),
        Holder.Immediate => step.Value,
        _ => ValueOf(holder),
    };

    public void SetFlags(int written, int unset, Taint origin)
    {
        unset &= written;
        thread.UnsetFlags = (thread.UnsetFlags & ~written) | unset;
        if ((unset & Carry) != 0)
            thread.CarryOrigin = origin;
        if ((unset & ~Carry) != 0)
            thread.FlagsOrigin = origin;
    }
}
