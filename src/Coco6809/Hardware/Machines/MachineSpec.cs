using Coco6809.Hardware.Board;
using Coco6809.Isa;

namespace Coco6809.Hardware.Machines;

enum MachineModel
{
    Coco1,
    Coco2,

    /// <summary>The last CoCo 2, with the MC6847T1.</summary>
    Coco2B,
    Coco3,
}

/// <summary>All that is fixed when a machine is built.</summary>
sealed record MachineSpec(MachineModel Model, CpuModel Cpu = CpuModel.Mc6809)
{
    /// <summary>In units of 1,024 bytes; one of <see cref="RamSizes"/>.</summary>
    public int RamKilobytes { get; init; } = Model == MachineModel.Coco3 ? 512 : 64;

    /// <summary>The ROM from $8000 up, as <see cref="SystemRom.Join"/> gives it; null for our firmware.</summary>
    public byte[]? Rom { get; init; }

    /// <summary>The ROM at $C000. The disk controller is fitted with or without one.</summary>
    public byte[]? Cartridge { get; init; }

    public IReadOnlyList<int> RamSizes => Model == MachineModel.Coco3 ? [128, 512, 1024, 2048] : [4, 16, 32, 64];

    public int RomSize => Model == MachineModel.Coco3 ? 0x8000 : 0x4000;

    public string Name => Model switch
    {
        MachineModel.Coco1 => "CoCo 1",
        MachineModel.Coco2 => "CoCo 2",
        MachineModel.Coco2B => "CoCo 2B",
        _ => "CoCo 3",
    };

    /// <summary>A saved state names its machine by these words, so they must not change.</summary>
    public string Description => $"{RamKilobytes}K {Name} with a {(Cpu == CpuModel.Hd6309 ? 6309 : 6809)}";

    /// <exception cref="MachineException">There is no such machine.</exception>
    public void Validate()
    {
        if (!RamSizes.Contains(RamKilobytes))
        {
            string sizes = string.Join(", ", RamSizes.SkipLast(1).Select(size => $"{size}K"));
            throw new MachineException($"a {Name} takes {sizes} or {RamSizes[^1]}K of RAM, not {RamKilobytes}K");
        }
        if (Rom is not null && Rom.Length != RomSize)
            throw new MachineException($"a {Name} takes {RomSize >> 10}K of ROM, not {Rom.Length >> 10}K");
        if (Cartridge is not null && (Cartridge.Length == 0 || Cartridge.Length > RomSize))
            throw new MachineException($"a {Name} takes a cartridge of 1 to {RomSize} bytes, not {Cartridge.Length}");
    }
}
