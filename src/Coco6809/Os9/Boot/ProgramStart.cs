using System.Text;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>The system would not take the program, or stopped while it was being given it.</summary>
sealed class StartException(RunOutcome outcome) : Exception(outcome.Message)
{
    public RunOutcome Outcome => outcome;
}

/// <summary>Takes a freshly booted machine to the program's first instruction.</summary>
/// <param name="advance">
/// Runs the machine up to a cycle, serving the host's devices; true if the first process's call returned.
/// </param>
sealed class ProgramStart(
    Computer computer,
    KernelTables kernel,
    FirstProcess first,
    HostDevices devices,
    RunSettings settings,
    Func<long, bool> advance)
{
    /// <summary>Far more than any one of these calls takes.</summary>
    const long LongestCall = 50_000_000;

    const SystemCall RequestSystemMemory = (SystemCall)0x28, InstallInterrupt = (SystemCall)0x2A;

    static readonly byte[] Streams = Pathlist("/" + HostModules.Streams);
    static readonly byte[] Terminal = Pathlist("/" + HostModules.Terminal);

    /// <summary>Returns the program's process number.</summary>
    /// <exception cref="StartException">It could not be started.</exception>
    public int Run(IReadOnlyList<Os9Module> program, FileTree files, IReadOnlyList<Drive> drives, DateTime now)
    {
        // At Level 1 the kernel and RBF work on the caller's stack.
        int size = Math.Max(kernel.DataSize(first.Descriptor), 0x200);
        // The program's data comes next.
        size += kernel.Level == 1 ? settings.Displacement.DataPages << 8 : 0;
        Require("the first process's stack", SystemCall.Mem, new() { D = size });
        Call(SystemCall.STime, default, GuestClock.Packet(now));
        InstallHostModules(drives);
        ChangeDirectory(files.DataDirectory, drives, execution: false);
        ChangeDirectory(files.ExecutionDirectory, drives, execution: true);
        OpenStandardPaths();
        foreach (var file in settings.Preloaded)
            Preload(file);
        return Fork(program);
    }

    static StartException Refused(Os9Error error, string reason) => new(new Refusal(error, reason).Outcome);

    /// <summary>
    /// A program may be named after a file such as <c>my-game.asm</c>, which Level 1 could not be asked for.
    /// </summary>
    static Os9Module WithPlainName(Os9Module module, int level)
    {
        var name = module.Bytes.AsSpan(module.NameOffset..module.NameEnd);
        if (name.Length <= Names.LongestFileName && Names.Parse(name, 0, level) is { Start: 0 } parsed
            && parsed.Length == name.Length)
            return module;
        byte[] bytes = [.. module.Bytes];
        Os9Module.StoredName(new('_', Math.Min(name.Length, Names.LongestFileName))).CopyTo(bytes, module.NameOffset);
        ModuleChecksums.Seal(bytes);
        return new(bytes);
    }

    static byte[] Pathlist(string text) => Encoding.Latin1.GetBytes(text + '\r');

    void InstallHostModules(IReadOnlyList<Drive> drives)
    {
        var modules = HostModules.For([.. drives.Select(drive => drive.Volume.Name)], settings.Terminal is not null);
        int start = MakeResident(modules, HostDevices.VariablesSize)
            ?? throw Refused(Os9Error.NoRam, "the booted system has no memory left for the host's devices");
        devices.Code = start..(start + modules.Sum(module => module.Size));

        // The interrupt repeats, but is due only when the host makes it so. Until it starts, its counts hold the three
        // bytes that F$IRQ wants: no bits to flip, the flag's bit, and the lowest priority.
        int packet = devices.Variables, status = packet + HostDevices.InterruptStatus;
        kernel.Set(packet, 0, 1, 0, 0, 0x80);
        var restore = kernel.Lend(InstallInterrupt) + kernel.Lend(SystemCall.VIRQ);
        int routine = start + HostModules.SignalRoutine;
        Require("an interrupt", InstallInterrupt, new() { D = status, X = packet, Y = routine, U = packet });
        kernel.SetWord(packet + 2, ushort.MaxValue);
        Require("an interrupt", SystemCall.VIRQ, new() { D = ushort.MaxValue, X = 1, Y = packet });
        restore();
    }

    /// <summary>
    /// Packs modules into the system's own memory, as the boot file's are. F$Load would give each file 8K of Level 2's
    /// system space, of which a stock disk has none to spare. Returns their address; null if there is no room.
    /// </summary>
    int? MakeResident(IReadOnlyList<Os9Module> modules, int spareBytes = 0)
    {
        byte[] bytes = [.. modules.SelectMany(module => module.Bytes), .. new byte[spareBytes]];
        var restore = kernel.Lend(RequestSystemMemory);
        var error = Call(RequestSystemMemory, new() { D = Math.Min(bytes.Length, 0xFF00) });
        restore();
        if (error != Os9Error.None)
            return null;
        int start = computer.Cpu.U, address = start;
        kernel.Set(start, bytes);
        foreach (var module in modules)
        {
            kernel.Recognise(module);
            kernel.Forget(module);
            if (!kernel.Enter(address, module.Size))
                throw Refused(Os9Error.ModuleDirectoryFull, $"the module directory has no room for `{module.Name}`");
            address += module.Size;
        }
        return start;
    }

    void ChangeDirectory(FileReference directory, IReadOnlyList<Drive> drives, bool execution)
    {
        var drive = drives.First(each => each.Volume == directory.Volume);
        Require($"/{drive.Volume.Name}", SystemCall.Attach, default, Pathlist(drive.Volume.Name));
        kernel.SetDirectory(first.Descriptor, execution, computer.Cpu.U, drive.SectorOf(directory.Number));
    }

    /// <summary>
    /// On a terminal the three are one path, as a shell leaves them. With none, they stay on the CoCo's console.
    /// </summary>
    void OpenStandardPaths()
    {
        // Were the console's last path closed, its driver would shut the screen and the keyboard down.
        Call(SystemCall.Dup, default);
        int? onTerminal = null;
        foreach (var (path, stream) in new[] { settings.Input, settings.Output, settings.Errors }.Index())
        {
            if (stream is null && settings.Terminal is null)
                continue;
            Call(SystemCall.Close, new() { A = path });
            if (stream is not null)
                Require("a standard path", SystemCall.Open, new() { A = path + 1 }, Streams);
            else if (onTerminal is { } open)
                Require("the terminal", SystemCall.Dup, new() { A = open });
            else
                Require("the terminal", SystemCall.Open, new() { A = (int)Os9Access.Update }, Terminal);
            onTerminal ??= stream is null ? path : null;
        }
    }

    void Preload(IReadOnlyList<Os9Module> file)
    {
        if (!file.All(module => module.Type >= ModuleType.FileManager) || MakeResident(file) is null)
            Load(file);
    }

    void Load(IReadOnlyList<Os9Module> file)
    {
        foreach (var module in file)
        {
            kernel.Recognise(module);
            kernel.Forget(module);
        }
        devices.FileToLoad = file.SelectMany(module => module.Bytes).ToArray();
        var error = Call(kernel.Level == 1 ? SystemCall.Load : SystemCall.NMLoad, default, Streams);
        // F$Load succeeds once it has the first module, whatever becomes of the others.
        if (error == Os9Error.None && !devices.FileToLoad.IsEmpty)
            error = Os9Error.MemoryFull;
        if (error != Os9Error.None)
        {
            throw Refused(error, $"the booted system cannot load {file.Sum(module => module.Size)} bytes of modules, "
                + $"from `{file[0].Name}`: {Definitions.ErrorText((int)error)}");
        }
    }

    int Fork(IReadOnlyList<Os9Module> file)
    {
        var module = WithPlainName(file[0], kernel.Level);
        Load(settings.Displacement.Around([module, .. file.Skip(1)]));
        kernel.ClearLinkCount(module);
        kernel.CheckCrcs();

        byte[] parameters = settings.Parameters;
        int pages = Math.Min(settings.PagesFor(module), byte.MaxValue);
        // The first process may have no room for the parameters, so they go straight into the new one.
        var registers = new Registers { A = module.TypeAndLanguage, B = pages, Y = parameters.Length };
        first.Begin(SystemCall.Fork, registers, Pathlist(module.Name));
        long end = computer.Cpu.Cycles + LongestCall;
        while (kernel.CurrentProcess == 0 || kernel.Running == first.Descriptor)
        {
            if (!Step(computer.Cpu.Cycles + 1, end))
                continue;
            if (Error is not Os9Error.None and var error)
            {
                string size = $"{pages << 8} bytes of data", why = Definitions.ErrorText((int)error);
                throw Refused(error, $"the booted system cannot start `{file[0].Name}` with {size}: {why}");
            }
            first.Begin(SystemCall.Wait, default);
        }
        kernel.Write(0, computer.Cpu.X, parameters);
        if (module != file[0])
            kernel.Write(0, computer.Cpu.Pc - module.ExecutionOffset, file[0].Bytes);
        kernel.Recognise(file[0]);
        return kernel.CurrentProcess;
    }

    Os9Error Error => (computer.Cpu.Cc & ConditionCodes.Carry) != 0 ? (Os9Error)computer.Cpu.B : Os9Error.None;

    void Require(string what, SystemCall call, Registers registers, ReadOnlySpan<byte> data = default)
    {
        if (Call(call, registers, data) is not Os9Error.None and var error)
            throw Refused(error, $"the booted system cannot set up {what}: {Definitions.ErrorText((int)error)}");
    }

    Os9Error Call(SystemCall call, Registers registers, ReadOnlySpan<byte> data = default)
    {
        first.Begin(call, registers, data);
        long end = computer.Cpu.Cycles + LongestCall;
        while (!Step(end, end))
        {
        }
        return Error;
    }

    bool Step(long until, long end) => computer.Cpu.Cycles < end
        ? advance(until)
        : throw new StartException(
            new(OutcomeKind.Crashed, 0, "the booted system hung before the program could start"));
}
