using Coco6809.Disks;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.DriveWire;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Media;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Running.Machine;

/// <summary>The disk images that a setup names, from opening them to writing them back.</summary>
sealed class MachineDisks
{
    const int DriveCount = 4;

    readonly bool writeBack;
    readonly (string Path, MountedDisk Disk)[] floppies, hardDisks, served;

    /// <summary>The files that are to be written back.</summary>
    readonly Dictionary<MountedDisk, ImageFile> files = [];

    public MachineDisks(MachineSetup setup)
    {
        writeBack = setup.WriteBack;
        (floppies, hardDisks) = (Mount("--disk", setup.Disks), Mount("--vhd", setup.HardDisks));
        served = Mount("--drivewire", setup.DriveWireDisks, DriveWireServer.MostDrives);
        // A floppy that boots through DriveWire is the server's drive 0 too, unless the server has other disks.
        if (served.Length == 0 && setup.Becker is null && floppies is [var boot, ..]
            && BootTrack.UsesDriveWire(boot.Disk.Original))
            served = [boot];
    }

    /// <summary>The machine that the first disk boots on; null if there is no disk or it does not boot.</summary>
    public MachineSpec? Wanted => floppies.Take(1).Concat(served.Take(1))
        .Select(each => BootTrack.MachineFor(each.Disk.Original)).FirstOrDefault(spec => spec is not null);

    /// <summary>Puts the disks into the drives. The floppies go after any that the machine already holds.</summary>
    public void Insert(Computer computer)
    {
        if (floppies.Length > 0 && computer.Spec.Banks > 0)
            throw new MachineException("--disk cannot go with a banked cartridge, because both need $FF40");
        int first = computer.Drives.TakeWhile(drive => drive.Disk is not null).Count();
        if (first + floppies.Length > DriveCount)
            throw new MachineException($"--disk is given {floppies.Length} times, but the boot disk takes drive 0");
        for (int i = 0; i < floppies.Length; i++)
            computer.Drives[first + i].Disk = floppies[i].Disk;
        for (int i = 0; i < hardDisks.Length; i++)
            computer.HardDisks[i] = hardDisks[i].Disk;
        if (served.Length > 0)
            computer.DriveWire.UseServer().Disks.AddRange(served.Select(each => each.Disk));
    }

    /// <summary>Writes the guest's changes to the images, if the setup asks for that.</summary>
    public void WriteBack(List<Diagnostic> errors)
    {
        foreach (var (disk, file) in files)
        {
            if (disk.IsModified)
                MachineFiles.Try(file.File.Path, () => file.SaveOrKeepBeside(disk.ToImage()), errors);
            file.Dispose();
        }
        files.Clear();
    }

    (string, MountedDisk)[] Mount(string option, IReadOnlyList<string> paths, int most = DriveCount)
    {
        string drives = most == DriveCount ? "four" : $"{most}";
        return paths.Count > most
            ? throw new MachineException($"{option} is given {paths.Count} times, but there are {drives} drives")
            : [.. paths.Select(path => (path, MachineFiles.About(path, () => Mount(path))))];
    }

    /// <summary>A file that is not to be written is a protected disk, so the guest learns of it in time.</summary>
    MountedDisk Mount(string path)
    {
        if (!writeBack)
            return new(ImageFile.Read(path));
        var file = new ImageFile(path);
        file.Share(whole: true);
        var disk = new MountedDisk(file.Image)
        {
            IsWriteProtected = file.Image.IsWriteProtected || file.File.IsReadOnly,
            OnFirstWrite = () => TryClaim(file),
        };
        files[disk] = file;
        return disk;
    }

    /// <summary>Keeps other commands from changing an image that the guest has changed.</summary>
    static void TryClaim(ImageFile file)
    {
        try
        {
            file.File.Claim();
        }
        catch (HostFileException)
        {
            // The guest works on, and writing back tries again.
        }
    }
}
