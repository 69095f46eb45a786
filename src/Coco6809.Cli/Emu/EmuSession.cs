using System.CommandLine;
using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Cartridges;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Media;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Isa;

namespace Coco6809.Cli.Emu;

/// <summary>The machine that a command line asks for, ready to run, and the files that it leaves at the end.</summary>
sealed class EmuSession
{
    const int RomLimit = 1 << 20, ProgramLimit = 4 << 20;

    readonly EmuOptions options;
    readonly ParseResult parsed;
    readonly (string Path, MountedDisk Disk)[] floppies, hardDisks;

    /// <exception cref="MachineException">
    /// The options or their files cannot be used; the message names them.
    /// </exception>
    public EmuSession(EmuOptions options, ParseResult parsed)
    {
        (this.options, this.parsed) = (options, parsed);
        (floppies, hardDisks) = (Mount(options.Disks), Mount(options.HardDisks));
        RefuseClashes();
        var wanted = floppies.Length > 0 ? BootTrack.MachineFor(floppies[0].Disk.Original) : null;
        Computer = Computer.Create(ChooseMachine(wanted));
        Computer.Display = parsed.GetValue(options.Display) ?? Computer.Display;
        Computer.Keyboard.Layout = Computer.Spec.Rom is not null || wanted is null ? KeyLayout.Basic
            : wanted.Model == MachineModel.Coco3 ? KeyLayout.Os9Level2
            : KeyLayout.Os9Level1;
        for (int i = 0; i < floppies.Length; i++)
            Computer.Drives[i].Disk = floppies[i].Disk;
        for (int i = 0; i < hardDisks.Length; i++)
            Computer.HardDisks[i] = hardDisks[i].Disk;
        Start();
    }

    public Computer Computer { get; }

    /// <summary>Writes all that was asked for; one file that fails does not cost the others.</summary>
    public bool Finish()
    {
        bool ok = !parsed.GetValue(options.ScreenText) || TryPrint(Computer.ScreenText());
        if (parsed.GetValue(options.WriteBack))
        {
            foreach (var (path, disk) in floppies.Concat(hardDisks).Where(mounted => mounted.Disk.IsModified))
                ok &= TryWrite(path, () => disk.ToImage().Bytes);
        }
        ok &= TryWrite(parsed.GetValue(options.SaveState), SavedState);
        // Last, for the machine runs on while the picture is drawn.
        return ok & TryWrite(parsed.GetValue(options.Screenshot), () => Screenshot.ToPng(Screenshot.Take(Computer)));
    }

    public static bool TryWrite(string? path, Func<ReadOnlySpan<byte>> contents)
    {
        try
        {
            if (path is not null)
                OutputFile.Write(path, contents());
            return true;
        }
        catch (Exception failure) when (failure is HostFileException or DiskException)
        {
            Messages.Error(failure is DiskException ? $"cannot write {path}: {failure.Message}" : failure.Message);
            return false;
        }
    }

    static bool TryPrint(string text)
    {
        try
        {
            Messages.ToStandardOutput(text);
            return true;
        }
        catch (HostFileException failure)
        {
            Messages.Error(failure.Message);
            return false;
        }
    }

    /// <summary>Puts the name of a file or an option before the message of whatever goes wrong with it.</summary>
    static T About<T>(string subject, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is MachineException or DiskException)
        {
            throw new MachineException($"{subject}: {failure.Message}");
        }
    }

    static byte[] ReadRom(string[] paths) => About(
        string.Join(", ", paths), () => SystemRom.Join([.. paths.Select(path => InputFile.Read(path, RomLimit))]));

    ReadOnlySpan<byte> SavedState()
    {
        using var state = new MemoryStream();
        Computer.Save(state);
        return state.ToArray();
    }

    (string, MountedDisk)[] Mount(Option<string[]> option)
    {
        string[] paths = parsed.GetValue(option) ?? [];
        if (paths.Length > VirtualHardDisk.DriveCount)
            throw new MachineException($"{option.Name} is given {paths.Length} times, but there are four drives");
        return [.. paths.Select(path => (path, About(path, () => Mount(path))))];
    }

    /// <summary>A file that is not to be written is a protected disk, so the guest learns of it in time.</summary>
    MountedDisk Mount(string path)
    {
        var image = DiskImage.Open(InputFile.Read(path, DiskImage.SizeLimit));
        bool readOnly = parsed.GetValue(options.WriteBack) && new FileInfo(path).IsReadOnly;
        return new(image) { IsWriteProtected = image.IsWriteProtected || readOnly };
    }

    void RefuseClashes()
    {
        if (parsed.GetValue(options.LoadState) is not null && parsed.GetValue(options.Program) is not null)
            throw new MachineException("--load starts a machine afresh, so it cannot go with --load-state");
        string[] disks = [.. floppies.Concat(hardDisks).Select(mounted => mounted.Path)];
        if (parsed.GetValue(options.WriteBack) && FirstRepeated(disks, []) is { } twice)
            throw new MachineException($"{twice} is in two drives, so --write-back would lose one's changes");
        string[] inputs =
            [.. disks, .. parsed.GetValue(options.Roms) ?? [], .. Given(options.Cartridge, options.Program)];
        if (FirstRepeated(Given(options.Screenshot, options.RecordAudio, options.SaveState), inputs) is { } output)
            throw new MachineException($"{output} is named twice, and writing it would lose the other file");
    }

    string[] Given(params Option<string>[] paths) => [.. paths.Select(parsed.GetValue).OfType<string>()];

    static string? FirstRepeated(string[] paths, string[] others) => paths
        .Where((path, index) => paths.Skip(index + 1).Concat(others).Any(new SameFile(path).Is))
        .FirstOrDefault();

    MachineSpec ChooseMachine(MachineSpec? wanted)
    {
        byte[]? rom = parsed.GetValue(options.Roms) is [_, ..] roms ? ReadRom(roms) : null;
        var model = parsed.GetValue(options.Machine) ?? (rom is not null ? SystemRom.ModelFor(rom) : wanted?.Model);
        var cpu = parsed.GetValue(options.Cpu) ?? wanted?.Cpu;
        var spec = new MachineSpec(model ?? MachineModel.Coco3, cpu ?? CpuModel.Mc6809);
        return spec with
        {
            RamKilobytes = parsed.GetValue(options.Ram) ?? spec.RamKilobytes,
            Rom = rom,
            Cartridge = parsed.GetValue(options.Cartridge) is { } path ? InputFile.Read(path, RomLimit) : null,
        };
    }

    void Start()
    {
        string typed = About("--type", () =>
            TypedText.Parse(string.Concat(parsed.GetValue(options.Typed) ?? []), Computer.Keyboard.Layout));
        if (parsed.GetValue(options.LoadState) is { } state)
            Use(state, StateEnvelope.LengthLimit, bytes => Computer.Load(new MemoryStream(bytes)));
        if (parsed.GetValue(options.Program) is { } program)
            Use(program, ProgramLimit, bytes => ProgramLauncher.Launch(Computer, ProgramLauncher.Parse(bytes)));
        Computer.Keyboard.Type(typed);

        static void Use(string path, int limit, Action<byte[]> use) => About(path, () =>
        {
            use(InputFile.Read(path, limit));
            return true;
        });
    }
}
