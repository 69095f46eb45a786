using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>How a boot with the user's modules failed, and the cycle of the instruction that is blamed.</summary>
sealed record BootFailure(RunOutcome Outcome, long Cycle);

/// <summary>Watches a boot that is known to fail, for the last instruction of a given module and its callers.</summary>
sealed class BootPostMortem(IReadOnlyList<CodeImage> given) : TargetObserver(Interest.Execute)
{
    CodeSites<Site> sites = null!;
    Site? previous, latest;
    Registers registers;
    CodePlace[] callers = [];
    int thread;
    long latestCycle;

    public override CallsNeeded CallsNeeded => CallsNeeded.Everywhere;

    /// <param name="system">It starts from reset, and ends if the boot fails.</param>
    public BootFailure Explain(Target system, string reason)
    {
        var outcome = Watch(system);
        string message = $"the system did not boot: {reason}";
        if (latest is null)
        {
            string hint = $"{string.Join(", ", given.Select(each => $"`{each.Name}`"))} had not run by then";
            return new(outcome with { Kind = OutcomeKind.Crashed, Message = message, Hint = hint }, system.Cpu.Cycles);
        }
        var stop = new StopPoint(thread % Target.SystemThread, latest.Place, registers, system.Cpu.Model, [])
        {
            Callers = callers,
        };
        string blame =
            $"of the modules given, `{latest.Place.Image!.Name}` ran last, and this was its last instruction";
        return new(new(OutcomeKind.Crashed, 0, message, blame, stop), latestCycle);
    }

    public override bool Executing(int address, long cycle)
    {
        var site = sites.At(address);
        Calls.Reach(site);
        if (site.Place.Image is { } image && IsGiven(image))
        {
            if (previous is null || previous.MovesCalls || !ReferenceEquals(previous, latest))
                callers = Array.ConvertAll(Calls.Current.Callers(Target.Cpu.S), frame => frame.Place);
            (latest, latestCycle, registers, thread) =
                (site, cycle, Target.Cpu.Registers with { Pc = address }, Target.Thread);
        }
        if (LoadsCode(previous = site))
            sites.Forget();
        Calls.Follow(site, cycle);
        return true;
    }

    protected override void Attached() => sites = new(Target);

    bool IsGiven(CodeImage image)
    {
        for (int index = 0; index < given.Count; index++)
        {
            if (CodeImage.AreSame(given[index], image))
                return true;
        }
        return false;
    }
}
