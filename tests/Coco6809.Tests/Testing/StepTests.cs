using Coco6809.Testing;

namespace Coco6809.Tests.Testing;

public class StepTests
{
    /// <summary>Reads the space bar, the button and the right stick's x once in each pass.</summary>
    const string Poller = "org $3000|start: jsr $A928|ldd #$4849|std $400|pass: lda #$7F|sta $FF02|lda $FF00|anda #9|"
        + "sta keys|bsr stick|done: inc passes|bra pass|stick: jsr [$A00A]|lda $15A|sta across|rts|never: nop|"
        + "keys: fcb 0|across: fcb 0|passes: fcb 0|end start";

    [Theory]
    [InlineData("{ hold = 'space', until = 'done', expect.memory.keys = 1 }")]
    [InlineData(
        "{ button = true, until = 'done', expect.memory.keys = 8 }, { until = 'done', expect.memory.keys = 9 }")]
    [InlineData("{ joystick = [63, 0], until = 'done', expect.a = 63 }, { until = 'done', expect.memory.across = 32 }")]
    [InlineData("{ until = 'done' }, { until = 'done', expect.memory.passes = 1, expect.a.is = 'across' }")]
    [InlineData("{ until_text = 'HI', screen = \"HI\\n\" }")]
    // By the data sheet, INC and BRA take 7 and 3.
    [InlineData("{ until = 'done' }, { until = 'pass', max_cycles = 10 }")]
    public void A_step_gives_its_input_and_runs_to_its_goal(string steps)
    {
        using var project = TestProject.Fixed(Poller, $"machine = ['coco2', 'coco3']|steps = [{steps}]");
        Assert.Equal(["", ""], project.Run().Select(result => result.Report));
    }

    [Theory]
    [InlineData("{ until = 'done' }, { until = 'pass', max_cycles = 9 }", "step 2: it took 10 cycles, which is 1 over")]
    [InlineData("{ until = 'never', frames = 2 }", "step 1: 2 frames passed before `never` was reached")]
    [InlineData("{ until = 'never', max_cycles = 5 }", "its budget of 5 cycles ran out")]
    [InlineData("{ until_text = 'hi', frames = 5 }", "inverse video")]
    [InlineData("{ until = 'done', expect.memory.keys = 0 }", "it is $09 (9), not $00 (0)")]
    [InlineData("{ until = 'stick', screen = '' }", "the screen was:\n  | HI\nthe call stack")]
    [InlineData("{ until = 'stick', expect.a = 0 }", "main.asm:10\nto debug")]
    public void A_step_that_fails_is_named(string steps, string message)
    {
        using var project = TestProject.Fixed(Poller, $"steps = [{steps}]");
        Assert.Contains(message, Assert.Single(project.Run()).Report);
    }

    [Theory]
    [InlineData("steps = [{ until = 'pas' }]", "did you mean `pass`?")]
    [InlineData("steps = [{ hold = 'spac', frames = 1 }]", "did you mean `space`?")]
    [InlineData("steps = [{ hold = 'a' }]", "would last for one instruction")]
    [InlineData("steps = [{ until = 'pass', until_exit = true }]", "only one of")]
    [InlineData("steps = [{ joystick = [64, 0], frames = 1 }]", "must be from 0 to 63")]
    [InlineData("steps = []", "would test nothing")]
    [InlineData("target = 'bare'|steps = [{ frames = 1 }]", "needs the whole machine")]
    [InlineData("stdin = 'a'", "`stdin` is for an OS-9 program, but the target is decb")]
    public void A_mistake_is_refused(string keys, string message)
    {
        using var project = TestProject.Fixed(Poller, keys);
        Assert.Contains(message, project.Build());
    }

    [Fact]
    public void A_program_that_ends_early_fails_the_step()
    {
        using var project = TestProject.Fixed("org $3000|rts|late: rts", "steps = [{ until = 'late' }]");
        Assert.Contains("the program ended before `late` was reached", Assert.Single(project.Run()).Report);
    }

    [Fact]
    public void Frames_pass_while_the_cpu_waits_for_ever()
    {
        using var project = TestProject.Fixed(
            "org $3000|clr $FF03|orcc #$50|sync", "max_cycles = 100_000|steps = [{ frames = 3 }]");
        Assert.Equal("", Assert.Single(project.Run()).Report);
    }

    [Fact]
    public void The_debugger_stops_at_the_failed_step_and_repeats_the_keys_in_the_past()
    {
        using var project = TestProject.Fixed(
            Poller,
                "steps = [{ until = 'done' }, { hold = 'space', until = 'done' }, { until = 'done', expect.a = 0 }]");
        var result = project.Scratch.Coco(
            "debug", "--test", "main.test.toml:it", "--batch", "-ex", "continue", "-ex", "break done",
            "-ex", "reverse-continue", "-ex", "print/d keys * 1000 + passes");
        Assert.Contains("step 3: A is", result.Output + result.Errors);
        Assert.Contains("1001", result.Output);
    }

    [Fact]
    public void A_wrong_screenshot_leaves_pictures_and_an_area_can_leave_out_the_difference()
    {
        using var project = TestProject.Fixed("org $3000|jsr $A928|lda #LETTER|sta $400|rts", "screenshot = 'a.png'");
        var scratch = project.Scratch;
        Assert.Equal(0, scratch.Coco("test", "-DLETTER=65", "--update").Status);
        byte[] expected = scratch.Read("a.png");
        var wrong = scratch.Coco("test", "-DLETTER=66", "--html", "out");
        Assert.Equal(1, wrong.Status);
        Assert.Equal(expected, scratch.Read("a.png"));
        Assert.NotEqual(Pictures.Decode(expected), Pictures.Decode(scratch.Read("a.found.png")));
        Assert.Contains(0xFF0000FF, Pictures.Decode(scratch.Read("a.diff.png"))!);
        Assert.Equal(3, File.ReadAllText(scratch["out/index.html"]).Split("<img").Length - 1);

        scratch.Write("main.test.toml", File.ReadAllText(scratch["main.test.toml"])
            .Replace("'a.png'", "{ file = 'a.png', area = [0, 240, 720, 240] }"));
        Assert.Equal(0, scratch.Coco("test", "-DLETTER=66").Status);
        Assert.Equal([scratch["a.png"]], Directory.GetFiles(scratch.Folder, "*.png"));

        scratch.Write("a.png", expected[..100]);
        Assert.Contains("which is no picture", scratch.Coco("test", "-DLETTER=66").Output);
    }
}
