using System.Text.Json;

namespace Coco6809.Tests.Cli;

public sealed class CheckTests : IDisposable
{
    readonly Scratch scratch = new();

    public CheckTests() => scratch.Write("bad.asm", Os9Program.Source("bsr sub|bra ok|sub: lda ,u|beq ok"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_fault_is_reported_with_its_cause_and_callers()
    {
        var (status, _, errors) = scratch.Coco("run", "--check", "--report", "r.json", "bad.asm");
        Assert.Equal(126, status);
        Assert.Matches(@"(?s)^bad.asm:8: error: .*\[unset\].*bad.asm:7: note: .*call stack:.*start +bad.asm:5", errors);
        using var report = JsonDocument.Parse(File.ReadAllBytes(scratch["r.json"]));
        string[] fields = ["outcome", "check", "line", "cause_file", "cause_line"];
        Assert.Equal(
            ["check", "unset", "8", "bad.asm", "7"],
                fields.Select(name => report.RootElement.GetProperty(name).ToString()));
    }

    [Theory]
    [InlineData("stack,UNSET", 0)]
    [InlineData("stack", 126)]
    [InlineData("unsett", 125)]
    public void Checks_are_turned_off_by_name(string names, int expected)
    {
        var (status, _, _) = scratch.Coco("run", "--check", "--no-check", names, "bad.asm");
        Assert.Equal(expected, status);
    }

    [Fact]
    public void A_forked_program_gets_its_lines_from_the_file_beside_it()
    {
        scratch.Write("child.asm", Os9Program.Source("nop|lda ,u|beq ok", "child"));
        scratch.Write(
            "main.asm", Os9Program.Source("leax n,pcr|ldd #0|ldy #0|os9 F$Fork|os9 F$Wait|bra ok|n: fcs /child/"));
        scratch.Coco("run", "-g", "-o", "child", "child.asm");
        var (status, _, errors) = scratch.Coco("run", "--check", "main.asm");
        Assert.Equal(126, status);
        Assert.Matches(@"(?s)^child.asm:7: error: .*\[unset\].*beq ok.*child.asm:6: note: .*in process 3", errors);
    }

    [Fact]
    public void The_debugger_stops_at_a_fault()
    {
        var (_, output, errors) = scratch.Coco("debug", "--check", "--batch", "-ex", "continue", "bad.asm");
        Assert.Contains("which nothing has set", output + errors);
    }

    [Fact]
    public void A_relocated_profiled_and_checked_program_prints_once()
    {
        var (status, output, errors) = scratch.Coco(
            "run", "--check", "--relocate", "--stats", "--profile", "p.json",
                Repository.File("examples/hello/hello.asm"));
        Assert.Equal((0, "Hello from OS-9!\n"), (status, output));
        Assert.Matches(@"(?s)ran alike.* (\d+) 100.0%  in all.*cycles: \1\n.*stack: 12 of 255 bytes", errors);
        Assert.True(File.Exists(scratch["p.json"]));
    }
}
