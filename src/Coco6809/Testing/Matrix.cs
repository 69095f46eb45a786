using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>The systems that the command line asks for. What is null or empty is left to the tests.</summary>
sealed record SystemChoice(int? Level, CpuModel? Cpu, IReadOnlyList<string> Disks, MachineModel? Machine)
{
    /// <summary>The run-time checks that tests may have.</summary>
    public CheckKinds Checks { get; init; } = CheckKinds.All;

    public TraceKinds Trace { get; init; }

    public Action<string>? TraceLine { get; init; }

    public bool Profiles { get; init; }

    /// <summary>For each run, in the host's time.</summary>
    public TimeSpan? Timeout { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The words of the command line that the debugger needs too, to repeat a run.</summary>
    public IReadOnlyList<string> SharedOptions { get; init; } = [];
}

/// <summary>Works out where each test runs, from what it states and what the command line asks.</summary>
sealed class Matrix(SystemChoice choice)
{
    readonly Dictionary<(string Path, MachineModel? Model, int? Ram), BootDisk> disks = [];

    /// <summary>At least one case. If the test can run nowhere, that one is to be skipped.</summary>
    /// <param name="target">Asked only if the answer makes a difference, since it may need a build.</param>
    /// <exception cref="Host.HostFileException">A disk cannot be booted.</exception>
    public IEnumerable<TestCase> Cases(TestSpec stated, Func<TargetKind> target)
    {
        var spec = WithOptions(stated);
        bool matters = choice.Disks.Count + spec.Systems.Count + spec.Machines.Count + spec.Levels.Count > 0
            || choice.Machine is not null || spec.NeedsMachine;
        List<Variation> all = matters && target() is not TargetKind.Os9 and var kind
            ? [.. FixedVariations(spec, kind)]
            : [.. Systems(spec).SelectMany(system => Variations(spec, system))];
        var runs = all.FindAll(each => each.Skip is null);
        if (runs.Count <= 1)
            return [new(spec, runs.Count == 0 ? all[0] : runs[0], spec.Name, choice.SharedOptions)];
        bool Varies<T>(Func<Variation, T> part) => runs.Where(each => each.Disk is null).DistinctBy(part).Count() > 1;
        string? Machine(Variation each) => spec.Machines.Count > 1 && choice.Machine is null ? each.MachineName : null;
        string?[] Label(Variation each) => each.Disk is { } disk ? [disk.Path, Machine(each)] :
        [
            runs.Exists(other => other.Disk is not null) ? TestSpec.BuiltIn : null,
            Varies(other => other.Level) ? $"level {each.Level}" : null,
            Machine(each),
            Varies(other => other.Cpu) ? each.CpuName : null,
        ];
        return runs.Select(each => new TestCase(
            spec, each, $"{spec.Name} ({string.Join(", ", Label(each).OfType<string>())})", choice.SharedOptions));
    }

    TestSpec WithOptions(TestSpec spec)
    {
        var run = spec.Setup.Run with
        {
            Checks = spec.Setup.Run.Checks & choice.Checks,
            Trace = choice.Trace,
            Profiles = choice.Profiles,
            Settings = spec.Setup.Run.Settings with { Timeout = choice.Timeout, Cancellation = choice.Cancellation },
        };
        return spec with { Setup = spec.Setup with { Run = run, TraceLine = choice.TraceLine } };
    }

    IReadOnlyList<string> Systems(TestSpec spec) =>
        choice.Disks.Count > 0 ? choice.Disks : spec.Systems.Count > 0 ? spec.Systems : [TestSpec.BuiltIn];

    IEnumerable<CpuModel> Cpus(TestSpec spec) =>
        choice.Cpu is { } asked ? [asked] : spec.Cpus.DefaultIfEmpty(CpuModel.Mc6809);

    IEnumerable<MachineModel?> Machines(TestSpec spec) =>
        choice.Machine is { } asked ? [asked] : spec.Machines.Cast<MachineModel?>().DefaultIfEmpty();

    IEnumerable<Variation> FixedVariations(TestSpec spec, TargetKind target) =>
        from machine in target == TargetKind.Bare ? [null] : Machines(spec)
        from cpu in Cpus(spec)
        select Judged(spec with { Levels = [] }, new(2, cpu) { Machine = machine });

    IEnumerable<Variation> Variations(TestSpec spec, string system)
    {
        if (choice.Disks.Count > 0 || system is not (TestSpec.BuiltIn or TestSpec.AnyDisk))
            return Machines(spec).Select(machine => Booted(spec, system, machine));
        bool needsDisk = system == TestSpec.AnyDisk || spec.NeedsMachine || spec.DiskCommand?.Key == "commands";
        return
            from level in choice.Level is { } asked ? [asked] : spec.Levels.DefaultIfEmpty(2)
            from cpu in Cpus(spec)
            select Judged(spec, new(level, cpu, null, needsDisk ? "it needs --boot" : null));
    }

    Variation Booted(TestSpec spec, string path, MachineModel? machine)
    {
        var disk = Open(path, choice.Disks.Count > 0 ? choice.Machine : null, null);
        bool isUnasked = (choice.Level ?? disk.Level) != disk.Level || (choice.Cpu ?? disk.Spec.Cpu) != disk.Spec.Cpu;
        string? reason = spec.Systems is [TestSpec.BuiltIn] ? "it is for the built-in kernel"
            : isUnasked ? "its disk is of another level or CPU"
            : disk.Level == 2 && machine is not (null or MachineModel.Coco3) ? "its disk needs a CoCo 3"
            : null;
        var variation = Judged(spec, new(disk.Level, disk.Spec.Cpu, disk, reason) { Machine = machine });
        return variation.Skip is not null ? variation
            : variation with { Disk = Open(path, machine, spec.Setup.Run.Machine.RamKilobytes) };
    }

    static Variation Judged(TestSpec spec, Variation variation) => variation with
    {
        Skip = variation.Skip
            ?? (spec.Levels.Count > 0 && !spec.Levels.Contains(variation.Level)
                ? $"it is not for Level {variation.Level}"
            : spec.Cpus.Count > 0 && !spec.Cpus.Contains(variation.Cpu) ? $"it is not for the {variation.CpuName}"
            : variation.Machine is { } machine && spec.Machines.Count > 0 && !spec.Machines.Contains(machine)
                ? $"it is not for the {variation.MachineName}"
            : null),
    };

    BootDisk Open(string path, MachineModel? machine, int? ram) => disks.GetValueOrDefault((path, machine, ram))
        ?? (disks[(path, machine, ram)] = choice.Disks.Count > 0
            ? BootDisk.Open(path, BootCache.DefaultFolder, machine, choice.Cpu, choice.Level, ram)
            : BootDisk.Open(path, BootCache.DefaultFolder, machine, ramKilobytes: ram));
}
