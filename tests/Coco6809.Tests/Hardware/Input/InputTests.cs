using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;

namespace Coco6809.Tests.Hardware.Input;

public class InputTests
{
    const string Echo = "top: jsr [$A000] | beq top | jsr [$A002] | bra top";

    [Theory]
    [InlineData("At", 0, 0)]
    [InlineData("G", 0, 7)]
    [InlineData("Space", 3, 7)]
    [InlineData("D8", 5, 0)]
    [InlineData("Break", 6, 2)]
    [InlineData("Shift", 6, 7)]
    public void A_key_joins_its_row_to_its_column(string key, int row, int column)
    {
        var computer = Guest.Start(MachineModel.Coco3, "sync");
        computer.Keyboard.Press(Enum.Parse<Key>(key));
        computer.Out(0xFF02, ~(1 << column) & 0xFF);
        Assert.Equal(0x7F ^ 1 << row, computer.In(0xFF00) & 0x7F);
        computer.Out(0xFF02, 1 << column);
        Assert.Equal(0x7F, computer.In(0xFF00) & 0x7F);
    }

    [Fact]
    public void The_matrix_can_be_scanned_backwards()
    {
        var computer = Guest.Start(MachineModel.Coco2, "sync");
        (int, int)[] rowsOutColumnsIn = [(1, 0), (0, 0x7F), (1, 4), (3, 0), (2, 0), (3, 4)];
        foreach (var (register, value) in rowsOutColumnsIn)
            computer.Out(0xFF00 + register, value);
        computer.Keyboard.Press(Key.K);
        computer.Out(0xFF00, 0xFD);
        Assert.Equal(0xF7, computer.In(0xFF02));
        computer.Out(0xFF00, 0xFE);
        Assert.Equal(0xFF, computer.In(0xFF02));
    }

    [Fact]
    public void Typed_text_reaches_a_guest_that_waits_for_the_keyboard_interrupt()
    {
        var computer = Guest.Start(
            MachineModel.Coco3,
            "lda #$EC | sta $FF90 | lda #2 | sta $FF92 | top: clr $FF02 | lda $FF92 | sync"
            + "| jsr [$A000] | jsr [$A002] | clr $FF02 | up: lda $FF00 | coma | lsla | bne up | jsr [$A000] | bra top");
        computer.Keyboard.Type("HELLO");
        computer.RunFor(1.5);
        Assert.Equal("HELLO", computer.ScreenText().TrimEnd());
    }

    [Fact]
    public void A_key_comes_up_though_the_guest_is_busy_and_a_state_holds_what_is_left_to_type()
    {
        const string OneKey = "top: jsr [$A000] | beq top | sync";
        var (computer, copy) = (Guest.Start(MachineModel.Coco2, OneKey), Guest.Start(MachineModel.Coco2, OneKey));
        computer.Keyboard.Type("\rA");
        computer.RunFor(0.4);
        copy.Load(new MemoryStream(computer.State()));
        Assert.Equal(0x40, copy.Keyboard.Rows(0xFF));
        copy.RunFor(0.5);
        Assert.Equal((0, true), (copy.Keyboard.Rows(0xFF), copy.Keyboard.IsTyping));
    }

    [Fact]
    public void Typed_text_waits_for_a_guest_that_is_not_looking()
    {
        var computer = Guest.Start(MachineModel.Coco2, $"ldx #0 | slow: leax -1,x | bne slow | {Echo}");
        computer.Keyboard.Type("aa Z09!\"()*+<=>?\nOK");
        computer.RunFor(3.5);
        Assert.StartsWith("AA Z09!\"()*+<=>?\nOK\n", computer.ScreenText());
    }

    [Theory]
    [InlineData('A', "Basic", "A")]
    [InlineData('A', "Os9Level2", "A Shift")]
    [InlineData('[', "Basic", "Down Shift")]
    [InlineData('[', "Os9Level1", "D8 Clear")]
    [InlineData('\x03', "Os9Level2", "C Control")]
    public void A_character_is_typed_as_the_guests_driver_expects(char character, string layout, string keys) =>
        Assert.Equal(
            keys.Split(' ').Select(key => (KeyChord)Enum.Parse<Key>(key)).Aggregate((all, key) => all | key),
            KeyChord.For(character, Enum.Parse<KeyLayout>(layout)));

    [Theory]
    [InlineData(0x34, 0x34, 10)]
    [InlineData(0x3C, 0x34, 20)]
    [InlineData(0x34, 0x3C, 0)]
    [InlineData(0x3C, 0x3C, 63)]
    public void The_comparator_weighs_the_selected_axis_against_the_Dac(int controlA, int controlB, int position)
    {
        var computer = Guest.Start(MachineModel.Coco2, "sync");
        (computer.RightJoystick.X, computer.RightJoystick.Y) = (10, 20);
        (computer.LeftJoystick.X, computer.LeftJoystick.Y) = (0, 63);
        computer.Out(0xFF01, controlA);
        computer.Out(0xFF03, controlB);
        Assert.Equal(position, Enumerable.Range(0, 64).Last(level =>
        {
            computer.Out(0xFF20, level << 2);
            return computer.In(0xFF00) >= 0x80;
        }));
    }

    [Fact]
    public void A_button_pulls_a_row_and_interrupts_a_Coco3()
    {
        var computer = Guest.Start(MachineModel.Coco3, "lda #2 | sta $FF92 | sync");
        computer.RunFor(0.001);
        Assert.Equal(0, computer.Peek(0xFF92));
        computer.LeftJoystick.Button2 = true;
        computer.RunFor(0.001);
        Assert.Equal((0x77, 2), (computer.In(0xFF00) & 0x7F, computer.In(0xFF92)));
    }
}
