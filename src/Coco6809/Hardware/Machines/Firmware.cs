using Coco6809.Assembler;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Hardware.Machines;

/// <summary>Our own ROMs, assembled from the embedded sources when they are first needed.</summary>
static class Firmware
{
    /// <summary>In firmware.asm: a loop that does nothing, and one that runs for 800 cycles before a boot.</summary>
    public const int Idle = 0xA013, Ready = 0xA015, ReadyEnd = 0xA019;

    /// <summary>
    /// The routine that prints the character in A. It is here in our firmware and in every Tandy ROM, and all that
    /// either prints goes through it.
    /// </summary>
    public const int Chrout = 0xA282;

    /// <summary>The opcode between the routines. It locks a 6809 up, and a 6309 traps it.</summary>
    public const byte Gap = 0x15;

    const int DiskRomSize = 0x4000;

    static byte[]? coco2, coco3;

    /// <summary>The ROM inside the machine.</summary>
    public static ReadOnlySpan<byte> For(MachineModel model) => Both(model).AsSpan(..^DiskRomSize);

    /// <summary>What stands at $C000 when there is no cartridge: Disk BASIC's entry points.</summary>
    public static ReadOnlySpan<byte> DiskRom(MachineModel model) => Both(model).AsSpan(^DiskRomSize..);

    public static byte[] Assemble(string name, params string[] defines)
    {
        var options = new AssemblyOptions
        {
            Format = OutputFormat.Raw,
            Defines = defines,
            ReadFile = path => EmbeddedRoms.Find(Path.GetFileName(path)),
        };
        return Assembly.Assemble(name, options, new Diagnostics()).Output?.Bytes
            ?? throw new InvalidOperationException($"roms/{name} does not assemble");
    }

    static byte[] Both(MachineModel model) => model == MachineModel.Coco3
        ? coco3 ??= Assemble("firmware.asm", "DISKROM", "COCO3")
        : coco2 ??= Assemble("firmware.asm", "DISKROM");
}
