using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Cli;

/// <summary>
/// The commands that run guests, when the host lets them down. A limit on files' size is the full disk.
/// </summary>
public sealed class RunHostFailureTests : IDisposable
{
    const string Print = "lda #1|leax name,pcr|ldy #4|os9 I$Write";

    // The runtime's own double mapping of compiled code would meet the limit too.
    const string SmallDisk = "export DOTNET_EnableWriteXorExecute=0; ulimit -f 8;";

    readonly Scratch scratch = new();

    public RunHostFailureTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs sh, /dev/full and signals");
        scratch.Write("chatter.asm", Os9Program.Source($"again: {Print}|bra again"));
        scratch.Write("spin.asm", Os9Program.Source($"{Print}|spin: bra spin"));
        scratch.Write("write.asm", Os9Program.Source(
            "leay ,x|lda #3|os9 I$Open|bcc go|leax ,y|ldd #$031B|os9 I$Create|go: ldb #40|more: leax ,u|ldy #512"
            + "|os9 I$Write|decb|bne more"));
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("(coco run chatter.asm; echo $? >status) | head -c 1; exit $(cat status)", 130, "^$")]
    [InlineData("coco run chatter.asm >/dev/full", 124, "cannot write the program's output: No space left")]
    [InlineData(
        SmallDisk + "coco run chatter.asm >out", 124, "cannot write the program's output: the file would be larger")]
    [InlineData(
        "printf 'Content-Length: 32\\r\\n\\r\\n{\"type\":\"request\",\"command\":\"x\"}' | coco dap >/dev/full",
        125,
        "cannot write the standard output")]
    [InlineData("coco debug spin.asm </dev/zero", 125, "a command is longer than the limit")]
    public void A_stream_that_fails_ends_the_command(string script, int status, string message)
    {
        var result = Shell(script);
        Assert.Equal(status, result.Status);
        Assert.Matches(message, result.Errors);
        Assert.DoesNotContain("Exception", result.Errors);
    }

    [Fact]
    public void A_run_that_is_told_to_terminate_still_reports()
    {
        var (status, _, _) = Shell(
            "mkfifo out; \"$0\" run --report r.json spin.asm >out & head -c 1 out >/dev/null; kill -TERM $!; wait $!");
        Assert.Equal(130, status);
        Assert.Contains("\"outcome\": \"interrupted\"", File.ReadAllText(scratch["r.json"]));
    }

    [Fact]
    public void A_message_leaves_a_terminal_as_it_was()
    {
        var (status, output, _) = Shell("TERM=xterm NO_COLOR=1 script -qec \"'$0' run none.asm\" /dev/null");
        Assert.SkipWhen(status == 127, "needs the command `script`");
        Assert.Equal("coco: error: cannot read none.asm: no such file\r\n", output);
    }

    /// <summary>dd sets the flag on the pipes that it shares with the next command.</summary>
    [Fact]
    public void Pipes_that_do_not_block_are_waited_for()
    {
        scratch.Write(
            "copy.asm", Os9Program.Source("more: clra|leax ,u|ldy #900|os9 I$Read|bcs ok|inca|os9 I$Write|bra more"));
        var result = Shell("(sleep 1; head -c 200000 /dev/zero)"
            + "| (dd iflag=nonblock oflag=nonblock count=0 status=none; coco run copy.asm) | (sleep 1.5; wc -c)");
        Assert.Equal(new(0, "200000\n", ""), result);
    }

    [Fact]
    public void A_screen_that_cannot_be_printed_does_not_cost_the_state()
    {
        Assert.Equal(125, Shell("coco emu --headless --seconds 0.1 --screen-text --save-state s >/dev/full").Status);
        Assert.True(File.Exists(scratch["s"]));
    }

    [Fact]
    public void A_new_project_is_written_whole_or_not_at_all()
    {
        Assert.Equal(125, Shell(SmallDisk + "coco new deep/demo").Status);
        Assert.False(Directory.Exists(scratch["deep"]));
    }

    [Theory, InlineData("old"), InlineData("new")]
    public void A_booted_systems_file_is_written_whole_or_not_at_all(string name)
    {
        scratch.Write("old", "as it was");
        var (status, _, errors) = Shell(SmallDisk + $"coco run --boot '{RealSystem.DiskPath(1)}' write.asm -- {name}");
        Assert.Equal(125, status);
        Assert.Contains($"{name}: the file would be larger", errors);
        Assert.Equal(("as it was", false), (File.ReadAllText(scratch["old"]), File.Exists(scratch["new"])));
    }

    [Fact]
    public void A_booted_system_cannot_write_to_a_named_pipe() => Assert.Contains(
        "pipe: it is a pipe or a device, not a file",
        Shell($"mkfifo pipe; coco run --boot '{RealSystem.DiskPath(1)}' write.asm -- pipe").Errors);

    /// <summary>There is no home directory.</summary>
    CocoResult Shell(string script) => scratch.Run(
        "sh", ["-c", $"unset HOME XDG_CACHE_HOME COCO_CACHE; coco() {{ \"$0\" \"$@\"; }}; {script}", Scratch.Program]);
}
