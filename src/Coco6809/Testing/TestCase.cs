using Coco6809.Debugging;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>One cell of a test's matrix.</summary>
/// <param name="Disk">Null for the built-in kernel, and for a target with no OS-9.</param>
/// <param name="Skip">Why the test cannot run there, if it cannot.</param>
readonly record struct Variation(int Level, CpuModel Cpu, BootDisk? Disk = null, string? Skip = null)
{
    /// <summary>Null for the disk's own, or the usual one.</summary>
    public MachineModel? Machine { get; init; }

    public string? MachineName =>
        Machine is { } model ? MachineSpec.Words.First(each => each.Value == model).Word : null;

    public string CpuName => Cpu == CpuModel.Hd6309 ? "6309" : "6809";
}

/// <summary>A test on one system.</summary>
/// <param name="Name">The test's, with whatever tells this variation from its others.</param>
sealed record TestCase(TestSpec Spec, Variation Variation, string Name, IReadOnlyList<string> SharedOptions)
{
    /// <summary>Set once the program has been built.</summary>
    public TrialSubject Subject { get; set; } = null!;

    public string FullName => $"{Spec.File.Path}:{Name}";

    /// <summary>The command that starts this very run in the debugger.</summary>
    public string DebugCommand => $"coco debug --test {Quoted($"{Spec.File.Path}:{Spec.Name}")}"
        + (Variation.Disk is { } disk ? $" --boot {Quoted(disk.Path)}" : "")
        + (Variation.Disk is null && (Spec.Levels.Count > 1 || Variation.Level != 2) ? $" --level {Variation.Level}"
            : "")
        + (Spec.Cpus.Count > 1 || Variation.Cpu != CpuModel.Mc6809 ? $" --cpu {Variation.CpuName}" : "")
        + (Variation.MachineName is { } machine ? $" --machine {machine}" : "")
        + string.Concat(SharedOptions.Select(word => $" {Quoted(word)}"));

    /// <summary>The same with no trace or profile, for a run besides the test's first.</summary>
    public TestCase Unmeasured => With(run => run with { Trace = TraceKinds.None, Profiles = false });

    public TestCase With(TrialSetup setup) => this with { Spec = Spec with { Setup = setup } };

    public TestCase With(Func<RunDescription, RunDescription> change) =>
        With(Spec.Setup with { Run = change(Spec.Setup.Run) });

    /// <summary>The call with one combination of its ranges.</summary>
    public TestCase At(long combination) =>
        With(Spec.Setup with { Routine = Spec.Setup.Routine! with { Combination = combination } });

    /// <exception cref="Host.HostFileException">The test's files do not fit on the scratch disk.</exception>
    public Trial NewTrial(Action<string>? echo = null)
    {
        var run = Spec.Setup.Run with
        {
            Settings =
                Spec.Setup.Run.Settings with { Level = Variation.Level, Cpu = Variation.Cpu, Boot = Variation.Disk },
            UsualMachine = Variation.Machine ?? Spec.Setup.Run.UsualMachine,
        };
        return new(Subject, Spec.Setup with { Run = run }, echo);
    }

    static string Quoted(string word) =>
        word.All(each => char.IsAsciiLetterOrDigit(each) || each is '.' or '/' or ':' or '_' or '-' or '=') ? word
        : OperatingSystem.IsWindows() ? $"\"{word.Replace("\"", "\"\"")}\""
        : $"'{word.Replace("'", @"'\''")}'";
}
