using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Debugging.Calls;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Sessions;

/// <summary>A breakpoint that has been reached, and by which instruction.</summary>
/// <param name="By">For a watchpoint that the kernel touched, the system call.</param>
readonly record struct Hit(Breakpoint Breakpoint, Occasion By);

/// <summary>
/// The debugger's place on the bus. Where all code is in known images, it is called only at addresses where a call, a
/// return or a breakpoint may be, unless it is asked to see everything. Memory may be mapped into any of the eight
/// slots, so an address stands for all eight.
/// </summary>
sealed class Probe(SourceMap sources, IReadOnlyList<Breakpoint> breakpoints) : TargetObserver(Interest.None)
{
    const int SlotSize = GimeMemoryMap.BlockSize;

    readonly Interest[] marks = new Interest[SlotSize];
    readonly List<(Breakpoint Breakpoint, CodeImage? Image, int Offset)>?[] candidates =
        new List<(Breakpoint, CodeImage?, int)>?[SlotSize];
    readonly ConditionalWeakTable<CodeImage, int[]> callOffsets = [];
    CodeSites<Site> sites = null!;
    Breakpoint[] watches = [], catches = [], signals = [];

    /// <summary>The vector of an interrupt whose handler is about to begin; 0 for none.</summary>
    int interrupt;
    bool seesEverything, imagesMayHaveChanged, imageIsBeingEntered;

    /// <summary>The cycle of the latest instruction that <see cref="Guest"/> has been shown.</summary>
    long shownToGuest = -1;

    public override CallsNeeded CallsNeeded => CallsNeeded.Everywhere;

    /// <summary>Breakpoints reached and not yet dealt with. While there are any, every instruction is seen.</summary>
    public List<Hit> Hits { get; } = [];

    /// <summary>Asked before each instruction seen, with its address and cycle; true stops the run there.</summary>
    public Func<int, long, bool> ShouldStop { get; set; } = (_, _) => true;

    /// <summary>Sees each instruction once, when it first runs, and may stop the run by a verdict of its own.</summary>
    public TargetObserver? Guest { get; init; }

    /// <summary>The guest observer has refused the instruction that is next.</summary>
    public bool GuestObjects { get; set; }

    /// <summary>The weight of the target's journal that pauses the run. A call can add 64K in a few cycles.</summary>
    public long PauseAtWeight { get; set; } = long.MaxValue;

    public bool SeesEverything
    {
        set
        {
            seesEverything = value;
            Spread();
        }
    }

    bool GuestIsWatching => Guest is not null && Target.Cpu.Cycles >= shownToGuest;

    /// <summary>On a whole machine or a bare CPU, code may be anywhere.</summary>
    bool KnowsAllCode => Target is { Machine: null, Os: not null };

    /// <summary>Finds the addresses to mark, in the images that are in memory now.</summary>
    public void Refresh()
    {
        Array.Clear(marks);
        Array.Clear(candidates);
        sites.Forget();
        var active = breakpoints.Where(breakpoint => breakpoint.IsEnabled).ToList();
        foreach (var (image, physical, _) in Target.Images())
        {
            foreach (int offset in KnowsAllCode ? callOffsets.GetValue(image, FindCalls) : [])
                marks[(physical + offset) % SlotSize] |= Interest.Execute;
            foreach (var breakpoint in active)
            {
                foreach (int offset in breakpoint.Trigger.OffsetsIn(image, sources))
                    Mark(physical + offset, breakpoint, image, offset);
            }
        }
        foreach (int handler in Calls.Handlers)
            marks[handler % SlotSize] |= Interest.Execute;
        foreach (var breakpoint in active)
        {
            if (breakpoint.Trigger is AddressTrigger { Address: var address })
                Mark(address, breakpoint, null, address);
            foreach (var physical in (breakpoint.Trigger as WatchTrigger)?.Bytes ?? [])
                marks[physical.Value % SlotSize] |= ((WatchTrigger)breakpoint.Trigger).Access;
        }
        watches = [.. active.Where(breakpoint => breakpoint.Trigger is WatchTrigger)];
        catches = [.. active.Where(breakpoint => breakpoint.Trigger is CallTrigger)];
        signals = [.. active.Where(breakpoint => breakpoint.Trigger is SignalTrigger)];
        imagesMayHaveChanged = false;
        Spread();
    }

    public override bool Executing(int address, long cycle)
    {
        if (imagesMayHaveChanged)
            Refresh();
        var site = sites.At(address);
        Calls.Reach(site);
        if (candidates[address % SlotSize] is not null || catches.Length > 0)
            FindHits(site, cycle);
        if (signals.Length > 0)
            FindSignal(site, cycle);
        if ((seesEverything || Hits.Count > 0) && ShouldStop(address, cycle))
            return false;
        if (Guest is not null && !AskGuest(address, cycle))
            return false;
        if (Target.Os?.CallAt(address - IOsView.CallLength) is not null && HasReturned(address))
            Calls.Current.SystemCall = null;
        interrupt = 0;
        Calls.Follow(site, cycle);
        return true;
    }

    public override void Read(int address, int value)
    {
        if (GuestIsWatching && Guest!.Interests[address].HasFlag(Interest.Read))
            Guest.Read(address, value);
        if (watches.Length > 0)
            Touched(Target.Map.Translate(address), 1, Interest.Read, byKernel: false);
    }

    public override void Writing(int address, int value)
    {
        if (GuestIsWatching && Guest!.Interests[address].HasFlag(Interest.Write))
            Guest.Writing(address, value);
        if (watches.Length > 0)
            Touched(Target.Map.Translate(address), 1, Interest.Write, byKernel: false);
    }

    public override void SystemWrote(int physicalAddress, int length)
    {
        if (GuestIsWatching)
            Guest!.SystemWrote(physicalAddress, length);
        Touched(physicalAddress, length, Interest.Write, byKernel: true);
        if (Target.JournalWeight >= PauseAtWeight)
            Target.PauseAt = 0;
    }

    public override void Vectoring(int vector)
    {
        if (GuestIsWatching)
            Guest!.Vectoring(vector);
        base.Vectoring(vector);
        interrupt = Target.Os is null && vector is Vectors.Irq or Vectors.Firq or Vectors.Nmi ? vector : 0;
        if (vector != Vectors.Swi2 || Target.Os is not { } os)
            return;
        var traits = os.TraitsOf(Peek(Target.Cpu.Pc + 2));
        if (imageIsBeingEntered || (traits & (CallTraits.LoadsCode | CallTraits.SetsSignalHandler)) != 0)
        {
            imagesMayHaveChanged = true;
            Spread();
        }
        imageIsBeingEntered = traits.HasFlag(CallTraits.EntersImage);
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
        !Target.IsInSystem || Target.IsFromReset || sources.Knows(Target.Locate(address).Image);

    protected override void Attached()
    {
        sites = new(Target);
        if (Guest is not null)
            Share(Guest, leadsCalls: false);
    }

    int[] FindCalls(CodeImage image) => CallInstructions.Offsets(image, Target.Cpu.Model);

    bool AskGuest(int address, long cycle)
    {
        if (cycle <= shownToGuest)
        {
            Guest!.Repeating(cycle);
            return true;
        }
        shownToGuest = cycle;
        GuestObjects = Guest!.Interests[address].HasFlag(Interest.Execute) && !Guest.Executing(address, cycle);
        return !GuestObjects;
    }

    bool HasReturned(int address) =>
        Calls.Current.SystemCall is { } call && address == ((call.Place.Address + IOsView.CallLength) & 0xFFFF);

    void FindHits(Site site, long cycle)
    {
        int address = site.Address;
        if (candidates[address % SlotSize] is { } here)
        {
            var place = Target.Locate(address);
            foreach (var (breakpoint, image, offset) in here)
            {
                if (image is null
                    ? offset == address && Target.IsInSystem == ((AddressTrigger)breakpoint.Trigger).IsInSystem
                    : CodeImage.AreSame(image, place.Image) && offset == place.Offset)
                {
                    Add(new(breakpoint, new(Target.Thread, place, cycle)));
                }
            }
        }
        foreach (var breakpoint in catches.Length == 0 || Target.IsInSystem ? [] : catches)
        {
            var wanted = (CallTrigger)breakpoint.Trigger;
            int? code = !wanted.OnFailure ? site.SystemCall
                : HasReturned(address) && (Target.Cpu.Cc & ConditionCodes.Carry) != 0 ? Peek(address - 1)
                : null;
            if (code is not null && (wanted.Code ?? code) == code)
                Add(new(breakpoint, new(Target.Thread, site.Place, cycle)));
        }
    }

    void FindSignal(Site site, long cycle)
    {
        int? code = interrupt != 0 ? interrupt
            : Calls.Current.Frames is [.., { Kind: FrameKind.Signal } frame] && frame.Cycle == cycle ? Target.Cpu.B
            : null;
        foreach (var breakpoint in signals.Where(each =>
            code is not null && (((SignalTrigger)each.Trigger).Code ?? code) == code))
            Add(new(breakpoint, new(Target.Thread, site.Place, cycle)));
    }

    void Touched(int physical, int length, Interest access, bool byKernel)
    {
        foreach (var breakpoint in watches)
        {
            var watch = (WatchTrigger)breakpoint.Trigger;
            if (!watch.Access.HasFlag(access)
                || !Array.Exists(watch.Bytes, each => (uint)(each.Value - physical) < length))
                continue;
            var cpu = Target.Cpu;
            Add(new(breakpoint, byKernel || !IsInUsersCode(cpu.Pc)
                ? Calls.LatestSystemCall
                : new(Target.Thread, Target.Locate(cpu.Pc), cpu.Cycles)));
            Spread();
        }
    }

    void Add(Hit hit)
    {
        Hits.RemoveAll(earlier => earlier.Breakpoint == hit.Breakpoint);
        Hits.Add(hit);
    }

    void Mark(int address, Breakpoint breakpoint, CodeImage? image, int offset)
    {
        marks[address & (SlotSize - 1)] |= Interest.Execute;
        (candidates[address & (SlotSize - 1)] ??= []).Add((breakpoint, image, offset));
    }

    void Spread()
    {
        var everywhere = Guest is not null ? Interest.Everything
            : seesEverything || imagesMayHaveChanged || Hits.Count > 0 || !KnowsAllCode ? Interest.Execute
            : Interest.None;
        for (int offset = 0; offset < SlotSize; offset++)
            Interests[offset] = marks[offset] | everywhere;
        for (int slot = SlotSize; slot < Interests.Length; slot += SlotSize)
            Interests[..SlotSize].CopyTo(Interests[slot..]);
    }
}
