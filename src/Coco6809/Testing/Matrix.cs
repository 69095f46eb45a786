using Coco6809.Debugging.Checks;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Boot;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>The systems that the command line asks for. What is null or empty is left to the tests.</summary>
sealed record SystemChoice(int? Level, CpuModel? Cpu, IReadOnlyList<string> Disks, MachineModel? Machine)
{
    /// <summary>The run-time checks that tests may have.</summary>
    public CheckKinds Checks { get; init; } = CheckKinds.All;

    /// <summary>The words of the command line that the debugger needs too, to repeat a run.</summary>
    public IReadOnlyList<string> SharedOptions { get; init; } = [];
}

/// <summary>Works out where each test runs, from what it states and what the command line asks.</summary>
sealed class Matrix(SystemChoice choice)
{
    readonly Dictionary<string, BootDisk> disks = [];

    /// <summary>At least one case. If the test can run nowhere, that one is to be skipped.</summary>
    /// <exception cref="Host.HostFileException">A disk cannot be booted.</exception>
    public IEnumerable<TestCase> Cases(TestSpec spec)
    {
        if (choice.Checks != CheckKinds.All)
            spec = spec with { Setup = spec.Setup with { Checks = spec.Setup.Checks & choice.Checks } };
        List<Variation> all = [.. Systems(spec).SelectMany(system => Variations(spec, system))];
        var runs = all.FindAll(each => each.Skip is null);
        if (runs.Count <= 1)
            return [new(spec, runs.Count == 0 ? all[0] : runs[0], spec.Name, choice.SharedOptions)];
        bool Varies<T>(Func<Variation, T> part) => runs.Where(each => each.Disk is null).DistinctBy(part).Count() > 1;
        string?[] Label(Variation each) => each.Disk is { } disk ? [disk.Path] :
        [
            runs.Exists(other => other.Disk is not null) ? TestSpec.BuiltIn : null,
            Varies(other => other.Level) ? $"level {each.Level}" : null,
            Varies(other => other.Cpu) ? each.CpuName : null,
        ];
        return runs.Select(each => new TestCase(
            spec, each, $"{spec.Name} ({string.Join(", ", Label(each).OfType<string>())})", choice.SharedOptions));
    }

    IReadOnlyList<string> Systems(TestSpec spec) =>
        choice.Disks.Count > 0 ? choice.Disks : spec.Systems.Count > 0 ? spec.Systems : [TestSpec.BuiltIn];

    IEnumerable<Variation> Variations(TestSpec spec, string system)
    {
        if (choice.Disks.Count == 0 && system is TestSpec.BuiltIn or TestSpec.AnyDisk)
        {
            string? skip = system == TestSpec.AnyDisk || spec.Setup.UsesScreen ? "it needs --boot" : null;
            return
                from level in choice.Level is { } asked ? [asked] : spec.Levels.DefaultIfEmpty(2)
                from cpu in choice.Cpu is { } asked ? [asked] : spec.Cpus.DefaultIfEmpty(CpuModel.Mc6809)
                select Judged(spec, new(level, cpu, null, skip));
        }
        var disk = Open(system);
        bool isUnasked = (choice.Level ?? disk.Level) != disk.Level || (choice.Cpu ?? disk.Spec.Cpu) != disk.Spec.Cpu;
        string? reason = spec.Systems is [TestSpec.BuiltIn] ? "it is for the built-in kernel"
            : isUnasked ? "its disk is of another level or CPU"
            : null;
        return [Judged(spec, new(disk.Level, disk.Spec.Cpu, disk, reason))];
    }

    static Variation Judged(TestSpec spec, Variation variation) => variation with
    {
        Skip = variation.Skip
            ?? (spec.Levels.Count > 0 && !spec.Levels.Contains(variation.Level)
                ? $"it is not for Level {variation.Level}"
            : spec.Cpus.Count > 0 && !spec.Cpus.Contains(variation.Cpu) ? $"it is not for the {variation.CpuName}"
            : null),
    };

    BootDisk Open(string path) => disks.GetValueOrDefault(path) ?? (disks[path] = choice.Disks.Count > 0
        ? BootDisk.Open(path, BootCache.DefaultFolder, choice.Machine, choice.Cpu, choice.Level)
        : BootDisk.Open(path, BootCache.DefaultFolder));
}
