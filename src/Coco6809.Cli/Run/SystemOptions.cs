using System.CommandLine;
using Coco6809.Cli.Emu;
using Coco6809.Hardware.Machines;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Kernel;
using Coco6809.Running;
using Coco6809.Testing;

namespace Coco6809.Cli.Run;

/// <summary>The options that say what system a program runs on, and for how long.</summary>
sealed class SystemOptions
{
    readonly Option<int?> level = Options.Choice("--level", "The level of OS-9. Default: 2.", Options.Levels);

    readonly Option<CpuModel?> cpu =
        Options.Choice("--cpu", "Default: 6809.", Options.Cpus);

    readonly Option<string> boot = Options.Text(
        "--boot", "DISK", "Boot this OS-9 disk on the whole machine, and run there. It sets the level and the CPU.");

    readonly Option<long?> maxCycles = Options.Value(
        "--max-cycles", "N", "Stop after this many cycles.", Options.Count);

    readonly Option<double?> timeout =
        Options.Value("--timeout", "SECONDS", "Stop after this much of the host's time.", Options.Seconds);

    readonly Option<string> execDir = Options.Text(
        "--exec-dir", "DIR", "Where programs are found. Default: CMDS on the first mount that has it, else here.");

    readonly Option<Mount[]> mounts =
        Options.Values(
            "--mount", "/NAME=DIR_OR_IMAGE", "Let the guest see a folder or a disk image as a device.", ParseMount);

    readonly Option<bool> readOnly = Options.Flag("--read-only", "Let the guest change no file.");

    readonly Option<bool> text =
        Options.Flag("--text", "Give the program a CR for each line end of standard input, through I$Read too.");

    readonly Option<long?> maxWritten =
        Options.Value(
            "--max-written", "BYTES", "Stop once this much is written to files. Default: 64 MB.", Options.Count);

    readonly Option<DateTime?> clock =
        Options.Value(
            "--clock", "'YYYY-MM-DD HH:MM:SS'", "The guest's time at the start. Default: the host's.", ParseTime);

    readonly Option<InjectedFailure[]> failures =
        Options.Values(
            "--fail", "'CALL:N=ERROR'", "Make the Nth such call fail, as in 'I$Write:3=248'.", InjectedFailure.Parse);

    public MachineOptions Computer { get; } = new();

    /// <summary>Those that make sense for a program that is given no files.</summary>
    public IEnumerable<Option> Basic => [level, cpu, boot, Machine, maxCycles, timeout];

    public IEnumerable<Option> All =>
        [.. Basic, execDir, mounts, readOnly, text, maxWritten, clock, failures, .. Computer.All.Except([Machine])];

    /// <summary>Those that a test leaves open, but for the disk.</summary>
    public IEnumerable<Option> Hardware => [level, cpu, Machine];

    public Option<MachineModel?> Machine => Computer.Machine;

    /// <param name="disks">In place of the one that <c>--boot</c> names.</param>
    public SystemChoice Choice(ParseResult parsed, string[]? disks = null)
    {
        disks ??= parsed.GetValue(boot) is { } path ? [path] : [];
        return new(parsed.GetValue(level), parsed.GetValue(cpu), disks, parsed.GetValue(Machine));
    }

    public RunSettings BasicSettings(ParseResult parsed, long defaultMaxCycles) =>
        parsed.GetValue(boot) is null && parsed.GetValue(Machine) is not null
            ? throw MachineWithoutDisk()
            : Limited(parsed, null, defaultMaxCycles);

    /// <param name="project">What it says holds where the options are silent.</param>
    public RunSettings Settings(ParseResult parsed, Project? project) => Limited(parsed, project, long.MaxValue) with
    {
        DataDirectory = ".",
        ExecutionDirectory = parsed.GetValue(execDir),
        Mounts = parsed.GetValue(mounts) ?? [],
        ReadOnly = parsed.GetValue(readOnly),
        InputIsText = parsed.GetValue(text),
        WriteLimit = parsed.GetValue(maxWritten) ?? RunSettings.DefaultWriteLimit,
        Clock = parsed.GetValue(clock),
        Failures = parsed.GetValue(failures) ?? [],
    };

    RunSettings Limited(ParseResult parsed, Project? project, long defaultMaxCycles)
    {
        var (askedLevel, askedCpu) = (parsed.GetValue(level), parsed.GetValue(cpu) ?? project?.Cpu);
        var disk = parsed.GetValue(boot) is { } path
            ? BootDisk.Open(
                path, BootCache.DefaultFolder, parsed.GetValue(Machine) ?? project?.Machine, askedCpu, askedLevel,
                parsed.GetValue(Computer.Ram))
            : null;
        return RunSettings.On(disk, askedLevel ?? project?.Level, askedCpu) with
        {
            MaxCycles = parsed.GetValue(maxCycles) ?? defaultMaxCycles,
            Timeout = parsed.GetValue(timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
    }

    static HostFileException MachineWithoutDisk() =>
        new("--machine needs --boot DISK; for the built-in kernel, choose with --level");

    public static Mount ParseMount(string text) =>
        text.Split('=', 2) is [var name, { Length: > 0 } path] && name.Trim('/').Length > 0
        ? new(name.Trim('/'), path)
        : throw new FormatException($"`{text}` is not of the form /NAME=DIR_OR_IMAGE, as in /d0=system.dsk");

    static DateTime ParseTime(string text) =>
        GuestClock.Parse(text)
        ?? throw new FormatException($"`{text}` is not a time from 1900 to 2155 such as '1987-06-05 14:30:00'");
}
