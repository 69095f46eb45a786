using System.Numerics;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Cartridges;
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
    /// <summary>As many banks as a byte can choose.</summary>
    public const int LargestCartridge = 256 * MemoryMap.BankSize;

    /// <summary>The models as options and files spell them.</summary>
    public static (string Word, MachineModel Value)[] Words =>
    [
        ("coco1", MachineModel.Coco1), ("coco2", MachineModel.Coco2), ("coco2b", MachineModel.Coco2B),
        ("coco3", MachineModel.Coco3),
    ];

    /// <summary>In units of 1,024 bytes; one of <see cref="RamSizes"/>.</summary>
    public int RamKilobytes { get; init; } = Model == MachineModel.Coco3 ? 512 : 64;

    /// <summary>The ROM from $8000 up, as <see cref="SystemRom.Join"/> gives it; null for our firmware.</summary>
    public byte[]? Rom { get; init; }

    /// <summary>The ROM at $C000. A game that is larger than <see cref="RomSize"/> has banks.</summary>
    public byte[]? Cartridge { get; init; }

    public IReadOnlyList<int> RamSizes => Model == MachineModel.Coco3 ? [128, 512, 1024, 2048] : [4, 16, 32, 64];

    public int RomSize => Model == MachineModel.Coco3 ? 0x8000 : 0x4000;

    /// <summary>The cartridge's banks of 16K, as a power of two; 0 if it has none.</summary>
    public int Banks => Cartridge?.Length > RomSize
        ? (int)BitOperations.RoundUpToPowerOf2((uint)Cartridge.Length) / MemoryMap.BankSize
        : 0;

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
        if (Cartridge is null)
            return;
        var (kind, most) = CartridgeSlot.IsGame(Cartridge) ? ("cartridge", LargestCartridge) : ("disk ROM", RomSize);
        if (Cartridge.Length == 0 || Cartridge.Length > most)
            throw new MachineException($"a {Name} takes a {kind} of 1 to {most} bytes, not {Cartridge.Length}");
    }
}
