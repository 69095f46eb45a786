using Coco6809.Disks.Containers;
using Coco6809.Isa;

namespace Coco6809.Hardware.Machines;

/// <summary>What a disk's track 34 tells of the machine that it wants. The firmware looks for the same signs.</summary>
static class BootTrack
{
    const int Cylinder = 34;

    /// <summary>A CoCo 3 if the start-up code sets the MMU, else a CoCo 2; null if the disk does not boot.</summary>
    public static MachineSpec? MachineFor(DiskImage disk)
    {
        var code = disk.Read(Cylinder, 0, 1);
        if (!code.StartsWith("OS"u8))
            return null;
        ReadOnlySpan<byte> mmu = [0xFF, 0xA0], ldmd = [0x11, 0x3D];
        return new(
            code.IndexOf(mmu) >= 0 ? MachineModel.Coco3 : MachineModel.Coco2,
            code.IndexOf(ldmd) >= 0 ? CpuModel.Hd6309 : CpuModel.Mc6809);
    }
}
