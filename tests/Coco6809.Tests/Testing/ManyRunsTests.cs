using static Coco6809.Tests.Testing.TestProject;

namespace Coco6809.Tests.Testing;

public class ManyRunsTests
{
    const string Bytes = "given.a = { from = 0, to = 255 }";

    [Theory]
    [InlineData("mul", "given = { a = { from = 0, to = 40 }, b = { from = -3, to = 9 } }|expect.d.is = 'a * b'", "")]
    [InlineData("inca", $"{Bytes}|expect = {{ a.is = 'a + 1', zero.is = 'a == 255' }}", "")]
    [InlineData("adca #0", $"{Bytes}|given.carry = {{ from = 0, to = 1 }}|expect.a.is = 'a + carry'", "")]
    [InlineData("nop", $"{Bytes}|expect.a.is = 'a * $10000 * $10000 >> 32'", "")]
    [InlineData("ldd 2,s", "given.stack = [{ from = 1, to = 3 }]|expect.d.is = '[s]'", "")]
    // Each call must find the memory as the first did.
    [InlineData("adda ,x|inc ,x", $"{Bytes}|given.x = 'p'|given.memory.p.bytes = '01'|expect.a.is = 'a + 1'", "")]
    [InlineData("anda #$7F", $"{Bytes}|expect.a.is = 'a'", "with a = 128 ($80): A is $00 (0), not $80 (128), which")]
    [InlineData("cmpa #200|bne out|clrb|out: nop", Bytes, "with a = 200 ($C8): B is not preserved")]
    [InlineData("cmpa #77|bne out|mul|out: nop", $"{Bytes}|changes = 'd'|max_cycles = 12", "with a = 77 ")]
    [InlineData("cmpa #9|wait: beq wait", $"{Bytes}|max_cycles = 500", "with a = 9 ")]
    [InlineData("nop", $"{Bytes}|expect.a.is = 'a + 0 / (a - 5)'", "with a = 5 ($05): `a + 0 / (a - 5)` divides by")]
    public void Each_input_is_tried_on_every_target(string body, string keys, string message)
    {
        using var bare = Fixed($"org $3000|routine: {body}|rts", $"target = 'bare'|call = 'routine'|{keys}");
        using var decb = Fixed($"org $3000|routine: {body}|rts", $"call = 'routine'|{keys}");
        Assert.All(
            [bare.Run()[0], decb.Run()[0], RunOne($"bra ok|routine: {body}|rts", $"call = 'routine'|{keys}")],
            result => Assert.True(message == "" ? result.Passed : result.Report.Contains(message), result.Report));
    }

    [Fact]
    public void A_variable_that_an_earlier_input_set_is_unset_again()
    {
        using var project = Fixed(
            "org $3000|routine: cmpa #3|beq use|sta v|use: tst v|beq out|out: rts|v: rmb 1",
            $"target = 'bare'|call = 'routine'|{Bytes}");
        Assert.Matches(@"with a = 3 [\s\S]*\[unset\]", project.Run()[0].Report);
    }

    [Fact]
    public void A_number_has_the_size_of_its_labels_data()
    {
        const string Code = "org $3000|routine: inc long+3|rts|long: fqb 0|word: fdb 0";
        using var project =
            Fixed(Code, "call = 'routine'|given.memory.long = 0x12345678|expect.memory.long = 0x12345679");
        Assert.Equal("", project.Run()[0].Report);
        using var wrong = Fixed(Code, "call = 'routine'|expect.memory.word = 0x10000");
        Assert.Contains("does not fit in `word`", wrong.Build());
    }

    [Fact]
    public void Coverage_counts_each_input_once()
    {
        using var project = Fixed("org $3000|routine: rts", $"target = 'bare'|call = 'routine'|{Bytes}");
        project.Coverage = new();
        project.Run();
        Assert.Equal(256, project.Coverage.Files().Single().Value[2].Runs);
    }

    [Fact]
    public void A_routine_that_calls_the_system_gets_a_system_for_each_input() => Assert.Equal("", RunOne(
        "bra ok|routine: pshs b,y|os9 F$ID|adda ,s|puls b,y,pc",
        "call = 'routine'|given.b = { from = 0, to = 3 }|changes = 'a'").Report);

    // By the data sheet: TSTA 2, BEQ 3, MUL 11, RTS 5.
    [Fact]
    public void The_fewest_and_the_most_cycles_come_with_their_first_inputs()
    {
        var result = RunOne(
            "bra ok|routine: tsta|beq out|mul|out: rts",
            "call = 'routine'|changes = 'd'|given.d = { from = 200, to = 2000 }");
        Assert.Equal(
            (21, "at most, for d = 256 ($100); 10 at least, for d = 200 ($C8); 1801 inputs"),
            (result.Cycles, result.Note));
    }

    [Theory]
    [InlineData("given = { d = { from = 0, to = 65535 }, x = { from = 0, to = 256 } }", "limit of 16777216")]
    [InlineData("given.a = { from = 9, to = 8 }", "must be from 9 to 255")]
    [InlineData("given.a = { from = 9 }", "needs a `from` and a `to`")]
    [InlineData("expect.a.is = 'a +'", "expected a number or a name")]
    [InlineData("expect.a.is = 'nothing'", "no symbol `nothing`")]
    public void A_bad_range_is_refused(string keys, string message)
    {
        using var project = Fixed("org $3000|routine: rts", $"call = 'routine'|{keys}");
        Assert.Contains(message, project.Build());
    }

    [Fact]
    public void The_debugger_gets_the_first_input_that_fails()
    {
        using var project = Fixed(
            "org $3000|routine: anda #$7F|rts", $"target = 'bare'|call = 'routine'|{Bytes}|expect.a.is = 'a'");
        var result = project.Scratch.Coco(
            "debug", "--test", "main.test.toml:it", "--batch", "-ex", "print/x a", "-ex", "continue");
        Assert.Contains("$80", result.Output);
        Assert.Equal((0, ""), (result.Status, result.Errors));
    }

    [Theory]
    [InlineData(Cat, "")]
    [InlineData(
        "leax ,u|ldy #1|clra|os9 I$Read|lda ,u|beq ok", "with fail = \"I$Read:1=244\": the run was stopped")]
    [InlineData("os9 F$ID|os9 F$ID|hang: bcs hang", "with fail = \"F$ID:2=208\"")]
    public void Each_system_call_fails_in_turn(string code, string message)
    {
        var result = RunOne(code, "stdin = \"a\\nb\\n\"|fail = 'each'|max_cycles = 9000");
        Assert.True(message == "" ? result.Passed : result.Report.Contains(message), result.Report);
        // Three reads and two writes.
        Assert.Equal(message == "" ? "and with each of 5 calls failing" : null, result.Note);
    }

    [Theory]
    [InlineData("std 2,x", "write to `p`+3, past the end of its 3 bytes")]
    [InlineData("sta -1,x", "write to `p`-1, before the start")]
    [InlineData("tst 3,x", "read of `p`+3")]
    [InlineData("cmpd 2,x", null)]
    [InlineData("std 1,x", null)]
    [InlineData("std 2,x ; coco: allow buffer-overrun", null)]
    public void Going_past_a_buffer_is_a_warning_and_when_strict_a_failure(string body, string? message)
    {
        const string Keys = "call = 'routine'|given = { x = 'p', memory.p.size = 3 }";
        var (lenient, strict) =
            (RunOne($"bra ok|routine: {body}|rts", Keys),
                RunOne($"bra ok|routine: {body}|rts", $"{Keys}|strict = true"));
        Assert.Equal((true, message is null), (lenient.Passed, strict.Passed));
        Assert.Equal(message is null ? 0 : 1, lenient.Warnings.Count);
        Assert.All(lenient.Warnings, each => Assert.Contains($"main.asm:6: warning: {message}", each.Text));
    }
}
