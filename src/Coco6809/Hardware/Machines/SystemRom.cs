using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Machines;

/// <summary>Puts together a ROM from the files in which people keep it.</summary>
static class SystemRom
{
    const int Half = 0x2000;

    /// <summary>Takes 32K, 16K, Color BASIC's 8K alone, or that and Extended BASIC's 8K in either order.</summary>
    /// <exception cref="MachineException">The files are none of these.</exception>
    public static byte[] Join(IReadOnlyList<byte[]> files) => files switch
    {
        [{ Length: 4 * Half } whole] => whole,
        [{ Length: 2 * Half } both] => Order(both[..Half], both[Half..]),
        [{ Length: Half } first, { Length: Half } second] => Order(first, second),
        [{ Length: Half } upper] when HasResetVector(upper) => [.. Enumerable.Repeat<byte>(0xFF, Half), .. upper],
        [{ Length: Half }] => throw new MachineException(
            "this 8K has no reset vector, so it needs Color BASIC beside it; Disk BASIC is a cartridge"),
        _ => throw new MachineException(
            "a ROM is 32K, 16K or two halves of 8K, "
            + $"not {string.Join(" and ", files.Select(file => file.Length))} bytes"),
    };

    public static MachineModel ModelFor(byte[] rom) => rom.Length == 4 * Half ? MachineModel.Coco3 : MachineModel.Coco2;

    static byte[] Order(byte[] first, byte[] second) =>
        Height(first) > Height(second) ? [.. second, .. first] : [.. first, .. second];

    /// <summary>Extended BASIC, which signs itself, goes below; a half with a reset vector goes above.</summary>
    static int Height(byte[] half) => half.AsSpan().StartsWith("EX"u8) ? -1 : HasResetVector(half) ? 1 : 0;

    static bool HasResetVector(byte[] half) => half[^2] is >= 0x80 and < 0xC0;
}
