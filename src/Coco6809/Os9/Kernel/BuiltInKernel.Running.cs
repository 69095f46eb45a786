using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Os9.Calls;
using Coco6809.Targets;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Os9.Kernel;

// The loop that runs processes, answers their calls and lets time pass.
sealed partial class BuiltInKernel
{
    readonly long[] callCounts = new long[256];
    readonly Queue<TimedSignal> signals;

    Process? mapped;
    Range[] executable = [];
    long runningSince;
    int sliceLeft;

    /// <summary>The process whose registers are in the CPU.</summary>
    Process? Running
    {
        get;
        set => (field, KnownThread) = (value, value?.Id ?? SystemThread);
    }

    protected override bool RunStretch()
    {
        if (pastView is not null && !Replay())
            return false;
        while (Ending is null)
        {
            if (Running is null)
                Dispatch();
            else if (!RunProcess(Running))
                return false;
        }
        return false;
    }

    protected override void Flush() => Streams.Flush();

    protected override RunOutcome Conclude(RunOutcome ending)
    {
        EndTurn();
        Streams.Close();
        CheckOutput();
        return Ending! with { Cycles = Cpu.Cycles, SystemCalls = callCounts.Sum(), Elapsed = Clock.Elapsed };
    }

    protected override void WriteBack(RunOutcome outcome)
    {
        if (outcome.Kind != OutcomeKind.Interrupted)
            Files.Save();
    }

    /// <summary>Runs to the next call or tick; false if it is paused.</summary>
    bool RunProcess(Process process)
    {
        EndTurn();
        if (Cpu.Cycles >= PauseAt)
            return false;
        long nextSignal = signals.TryPeek(out var signal) ? signal.Cycle : long.MaxValue;
        long due = Math.Min(Clock.NextTickCycle, Math.Min(Settings.MaxCycles, nextSignal));
        bool ranOn = Cpu.Run(Math.Min(due, PauseAt));
        if (ranOn ? bus.Vector == 0 && Cpu.Cycles < due : Cpu.Activity != Activity.LockedUp && bus.IsExecutable(Cpu.Pc))
            return false;
        turnBegan = Cpu.Cycles;
        if (bus.Vector != 0)
            TakeVector(process, bus.Vector);
        else if (Cpu.Activity == Activity.LockedUp)
            Finish(LockedUp());
        else if (Cpu.Activity == Activity.Waiting && (Cpu.Cc & IrqMask) != 0)
            Finish(MaskedWait());
        else if (!ranOn)
            Finish(StrayFetch());

        if (Cpu.Cycles >= nextSignal)
            SendTimedSignal();
        if (Cpu.Cycles >= Clock.NextTickCycle && Ending is null)
        {
            Clock.Tick();
            AfterTick(waited: false);
            InterruptRunningProcess();
        }
        if (Cpu.Cycles >= Settings.MaxCycles)
            Stop(limits.OutOfCycles);
        return true;
    }

    void TakeVector(Process process, int vector)
    {
        bus.Vector = 0;
        process.Registers = InterruptFrame.Pull(Cpu, Memory.Hardware);
        if (vector is not (Vectors.Swi or Vectors.Swi2 or Vectors.Swi3))
        {
            Finish(UnhandledVector(process, vector));
            return;
        }
        int handler = process.SwiHandlers[vector == Vectors.Swi ? 0 : vector == Vectors.Swi2 ? 1 : 2];
        if (handler != 0)
        {
            // Level 2 masks interrupts on the way to a handler, whichever instruction it was.
            int masks = Settings.Level == 2 ? IrqMask | FirqMask : 0;
            Cpu.Registers = Cpu.Registers with { Pc = handler, Cc = Cpu.Cc | masks };
            return;
        }
        int code = Memory.Hardware.Read(process.Registers.Pc);
        process.Registers.Pc = (process.Registers.Pc + 1) & 0xFFFF;
        process.Call = new(this, process, (SystemCall)code);
        Running = null;
        Continue(process, (Os9Error)InjectedFailure.Find(Settings.Failures, code, ++callCounts[code]));
    }

    void Dispatch()
    {
        if (Scheduler.TakeNext() is not { } process)
        {
            Idle();
            return;
        }
        (sliceLeft, runningSince) = (Scheduler.TicksPerSlice, Cpu.Cycles);
        Continue(process, Os9Error.None);
    }

    /// <summary>Finishes the process's call, delivers its signal and gives it the CPU, as far as each goes.</summary>
    void Continue(Process process, Os9Error injected)
    {
        // Reading and writing are most of all calls, and change nothing that Level 1's tables or a debugger show.
        bool tablesHold = process.Call is { IsResumed: false, Code: >= SystemCall.Seek and <= SystemCall.SetStt };
        if (process.Call is { } call && !process.Condemned)
        {
            var error = injected != Os9Error.None ? injected : CallTable.Answer(call);
            call.IsResumed = true;
            if (error != Os9Error.Blocked && !call.NeverReturns)
                Return(process, error);
            CheckOutput();
            if (error == Os9Error.Blocked || process.State == ProcessState.Dead)
                return;
            process.Call = null;
        }
        if (process.Condemned || (process.Signal > Scheduler.Wake && process.InterceptRoutine == 0))
        {
            Lifecycle.Exit(this, process, process.Signal);
            return;
        }
        if (process.Signal > Scheduler.Wake)
            EnterInterceptRoutine(process);
        process.Signal = 0;
        viewIsStale |= !tablesHold;
        if (!tablesHold)
            level1Tables?.Publish(process);
        if (process != mapped || process.MemoryChanged)
            MapIn(process);
        (Cpu.Registers, Cpu.Activity, Running) = (process.Registers, Activity.Running, process);
    }

    /// <summary>Shows the CPU the process's memory. It may run its data and what it has linked or mapped.</summary>
    void MapIn(Process process)
    {
        (mapped, process.MemoryChanged) = (process, false);
        Memory.Activate(process);
        AllowExecution(
        [
            process.DataStart..process.DataEnd,
            .. process.Mappings.Select(mapping => mapping.Address..(mapping.Address + mapping.Group.Size)),
            .. MappedBlocks(process),
        ]);
    }

    void AllowExecution(Range[] ranges)
    {
        foreach (var range in executable)
            bus.AllowExecution(range, allowed: false);
        foreach (var range in executable = ranges)
            bus.AllowExecution(range, allowed: true);
    }

    /// <summary>A call costs its SWI2 and this RTI. The kernel's own work is free.</summary>
    void Return(Process process, Os9Error error)
    {
        ref var registers = ref process.Registers;
        int cleared = Negative | Zero | Overflow | Carry | (Settings.Level == 2 ? IrqMask | FirqMask : 0);
        int flags = error == Os9Error.None ? Zero : Carry | ((int)error >> 4 & Negative);
        registers.Cc = (registers.Cc & ~cleared) | flags;
        if (error > Os9Error.None)
            registers.B = (byte)error;
        StackFrame.Write(Memory, process);
        Cpu.Cycles += InterruptFrame.ReturnCycles(registers);
    }

    void EnterInterceptRoutine(Process process)
    {
        ref var registers = ref process.Registers;
        StackFrame.Write(Memory, process);
        registers.S = (registers.S - InterruptFrame.Size(registers)) & 0xFFFF;
        (registers.Pc, registers.U, registers.B) = (process.InterceptRoutine, process.InterceptData, process.Signal);
        StackFrame.Write(Memory, process);
    }

    /// <summary>The clock's interrupt uses the process's stack as on a CoCo, but takes none of its cycles.</summary>
    void InterruptRunningProcess()
    {
        if (Running is not { } process)
            return;
        if (Cpu.Activity == Activity.Waiting)
            Cpu.Registers = InterruptFrame.Pull(Cpu, Memory.Hardware);
        if (Cpu.Activity is Activity.Syncing or Activity.Waiting)
            Cpu.Activity = Activity.Running;
        if ((Cpu.Cc & IrqMask) != 0)
            return;
        process.Registers = Cpu.Registers;
        StackFrame.Write(Memory, process);
        if (--sliceLeft <= 0 && Scheduler.Ready.Count > 0)
        {
            Running = null;
            Scheduler.Activate(process);
        }
        else if (process.Signal != 0 || process.Condemned)
        {
            Running = null;
            Continue(process, Os9Error.None);
        }
    }

    void SendTimedSignal()
    {
        var main = Scheduler.Find(MainProcess)!;
        Scheduler.Send(main, signals.Dequeue().Code);
        if (Running != main || Cpu.Activity != Activity.Running || (Cpu.Cc & IrqMask) != 0)
            return;
        (main.Registers, Running) = (Cpu.Registers, null);
        Continue(main, Os9Error.None);
    }

    /// <summary>Nothing can run. Time jumps to what comes next, or at a terminal keeps step with the host's.</summary>
    void Idle()
    {
        long? next = Scheduler.NextWake();
        if (Alarm.Tick(Clock) is { } alarm && !(next <= alarm))
            next = alarm;
        if (next is null && signals.Count > 0)
        {
            // The program's cycles stand still while it sleeps, so the signal would otherwise never be due.
            SendTimedSignal();
            return;
        }
        if (next is null && Streams.Terminal is not { IsListening: true })
        {
            Finish(EndlessWait());
            return;
        }
        if (Streams.Terminal is { } terminal)
        {
            Streams.Flush();
            terminal.Host.Wait(TimeSpan.FromSeconds(1.0 / GuestClock.TicksPerSecond));
            next = Clock.Ticks + 1;
        }
        Clock.SkipTo(Math.Max(next!.Value, Clock.Ticks + 1));
        AfterTick(waited: Streams.Terminal is not null);
    }

    void AfterTick(bool waited)
    {
        Scheduler.WakeSleepers(Clock.Ticks);
        Alarm.Ring(this);
        Streams.Attend(Scheduler, waited);
        CheckOutput();
        CheckHost();
    }

    /// <summary>Ends the run if the user has interrupted it or its time is up.</summary>
    public bool CheckHost()
    {
        if (limits.HostVerdict is { } verdict)
            Stop(verdict);
        return Ending is not null;
    }

    void CheckOutput()
    {
        if (Streams.Failure is { } failure && Ending?.Kind is null or OutcomeKind.Exited)
            Ending = failure;
    }
}
