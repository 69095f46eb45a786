using static Coco6809.Cpu.Processor;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Cpu;

// What happens between instructions: reset, HALT, interrupts and waiting for them.
partial struct Core<TBus, TChip>
{
    const int EveryRegister = 0xFF;
    const int PcAndCc = 0x81;

    public bool Run()
    {
        while (Cycles < cpu.Deadline)
        {
            if (!Advance())
                return false;
            Publish();
        }
        return true;
    }

    bool Advance()
    {
        long haltAt = cpu.Halt.NextSeen(Cycles);
        if (haltAt == Cycles && cpu.Activity != Activity.LockedUp)
        {
            WaitUntil(cpu.Halt.SeenUntil);
            return true;
        }
        long interruptAt = NextInterrupt(cpu.Masks);
        cpu.Attention = Math.Min(cpu.Deadline, Math.Min(haltAt, interruptAt));
        switch (cpu.Activity)
        {
            case Activity.Running when interruptAt > Cycles: return RunInstructions();
            case Activity.Running: TakeInterrupt(); break;
            case Activity.Resetting: ReadResetVector(); break;
            case Activity.Syncing: Synchronise(); break;
            case Activity.Waiting when interruptAt > Cycles: WaitUntil(interruptAt); break;
            case Activity.Waiting: EnterHandler(AcknowledgeInterrupt()); break;
            case Activity.Transferring: ContinueTransfer(interrupted: interruptAt == Cycles); break;
            case Activity.LockedUp: Discard((ushort)cpu.Progress++); break;
        }
        return true;
    }

    bool RunInstructions()
    {
        try
        {
            bool ranOn = Execute(cpu);
            (Pc, Cycles) = (cpu.Pc, cpu.Cycles);
            return ranOn && cpu.Activity != Activity.LockedUp;
        }
        catch (IllegalPostbyteException)
        {
            (Pc, Cycles) = (cpu.Pc, cpu.Cycles);
            Trap(IllegalInstructionTrapped, 3);
            return true;
        }
    }

    long NextInterrupt(int masked)
    {
        long next = Math.Max(cpu.NmiSeenFrom, Cycles);
        if ((masked & FirqMask) == 0)
            next = Math.Min(next, cpu.Firq.NextSeen(Cycles));
        return (masked & IrqMask) == 0 ? Math.Min(next, cpu.Irq.NextSeen(Cycles)) : next;
    }

    void WaitUntil(long cycle)
    {
        if (TBus.SeesEveryWaitCycle)
            Idle();
        else
            Cycles = Math.Min(cycle, cpu.Deadline);
    }

    void Synchronise()
    {
        long wakeAt = NextInterrupt(masked: 0);
        if (wakeAt > Cycles)
        {
            WaitUntil(wakeAt);
            return;
        }
        Idle(2);
        cpu.Activity = Activity.Running;
    }

    /// <summary>The vector of the most urgent interrupt that is due.</summary>
    int AcknowledgeInterrupt()
    {
        if (cpu.NmiSeenFrom > Cycles)
            return (cpu.Masks & FirqMask) == 0 && cpu.Firq.NextSeen(Cycles) == Cycles ? Vectors.Firq : Vectors.Irq;
        cpu.NmiSeenFrom = InterruptLine.Never;
        return Vectors.Nmi;
    }

    void TakeInterrupt()
    {
        int vector = AcknowledgeInterrupt();
        ReadAhead();
        ReadAhead();
        Idle();
        if (vector == Vectors.Firq && (Md & FirqStacksAll) == 0)
        {
            cpu.Masks &= ~Entire;
            Push(ref cpu.S, PcAndCc, U);
        }
        else
        {
            StackEverything();
        }
        EnterHandler(vector);
    }

    void StackEverything()
    {
        cpu.Masks |= Entire;
        Push(ref cpu.S, EveryRegister, U, withW: Native);
    }

    void EnterHandler(int vector)
    {
        cpu.Masks |= vector switch
        {
            Vectors.Irq => IrqMask,
            Vectors.Swi2 or Vectors.Swi3 or Vectors.Trap => 0,
            _ => IrqMask | FirqMask,
        };
        JumpThrough(vector);
    }

    void JumpThrough(int vector)
    {
        cpu.Activity = Activity.Running;
        bus.Vectoring(vector);
        Idle();
        Pc = Read16(vector);
        Idle();
    }

    void ReadResetVector()
    {
        cpu.Activity = Activity.Running;
        Pc = Read16(Vectors.Reset);
        Idle();
    }

    void SoftwareInterrupt(int vector)
    {
        ReadAhead();
        Idle();
        StackEverything();
        EnterHandler(vector);
    }

    void ReturnFromInterrupt()
    {
        ReadAhead();
        Cc = Pull8(ref cpu.S);
        Pull(ref cpu.S, (cpu.Masks & Entire) != 0 ? EveryRegister & ~1 : PcAndCc & ~1, ref cpu.U, withW: Native);
        Discard(S);
    }

    void Cwai()
    {
        Cc &= Fetch();
        ReadAhead();
        Idle();
        StackEverything();
        Pause(Activity.Waiting);
    }

    void Pause(Activity activity) => (cpu.Activity, cpu.Attention) = (activity, 0);
}
