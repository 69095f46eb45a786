using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Os9;

namespace Coco6809.Debugging.Sessions;

/// <summary>A breakpoint that has been reached, and by which instruction.</summary>
/// <param name="Site">For a watchpoint that the kernel touched, the system call.</param>
readonly record struct Hit(Breakpoint Breakpoint, CallSite Site, CodePlace Place);

/// <summary>
/// The debugger's place on the bus. It is called only at addresses where a call or a breakpoint may be, unless it is
/// asked to see everything. Memory may be mapped into any of the eight slots, so an address stands for all eight.
/// </summary>
sealed class Probe(SourceMap sources, IReadOnlyList<Breakpoint> breakpoints) : GuestObserver(Interest.None)
{
    const int SlotSize = GimeMemoryMap.BlockSize;

    /// <summary>F$VModul, by which a real kernel enters a module that it has read.</summary>
    const int ValidateModule = 0x2E;

    readonly Interest[] marks = new Interest[SlotSize];
    readonly List<(Breakpoint Breakpoint, Os9Module? Module, int Offset)>?[] candidates =
        new List<(Breakpoint, Os9Module?, int)>?[SlotSize];
    Breakpoint[] watches = [], catches = [];
    bool seesEverything, modulesMayHaveChanged, moduleIsBeingEntered;

    public CallStacks Calls { get; set; } = new();

    /// <summary>Breakpoints reached and not yet dealt with. While there are any, every instruction is seen.</summary>
    public List<Hit> Hits { get; } = [];

    /// <summary>Asked before each instruction seen, with its address and cycle; true stops the run there.</summary>
    public Func<int, long, bool> ShouldStop { get; set; } = (_, _) => true;

    /// <summary>Sees each instruction once, when it first runs, and may stop the run by a verdict of its own.</summary>
    public GuestObserver? Guest { get; init; }

    /// <summary>The cycle of the latest instruction that <see cref="Guest"/> has been shown.</summary>
    long shownToGuest = -1;

    /// <summary>The guest observer has refused the instruction that is next.</summary>
    public bool GuestObjects { get; set; }

    bool GuestIsWatching => Guest is not null && System.Cpu.Cycles >= shownToGuest;

    /// <summary>The weight of the system's journal that pauses the run. A call can add 64K in a few cycles.</summary>
    public long PauseAtWeight { get; set; } = long.MaxValue;

    public bool SeesEverything
    {
        set
        {
            seesEverything = value;
            Spread();
        }
    }

    /// <summary>How many bytes the subroutine call at that address has; 0 if there is none.</summary>
    public int CallLength(int address) => CallLength(address, Peek(address));

    int CallLength(int address, int opcode) => opcode switch
    {
        0x8D or 0x9D => 2,
        0x17 or 0xBD => 3,
        0xAD => Disassembler.Decode(Peek, address, System.Cpu.Model).Length,
        _ => 0,
    };

    /// <summary>Finds the addresses to mark, in the modules that are in memory now.</summary>
    public void Refresh()
    {
        Array.Clear(marks);
        Array.Clear(candidates);
        var active = breakpoints.Where(breakpoint => breakpoint.IsEnabled).ToList();
        foreach (var (module, physical, _) in System.Modules())
        {
            if (module.Type < ModuleType.System || module.CanBeForked && System.FirstCycle == 0
                || sources.Sections(module).Count > 0)
            {
                MarkCalls(module, physical);
            }
            foreach (var breakpoint in active)
            {
                foreach (int offset in breakpoint.Trigger.OffsetsIn(module, sources))
                    Mark(physical + offset, breakpoint, module, offset);
            }
        }
        foreach (var breakpoint in active)
        {
            if (breakpoint.Trigger is AddressTrigger(var address))
                Mark(address, breakpoint, null, address);
            foreach (int physical in (breakpoint.Trigger as WatchTrigger)?.PhysicalAddresses ?? [])
                marks[physical % SlotSize] |= ((WatchTrigger)breakpoint.Trigger).Access;
        }
        watches = [.. active.Where(breakpoint => breakpoint.Trigger is WatchTrigger)];
        catches = [.. active.Where(breakpoint => breakpoint.Trigger is CallTrigger)];
        modulesMayHaveChanged = false;
        Spread();
    }

    public override bool Executing(int address, long cycle)
    {
        if (modulesMayHaveChanged)
            Refresh();
        var system = System;
        var memory = system.Memory;
        int process = system.CurrentProcess, opcode = memory.Read(address);
        var call = opcode == 0x10 ? CallAt(address) : null;
        if (candidates[address % SlotSize] is not null || catches.Length > 0)
            FindHits(address, cycle, process, call);
        if ((seesEverything || Hits.Count > 0) && ShouldStop(address, cycle))
            return false;
        if (Guest is not null && !AskGuest(address, cycle))
            return false;

        if (Calls.Pending.Count > 0 && HasReturned(process, address))
            Calls.Pending.Remove(process);
        if (call is not null && process != 0)
            Calls.Pending[process] = Calls.LatestSystemCall = new(process, address, cycle);
        else if (CallLength(address, opcode) is > 0 and var length)
            Calls.Enter(process, address, length, system.Cpu.S, memory);
        return true;
    }

    public override void Read(int address, int value)
    {
        if (GuestIsWatching && Guest!.Interests[address].HasFlag(Interest.Read))
            Guest.Read(address, value);
        if (watches.Length > 0)
            Touched(System.Memory.Translate(address), 1, Interest.Read, byKernel: false);
    }

    public override void Writing(int address, int value)
    {
        if (GuestIsWatching && Guest!.Interests[address].HasFlag(Interest.Write))
            Guest.Writing(address, value);
        if (watches.Length > 0)
            Touched(System.Memory.Translate(address), 1, Interest.Write, byKernel: false);
    }

    public override void SystemWrote(int physicalAddress, int length)
    {
        if (GuestIsWatching)
            Guest!.SystemWrote(physicalAddress, length);
        Touched(physicalAddress, length, Interest.Write, byKernel: true);
        if (System.JournalWeight >= PauseAtWeight)
            System.PauseAt = 0;
    }

    public override void Vectoring(int vector)
    {
        if (GuestIsWatching)
            Guest!.Vectoring(vector);
        if (vector != Vectors.Swi2)
            return;
        int code = Peek(System.Cpu.Pc + 2);
        if (moduleIsBeingEntered
            || (SystemCall)code is SystemCall.Load or SystemCall.NMLoad or SystemCall.Fork or SystemCall.Chain)
        {
            modulesMayHaveChanged = true;
            Spread();
        }
        moduleIsBeingEntered = code == ValidateModule;
    }

    /// <summary>Goes back to the marked addresses once the hits have been dealt with.</summary>
    public void ClearHits()
    {
        bool hadWatchHit = Hits.Exists(hit => hit.Breakpoint.Trigger is WatchTrigger);
        Hits.Clear();
        if (hadWatchHit)
            Spread();
    }

    /// <summary>Programs, and whatever has debug info, as against the kernel and the stock drivers.</summary>
    public bool IsInUsersCode(int address) =>
        System.CurrentProcess != 0 || sources.Sections(System.Locate(address).Module).Count > 0;

    bool AskGuest(int address, long cycle)
    {
        if (cycle <= shownToGuest)
            return true;
        shownToGuest = cycle;
        GuestObjects = Guest!.Interests[address].HasFlag(Interest.Execute) && !Guest.Executing(address, cycle);
        return !GuestObjects;
    }

    bool HasReturned(int process, int address) =>
        Calls.Pending.TryGetValue(process, out var site) && address == ((site.Address + 3) & 0xFFFF);

    void FindHits(int address, long cycle, int process, SystemCall? call)
    {
        var site = new CallSite(process, address, cycle);
        if (candidates[address % SlotSize] is { } here)
        {
            var place = System.Locate(address);
            foreach (var (breakpoint, module, offset) in here)
            {
                if (module is null
                    ? offset == address && process != 0
                    : SourceMap.AreSame(module, place.Module) && offset == place.Offset)
                {
                    Add(new(breakpoint, site, place));
                }
            }
        }
        foreach (var breakpoint in process == 0 ? [] : catches)
        {
            var (wanted, onFailure) = (CallTrigger)breakpoint.Trigger;
            int? code = !onFailure ? (int?)call
                : HasReturned(process, address) && (System.Cpu.Cc & ConditionCodes.Carry) != 0 ? Peek(address - 1)
                : null;
            if (code is not null && (wanted ?? code) == code)
                Add(new(breakpoint, site, System.Locate(address)));
        }
    }

    void Touched(int physical, int length, Interest access, bool byKernel)
    {
        foreach (var breakpoint in watches)
        {
            var watch = (WatchTrigger)breakpoint.Trigger;
            if (!watch.Access.HasFlag(access)
                || !Array.Exists(watch.PhysicalAddresses, each => (uint)(each - physical) < length))
            {
                continue;
            }
            var cpu = System.Cpu;
            bool isByCall = byKernel || !IsInUsersCode(cpu.Pc);
            var site = isByCall ? Calls.LatestSystemCall : new(System.CurrentProcess, cpu.Pc, cpu.Cycles);
            Add(new(breakpoint, site, site.Cycle == cpu.Cycles ? System.Locate(site.Address) : new(site.Address)));
            Spread();
        }
    }

    void Add(Hit hit)
    {
        Hits.RemoveAll(earlier => earlier.Breakpoint == hit.Breakpoint);
        Hits.Add(hit);
    }

    void MarkCalls(Os9Module module, int physical)
    {
        byte[] bytes = module.Bytes;
        for (int offset = 0; offset < bytes.Length - 1; offset++)
        {
            bool isSystemCall = bytes[offset] == 0x10 && bytes[offset + 1] == 0x3F;
            if (isSystemCall || bytes[offset] is 0x17 or 0x8D or 0x9D or 0xAD or 0xBD)
                marks[(physical + offset) % SlotSize] |= Interest.Execute;
            if (isSystemCall)
                marks[(physical + offset + 3) % SlotSize] |= Interest.Execute;
        }
    }

    void Mark(int address, Breakpoint breakpoint, Os9Module? module, int offset)
    {
        marks[address & (SlotSize - 1)] |= Interest.Execute;
        (candidates[address & (SlotSize - 1)] ??= []).Add((breakpoint, module, offset));
    }

    void Spread()
    {
        var everywhere = Guest is not null ? Interest.Everything
            : seesEverything || modulesMayHaveChanged || Hits.Count > 0 ? Interest.Execute
            : Interest.None;
        for (int offset = 0; offset < SlotSize; offset++)
            Interests[offset] = marks[offset] | everywhere;
        for (int slot = SlotSize; slot < Interests.Length; slot += SlotSize)
            Interests[..SlotSize].CopyTo(Interests[slot..]);
    }
}
