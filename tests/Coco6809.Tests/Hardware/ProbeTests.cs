using Coco6809.Hardware.Machines;

namespace Coco6809.Tests.Hardware;

/// <summary>
/// Runs the programs that measure a machine from inside. The figures follow from the data sheets where a row says how,
/// and each was also measured on XRoar 1.12 or MAME 0.251. A polling loop may be one out.
/// </summary>
public class ProbeTests
{
    [Theory]
    [InlineData("Coco2", 0, 262 * 57, 1)] // cycles in a field
    [InlineData("Coco2", 1, 262, 0)] // lines in a field
    [InlineData("Coco2", 2, 32, 1)] // lines of field sync
    [InlineData("Coco2", 4, 24272, 1)] // the address-dependent rate (XRoar)
    [InlineData("Coco2", 5, 262 * 114, 1)] // the fast rate
    [InlineData("Coco3", 0, 263 * 57, 1)]
    [InlineData("Coco3", 1, 263, 0)]
    [InlineData("Coco3", 2, 4, 1)]
    [InlineData("Coco3", 4, 263 * 57, 1)] // the GIME has no address-dependent rate
    [InlineData("Coco3", 5, 263 * 114, 1)]
    [InlineData("Coco2", 3, 262, 1)] // line interrupts in a field
    [InlineData("Coco3", 3, 263, 1)]
    public void Clocks_run_at_their_rates(string model, int index, int expected, int slack) =>
        Assert.InRange(
            Results(Enum.Parse<MachineModel>(model), "clock.asm")[index], expected - slack, expected + slack);

    [Theory]
    [InlineData(0, 100 + 2)] // the timer in lines
    [InlineData(1, 1000 + 2)] // at 3.58 MHz, against the slow CPU
    [InlineData(2, 2 * (1000 + 2))] // and the fast one
    [InlineData(3, 28)] // the bottom border under 192, 200 and 225 lines (XRoar)
    [InlineData(4, 23)]
    [InlineData(5, 12)]
    [InlineData(6, 52)] // at 50 Hz (XRoar)
    [InlineData(7, 314)]
    [InlineData(8, 263)] // horizontal borders in a field (MAME)
    [InlineData(9, 0x0800)] // pending until read
    [InlineData(10, 0)] // dropped when disabled
    [InlineData(11, 5)] // repeated until acknowledged
    [InlineData(12, 2)] // FIRQ
    [InlineData(13, 0x2000)] // a timer at zero
    public void The_Gime_interrupts_as_the_chip_does(int index, int expected) =>
        Assert.Equal(expected, Results(MachineModel.Coco3, "gime.asm")[index]);

    [Theory]
    [InlineData(128, 0x3333)]
    [InlineData(512, 0x1111)]
    [InlineData(2048, 0x1111)]
    public void The_Mmu_maps_blocks(int kilobytes, int afterWritingBlockZero)
    {
        var computer = Guest.RunRom(new(MachineModel.Coco3) { RamKilobytes = kilobytes }, "mmu.asm");
        int[] expected = [0x1111, 0x2222, afterWritingBlockZero, 0x4444, 0x5555, 0xFFFF, 0x8000, 0x1530, 0x0012];
        Assert.Equal(expected, Words(computer)[..expected.Length]);
    }

    [Theory]
    [InlineData(512, 0x02)]
    [InlineData(2048, 0xC2)]
    public void Only_an_expansion_has_blocks_above_3F(int kilobytes, int block)
    {
        var computer = Computer.Create(new(MachineModel.Coco3) { RamKilobytes = kilobytes });
        computer.Out(0xFF90, 0x40);
        computer.Out(0xFFA1, 0xC2);
        Assert.Equal(block * 0x2000 + 0x123, computer.Memory.Translate(0x2123));
    }

    [Theory]
    [InlineData(4, 0x1000)]
    [InlineData(16, 0x4000)]
    [InlineData(32, 0x8000)]
    [InlineData(64, 0xFF00)]
    public void The_firmware_finds_the_Ram_that_is_fitted(int kilobytes, int end)
    {
        var computer = Computer.Create(new(MachineModel.Coco1) { RamKilobytes = kilobytes });
        computer.RunFor(0.01);
        if (kilobytes == 64)
            computer.Out(0xFFDF);
        computer.Poke(end - 1, 0x5A);
        computer.Poke(end, 0x5A);
        Assert.Equal((true, false), (computer.Peek(end - 1) == 0x5A, computer.Memory.Read(end) == 0x5A));
    }

    static readonly Dictionary<(MachineModel, string), int[]> Measured = [];

    static int[] Results(MachineModel model, string program) => Measured.TryGetValue((model, program), out int[]? words)
        ? words
        : Measured[(model, program)] = Words(Guest.RunRom(new(model), program));

    static int[] Words(Computer computer) =>
        [.. Enumerable.Range(0, 16).Select(i => computer.Peek(0x1008 + 2 * i) << 8 | computer.Peek(0x1009 + 2 * i))];
}
