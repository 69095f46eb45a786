using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Os9.Io;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>
/// OS-9 with its system calls answered by C# code. This file holds its parts and starts the program;
/// the others run it and describe it.
/// </summary>
sealed partial class BuiltInKernel : Os9System
{
    const int MostNotices = 50;

    readonly BusState bus;
    readonly HashSet<string> notices = [];
    readonly RunLimits limits;
    readonly Level1Tables? level1Tables;
    readonly BusObserver? observer;

    /// <param name="program">The modules of one file, already checked. The first is started.</param>
    /// <param name="files">Its volumes are the kernel's to close.</param>
    public BuiltInKernel(IReadOnlyList<Os9Module> program, RunSettings settings, FileTree files, BusObserver? observer)
    {
        (Settings, Files, this.observer, limits) = (settings, files, observer, settings.Limits);
        KnownThread = SystemThread;
        Memory = settings.Level == 1 ? new Level1Memory() : new Level2Memory();
        var plainBus = new PlainBus(bus = new(Memory.Hardware));
        Cpu = bus.Cpu = observer is null
            ? Processor.Create(settings.Cpu, plainBus)
            : Processor.Create(settings.Cpu, new ObservedBus<PlainBus>(plainBus, observer));
        Clock = new(Cpu, settings.Level, settings.Clock);
        Scheduler = new(settings.Level);
        Modules = new(Memory);
        Streams = new(settings);
        files.Now = () => Clock.Now;
        SystemModules.Install(this);
        level1Tables = Memory is Level1Memory pages ? new(this, pages) : null;
        signals = new(settings.Signals.OrderBy(signal => signal.Cycle));
        if (Start(program) is { } refusal)
            Finish(refusal.Outcome);
        else
            Dispatch();
        if (observer is not null)
            Memory.Wrote = Wrote;
    }

    public RunSettings Settings { get; }

    public override Processor Cpu { get; }

    public SystemMemory Memory { get; }

    public ModuleDirectory Modules { get; }

    public Scheduler Scheduler { get; }

    public GuestClock Clock { get; }

    public FileTree Files { get; }

    public StandardStreams Streams { get; }

    public Alarm Alarm { get; } = new();

    /// <summary>Stock NitrOS-9 starts with this off.</summary>
    public bool ChecksCrc { get; set; } = true;

    public override MemoryMap Map => Memory.Hardware;

    public override int WakingCycles => InterruptFrame.ReturnCycles(Cpu.Registers);

    public void Notice(string text)
    {
        if (Settings.Notice is null || notices.Count == MostNotices || !notices.Add(text))
            return;
        Streams.Flush();
        Settings.Notice(text);
    }

    /// <summary>The first outcome stands.</summary>
    public void Finish(RunOutcome result) => Ending ??= result;

    public override void Dispose() => Files.Dispose();

    Refusal? Start(IReadOnlyList<Os9Module> program)
    {
        if (Loader.CheckExecutable(program[0]) is { } refusal)
            return refusal;
        foreach (var file in Settings.Preloaded)
        {
            if (Modules.Enter(file, out var first) is not Os9Error.None and var error)
                return NoRoomFor(file, error);
            first!.LinkCount++;
        }
        var process = Scheduler.Create();
        Memory.DisplaceData(process, Settings.Displacement.DataPages);
        var entering = Modules.Enter(program, out var entry, replace: true, Settings.Displacement);
        if (entering != Os9Error.None)
            return NoRoomFor(program, entering);
        if (Modules.Link(entry!, process, out int address) != Os9Error.None)
            return NoRoomFor(program, Os9Error.MemoryFull);
        MainProcess = process.Id;
        (process.DataDirectory, process.ExecutionDirectory) = (Files.DataDirectory, Files.ExecutionDirectory);
        Streams.OpenFor(process);

        int pages = Settings.PagesFor(program[0]);
        if (Lifecycle.Start(this, process, entry!, address, pages, Settings.Parameters) != Os9Error.None)
            return NoRoomForData(process, pages);
        Scheduler.Activate(process);
        return null;
    }

    Refusal NoRoomFor(IReadOnlyList<Os9Module> file, Os9Error error) => new(
        error,
        error == Os9Error.ModuleDirectoryFull
            ? $"too many modules for Level {Settings.Level}: expected at most {Memory.DirectorySize} with the system's "
                + $"own, found {file.Count} more, from `{file[0].Name}`"
            : $"too big for Level {Settings.Level}: expected at most {LargestFile()} bytes of modules, found "
                + $"{file.Sum(module => module.Size)} in {file.Count}, from `{file[0].Name}`");

    int LargestFile() => Memory is Level1Memory pages
        ? pages.UsedPages.Count(false) * MemoryMap.PageSize + Modules.Entries.Sum(
            entry => entry is { LinkCount: 0, Group.IsPermanent: false } ? entry.Module.Size : 0)
        : 7 * GimeMemoryMap.BlockSize;

    Refusal NoRoomForData(Process process, int pages)
    {
        int room = Math.Min(pages, 0xFF);
        while (room > 0 && Memory.Resize(process, room) != Os9Error.None)
            room--;
        return new(
            Os9Error.MemoryFull,
            $"the data does not fit at Level {Settings.Level}: expected at most {room << 8} bytes beside this module, "
            + $"found {Math.Max(process.Module!.Module.DataSize, (pages - 1) << 8)}");
    }
}
