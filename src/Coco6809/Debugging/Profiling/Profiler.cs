using Coco6809.Cpu;
using Coco6809.Debugging.Calls;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Profiling;

/// <summary>An instruction in an image, wherever and in whichever thread it runs.</summary>
/// <param name="from">What ran before it in its routine, when it first ran.</param>
sealed class Spot(Site site, bool isSystem, Spot? from)
{
    public Site Site => site;

    public CodePlace Place => site.Place;

    /// <summary>In the firmware, or in the kernel or a driver of a booted system.</summary>
    public bool IsSystem => isSystem;

    public Spot? From => from;

    /// <summary>How often a call or an interrupt has led here.</summary>
    public long Calls;

    /// <summary>Its latest sample, which is nearly always the next one too.</summary>
    public Sample? Latest;
}

/// <summary>The cycles of one instruction, when reached by one chain of calls.</summary>
sealed class Sample(Spot spot, Sample? caller)
{
    public Spot Spot => spot;

    public Sample? Caller => caller;

    public int Depth { get; } = (caller?.Depth ?? 0) + 1;

    public long Cycles, Runs;
}

/// <summary>Gives every cycle of a run to an instruction and its call stack. Nothing is estimated.</summary>
sealed class Profiler() : TargetObserver(Interest.Execute)
{
    /// <summary>Past either limit, a call is counted as if its caller's caller had made it.</summary>
    public const int DeepestStack = 200, MostSamples = 500_000;

    /// <summary>A program may make modules without end. The code of further ones counts as code in data.</summary>
    public const int MostImages = 1000;

    readonly OrderedDictionary<CodePlace, Spot> spots = [];
    readonly HashSet<CodeImage> images = [];
    readonly Dictionary<(Spot, Sample?), Sample> samples = [];
    readonly Dictionary<int, ProfiledThread> threads = [];
    CodeSites<ProfiledSite> sites = null!;
    Processor cpu = null!;
    ProfiledThread thread = new(-1, new());

    /// <summary>
    /// The system call that the system's cycles are shown beneath: that of the process that ran last.
    /// </summary>
    Sample? systemCall;
    Sample? latest;
    MaskMeter? masks;
    long latestCycle;

    public override CallsNeeded CallsNeeded => CallsNeeded.Everywhere;

    public override bool Executing(int address, long cycle)
    {
        latest?.Cycles += cycle - latestCycle;
        latestCycle = cycle;
        if (Target.Thread is var id && id != thread.Id)
            SwitchTo(id);
        var site = sites.At(address);
        Calls.Reach(site);
        masks?.Reach(site.Place, cycle, cpu.Masks);
        var frames = thread.Stack.At(cpu.S);
        var note = frames.IsEmpty ? null : (FrameNote?)frames[^1].Note ?? Begin(frames);
        bool isFirst = note is { HasRun: false };
        var spot = site.Spot ??= SpotOf(site, isFirst ? null : Predecessor(frames.Length));
        if (isFirst)
            (note!.HasRun, spot.Calls) = (true, spot.Calls + (frames[^1].Kind == FrameKind.Entry ? 0 : 1));
        latest = thread.Latest = SampleOf(spot, note?.Caller ?? thread.Root);
        latest.Runs++;
        thread.Depth = frames.Length;
        if (site.SystemCall is not null)
            CallSystem(site);
        if (LeadsCalls)
            Calls.Follow(site, cycle);
        return true;
    }

    public override void Vectoring(int vector)
    {
        base.Vectoring(vector);
        // CWAI clears the mask and takes the interrupt with no instruction between.
        if (vector == Vectors.Irq)
            masks?.Unmasked(latestCycle);
    }

    /// <param name="outcome">Its count of cycles tells how long the last instruction took.</param>
    public Profile Finish(RunOutcome outcome, SourceMap sources)
    {
        latest?.Cycles += Target.FirstCycle + outcome.Cycles - latestCycle;
        latest = null;
        masks?.Unmasked(Target.FirstCycle + outcome.Cycles);
        return new(samples.Values, new(spots.Values, sources, Target.Os is null ? "ROM" : "system"), sources)
        {
            LongestMasked = masks?.Longest,
        };
    }

    protected override void Attached() =>
        (sites, cpu, masks) = (new(Target), Target.Cpu, Target.Machine is null ? null : new());

    /// <summary>Notes which instruction began the new frames, and gives the innermost's note.</summary>
    FrameNote Begin(Span<CallFrame> frames)
    {
        // An interrupt may come before the first instruction of a routine, or just after its last.
        int known = frames.Length - 1;
        while (known > 0 && frames[known - 1].Note is null)
            known--;
        var maker = frames[known].Kind == FrameKind.Entry ? null : thread.Latest;
        if (thread.Depth <= known)
            thread.Resumes[known] = maker?.Spot;
        else
            maker = maker?.Caller;
        if (maker is not null && (maker.Depth >= DeepestStack || samples.Count >= MostSamples))
            maker = maker.Caller;
        foreach (ref var frame in frames[known..])
            frame.Note = new FrameNote(maker);
        return (FrameNote)frames[^1].Note!;
    }

    Spot? Predecessor(int depth) =>
        depth < thread.Depth ? thread.Resumes.GetValueOrDefault(depth) : thread.Latest?.Spot;

    void CallSystem(Site site)
    {
        if (LoadsCode(site))
            sites.Forget();
        if (thread.Id < Target.SystemThread
            && Target.Os!.TraitsOf(site.SystemCall!.Value).HasFlag(CallTraits.NeverReturns))
            (systemCall, thread.Latest) = (thread.Latest, null);
    }

    void SwitchTo(int id)
    {
        if (thread is { Id: < Target.SystemThread, Latest: { } last })
            systemCall = last.Spot.Site.SystemCall is null ? null : last;
        if (!threads.TryGetValue(id, out var next))
            threads[id] = next = new(id, Calls.Of(id));
        if (id >= Target.SystemThread)
        {
            next.Root = threads.GetValueOrDefault(id - Target.SystemThread)?.Latest ?? systemCall;
            next.Latest = next.Stack.Count > 0 ? next.Latest : null;
        }
        else if (next.Latest is { Spot.Site.SystemCall: not null } call && latest is not null)
        {
            // These are charged when the caller wakes, which is after another's instruction.
            int cycles = Target.Os!.WakingCycles;
            latest.Cycles -= cycles;
            call.Cycles += cycles;
        }
        thread = next;
    }

    Spot SpotOf(Site site, Spot? from)
    {
        if (site.Place.Image is { } image && !images.Contains(image)
            && (images.Count == MostImages || !images.Add(image)))
            site.Place = new(site.Address);
        bool isSystem = Target.IsSystemCode(site.Address);
        var key =
            site.Place.Image is null ? site.Place with { Offset = isSystem ? 1 : 0 } : site.Place with { Address = 0 };
        return spots.TryGetValue(key, out var spot) ? spot : spots[key] = new(site, isSystem, from);
    }

    Sample SampleOf(Spot spot, Sample? caller)
    {
        if (spot.Latest is { } sample && sample.Caller == caller)
            return sample;
        if (!samples.TryGetValue((spot, caller), out sample))
            samples[(spot, caller)] = sample = new(spot, caller);
        return spot.Latest = sample;
    }

    sealed record ProfiledSite : Site
    {
        public Spot? Spot;
    }

    sealed class FrameNote(Sample? caller)
    {
        public Sample? Caller => caller;

        public bool HasRun;
    }

    sealed class ProfiledThread(int id, CallStack stack)
    {
        public int Id => id;

        public CallStack Stack => stack;

        /// <summary>What its outermost routine is shown beneath.</summary>
        public Sample? Root;

        /// <summary>Its latest instruction, and how many frames there were then.</summary>
        public Sample? Latest;
        public int Depth;

        /// <summary>By depth, the instruction after which the next frame began.</summary>
        public Dictionary<int, Spot?> Resumes { get; } = [];
    }
}
