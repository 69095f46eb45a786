using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Coverage;

/// <summary>What happened at one offset of an image.</summary>
/// <param name="Taken">Of the runs, those in which a conditional branch branched.</param>
record struct InstructionCount(long Runs, long Taken, long Cycles);

/// <summary>Counts each instruction of each image that has debug info, in one run.</summary>
sealed class CoverageRecorder(SourceMap sources, long limit = long.MaxValue) : CycleMeter(limit)
{
    readonly Dictionary<long, Dictionary<int, Counter>> images = [];
    CodeSites<CountedSite> sites = null!;
    Counter? counter;
    bool countsSystem;

    public bool HasRun(CodeImage image) => images.ContainsKey(image.Identity);

    /// <summary>The instructions of an image that ran.</summary>
    public IEnumerable<(int Offset, InstructionCount Count)> Counts(CodeImage image) =>
        images.GetValueOrDefault(image.Identity)?.Select(
            each => (each.Key, new InstructionCount(each.Value.Runs, each.Value.Taken, each.Value.Cycles))) ?? [];

    protected override void Attached() =>
        (sites, countsSystem) = (new(Target), sources.Images.Any(image => image.IsSystem));

    protected override int? Beginning(int address, bool isInSystem)
    {
        counter = null;
        if (isInSystem && !countsSystem)
            return null;
        var site = sites.Find(address) ?? Meet(address);
        if ((counter = site.Counter) is not null)
        {
            counter.Runs++;
            if (site.Flow == Flow.Branch && site.IsTaken(Target.Cpu.Cc))
                counter.Taken++;
        }
        if (LoadsCode(site))
            sites.Forget();
        return site.SystemCall;
    }

    protected override void Spent(long cycles) => counter?.Cycles += cycles;

    CountedSite Meet(int address)
    {
        var site = sites.Resolve(address, out bool isNew);
        if (!isNew || site.Place is not { Image: { } image, Offset: var offset } || !sources.Knows(image))
            return site;
        var counters = images.GetValueOrDefault(image.Identity) ?? (images[image.Identity] = []);
        site.Counter = counters.GetValueOrDefault(offset) ?? (counters[offset] = new());
        return site;
    }

    sealed class Counter
    {
        public long Runs, Taken, Cycles;
    }

    sealed record CountedSite : Site
    {
        public Counter? Counter;
    }
}
