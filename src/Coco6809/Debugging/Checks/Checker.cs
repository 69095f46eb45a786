using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Os9;
using Coco6809.Os9.Kernel;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// Stops a run at the first fault. It works out what each instruction of a process is about to do, and does the same
/// to a shadow of the registers and memory; so it needs no reads or writes from the bus, and stops before the harm.
/// This file follows the processes; the others have memory, values, control flow, system calls and the wording.
/// </summary>
sealed partial class Checker(SourceMap sources, CheckKinds kinds) : GuestObserver(Interest.Execute)
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining, Rare = MethodImplOptions.NoInlining;
    const int Unsettled = -1;

    readonly Dictionary<int, CheckedProcess> processes = [];
    IGuestSystem system = null!;

    /// <summary>Asked for its process at every instruction, so the usual system is called directly.</summary>
    BuiltInKernel? builtIn;

    Processor cpu = null!;
    PageTables pages;
    CheckedProcess process = null!;
    ShadowMemory memory = null!;

    /// <summary>The process that can go on with no more ado.</summary>
    int settled = Unsettled;

    /// <summary>The address of the instruction to blame.</summary>
    int here;
    int forks;
    bool failed;

    public override IGuestSystem System
    {
        get => system;
        set => (system, builtIn) = (value, value as BuiltInKernel);
    }

    /// <summary>Of the main process.</summary>
    public StackUse Stack => processes.GetValueOrDefault(system.MainProcess)?.Stacks.Use ?? default;

    /// <summary>Makes memory of the running process set and accessible, for a caller who has filled it.</summary>
    public void MarkSet(int address, int length)
    {
        Select(system.CurrentProcess);
        process.Grant(address, address + length);
    }

    /// <summary>For a caller who has set every register of the running process, and pushed a return address.</summary>
    public void BeginCall()
    {
        Select(system.CurrentProcess);
        (process.Registers, process.UnsetFlags, process.Depth) = (default, 0, 0);
        (process.Call, process.StackMoved) = (null, false);
        process.Grant(cpu.S, cpu.S + 2);
        process.Enter(-1, Word(cpu.S), cpu.S);
        process.Stacks.Restart(cpu.S + 2);
        process.Stacks.Current.Low = cpu.S;
    }

    public override bool Executing(int address, long cycle)
    {
        failed = false;
        int id = builtIn is { } kernel ? kernel.CurrentProcess : system.CurrentProcess;
        if (id != settled)
        {
            if (id == 0)
                return true;
            Resume(id, address);
        }
        here = address;
        var current = process;
        if (address == current.InterceptRoutine)
            EnterInterceptRoutine();
        var step = current.StepAt(address);
        if (step is null || (BytesAt(address) & step.BytesMask) != step.Bytes)
            step = Decode(address);
        (current.Previous, current.PreviousStack) = (address, cpu.S);
        // A quarter of all instructions are branches, which matter only while a flag is unset.
        if (step.Effect != Effect.Branch || current.UnsetFlags != 0)
            Perform(step);
        return !failed;
    }

    [MethodImpl(Inline)]
    void Perform(Step step)
    {
        int address = step.HasAddress ? AddressOf(step) : 0;
        switch (step.Effect)
        {
            case Effect.None: process.UnsetFlags &= ~step.FlagsWritten; break;
            case Effect.Load: Load(step, address); break;
            case Effect.Store: Store(step, address); break;
            case Effect.Clear: Clear(step, address); break;
            case Effect.Lea: Lea(step, address); break;
            case Effect.Branch: Branch(step); break;
            case Effect.Push: Push(step.Target, step.Value); break;
            case Effect.Pull: Pull(step.Target, step.Value); break;
            case Effect.Jump: Jump(step, address); break;
            case Effect.Call: Call(step, address); break;
            case Effect.Mix: Mix(step, address); break;
            case Effect.Extend: Extend(step); break;
            case Effect.Transfer or Effect.Exchange: Transfer(step); break;
            case Effect.BlockTransfer: TransferBlock(step); break;
            case Effect.BitTransfer: TransferBit(step, address); break;
            case Effect.SoftwareInterrupt: BeginSystemCall(step); break;
            case Effect.ReturnFromInterrupt: ReturnFromInterrupt(); break;
            default: Calculate(step, address); break;
        }
    }

    [MethodImpl(Rare)]
    void Resume(int id, int address)
    {
        Select(id);
        if (process.ForksSeen != forks && IsAtEntry(id, address))
        {
            processes.Remove(id);
            Select(id);
        }
        (settled, process.ForksSeen) = (id, forks);
        if (process.Call is { } call)
            EndSystemCall(call, address);
        if (process.StackMoved)
            process.Stacks.Moved(cpu.S, inRoutine: process.Stacks.Current.Low < process.Stacks.Current.Top);
        process.StackMoved = false;
    }

    void Select(int id)
    {
        (cpu, pages, settled) = (system.Cpu, system.Memory.Pages, Unsettled);
        if (!processes.TryGetValue(id, out var known))
            processes[id] = known = new(sources, Describe(id), cpu.S) { ForksSeen = forks, Previous = cpu.Pc };
        (process, memory) = (known, known.Memory);
    }

    /// <summary>A process may be killed without a word, and its number given to another.</summary>
    bool IsAtEntry(int id, int address) => cpu.S == cpu.X && cpu.U == cpu.Dp << 8
        && Describe(id) is { Modules: [var (module, start), ..] } info
        && address == start + module.ExecutionOffset && cpu.Y == info.DataEnd;

    ProcessInfo Describe(int id) => system.Processes().First(each => each.Id == id);

    void UpdateLayout() => process.Update(Describe(process.Info.Id));

    [MethodImpl(Inline)]
    unsafe ulong BytesAt(int address) => Unsafe.ReadUnaligned<ulong>(pages.ToRead(address));

    [MethodImpl(Inline)]
    int Word(int address) => pages.Read(address) << 8 | pages.Read(address + 1);
}
