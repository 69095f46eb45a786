using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Isa;

namespace Coco6809.Tests.Hardware;

/// <summary>How the chips and cartridges are wired. MAME 0.251 and XRoar 1.12 agree on the figures.</summary>
public class WiringTests
{
    [Theory]
    [InlineData("Coco2", 0xFF11, true)]
    [InlineData("Coco3", 0xFF0D, true)]
    [InlineData("Coco3", 0xFF11, false)]
    public void A_Coco3_has_fewer_mirrors_of_its_Pias(string model, int address, bool answers)
    {
        var computer = Guest.Start(Enum.Parse<MachineModel>(model), "sync");
        computer.Out(address, 0x36);
        Assert.Equal(answers, (computer.Peek(0xFF01) & 2) != 0);
    }

    [Theory]
    [InlineData(0x3C, 2, false)]
    [InlineData(0x3E, 4, true)]
    public void The_block_chooses_the_Rom(int block, int slot, bool isCartridge)
    {
        var computer = Computer.Create(new(MachineModel.Coco3));
        computer.Out(0xFF90, 0x4C);
        computer.Out(0xFFA0 + slot, block);
        Assert.Equal(isCartridge, computer.Memory.Translate(slot * 0x2000) >= computer.Memory.CartridgeStart);
    }

    [Fact]
    public void A_timer_at_zero_interrupts_only_when_it_is_newly_enabled()
    {
        var computer = Guest.Start(MachineModel.Coco3, "sync");
        computer.Out(0xFF92, 0x20);
        Assert.Equal(0x20, computer.In(0xFF92));
        computer.Out(0xFF92, 0x28);
        Assert.Equal(0, computer.In(0xFF92));
    }

    [Fact]
    public void A_change_of_input_starts_the_timer_again()
    {
        var computer = Guest.Start(MachineModel.Coco3, "ldd #4000 | stb $FF95 | sta $FF94 | sync");
        computer.RunFor(0.2);
        computer.Out(0xFF91, 0x20);
        long ticksLeft = ((GimeChipset)computer.Chipset).Gime.Timer.Expiry - computer.Time;
        Assert.Equal(4002 * 4, ticksLeft);
    }

    [Theory]
    [InlineData("cmpr pc,pc", 0x04)]
    [InlineData("ldx #next+1 | cmpr x,pc | next: nop", 0x04)] // as recorded on real chips
    [InlineData("ldx #next+1 | cmpr pc,x | next: nop", 0x04)]
    public void A_6309_reads_Pc_alike_in_both_operands(string instructions, int flags)
    {
        var computer = Computer.Create(new(MachineModel.Coco2, CpuModel.Hd6309));
        ProgramLauncher.Launch(computer, ProgramLauncher.Parse(Guest.Binary($"{instructions} | rts")));
        computer.RunFor(0.001);
        Assert.Equal(flags, computer.Cpu.Cc & 0x0F);
    }

    [Theory]
    [InlineData("Coco2", 2, 3, 1)]
    [InlineData("Coco2", 8, 5, 5)]
    [InlineData("Coco3", 3, 2, 2)]
    [InlineData("Coco3", 2, 1, 0)] // 32K is not banked here
    public void A_write_to_FF40_chooses_a_bank_with_physical_addresses_of_its_own(
        string model, int banks, int written, int chosen)
    {
        var (computer, copy) = (Game(model, banks), Game(model, banks));
        computer.Out(0xFF40, written);
        copy.Load(new MemoryStream(computer.State()));
        Assert.Equal(chosen, copy.Peek(0xC100));
        Assert.Equal(copy.Memory.CartridgeStart + chosen * 0x4000 + 0x100, copy.Memory.Translate(0xC100));
    }

    [Fact]
    public void A_game_takes_the_controllers_place_unless_there_is_a_disk_or_a_state_had_it()
    {
        var (computer, copy) = (Game("Coco2", 1), Game("Coco2", 1));
        computer.Out(0xFF41, 0x9F);
        Assert.False(computer.Board.Halt.IsPulled);
        computer.Drives[0].Disk = copy.Drives[0].Disk = new(DiskImage.Blank(new(35, 1)));
        copy.Load(new MemoryStream(computer.State()));
        copy.Drives[0].Disk = null;
        copy.Out(0xFF41, 0x9F);
        Assert.True(copy.Board.Halt.IsPulled);
    }

    /// <summary>By the data sheet, a tone is the clock of 4 MHz over 32 times its period.</summary>
    [Theory]
    [InlineData(0x3C, 250, 500)]
    [InlineData(0x3C, 1000, 125)]
    [InlineData(0x34, 250, 0)]
    public void The_sound_chip_plays_through_the_multiplexer(int control, int period, int hertz)
    {
        var computer = Game("Coco2", 1);
        foreach (int value in new[] { 0x80 | period & 15, period >> 4, 0x90 })
            computer.Out(0xFF41, value);
        computer.Out(0xFF03, 0x3C);
        computer.Out(0xFF23, control);
        List<long> rises = [];
        computer.Listen((time, level) => rises.AddRange(level > 0 ? [time] : []));
        computer.RunFor(1);
        Assert.InRange(rises.Count, hertz, hertz + 1);
        Assert.Equal(rises.Order(), rises);
    }

    [Fact]
    public void The_debuggers_views_describe_the_machine_and_change_nothing()
    {
        var computer = Guest.Launch(
            MachineModel.Coco3,
            "ldd #$4C12 | sta $FF90 | stb $FFA2 | ldd #$801E | std $FF98 | ldd #$4800 | std $FF9D | stay: bra stay");
        computer.RunFor(0.04);
        byte[] before = computer.State();
        string text = MachineInfo.Mmu(computer) + MachineInfo.Video(computer) + MachineInfo.Interrupts(computer);
        uint[] still = Screenshot.Still(computer).Pixels;
        for (int address = MemoryMap.IoPage; address <= 0xFFFF; address++)
            computer.Peek(address);

        Assert.Equal(before, computer.State());
        Assert.Equal(Screenshot.Take(computer).Pixels, still);
        string[] expected =
        [
            "task 0: $38 $39 $12 $3B", "$4000-$5FFF  RAM $24000", "320x192 graphics, 16 colours, 160 bytes a row",
            "start    $24000, which the CPU sees at $4000", "palette  $12 $36", "PIA field sync ($FF03, IRQ): on",
            "IRQ   unmasked, quiet, goes to $FEF7 > $010C > ",
        ];
        Assert.All(expected, line => Assert.Contains(line, text));
    }

    [Fact]
    public void A_still_of_a_Coco2_is_a_whole_frame()
    {
        var computer = Guest.Start(MachineModel.Coco2, "lda #65 | jsr [$A002] | sync");
        computer.RunFor(0.01);
        Assert.Equal(Screenshot.Still(computer).Pixels, Screenshot.Take(computer).Pixels);
        Assert.Contains("32x16 text", MachineInfo.Video(computer));
    }

    /// <summary>Each bank waits, and has its own number at $C100.</summary>
    static Computer Game(string model, int banks)
    {
        byte[] rom = [.. Enumerable.Range(0, banks).SelectMany(bank =>
            (byte[])[0x20, 0xFE, .. Enumerable.Repeat((byte)bank, 0x3FFE)])];
        var computer = Computer.Create(new(Enum.Parse<MachineModel>(model)) { Cartridge = rom });
        computer.RunFor(0.05);
        return computer;
    }
}
