using Coco6809.Disks.Containers;
using Coco6809.Hardware.Media;
using Coco6809.Isa;

namespace Coco6809.Hardware.Machines;

/// <summary>What a disk's track 34 tells of the machine that it wants. The firmware looks for the same signs.</summary>
static class BootTrack
{
    const int Cylinder = 34, Sectors = 18;

    /// <summary>A CoCo 3 if the start-up code sets the MMU, else a CoCo 2; null if the disk does not boot.</summary>
    public static MachineSpec? MachineFor(DiskImage disk)
    {
        var code = FirstSector(disk);
        if (!code.StartsWith("OS"u8))
            return null;
        ReadOnlySpan<byte> mmu = [0xFF, 0xA0], ldmd = [0x11, 0x3D];
        return new(
            code.IndexOf(mmu) >= 0 ? MachineModel.Coco3 : MachineModel.Coco2,
            code.IndexOf(ldmd) >= 0 ? CpuModel.Hd6309 : CpuModel.Mc6809);
    }

    /// <summary>
    /// Whether its Boot module reads the rest of the system through DriveWire: it loads A with OP_READEX.
    /// </summary>
    public static bool UsesDriveWire(DiskImage disk)
    {
        ReadOnlySpan<byte> loadReadEx = [0x86, 0xD2];
        byte[] track = [.. Enumerable.Range(Cylinder * Sectors, Sectors).SelectMany(at => disk.Read(at).ToArray())];
        return track.AsSpan().StartsWith("OS"u8) && track.AsSpan().IndexOf(loadReadEx) >= 0;
    }

    /// <summary>
    /// Puts a disk where it boots from: in floppy drive 0, or in DriveWire's if that is what it uses.
    /// </summary>
    public static void Insert(Computer computer, MountedDisk disk)
    {
        if (UsesDriveWire(disk.Original))
            computer.DriveWire.UseServer().Disks.Add(disk);
        else
            computer.Drives[0].Disk = disk;
    }

    /// <summary>Over DriveWire the track is at its place on a disk of one side, whatever the image's shape.</summary>
    static ReadOnlySpan<byte> FirstSector(DiskImage disk) =>
        UsesDriveWire(disk) ? disk.Read(Cylinder * Sectors) : disk.Read(Cylinder, 0, 1);
}
