using Coco6809.Assembler;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Hardware.Machines;

/// <summary>Our own ROMs, assembled from the embedded sources when they are first needed.</summary>
static class Firmware
{
    /// <summary>In firmware.asm, where the machine is set up and about to boot, and a loop that does nothing.</summary>
    public const int Ready = 0xA010, Idle = 0xA013;

    static byte[]? coco2, coco3;

    public static ReadOnlySpan<byte> For(MachineModel model) =>
        model == MachineModel.Coco3 ? coco3 ??= Assemble("firmware.asm", "COCO3") : coco2 ??= Assemble("firmware.asm");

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
}
