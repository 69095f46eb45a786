using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

// Describes the system to a debugger, and a crash to the user.
sealed partial class BuiltInKernel
{
    public override IReadOnlyList<ProcessInfo> Processes() => pastView is not null
        ? [.. pastView.Processes.Select(
            each => each.Id == CurrentProcess ? each with { Registers = Cpu.Registers } : each)]
        : LiveProcesses();

    ProcessInfo[] LiveProcesses() =>
    [
        .. Scheduler.All.Select(process => new ProcessInfo(
            process.Id,
            process.Parent?.Id ?? 0,
            process.State,
            process.Priority,
            process.DataStart,
            process.DataEnd,
            [.. MappedModules(process).OrderBy(mapped => mapped.Module != process.Module?.Module)],
            [.. MappedBlocks(process)],
            [.. process.Paths.Index().Where(path => path.Item is not null)
                .Select(path => new PathInfo(path.Index, path.Item!.Name, (int)path.Item.Mode))],
            process == Running ? Cpu.Registers : process.Registers) { Blocks = [.. process.Blocks] }),
    ];

    // In the past the kernel's own record of the process may be gone, or have other blocks.
    public override int Peek(ProcessInfo process, int address)
    {
        var standIn = new Process(process.Id);
        process.Blocks.CopyTo(standIn.Blocks, 0);
        return Memory.Read(standIn, address, 1)[0];
    }

    public override IReadOnlyList<LoadedImage> Images() => pastView?.Modules ??
    [
        .. Modules.Entries.Select(
            entry => new LoadedImage(entry.Module, entry.Group.PhysicalAddress(entry.Offset), entry.LinkCount)),
    ];

    public override CodePlace Locate(int address) => pastView is null
        ? Running is null ? new(address) : Locate(Running, address)
        : CodePlace.In(pastView.Processes.FirstOrDefault(each => each.Id == CurrentProcess)?.Modules ?? [], address);

    public override StopPoint StopAt(int address) => StopPoint(Running!, address, Cpu.Registers with { Pc = address });

    /// <summary>Ends the run where it stands: in the running process, or else in the program's own.</summary>
    public void Stop(OutcomeKind kind, string message, string? hint = null) => Stop(new(kind, 0, message, hint));

    void Stop(RunOutcome result) => Ending ??= result with { Stop = Running is null ? StopInCall() : StopAt(Cpu.Pc) };

    RunOutcome LockedUp() => Crash(CpuFaults.LockUp(Cpu, Map)!, StopAt(LastInstruction()));

    RunOutcome StrayFetch()
    {
        var trail = bus.Trail.Between(runningSince, Cpu.Cycles - 1, 1);
        return Crash(
            $"ran to ${Cpu.Pc:X4}, in memory that the process neither owns nor has linked",
            StopPoint(Running!, trail.Count > 0 ? trail[0] : Cpu.Pc, Cpu.Registers, Cpu.Cycles - 1),
            "look for an absolute address, an unbalanced stack, or a missing F$Exit; --check stops nearer the cause");
    }

    RunOutcome MaskedWait()
    {
        int address = (InterruptFrame.Pull(Cpu, Memory.Hardware).Pc - 2) & 0xFFFF;
        return Crash(CpuFaults.MaskedWait, StopAt(address));
    }

    RunOutcome UnhandledVector(Process process, int vector) => Crash(
        CpuFaults.OfVector(Cpu, vector),
        StopPoint(process, LastInstruction(), process.Registers with { Pc = LastInstruction() }));

    RunOutcome EndlessWait() => Crash(
        Scheduler.All.Count(process => process.State != ProcessState.Dead) == 1
            ? "the process sleeps, and nothing can end the wait"
            : "every process sleeps or waits for another, so nothing can end the wait",
        StopInCall());

    static RunOutcome Crash(string message, StopPoint? stop, string? hint = null) =>
        new(OutcomeKind.Crashed, 0, message, hint, stop);

    int LastInstruction() => bus.Trail.Between(0, Cpu.Cycles - 1, 1) is [var address] ? address : Cpu.Pc;

    StopPoint? StopInCall()
    {
        if (Scheduler.Find(MainProcess) is not { Module: not null } process)
            return null;
        int address = (process.Registers.Pc - (process.Call is null ? 0 : 3)) & 0xFFFF;
        var stop = StopPoint(process, address, process.Registers with { Pc = address });
        return stop.Trail is [.., var last] && last.Place.Address == address ? stop : stop with { Trail = [] };
    }

    StopPoint StopPoint(Process process, int address, Registers registers, long? until = null)
    {
        int Peek(int at) => Memory.Read(process, at, 1)[0];
        // A CPU that has been waiting is many cycles past its last instruction.
        long last = until ?? bus.Trail.LastCycle;
        ExecutedInstruction[] trail =
        [
            .. bus.Trail.Between(runningSince, last, TrailLength).Select(at =>
                new ExecutedInstruction(Locate(process, at), Disassembler.Decode(Peek, at, Cpu.Model).Text)),
        ];
        return new(process.Id, Locate(process, address), registers, Cpu.Model, trail);
    }

    static CodePlace Locate(Process process, int address) => CodePlace.In(MappedModules(process), address);

    static IEnumerable<MappedImage> MappedModules(Process process) => process.Mappings.SelectMany(
        mapping =>
            mapping.Group.Modules.Select(entry => new MappedImage(entry.Module, mapping.Address + entry.Offset)));

    static IEnumerable<Range> MappedBlocks(Process process) => Enumerable.Range(0, GimeMemoryMap.SlotsPerTask)
        .Where(slot => (process.MappedSlots >> slot & 1) != 0)
        .Select(slot => (slot * GimeMemoryMap.BlockSize)..((slot + 1) * GimeMemoryMap.BlockSize));
}
