using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Kernel;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

// Describes the system to a debugger, and a crash to the user.
sealed partial class BootedSystem
{
    /// <summary>Longer than the period of any interrupt that the machine has.</summary>
    const long LongestPause = 4_000_000;

    /// <summary>
    /// How long nothing must stir. A driver of the user's may count up to 65,535 ticks before it wakes someone.
    /// </summary>
    const int QuietFrames = 5 * GuestClock.TicksPerSecond, QuietFramesWithDrivers = ushort.MaxValue + QuietFrames;

    int quietFrames;
    long callsWhenQuiet;

    public override Processor Cpu => Computer.Cpu;

    public override MemoryMap Map => Computer.Memory;

    /// <summary>The first process counts as the kernel, since it runs only the host's code.</summary>
    protected override int FindThread() => kernel.CurrentProcess is > 0 and var process && process != first?.Id
        ? process
        : SystemThread + kernel.Served;

    public override IReadOnlyList<ProcessInfo> Processes() => kernel.Processes();

    public override int Peek(ProcessInfo process, int address) =>
        kernel.Read(kernel.Process(process.Id), address, 1)[0];

    public override IReadOnlyList<LoadedImage> Images() =>
        [.. kernel.Modules(), .. (isBooting ? early : [])
            .Select(each => new LoadedImage(each.Module, each.Address, 0))];

    public override IReadOnlyList<DeviceInfo> Devices() => new DeviceTables(kernel).Devices();

    public override IReadOnlyList<PolledInterrupt> Interrupts() => new DeviceTables(kernel).Interrupts();

    public override IEnumerable<Structure> Structures(int entryU, int entryY) =>
        IsInSystem ? KernelFields.Of(kernel, entryU, entryY, InterruptFrame.IsNative(Cpu.Md)) : [];

    /// <summary>While it boots, the kernel enters modules in its directory with no call to show for it.</summary>
    public override CallTraits TraitsOf(int call) =>
        base.TraitsOf(call) | (isBooting && call == (int)SystemCall.Link ? CallTraits.LoadsCode : CallTraits.None);

    public override CodePlace Locate(int address)
    {
        foreach (var (module, start) in isBooting ? early : [])
        {
            if ((uint)(address - start) < module.Size && Enumerable.Range(0, Os9Module.CommonHeaderSize)
                .All(offset => Map.Read(start + offset) == module.Bytes[offset]))
            {
                return new(address, module, address - start);
            }
        }
        return kernel.Locate(0, address);
    }

    public override StopPoint StopAt(int address) => Stop(address, Cpu.Registers with { Pc = address });

    /// <summary>
    /// In the code that is running, if that is a program's or a driver that was given; else at the call being served.
    /// </summary>
    StopPoint? StopHere() =>
        isBooting || CurrentProcess != 0 || IsPreloaded(Locate(Cpu.Pc).Module) ? StopAt(Cpu.Pc) : StopInCall();

    StopPoint? StopInCall()
    {
        int process = kernel.IsIdle || kernel.Running == first.Descriptor
            ? kernel.Process(MainProcess)
            : kernel.Running;
        if (!kernel.IsAlive(process))
            return null;
        var registers = kernel.UserRegisters(process);
        if (kernel.Read(process, registers.Pc - 3, 2) is [0x10, 0x3F] && kernel.IsInCall(process))
            registers.Pc = (registers.Pc - 3) & 0xFFFF;
        return new(kernel.Byte(process), kernel.Locate(process, registers.Pc), registers, Cpu.Model, []);
    }

    StopPoint Stop(int address, Registers registers)
    {
        // What ran before the last change between a process and the kernel was in another address space.
        bool IsKernel(int at) => kernel.Level == 2 ? at >= GimeMemoryMap.ConstantPage
            : Locate(at).Module?.Type == ModuleType.System && Locate(at).Module != Locate(address).Module;
        var recent = Trail(TrailLength);
        var trail = Disassemble(recent.Skip(recent.FindLastIndex(IsKernel) + 1));
        return new(kernel.IsIdle ? 0 : kernel.Byte(kernel.Running), Locate(address), registers, Cpu.Model, trail);
    }

    /// <summary>
    /// With the instruction that an observer is being asked about, unless it is only where the kernel went to die.
    /// </summary>
    List<int> Trail(int count) =>
        watch.KernelGaveUp ? watch.Recent(count) : watch.Trail.Between(0, watch.Trail.LastCycle, count);

    bool IsPreloaded(Os9Module? module) => GivenModules.Any(each => CodeImage.AreSame(each, module));

    RunOutcome Crash()
    {
        int address = watch.LastInstruction;
        var stop = Stop(address, (watch.FaultRegisters ?? Cpu.Registers) with { Pc = address });
        return Blamed(new(OutcomeKind.Crashed, 0, watch.Fault, Stop: stop));
    }

    /// <summary>
    /// A fault that comes to light in the kernel, or in no module at all, is put down to the last code before it.
    /// </summary>
    RunOutcome Blamed(RunOutcome result)
    {
        bool IsUsers(CodePlace place) => IsPreloaded(place.Module) || program.Contains(place.Module)
            || place.Module?.Type == ModuleType.Program;
        if (result.Stop is not { } stop || IsUsers(stop.Place))
            return result;
        return watch.RecentPlaces().FirstOrDefault(IsUsers) is { Module: not null } last
            ? result with { Stop = stop with { Place = last }, Hint = $"after this the CPU went on to {stop.Place}" }
            : result;
    }

    void CheckForEndlessWait(bool isIdle)
    {
        if (HasKeyboard || Ending is not null)
            return;
        if (Cpu.Activity is Activity.Waiting or Activity.Syncing && Cpu.Cycles - watch.Trail.LastCycle > LongestPause)
        {
            string message = Cpu.Activity == Activity.Waiting && (Cpu.Cc & ConditionCodes.IrqMask) != 0
                ? CpuFaults.MaskedWait
                : "the CPU waits for an interrupt, and all have been turned off";
            Ending = new(OutcomeKind.Crashed, 0, message, Stop: isIdle ? StopInCall() : StopAt(watch.LastInstruction));
            return;
        }
        long calls = isIdle ? callCounts.Sum() : -1;
        quietFrames = isIdle && calls == callsWhenQuiet && !kernel.HasTimedSleeper ? quietFrames + 1 : 0;
        callsWhenQuiet = calls;
        if (quietFrames < QuietFrames)
            return;
        if (signalsSent < signals.Length)
        {
            // Nothing else will happen before it is due.
            SendTimedSignal();
            quietFrames = 0;
        }
        else if (IsStuck())
        {
            string who = kernel.LiveProcessCount <= 2
                ? "the process sleeps, and"
                : "every process sleeps or waits for another, so";
            Ending = new(OutcomeKind.Crashed, 0, $"{who} nothing can end the wait", Stop: StopInCall());
        }
    }

    bool IsStuck() => callCounts[(int)SystemCall.Alarm] == 0
        && (quietFrames >= QuietFramesWithDrivers
            || !GivenModules.Any(module => module.IsSystem))
        && Host(new(HostService.ExpectsKeys)).Value == 0;
}
