using Coco6809.Desktop;
using Coco6809.Desktop.Input;
using Coco6809.Desktop.Sound;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Tests.Hardware;
using static SDL.SDL_Scancode;

namespace Coco6809.Tests.Desktop;

public sealed class ControlsTests : IDisposable
{
    readonly Scratch scratch = new();
    readonly List<string> warnings = [];
    readonly SoundQueue sound = new();
    readonly Computer computer = Guest.Start(MachineModel.Coco3, "top: jsr [$A000] | beq top | jsr [$A002] | bra top");
    readonly Controls controls;

    public ControlsTests() => controls = new(computer, Settings, sound);

    WindowSettings Settings => new("test", item => warnings.Add(item.Message)) { Folder = scratch.Folder };

    string Screen => computer.ScreenText().TrimEnd();

    public void Dispose()
    {
        controls.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void Typed_and_pasted_text_reach_the_guest_and_a_state_takes_it_back()
    {
        controls.IsFast = true;
        controls.Keys.Text("a=");
        Run(12);
        controls.Perform(Shortcut.SaveState);
        controls.Paste("1é+");
        Run(40);
        Assert.Equal("A=1+", Screen);
        controls.Perform(Shortcut.LoadState);
        Assert.Equal("A=", Screen);
        Assert.Equal(["the keyboard has no key for 1 of the pasted characters"], warnings);
        Assert.Equal(0, sound.Length);
    }

    [Fact]
    public void A_click_that_is_over_before_the_frame_still_fires()
    {
        controls.Perform(Shortcut.Mouse);
        controls.Click(left: true, right: false);
        bool Fires() => controls.RunFrame(() => computer.RightJoystick.Button1);
        Assert.Equal([true, true, true, false], [Fires(), Fires(), Fires(), Fires()]);
    }

    [Fact]
    public void Escape_stops_a_paste()
    {
        controls.Paste("hello");
        Assert.True(computer.Keyboard.IsTyping);
        controls.Press(new(SDL_SCANCODE_ESCAPE));
        Assert.Equal((false, 0), (computer.Keyboard.IsTyping, controls.Keys.NextFrame().Bits));
    }

    [Fact]
    public void A_state_from_a_later_time_makes_no_sound_for_the_gap()
    {
        var later = Guest.Start(MachineModel.Coco3, "bra *");
        later.RunFor(2);
        scratch.Write("coco-3.state", later.State());
        controls.Perform(Shortcut.LoadState);
        Run(2);
        Assert.InRange(computer.Time, later.Time, later.Time + Ticks.PerSecond / 10);
        Assert.InRange(sound.Length, 1500, 1620);
    }

    [Fact]
    public void A_damaged_state_is_reported_and_no_file_is_replaced()
    {
        scratch.Write("coco-9.state", "junk");
        scratch.Write("coco-1.png", "mine");
        foreach (var shortcut in new[] { Shortcut.LoadState, Shortcut.SaveState, Shortcut.Screenshot })
            controls.Perform(shortcut);
        Assert.Contains("coco-9.state: it is not a saved state", Assert.Single(warnings));
        Assert.Equal(computer.State(), scratch.Read("coco-10.state"));
        Assert.Equal("PNG"u8, scratch.Read("coco-2.png").AsSpan(1, 3));
    }

    [Fact]
    public void A_machine_that_is_lent_is_not_reset_or_saved()
    {
        byte[] before = computer.State();
        using var lent = new Controls(computer, Settings with { OwnsMachine = false }, null);
        lent.Perform(Shortcut.Reset);
        lent.Perform(Shortcut.SaveState);
        Assert.Equal(before, computer.State());
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void The_mouse_is_a_joystick_once_asked_and_the_ports_can_be_swapped()
    {
        (controls.Mouse, controls.Pads) = (new(-2, 0.5, Button1: true), (default, new(1, 0)));
        Assert.Equal("32 32 False, 63", Joysticks());
        controls.Perform(Shortcut.Mouse);
        Assert.Equal("0 48 True, 63", Joysticks());
        controls.Perform(Shortcut.SwapJoysticks);
        Assert.Equal("63 32 False, 0", Joysticks());
    }

    string Joysticks()
    {
        var (right, seen) = (computer.RightJoystick, "");
        controls.RunFrame(() => (seen = $"{right.X} {right.Y} {right.Button1}, {computer.LeftJoystick.X}") != "");
        return seen;
    }

    void Run(int frames)
    {
        for (int i = 0; i < frames; i++)
            controls.RunFrame(() => computer.RunFor(1.0 / 60));
    }
}
