using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Tapes;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Text;

namespace Coco6809.Running.Machine;

/// <summary>Works out how to start a file of any kind, as <c>coco emu FILE</c> does.</summary>
static class StartFile
{
    static readonly string[] Programs = [".bin", ".bas"], Cartridges = [".ccc", ".rom"];
    static readonly string[] Records = [".s19", ".srec", ".hex"];

    /// <summary>Whether it is one for <see cref="Build"/> rather than <see cref="Add"/>.</summary>
    public static bool NeedsBuilding(string path) => Has(path, ProgramBuilder.SourceExtensions) || Has(path, Records);

    /// <summary>Null after errors.</summary>
    /// <exception cref="MachineException">It is an OS-9 program, or an option has its place.</exception>
    public static LoadImage? Build(MachineSetup setup, string path, Diagnostics diagnostics)
    {
        if (setup.Program is not null || setup.LoadState is not null)
            throw Taken(path, "--load or --load-state");
        var built = ProgramBuilder.Build(new([path]) { Cpu = setup.Cpu ?? default }, diagnostics);
        return built is { Image: null }
            ? throw new MachineException($"{path} is an OS-9 program; `coco run --boot DISK --window {path}` shows it")
            : built?.Image;
    }

    /// <summary>The setup with the file in its place.</summary>
    /// <exception cref="MachineException">There is no telling how to start it, or an option has its place.</exception>
    public static MachineSetup Add(MachineSetup setup, string path)
    {
        if (GuestProgram.OnImage(path) is var (image, _))
            return Load(Tape.IsTapeName(image) ? setup : WithDisk(setup, image), path);
        if (Has(path, Cartridges))
            return setup.Cartridge is null ? setup with { Cartridge = path } : throw Taken(path, "--cart");
        return Has(path, Programs) || Tape.IsTapeName(path) ? Load(setup, path) : StartDisk(setup, path);
    }

    static bool Has(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    static MachineException Taken(string path, string option) => new($"{path} cannot go with {option}");

    static MachineSetup Load(MachineSetup setup, string path) =>
        setup.Program is null ? setup with { Program = path } : throw Taken(path, "--load");

    static MachineSetup WithDisk(MachineSetup setup, string path) => setup with { Disks = [path, .. setup.Disks] };

    /// <summary>A disk boots, or runs its one program, or shows its directory in BASIC.</summary>
    static MachineSetup StartDisk(MachineSetup setup, string path)
    {
        var image = MachineFiles.About(path, () => ImageFile.Read(path));
        setup = BootTrack.UsesDriveWire(image) && setup.DriveWireDisks.Count > 0
            ? setup with { DriveWireDisks = [path, .. setup.DriveWireDisks] }
            : WithDisk(setup, path);
        if (setup.Program is not null || setup.LoadState is not null)
            return setup;
        if (BootTrack.MachineFor(image) is not null)
            return setup.Roms.Count > 0 ? setup with { Typed = $@"DOS\r{setup.Typed}" } : setup;

        var volume = new BasicVolume(image);
        if (image.Bytes.IsEmpty || volume.Fault() is not null)
        {
            throw new MachineException(
                $"{path}: it is neither a disk that boots nor a Disk BASIC disk; "
                + "other files are known by .bin, .bas, .asm, .ccc, .rom, .cas or .wav");
        }
        string[] names = [.. volume.Entries().Select(entry => entry.Name)];
        string[] basic = Array.FindAll(names, name => Has(name, [".bas"]));
        string[] binaries = Array.FindAll(names, name => Has(name, [".bin"]));
        bool hasBasic = setup.Roms.Count > 0 || setup.BasicFolder is not null;
        string? chosen = basic.Length == 0 || !hasBasic ? (binaries is [var only] ? only : null)
            : basic is [var loader] ? loader
            : Array.Find(basic, name => name == "AUTOEXEC.BAS");
        if (chosen is not null)
            return setup with { Program = $"{path},{chosen}" };
        return hasBasic
            ? setup with { NeedsBasic = true, Typed = $@"DIR\r{setup.Typed}" }
            : throw new MachineException(binaries.Length == 0
                ? $"{path}: {MachineSession.BasicIsNeeded}"
                : $"{path} has {binaries.Length} binaries; name one, as in {path},{binaries[0]}");
    }
}
