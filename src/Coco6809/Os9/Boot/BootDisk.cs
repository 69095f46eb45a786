using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Media;
using Coco6809.Host;
using Coco6809.Isa;

namespace Coco6809.Os9.Boot;

/// <summary>
/// An OS-9 boot disk and the machine for it. It is booted at most once, however many systems on however many threads
/// are started from it.
/// </summary>
sealed class BootDisk
{
    readonly DiskImage image;
    readonly string? cacheFolder;
    readonly Lock booting = new();
    readonly Dictionary<string, BootDisk> variants = [];
    byte[]? state;
    string? failure;

    BootDisk(string path, DiskImage image, MachineSpec spec, int level, string? cacheFolder) =>
        (Path, this.image, Spec, Level, this.cacheFolder) = (path, image, spec, level, cacheFolder);

    public string Path { get; }

    public MachineSpec Spec { get; }

    public int Level { get; }

    /// <summary>The modules that have been put into this copy of the disk.</summary>
    public IReadOnlyList<Os9Module> Given { get; private init; } = [];

    /// <summary>Null if the disk is too damaged to tell.</summary>
    public BootModules? Modules => field ??= ReadModules();

    /// <summary>Once it has been tried with given modules and has failed: how.</summary>
    public BootFailure? PostMortem { get; set; }

    /// <summary>What is left null is chosen from the disk.</summary>
    /// <param name="cacheFolder">Where booted states are kept between runs; null for nowhere.</param>
    /// <exception cref="HostFileException">The disk cannot be read, or cannot boot on such a machine.</exception>
    public static BootDisk Open(
        string path, string? cacheFolder, MachineModel? model = null, CpuModel? cpu = null, int? level = null,
        int? ramKilobytes = null)
    {
        DiskImage image;
        try
        {
            image = ImageFile.Read(path);
        }
        catch (DiskException fault)
        {
            throw CannotBoot(path, fault.Message);
        }
        var wanted = BootTrack.MachineFor(image)
            ?? throw CannotBoot(path, "it has no boot track (track 34 does not begin with `OS`)");
        int found = wanted.Model == MachineModel.Coco3 ? 2 : 1;
        var spec = new MachineSpec(model ?? wanted.Model, cpu ?? wanted.Cpu);
        spec = spec with { RamKilobytes = ramKilobytes ?? spec.RamKilobytes };
        string? misfit =
            !spec.RamSizes.Contains(spec.RamKilobytes) ? $"a {spec.Name} cannot have {ramKilobytes}K of RAM"
            : wanted.Cpu == CpuModel.Hd6309 && spec.Cpu != wanted.Cpu ? "it needs a 6309, not a 6809"
            : found == 2 && spec.Model != wanted.Model ? $"it needs a CoCo 3, not a {spec.Name}"
            : (level ?? found) != found ? $"it holds Level {found}, not Level {level}"
            : null;
        return misfit is null ? new(path, image, spec, found, cacheFolder) : throw CannotBoot(path, misfit);
    }

    public bool UsesWhileBooting(BootPart part) => Modules?.IsUsedWhileBooting(part) == true;

    /// <summary>A private copy that boots with those modules. The same modules give the same copy.</summary>
    /// <exception cref="HostFileException">They do not fit.</exception>
    public BootDisk With(IReadOnlyList<BootPart> given, Action<string>? notice)
    {
        string key = string.Join(
            ' ', given.Select(part => $"{part.Module.Identity}{Convert.ToHexString([.. part.Before, .. part.After])}"));
        lock (variants)
        {
            try
            {
                return variants.GetValueOrDefault(key) ?? (variants[key] =
                    new(Path, new BootModules(image, Level).With(given, notice ?? (_ => { })), Spec, Level, cacheFolder)
                    {
                        Given = [.. given.Select(part => part.Module)],
                    });
            }
            catch (Exception fault) when (fault is DiskException or HostFileException)
            {
                throw new HostFileException($"cannot boot {Path} with the modules given: {fault.Message}", fault);
            }
        }
    }

    /// <summary>Why the disk does not boot; null if it does. It is booted to find out.</summary>
    public string? Failure()
    {
        lock (booting)
        {
            if (state is null && failure is null)
                state = LoadOrBoot(SwitchOn());
            return failure;
        }
    }

    /// <summary>A machine of its own, stopped where the first process is about to start a shell.</summary>
    /// <exception cref="HostFileException">The disk does not boot.</exception>
    public Computer Start()
    {
        var computer = SwitchOn();
        lock (booting)
        {
            if (state is null && failure is null && (state = LoadOrBoot(computer)) is not null)
                return computer;
            if (failure is not null)
                throw CannotBoot(Path, failure);
        }
        computer.Load(new MemoryStream(state!, writable: false));
        return computer;
    }

    /// <summary>
    /// A file in the disk's CMDS directory, or else a module of its boot file; null if there is neither.
    /// </summary>
    public byte[]? ReadCommand(string name)
    {
        try
        {
            var volume = RbfVolume.Mount(image);
            return Names.IsLegal(name) && volume.Find($"CMDS/{name}") is { Descriptor.IsDirectory: false } file
                ? file.ReadAll()
                : Loader.Read(volume.Find(RbfBoot.FileName)?.ReadAll(), Level)
                    .Find(each => each.Refusal is null && Names.Match(each.Module.Name, name))?.Module.Bytes;
        }
        catch (DiskException)
        {
            return null;
        }
    }

    static HostFileException CannotBoot(string path, string reason) => new($"cannot boot {path}: {reason}");

    BootModules? ReadModules()
    {
        try
        {
            return new(image, Level);
        }
        catch (DiskException)
        {
            return null;
        }
    }

    public Computer SwitchOn()
    {
        var computer = Computer.Create(Spec);
        BootTrack.Insert(computer, new MountedDisk(image));
        return computer;
    }

    /// <summary>Null if the disk does not boot.</summary>
    byte[]? LoadOrBoot(Computer computer)
    {
        var cache = cacheFolder is null ? null : new BootCache(cacheFolder, image, Spec);
        if (cache?.Load(computer) is { } cached)
            return cached;
        var cold = SwitchOn();
        if (ColdBoot.Run(cold, Level) is { } reason)
        {
            failure = ColdBoot.BootFileFault(image) ?? reason;
            return null;
        }
        using var saved = new MemoryStream();
        cold.Save(saved);
        byte[] booted = saved.ToArray();
        cache?.Store(booted);
        // The first run goes through the saved state too, so that it cannot differ from the later ones.
        computer.Load(new MemoryStream(booted, writable: false));
        return booted;
    }
}
