using System.Collections.Concurrent;
using System.Text;
using Coco6809.Debugging;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>
/// Programs run on the NitrOS-9 disk that COCO_LEVEL1_DISK or COCO_LEVEL2_DISK names. Without it the test skips.
/// </summary>
sealed class RealSystem : IDisposable
{
    static readonly ConcurrentDictionary<int, BootDisk> Disks = [];

    readonly MemoryStream output = new(), errors = new();

    public RealSystem(int level)
    {
        string path = DiskPath(level);
        var disk = Disks.GetOrAdd(level, _ => BootDisk.Open(path, cacheFolder: null, level: level));
        Scratch = new();
        Settings = new()
        {
            Boot = disk,
            Level = level,
            Cpu = disk.Spec.Cpu,
            DataDirectory = Directory.CreateDirectory(Scratch["data"]).FullName,
            Clock = new(1987, 6, 5, 14, 30, 0),
            MaxCycles = 500_000_000,
            Output = output,
            Errors = errors,
        };
    }

    public Scratch Scratch { get; }

    public RunSettings Settings { get; set; }

    public List<BuiltProgram> Preloaded { get; } = [];

    public SourceMap Sources { get; private set; } = new();

    public string Output => Encoding.Latin1.GetString(output.ToArray());

    public string Errors => Encoding.Latin1.GetString(errors.ToArray());

    public static string DiskPath(int level)
    {
        string? path = Environment.GetEnvironmentVariable($"COCO_LEVEL{level}_DISK");
        Assert.SkipWhen(string.IsNullOrEmpty(path), $"COCO_LEVEL{level}_DISK does not name a NitrOS-9 boot disk");
        return Path.GetFullPath(path!);
    }

    public static BuiltProgram Build(string path)
    {
        var diagnostics = new Diagnostics();
        return ProgramBuilder.Build(new([path]), diagnostics)
            ?? throw new InvalidOperationException(diagnostics.Items[0].Message);
    }

    /// <summary>A program of the statements between the semicolons, one to a line.</summary>
    public BuiltProgram Program(string statements, string name = "main")
    {
        Scratch.Write("head.inc",
            " use os9.d\n section __os9\nstack equ 1024\n endsection\n section code\n export __start\n__start\n");
        return Build(
            Scratch.Write($"{name}.asm", " use head.inc\n" + statements.Replace(";", "\n") + "\n endsection\n"));
    }

    /// <summary>The disk's own shell, with the disk's commands.</summary>
    public BuiltProgram Shell()
    {
        string copy = Scratch.Write("sys.dsk", File.ReadAllBytes(Settings.Boot!.Path));
        Settings = Settings with { Mounts = [.. Settings.Mounts, new("sys", copy)] };
        return new("shell", Settings.Boot!.ReadCommand("shell")!, null, []);
    }

    public void Give(string input) =>
        Settings = Settings with { Input = new MemoryStream(Encoding.Latin1.GetBytes(input)) };

    public BootedSystem Start(BuiltProgram program, TargetObserver? observer = null)
    {
        var launcher = new Launcher(Settings, new FileTree(Settings));
        Sources = launcher.Sources;
        var system = (BootedSystem)launcher.Start(program, Preloaded, observer, out _)!;
        observer?.Attach(system);
        return system;
    }

    public RunOutcome Run(BuiltProgram program)
    {
        using var system = Start(program);
        return system.Run()!;
    }

    public RunOutcome Run(string statements) => Run(Program(statements));

    /// <summary>Which of the program's statements the run stopped at, counting from 1.</summary>
    public int? StatementOf(RunOutcome outcome) => OutcomeText.Location(outcome, Sources)?.Line - 1;

    public void Dispose()
    {
        output.Dispose();
        errors.Dispose();
        Scratch.Dispose();
    }
}
