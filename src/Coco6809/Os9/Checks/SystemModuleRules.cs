using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Os9.Boot;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <summary>
/// Follows a booted system into and out of the modules that were given, and watches their interrupts.
/// </summary>
sealed class SystemModuleRules(Checker checker, BootedSystem system) : SystemRules
{
    /// <summary>A device that is busy may ask again at once, but not this often.</summary>
    public const int EndlessRequests = 20;

    readonly CodeSites<SystemSite> sites = new(system);
    readonly Dictionary<int, CheckedSystem> threads = [];
    readonly HashSet<long> given = [.. system.GivenModules.Where(each => each.IsSystem).Select(each => each.Identity)];
    CheckedSystem? latest;
    long lineAssertedAt;
    int requests;

    public BootedSystem System => system;

    public DriverResources Resources { get; } = new(system);

    /// <summary>
    /// The system's memory, which all its threads share. A cell is writable once a rule has allowed it.
    /// </summary>
    public long[][] ShadowPages =>
        field ??= [.. Enumerable.Range(0, 0x100).Select(_ => ShadowMemory.NewPage(ShadowMemory.Readable))];

    /// <summary>
    /// The latest instruction of a given module to write to a device, and the latest entry for an interrupt.
    /// </summary>
    public CodePlace? DeviceWriter { get; set; }

    public (CodePlace Place, long Cycle)? Handler { get; set; }

    public static SystemModuleRules? For(Checker checker) =>
        checker.Target is BootedSystem system && system.GivenModules.Any(each => each.IsSystem)
            ? new(checker, system)
            : null;

    public override CheckedThread? Select(int address, long cycle, bool leadsCalls)
    {
        var site = sites.At(address);
        site.IsGiven ??= site.Place.Image is { } image && given.Contains(image.Identity);
        checker.Calls.Reach(site);
        if (site.SystemCall is { } call
            && (system.TraitsOf(call) & (CallTraits.LoadsCode | CallTraits.EntersImage)) != 0)
            sites.Forget();
        if (site.IsGiven.Value)
        {
            var thread = threads.GetValueOrDefault(system.Thread) ?? (threads[system.Thread] = new(checker, this));
            thread.Reach(site, isFromOutside: thread != latest || !thread.IsInside);
            return latest = thread;
        }
        if (latest is not null)
        {
            latest.RunOutside(site);
            (Fault, latest.Fault) = (latest.Fault, null);
        }
        if (leadsCalls && Fault is null)
            checker.Calls.Follow(site, cycle);
        return null;
    }

    public override void Vectoring(int vector)
    {
        latest?.Interrupted();
        if (!system.IsInSystem)
            threads.GetValueOrDefault(Target.SystemThread + system.Thread)?.Restart();
        if (vector != Vectors.Irq)
            return;
        long since = system.Cpu.Irq.SeenFrom;
        (requests, lineAssertedAt) = (since == lineAssertedAt ? requests + 1 : 1, since);
        if (requests != EndlessRequests || latest is null
            || (Handler?.Cycle > since ? Handler?.Place : DeviceWriter) is not { } place)
            return;
        latest.Warn(
            CheckKinds.UnacknowledgedInterrupt,
            place,
            $"IRQ has stayed on through {EndlessRequests} interrupts, so nothing acknowledges it",
            Handler?.Cycle > since
                ? "this routine must read or write the device's register that clears the request"
                : "this was the last write to a device; install a routine with F$IRQ before you turn its interrupt on");
    }

    sealed record SystemSite : Site
    {
        public bool? IsGiven;
    }
}
