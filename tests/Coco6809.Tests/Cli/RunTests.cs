using System.Text.Json;

namespace Coco6809.Tests.Cli;

public sealed class RunTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public void Hello_prints_its_greeting(string level) => Assert.Equal(
        new(0, "Hello from OS-9!\n", ""),
        scratch.Coco("run", "--level", level, Repository.File("examples/hello/hello.asm")));

    [Fact]
    public void Sources_objects_and_an_archive_link_and_run_together()
    {
        static string Example(string name) => Repository.File("examples/wordcount/" + name);
        scratch.Write("notes", "one two\nthree\n");
        scratch.Coco("asm", "--obj", "-o", "decimal.o", Example("lib/decimal.asm"));
        scratch.Coco("asm", "--obj", "-o", "divide.o", Example("lib/divide.asm"));
        scratch.Coco("ar", "-c", "libdivide.a", "divide.o");

        var linked = scratch.Coco(
            "run", Example("wc.asm"), Example("count.asm"), "decimal.o", "-L.", "-ldivide", "-o", "wc", "--", "notes");

        Assert.Equal(new(0, "2 3 14\n", ""), linked);
        Assert.Equal(linked, scratch.Coco("run", "wc", "--", "notes"));
    }

    [Theory]
    [InlineData("I$ReadLn", "I$WritLn", "a\nb\r\nc\rd", "a\nb\nc\nd")]
    [InlineData("I$Read", "I$Write", "a\nb\r\n\0\xFF", "a\nb\r\n\0\xFF")]
    public void Line_IO_turns_line_ends_and_raw_IO_does_not(string read, string write, string input, string output)
    {
        scratch.Write(
            "cat.asm", Os9Program.Source($"l: clra|leax ,u|ldy #80|os9 {read}|bcs ok|lda #1|os9 {write}|bra l"));

        Assert.Equal(new(0, output, ""), scratch.Run(Scratch.Program, ["run", "cat.asm"], input));
    }

    [Theory]
    [InlineData("ldb #42|bra exit", "exited", 42, null)]
    [InlineData("nop|fcb $14", "crashed", 126, 6)]
    [InlineData("l: bra l", "limit", 124, 5)]
    public void The_report_and_the_exit_code_agree(string code, string outcome, int status, int? line)
    {
        scratch.Write("a b.asm", Os9Program.Source(code));

        var result = scratch.Coco("run", "a b.asm", "--max-cycles", "10_000", "--report", "r.json");

        var report = JsonDocument.Parse(scratch.Read("r.json")).RootElement;
        Assert.Equal(
            (status, outcome, status),
            (result.Status, report.GetProperty("outcome").GetString(), report.GetProperty("status").GetInt32()));
        Assert.Equal(line, report.TryGetProperty("line", out var found) ? found.GetInt32() : null);
        Assert.Equal(
            line is not null,
            result.Errors.Contains($"a b.asm:{line}: error") && result.Errors.Contains("registers: PC="));
    }

    [Fact]
    public void A_time_limit_ends_a_loop()
    {
        scratch.Write("loop.asm", Os9Program.Source("l: bra l"));

        Assert.Equal(124, scratch.Coco("run", "loop.asm", "--timeout", "0.05").Status);
    }

    [Fact]
    public void A_time_limit_ends_a_run_whose_output_is_not_being_read()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "the console's own stream is used there");
        string source = scratch.Write("yes.asm", Os9Program.Source("l: lda #1|leax ,u|ldy #1000|os9 I$Write|bra l"));
        using var run = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo(Scratch.Program, ["run", source, "--timeout", "0.5"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;

        Assert.True(run.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal(124, run.ExitCode);
    }

    [Fact]
    public void Traces_name_the_calls_and_their_lines()
    {
        scratch.Write("t.asm", Os9Program.Source("leax name,pcr|lda #1|os9 I$Open"));

        Assert.Equal(
            "[2] t.asm:7  I$Open \"main\" mode=$01 = error 216, path name not found\n[2] t.asm:9  F$Exit status=0\n",
            scratch.Coco("run", "t.asm", "--trace", "syscalls").Errors);
        Assert.Equal(5, scratch.Coco("run", "t.asm", "--trace", "instructions").Errors.Count('\n'));
    }

    [Theory]
    [InlineData("m", 0, 211)]
    [InlineData("m.mod", 1, 211)]
    [InlineData("m.asm", 20, 211)]
    public void A_cut_module_goes_to_the_loader_whatever_it_is_called(string name, int length, int error)
    {
        scratch.Write(name, Os9Program.Module("")[..length]);

        Assert.Equal(error, scratch.Coco("run", name).Status);
    }

    [Theory]
    [InlineData("missing.asm", "cannot read missing.asm: no such file")]
    [InlineData("ok.asm --levl 1", "did you mean `--level`")]
    [InlineData("--check=no ok.asm", "`--check` takes no value")]
    [InlineData("ok.asm --level 3", "`3` is not one of 1, 2")]
    [InlineData("ok.asm -o ok.asm", "both an input and an output")]
    [InlineData("ok.asm -g", "-g needs -o")]
    [InlineData("ok.asm --fail I:3=248", "single quotes")]
    [InlineData("ok.asm --mount /d0=ok.asm", "cannot read ok.asm")]
    [InlineData("ok.asm --clock 01/02/1987", "is not a time")]
    [InlineData("bad.asm", "bad.asm:5: error")]
    public void A_mistake_is_named_and_exits_with_125(string arguments, string message)
    {
        scratch.Write("ok.asm", Os9Program.Source(""));
        scratch.Write("bad.asm", Os9Program.Source("lda"));

        var result = scratch.Coco(["run", .. arguments.Split(' ')]);

        Assert.Equal(125, result.Status);
        Assert.Contains(message, result.Errors);
    }
}
