using System.Runtime.CompilerServices;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Input;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Running.Machine;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Puts built programs on the target that they are for.</summary>
/// <param name="files">The run's devices, which stay the caller's to dispose of.</param>
sealed class Launcher(RunDescription run, FileTree files)
{
    // Many tests run one program, and none should pay for the size of it.
    static readonly ConditionalWeakTable<BuiltProgram, List<FixedImage>> Splits = [];
    static readonly ConditionalWeakTable<BuiltProgram, List<CheckedModule>> SoundModules = [];

    public Launcher(RunSettings settings, FileTree files) : this(
        new RunDescription(new([])) { Settings = settings }, files)
    {
    }

    public SourceMap Sources { get; } = new();

    /// <summary>The file that the loader refused, or else the program.</summary>
    public string Subject { get; private set; } = "";

    /// <summary>How <see cref="Run"/> drives the target; a window does so at the machine's own speed.</summary>
    public Func<Target, RunOutcome?> Drive { get; set; } = target => target.Run();

    /// <summary>The machine's files, for the caller to finish; null if the run has none.</summary>
    public MachineSession? Session { get; private set; }

    /// <summary>The paths of the images that the run has mounted or booted.</summary>
    public IEnumerable<string> Disks =>
        Settings.Mounts.Select(mount => mount.HostPath).Append(Settings.Boot?.Path).OfType<string>()
        .Concat([.. run.Machine.Disks, .. run.Machine.HardDisks, .. run.Machine.DriveWireDisks]);

    RunSettings Settings => run.Settings;

    /// <summary>
    /// The error for a description that asks for what the program's target does not have, if it does.
    /// </summary>
    public static Diagnostic? Misfit(RunDescription run, BuiltProgram program, IEnumerable<BuiltProgram> preloaded)
    {
        var (settings, target) = (run.Settings, program.Target);
        string kind = $"the target is {target.Word()}";
        string? forOs9 = settings.Boot is not null ? "--boot"
            : settings.Arguments.Count > 0 ? "an argument after `--`"
            : settings.Mounts.Count > 0 ? "--mount"
            : settings.Failures.Count > 0 ? "--fail"
            : settings.ExecutionDirectory is not null ? "--exec-dir"
            : null;
        var stranger = preloaded.FirstOrDefault(each => each.Target == TargetKind.Os9 != (target == TargetKind.Os9));
        var (message, hint) = (target, run.HasWindow ? "--window" : run.Machine.FirstGiven) switch
        {
            _ when stranger is not null => ($"{stranger.Name} is for {stranger.Target.Word()}, but {kind}", null),
            (not TargetKind.Os9, _) when forOs9 is not null =>
                ($"{forOs9} is for an OS-9 program, but {kind}", "give it keys with --type, and disks with --disk"),
            (TargetKind.Os9, _) when settings is { FromReset: true, Boot: null } =>
                ("--from-reset needs --boot DISK, for the built-in kernel does not boot", null),
            (TargetKind.Decb, _) when settings.FromReset && (!program.IsNone || preloaded.Any()) =>
                ("--from-reset stops before a binary could be loaded", "put it on a disk, and give that with --disk"),
            (TargetKind.Bare, { } option) =>
                ($"{option} needs the whole machine, but {kind}", "choose it with --target decb"),
            (TargetKind.Os9, "--window") when settings.Boot is null =>
                ("--window needs --boot DISK, for the built-in kernel has no screen", null),
            (TargetKind.Os9, "--machine") when settings.Boot is null =>
                ("--machine needs --boot DISK; for the built-in kernel, choose with --level", null),
            (TargetKind.Os9, { } option) when settings.Boot is null =>
                ($"{option} needs --boot DISK, for the built-in kernel has no machine", null),
            (TargetKind.Os9, _) when run.Machine is { Roms.Count: > 0 } or { Cartridge: not null } =>
                ("--boot starts the disk with the built-in firmware, so it cannot go with --rom or --cart", null),
            (TargetKind.Cart, _) when run.Machine.Cartridge is not null || preloaded.Any() =>
                ("the program is the cartridge, so it cannot go with --cart or --module", null),
            _ => ((string?)null, (string?)null),
        };
        return message is null ? null : new(Severity.Error, null, message, Hint: hint);
    }

    /// <param name="preloaded">Files to load before the program.</param>
    public RunOutcome Run(BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer)
    {
        if (Start(program, preloaded, observer, out var refusal) is not { } target)
            return refusal!.Outcome;
        using (target)
            return observer?.Watch(target, Drive) ?? Drive(target)!;
    }

    /// <summary>A target about to run the program; null if a module fails the loader's checks.</summary>
    /// <exception cref="HostFileException">A file is unusable, or the machine does not start.</exception>
    public Target? Start(
        BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer, out Refusal? refusal)
    {
        (Subject, refusal) = (program.Name, null);
        try
        {
            Target? target = program.Target == TargetKind.Os9
                ? StartOs9(program, preloaded, observer, out refusal)
                : StartFixed(program, preloaded, observer);
            if (target?.Machine is { } computer && run.Machine is { Seconds: not null } or { Until: not null })
            {
                double? seconds = run.Machine.Seconds ?? (run.HasWindow ? null : MachineRun.DefaultSeconds);
                target.Goal = new(computer, seconds, run.Machine.Until);
            }
            return target;
        }
        catch (MachineException failure)
        {
            throw new HostFileException(failure.Message, failure);
        }
    }

    /// <summary>Adds the debug info of the modules that the program may load or fork, and returns those.</summary>
    public List<Os9Module> ReadSideFiles(BuiltProgram program, Diagnostics diagnostics)
    {
        List<Os9Module> found = [];
        if (program.Target != TargetKind.Os9 || files.ExecutionDirectory.Volume is not HostFolder folder)
            return found;
        foreach (string path in BinaryInputs.SideFiles(folder.HostPath))
        {
            if (new FileInfo(path) is not { Exists: true, Length: > 0 and < 1 << 20 }
                || InputFile.Read(path) is not [0x87, 0xCD, ..] bytes)
            {
                continue;
            }
            Os9Module[] modules =
                [.. Loader.Read(bytes, Settings.Level).TakeWhile(each => each.Refusal is null)
                    .Select(each => each.Module)];
            Sources.Add(modules, DebugFile.Load(path, bytes, diagnostics));
            found.AddRange(modules);
        }
        return found;
    }

    Os9System? StartOs9(
        BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer, out Refusal? refusal)
    {
        refusal = null;
        List<List<BootPart>> loaded = [];
        foreach (var file in preloaded.Append(program).Where(each => !each.IsNone))
        {
            Subject = file.Name;
            if (Load(file, mayStartTrack: file != program, out refusal) is not { } parts)
                return null;
            loaded.Add(parts);
        }
        Os9Module[] own = program.IsNone ? [] : [.. loaded[^1].Select(part => part.Module)];
        var settings = GivenModules.Place(OnScreen(Settings), loaded[..preloaded.Count]);
        var failure = settings is { Boot.Given.Count: > 0, FromReset: false } ? PostMortem(own, settings) : null;
        var system =
            Os9System.Start(own, failure is null ? settings : settings with { FromReset = true }, files, observer);
        ReadSymbolFiles(own.FirstOrDefault(), system);
        if (failure is not null && observer is Probe)
            ((BootedSystem)system).KnownFailure = failure;
        else if (failure is not null)
            system.Abort(failure.Outcome);
        else if (settings is { Boot: not null, FromReset: false } && system.MainProcess != 0 && preloaded.Count > 0)
            GivenModules.NoteUnused(system, settings, Settings.Boot!);
        if (system is BootedSystem booted && (run.HasWindow || run.Machine.FirstGiven is not null))
        {
            booted.HasKeyboard =
                run.HasWindow || run.Machine is { Seconds: not null } or { Until: not null } or { Typed: not "" };
            booted.Computer.Keyboard.Layout = Settings.Level == 1 ? KeyLayout.Os9Level1 : KeyLayout.Os9Level2;
            (Session = new(run.Machine, booted.Computer)).Start();
        }
        return system;
    }

    /// <summary>The modules of a file; null if one fails the loader's checks.</summary>
    List<BootPart>? Load(BuiltProgram file, bool mayStartTrack, out Refusal? refusal)
    {
        int start = mayStartTrack && BootPart.StartsTrack(file.Bytes) ? BootPart.TrackPrefix : 0;
        if (!SoundModules.TryGetValue(file, out var modules))
            modules = Loader.Read(file.Bytes.AsSpan(start), Settings.Level);
        refusal = modules.Find(each => each.Refusal is not null) is { Refusal: { } found } bad
            ? bad.Offset == 0 ? found : found with { Reason = $"the module at offset {bad.Offset}: {found.Reason}" }
            : null;
        if (refusal is not null)
            return null;
        SoundModules.TryAdd(file, modules);
        Sources.Add([.. modules.Select(each => each.Module)], file.Debug);
        byte[] rest = file.Bytes[(start + modules[^1].Offset + modules[^1].Module.Size)..];
        return
        [
            .. modules.Select((each, index) => new BootPart(
                each.Module, index == 0 ? file.Bytes[..start] : [], index == modules.Count - 1 ? rest : [])),
        ];
    }

    /// <summary>Null if the disk boots with its given modules. If not, the boot is watched a second time.</summary>
    static BootFailure? PostMortem(Os9Module[] program, RunSettings settings)
    {
        var disk = settings.Boot!;
        if (disk.Failure() is not { } reason || disk.PostMortem is not null)
            return disk.PostMortem;
        var quiet = new RunSettings { Boot = disk, Level = disk.Level, FromReset = true };
        var witness = new BootPostMortem(disk.Given);
        using var system = Os9System.Start(program, quiet, new(quiet), witness);
        return disk.PostMortem = witness.Explain(system, reason);
    }

    /// <summary>A program that is typed at or looked at has the booted machine's own console.</summary>
    RunSettings OnScreen(RunSettings settings)
    {
        bool isTypedAt = run.HasWindow || run.Machine.Typed != "";
        bool isLookedAt =
            run.HasWindow || run.Machine is { Until: not null } or { ScreenText: true } or { Screenshot: not null };
        if (settings.Boot is null || !(isTypedAt || isLookedAt))
            return settings;
        var terminal = settings.Terminal?.Screen;
        return settings with
        {
            Input = isTypedAt ? null : settings.Input,
            Output = isLookedAt ? null : settings.Output ?? terminal,
            Errors = isLookedAt ? null : settings.Errors ?? terminal,
            Terminal = null,
        };
    }

    void ReadSymbolFiles(Os9Module? program, Target system)
    {
        foreach (string entry in run.SymbolFiles)
        {
            var (name, path) = entry.Split('=', 2) is [var left, var right] && !File.Exists(entry)
                ? (left, right)
                : (null, entry);
            var onDisk =
                Settings.Boot?.Modules is { } boot ? boot.Track.Concat(boot.File).Select(part => part.Module) : [];
            CodeImage[] known =
            [
                .. program is null ? [] : new[] { program }, .. (system as BootedSystem)?.GivenModules ?? [],
                .. system.Images().Select(each => each.Image), .. Sources.Images, .. onDisk,
            ];
            // A listing holds the name of its module.
            name ??= ForeignSymbols.ModuleName(path) is { } listed && Array.Exists(known, each => each.IsNamed(listed))
                ? listed
                : program?.Name
                    ?? throw new HostFileException($"{path} is of no module here; write --symbols MODULE={path}");
            var module = Array.Find(known, each => each.IsNamed(name)) ?? FromExecutionDirectory(name);
            Sources.Add([module], ForeignSymbols.Read(path, [module]));
        }
    }

    Os9Module FromExecutionDirectory(string name) =>
        files.ReadProgram(name) is { } bytes && Loader.Read(bytes, Settings.Level)[0] is { Refusal: null } found
            ? found.Module
            : throw new HostFileException($"there is no module `{name}` in memory or in the execution directory");

    FixedTarget StartFixed(BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer)
    {
        var images =
            new FixedProgram([.. preloaded.Prepend(program).SelectMany(file => ImagesOf(file, file == program))]);
        var own = program.Image!;
        var all = new LoadImage(
            [.. preloaded.Append(program).SelectMany(file => file.Image!.Blocks)],
            own.Entry != 0 || preloaded.Count == 0 || own.Blocks.Count == 0 ? own.Entry : own.Blocks[0].Address);
        if (program.Target == TargetKind.Bare)
            return new BareTarget(all, images, Sources, Settings.Cpu, Settings.Limits, observer);
        var setup = run.Machine with { Cpu = Settings.Cpu, Model = run.Machine.Model ?? run.UsualMachine };
        if (program.Disk is { } disk && !setup.Disks.Any(new SameFile(disk).Is))
            setup = setup with { Disks = [disk, .. setup.Disks] };
        bool isCartridge = program.Target == TargetKind.Cart;
        Session = new(isCartridge ? setup with { CartridgeBytes = program.Bytes } : setup);
        if (isCartridge && !Settings.FromReset)
            MachineTarget.RunToCartridge(Session.Computer);
        EntryCall? entry =
            Session.Start(isCartridge || program.IsNone ? null : all) is { } call
                ? new(call.ReturnAddress, call.Stack)
                : null;
        var output = Settings.Output ?? Settings.Terminal?.Screen ?? Stream.Null;
        return new MachineTarget(Session.Computer, images, entry, Settings.Limits, output, observer);
    }

    List<FixedImage> ImagesOf(BuiltProgram file, bool isProgram)
    {
        string name = Path.GetFileName(file.Name);
        var images = Splits.GetValue(file, _ => FixedImage.Split(name, file.Image!, file.Debug));
        var debug = file.Debug;
        if (isProgram && run.SymbolFiles.Count > 0)
        {
            debug = new([.. run.SymbolFiles.SelectMany(path => ForeignSymbols.Read(path, images).Sections)]);
            images = FixedImage.Split(name, file.Image!, debug);
        }
        if (debug is not null)
            Sources.Add(images.Select(image => image.Symbols), debug);
        return images;
    }
}
