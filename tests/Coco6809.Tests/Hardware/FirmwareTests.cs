using Coco6809.Disks.Containers;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;

namespace Coco6809.Tests.Hardware;

/// <summary>BASIC's entry points. Each row gives the same result on Tandy's ROMs.</summary>
public class FirmwareTests
{
    const string Space = "lda #32 | jsr [$A002]";

    [Theory]
    [InlineData("ldd #0 | jsr $BDCC", "0")]
    [InlineData("ldd #65535 | jsr $BDCC", "65535")]
    [InlineData("lda #65 | jsr [$A002] | jsr $A928 | jsr $A42D | lda #66 | jsr $A282", "B")]
    [InlineData("ldd #-300 | jsr $B4F4 | jsr $B3ED | jsr $BDCC", "65236")]
    [InlineData("ldd #0 | jsr $B4F4 | jsr $B3ED | jsr $BDCC", "0")]
    [InlineData("ldd #5 | jsr $B4F4 | ldd $4F | jsr $BDCC", "33696")] // $83, $A0
    [InlineData("ldd #-5 | jsr $B4F4 | dec $4F | jsr $B3ED | jsr $BDCC", "65533")] // -2.5 rounds down
    [InlineData("ldd $112 | pshs d | sync | sync | sync | ldd $112 | subd ,s++ | jsr $BDCC", "3")]
    [InlineData("lda $10C | ldb $10F | jsr $BDCC", "32382")] // two JMPs
    [InlineData("ldb #2 | jsr $A9A2 | lda $FF01 | ldb $FF03 | anda #8 | andb #8 | jsr $BDCC", "8")]
    [InlineData($"jsr [$A00A] | ldd $15A | jsr $BDCC | {Space} | ldd $15C | jsr $BDCC", "2581 63")]
    public void A_routine_does_what_Basics_does(string instructions, string screen)
    {
        foreach (var model in new[] { MachineModel.Coco2, MachineModel.Coco3 })
        {
            var computer = Guest.Launch(model, $"{instructions} | rts");
            (computer.RightJoystick.X, computer.RightJoystick.Y) = (10, 21);
            (computer.LeftJoystick.X, computer.LeftJoystick.Y) = (0, 63);
            Assert.True(computer.RunFor(0.2));
            Assert.Equal(screen, computer.ScreenText().TrimEnd());
        }
    }

    [Theory, InlineData("Coco2"), InlineData("Coco3")]
    public void No_interrupt_comes_before_a_programs_first_instruction(string model)
    {
        var computer = Guest.Launch(Enum.Parse<MachineModel>(model), "nop | nop");
        computer.RunUntil(cycle: computer.Cpu.Cycles + 1);
        Assert.Equal(0x2001, computer.Cpu.Pc);
    }

    [Fact]
    public void Rnd_gives_every_number_from_1_to_N()
    {
        var computer = Guest.Launch(
            MachineModel.Coco2,
            "ldy #$3000 | next: ldd #7 | jsr $B4F4 | jsr $BF1F | jsr $B3ED | stb ,y+ | cmpy #$3080 | bne next | rts");
        computer.RunFor(0.5);
        Assert.Equal("1234567", string.Concat(computer.Memory.Ram[0x3000..0x3080].ToArray().Distinct().Order()));
    }

    [Fact]
    public void Polcat_keeps_the_rollover_table()
    {
        var computer = Guest.Launch(MachineModel.Coco3, "top: jsr [$A000] | beq top | jsr [$A002] | bra top");
        computer.Keyboard.Press(Key.A);
        computer.RunFor(0.01);
        computer.Keyboard.Press(Key.J);
        computer.RunFor(0.01);
        Assert.Equal(("AJ", 0xFE, 0xFD), (computer.ScreenText().TrimEnd(), computer.Peek(0x153), computer.Peek(0x154)));
    }

    [Theory]
    [InlineData("Coco2", 2, 1, 17, 3, 0x00)]
    [InlineData("Coco3", 2, 1, 34, 18, 0x00)]
    [InlineData("Coco2", 3, 1, 5, 9, 0x00)]
    [InlineData("Coco3", 3, 2, 5, 9, 0x40)]
    [InlineData("Coco2", 2, 1, 5, 19, 0x10)]
    [InlineData("Coco2", 2, 3, 5, 1, 0x80)]
    public void Dskcon_moves_a_sector_or_says_why_not(
        string model, int operation, int drive, int track, int sector, int status)
    {
        var computer = Guest.Launch(
            Enum.Parse<MachineModel>(model),
            $"ldx $C006 | ldd #{operation * 256 + drive} | std ,x | ldd #{track * 256 + sector} | std 2,x"
            + "| ldd #$4000 | std 4,x | jsr [$C004] | ldb 6,x | clra | jsr $BDCC | rts");
        byte[] pattern = [.. Enumerable.Range(0, 256).Select(value => (byte)value)], reversed = [.. pattern.Reverse()];
        var image = DiskImage.Open(new byte[35 * 18 * 256]);
        image.Write(track, 0, sector, pattern);
        var disk = computer.Drives[1].Disk = new(image);
        computer.Drives[2].Disk = new(image) { IsWriteProtected = true };
        for (int i = 0; i < 256; i++)
            computer.Poke(0x4000 + i, reversed[i]);
        computer.RunFor(3);

        Assert.Equal($"{status}", computer.ScreenText().TrimEnd());
        Assert.Equal(
            status == 0 && operation == 2 ? pattern : reversed,
            Enumerable.Range(0x4000, 256).Select(address => (byte)computer.Peek(address)));
        Assert.Equal(status == 0 && operation == 3, disk.Read(track, 0, sector).SequenceEqual(reversed));
    }

    [Theory]
    [InlineData("Coco2", "Mc6809", 0xB99C)]
    [InlineData("Coco2", "Hd6309", 0x8000)]
    [InlineData("Coco2", "Mc6809", 0xC468)]
    [InlineData("Coco2", "Mc6809", 0xA002)]
    [InlineData("Coco3", "Mc6809", 0xC004)]
    [InlineData("Coco3", "Mc6809", 0xF636)]
    [InlineData("Coco3", "Hd6309", 0xA1B1)]
    public void A_call_to_any_other_address_stops_the_machine(string model, string cpu, int address)
    {
        var computer = Computer.Create(new(Enum.Parse<MachineModel>(model), Enum.Parse<CpuModel>(cpu)));
        ProgramLauncher.Launch(computer, ProgramLauncher.Parse(Guest.Binary($"jsr {address}")));
        Assert.False(computer.RunFor(0.1));
        Assert.Equal(new StrayCall(address, 0x2003), StrayCall.Of(computer));
    }

    [Fact]
    public void A_programs_own_lock_up_is_no_stray_call()
    {
        var computer = Guest.Launch(MachineModel.Coco2, "fcb $15");
        Assert.False(computer.RunFor(0.1));
        Assert.Null(StrayCall.Of(computer));
    }
}
