using System.Text.Json;

namespace Coco6809.Tests.Cli;

public sealed class VerifyTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_module_of_a_file_gets_a_row_and_the_first_failure_is_the_exit_code()
    {
        byte[] damaged = Os9Program.Module("", "damaged");
        damaged[^1] ^= 1;
        scratch.Write("all", [
            .. Os9Program.Module("ldb #3|bra exit", "quits"),
            .. Os9Program.Module("l: ldx #9|os9 F$Sleep|bra l", "waits"),
            .. Os9Program.Module("fcb $14", "table", 0x40),
            .. Os9Program.Module("nop|fcb $01,0", "odd"),
            .. damaged]);

        var result = scratch.Coco("verify", "all", "--json", "--max-cycles", "9999");

        var modules = JsonDocument.Parse(result.Output).RootElement.GetProperty("modules").EnumerateArray();
        Assert.Equal(
            ["quits exited", "waits running", "table not started", "odd crashed", "damaged refused"],
            modules.Select(module => $"{module.GetProperty("name")} {module.GetProperty("result")}"));
        Assert.Equal(126, result.Status);
        Assert.Contains("undocumented opcode", result.Errors);
        Assert.Contains("bad CRC", result.Errors);
    }

    [Fact]
    public void A_tab_in_a_name_does_not_shift_the_columns()
    {
        scratch.Write("m", Os9Program.Module("", "a\tb"));

        Assert.Contains(@"  a\x09b  program", scratch.Coco("verify", "m").Output);
    }

    [Theory]
    [InlineData("nop|nop|nop|lbra name", "name")]
    [InlineData("nop|lbra 2", "header")]
    [InlineData("nop|bra eom-3", "CRC")]
    public void Running_outside_the_body_is_a_crash(string code, string part)
    {
        scratch.Write("m", Os9Program.Module(code));

        var result = scratch.Coco("verify", "m");

        Assert.Equal(126, result.Status);
        Assert.Contains($"the module's {part}", result.Errors);
    }

    [Theory]
    [InlineData("", 234)]
    [InlineData("Hello from a wrongly linked module", 126)]
    [InlineData("MMMMMMMMMMMMMMMMMMMMMMMMMM", 126)]
    public void A_script_that_starts_at_zero_is_named_as_the_cause(string text, int status)
    {
        scratch.Write("a.asm", $"""
             section code
             export __start
            text fcc /{text}/
             fcb 13
            __start leax text,pcr
             ldy #80
             lda #1
             os9 $8C
             clrb
             os9 6
             endsection
            """);
        scratch.Write("zero", "section code load 0000\nentry __start\n");
        scratch.Coco("asm", "--obj", "-o", "a.o", "a.asm");

        foreach (var result in (CocoResult[])[
            scratch.Coco("link", "--format=os9", "--script=zero", "--verify", "-o", "a", "a.o"),
            scratch.Coco("verify", "a")])
        {
            Assert.Equal(status, result.Status);
            Assert.Matches(@"error: .*entry.* points? at .*data", result.Errors);
            Assert.Contains("$000D", result.Errors);
        }
    }
}
