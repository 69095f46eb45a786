using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Runs a machine from power-on until its first process, usually SysGo, is about to start a shell or wait for a key.
/// By then the clock, the console and the boot disk all work, and the start-up script has not yet asked for anything.
/// </summary>
sealed class ColdBoot(Computer computer, KernelTables kernel, KernelWatch watch)
{
    public const int MostSeconds = 180;

    /// <summary>Modules that the kernel looks for and can do without.</summary>
    static readonly string[] Optional = ["KrnP3", "OS9p3"];

    /// <summary>Those that a system can start without, and a run cannot do without.</summary>
    static readonly string[] Needed = ["RBF", "Clock"];

    readonly List<string> sought = [];

    /// <summary>The first process is making that call. The machine has been stopped.</summary>
    public bool HasArrived { get; private set; }

    /// <summary>What is wrong with the place where the boot track will look for the rest of the system.</summary>
    public static string? BootFileFault(DiskImage image) => RbfHeader.TryRead(image.Read(0)) switch
    {
        null => "it has a boot track, but no OS-9 file system",
        { BootSector: 0 } => $"it has a boot track, but no {RbfBoot.FileName} file",
        _ => null,
    };

    /// <summary>Null once the system is up, with that last call undone; otherwise why it is not.</summary>
    public static string? Run(Computer computer, int level)
    {
        var kernel = new KernelTables(computer, level);
        ColdBoot? boot = null;
        var watch = new KernelWatch(computer, kernel, code => boot!.Calling(code));
        boot = new(computer, kernel, watch);
        computer.Rewire(new WatchedBus(computer, watch));
        computer.RunFor(MostSeconds);
        watch.CheckCpu();
        return boot.HasArrived ? boot.TakeOver() : boot.Diagnosis();
    }

    /// <summary>Undoes the call with which the system has arrived. Null unless it lacks what a run needs.</summary>
    public string? TakeOver()
    {
        HasArrived = false;
        computer.Cpu.Registers = InterruptFrame.Pull(computer.Cpu, computer.Memory);
        kernel.LeaveSystemState();
        return Missing(Needed);
    }

    public void Calling(SystemCall code)
    {
        watch.WatchKernel();
        if (kernel.IsRunningProgram && code is SystemCall.Fork or SystemCall.Chain or SystemCall.Wait or SystemCall.Exit
                or SystemCall.Read or SystemCall.ReadLn)
        {
            HasArrived = true;
            computer.Stop();
        }
        else if (code is SystemCall.Link or SystemCall.NMLink or SystemCall.Fork or SystemCall.Chain
                 or SystemCall.Attach)
        {
            byte[] text = kernel.Read(0, computer.Cpu.X, Names.LongestFileName + 1);
            if (Names.Parse(text, 0, kernel.Level) is { IsValid: true } name && !sought.Contains(name.Text(text)))
                sought.Add(name.Text(text));
        }
    }

    public string Diagnosis()
    {
        string symptom = watch.Fault ?? $"no process had started after {MostSeconds} seconds";
        if (watch.CrashAddress < 0)
        {
            // The firmware says on the screen why it gave up.
            string? shown = computer.ScreenText().Split('\n').FirstOrDefault(line => line.EndsWith('.'));
            return shown is not null && watch.Fault is null
                ? $"the screen says `{shown.Trim()}`"
                : $"the boot track did not start OS-9: {symptom}";
        }
        return Missing(sought) is { } missing ? $"{missing}; {symptom}" : symptom;
    }

    string? Missing(IEnumerable<string> names)
    {
        string[] present = [.. Optional, .. kernel.Modules().Select(entry => entry.Image.Name)];
        return names.Except(present, StringComparer.OrdinalIgnoreCase).Select(name => $"`{name}`").ToArray() switch
        {
            [] => null,
            [var only] => $"the module {only} is missing or damaged",
            [var first, .. var rest] =>
                $"the module {first} is missing or damaged, and {string.Join(", ", rest)} did not load",
        };
    }
}
