using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Kernel;

namespace Coco6809.Debugging.Profiling;

/// <summary>An instruction in a module, wherever and in whichever process it runs.</summary>
sealed class Site(CodePlace place, bool isSystem)
{
    public CodePlace Place => place;

    /// <summary>In the kernel or a driver of a booted system.</summary>
    public bool IsSystem => isSystem;

    /// <summary>How often a call has led here.</summary>
    public long Calls;

    /// <summary>Its latest sample, which is nearly always the next one too.</summary>
    public Sample? Latest;
}

/// <summary>The cycles of one instruction, when reached by one chain of calls.</summary>
sealed class Sample(Site site, Sample? caller)
{
    public Site Site => site;

    public Sample? Caller => caller;

    public int Depth { get; } = (caller?.Depth ?? 0) + 1;

    public long Cycles, Runs;
}

/// <summary>Gives every cycle of a run to an instruction and its call stack. Nothing is estimated.</summary>
sealed class Profiler() : GuestObserver(Interest.Execute)
{
    /// <summary>Past either limit, a call is counted as if its caller's caller had made it.</summary>
    public const int DeepestStack = 200, MostSamples = 500_000;

    /// <summary>A program may make modules without end. The code of further ones counts as code in data.</summary>
    public const int MostModules = 1000;

    readonly Dictionary<int, Site> byPhysicalAddress = [];
    readonly Dictionary<CodePlace, Site> byPlace = [];
    readonly HashSet<Os9Module> modules = [];
    readonly Dictionary<(Site, Sample?), Sample> samples = [];
    readonly Dictionary<int, Thread> threads = [];
    Thread thread = new(0);
    Sample? latest;
    long latestCycle;

    public override bool Executing(int address, long cycle)
    {
        latest?.Cycles += cycle - latestCycle;
        latestCycle = cycle;
        int process = System.CurrentProcess;
        if (process != 0 && process != thread.Process)
            SwitchTo(process);
        var site = SiteAt(address, process == 0);
        latest = process == 0 ? SampleOf(site, thread.SystemCall) : InProcess(site, address);
        latest.Runs++;
        return true;
    }

    /// <param name="outcome">Its count of cycles tells how long the last instruction took.</param>
    public Profile Finish(RunOutcome outcome, SourceMap sources)
    {
        latest?.Cycles += System.FirstCycle + outcome.Cycles - latestCycle;
        latest = null;
        return new(samples.Values, sources);
    }

    Sample InProcess(Site site, int address)
    {
        int stack = System.Cpu.S;
        var frames = thread.Frames;
        while (frames.TryPeek(out var frame) && frame.Slot < stack)
            frames.Pop();
        site.Calls += thread.HasCalled ? 1 : 0;
        var sample = SampleOf(site, frames.TryPeek(out var innermost) ? innermost.Caller : null);
        (thread.SystemCall, thread.HasCalled) = (null, Peek(address) is 0x17 or 0x8D or 0x9D or 0xAD or 0xBD);
        if (thread.HasCalled)
            frames.Push(
                (stack - 2, sample.Depth < DeepestStack && samples.Count < MostSamples ? sample : sample.Caller));
        else if (CallAt(address) is { } call)
            BeginSystemCall(call, sample);
        return sample;
    }

    void BeginSystemCall(SystemCall call, Sample sample)
    {
        thread.SystemCall = sample;
        if (call is SystemCall.Load or SystemCall.NMLoad or SystemCall.Fork or SystemCall.Chain)
            byPhysicalAddress.Clear();
        if (call is SystemCall.Exit or SystemCall.Chain)
            EndThread(sample);
    }

    void EndThread(Sample call)
    {
        threads.Remove(thread.Process);
        thread = new(0) { SystemCall = call };
    }

    void SwitchTo(int process)
    {
        if (!threads.TryGetValue(process, out var next))
            threads[process] = next = new(process);
        // The built-in kernel charges a call's RTI when the caller wakes, which is after another's instruction.
        if (System is BuiltInKernel && next.SystemCall is { } call && latest is not null)
        {
            int cycles = StackFrame.ReturnCycles(System.Cpu.Registers);
            (latest.Cycles, call.Cycles) = (latest.Cycles - cycles, call.Cycles + cycles);
        }
        thread = next;
    }

    Site SiteAt(int address, bool isSystem)
    {
        int physical = System.Memory.Translate(address);
        if (byPhysicalAddress.TryGetValue(physical, out var site))
            return site;
        var place = System.Locate(address);
        if (place.Module is { } module && modules.Add(module) && modules.Count > MostModules)
        {
            modules.Remove(module);
            place = new(address);
        }
        var key = place.Module is null ? place with { Offset = isSystem ? 1 : 0 } : place with { Address = 0 };
        if (!byPlace.TryGetValue(key, out site))
            byPlace[key] = site = new(place, isSystem);
        return byPhysicalAddress[physical] = site;
    }

    Sample SampleOf(Site site, Sample? caller)
    {
        if (site.Latest is { } sample && sample.Caller == caller)
            return sample;
        if (!samples.TryGetValue((site, caller), out sample))
            samples[(site, caller)] = sample = new(site, caller);
        return site.Latest = sample;
    }

    sealed class Thread(int process)
    {
        public int Process => process;

        /// <summary>A call lasts while its return address is on the stack.</summary>
        public Stack<(int Slot, Sample? Caller)> Frames { get; } = new();

        /// <summary>Its latest instruction, if that was an <c>os9</c>.</summary>
        public Sample? SystemCall { get; set; }

        public bool HasCalled { get; set; }
    }
}
