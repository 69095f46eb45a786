namespace Coco6809.Tests.Cli;

public sealed class TargetCommandTests : IDisposable
{
    const string Hello = " org $3F00\nstart ldx #text\nnext lda ,x+\n beq done\n jsr [$A002]\n bra next\ndone rts\n"
        + "text fcc /HELLO/\n fcb 13,0\n end start\n";

    readonly Scratch scratch = new();

    public TargetCommandTests() => scratch.Write("hello.asm", Hello);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--decb", "hello.bin")]
    [InlineData("--format=srec", "hello.s19")]
    [InlineData("--format=ihex", "hello.hex")]
    [InlineData("--format=hex", "hello.hex")]
    public void A_built_file_runs_and_has_its_lines(string format, string file)
    {
        scratch.Coco("asm", format, "-g", "-o", file, "hello.asm");
        var result = scratch.Coco("run", file, "--check", "--trace", "syscalls");
        Assert.Equal((0, "HELLO\n"), (result.Status, result.Output));
        Assert.StartsWith("hello.asm:5  ROM $A282", result.Errors);
    }

    [Fact]
    public void A_file_on_a_disk_finds_its_debug_info_and_a_listing_will_do()
    {
        scratch.Coco("asm", "--decb", "-g", "--list=hello.lst", "-o", "hello.bin", "hello.asm");
        scratch.Coco("disk", "--decb", "dskini", "w.dsk");
        scratch.Coco("disk", "--decb", "copy", "-2", "-b", "hello.bin", "w.dsk,HI.BIN");
        string[] commands = ["--batch", "-ex", "break done", "-ex", "continue"];
        Assert.Contains(
            "HELLO\nBreakpoint 1, done at hello.asm:7", scratch.Coco(["debug", "w.dsk,HI.BIN", .. commands]).Output);
        File.Delete(scratch["hello.bin.dbg"]);
        Assert.Contains(
            "done at hello.lst:7", scratch.Coco(["debug", "hello.bin", "--symbols", "hello.lst", .. commands]).Output);
    }

    [Theory]
    [InlineData("loop bra loop", "--seconds 0.1", 0, "")]
    [InlineData("loop bra loop", "--max-cycles 1000", 124, "p.asm:2: error: still running at the limit of 1000")]
    [InlineData(" orcc #$50\nloop jmp loop", "", 0, "")]
    [InlineData(" lda #'Z\n jsr [$A002]\nloop bra loop", "--until Z", 0, "")]
    [InlineData("loop bra loop", "--until ZZ --seconds 0.1", 124, "`ZZ` was not on the screen")]
    [InlineData(" rts", "--until ZZ", 124, "the program ended, and `ZZ`")]
    [InlineData(" nop\n jsr $B99C", "", 126, "p.asm:3: error: crashed: the program went to $B99C")]
    [InlineData(" nop\n jsr $B99C", "--cpu 6309 --check", 126, "p.asm:3: error: crashed: the program went to $B99C")]
    [InlineData(" nop\n swi", "--target bare", 126, "p.asm:3: error: crashed: a software interrupt has no handler")]
    [InlineData(" sync", "--target bare", 126, "a bare CPU has none")]
    [InlineData(" rts", "--target bare --seconds 1", 125, "--seconds needs the whole machine")]
    [InlineData(" rts", "-- word", 125, "is for an OS-9 program, but the target is decb")]
    [InlineData(" rts", "--relocate", 125, "--relocate is for an OS-9 program")]
    [InlineData(" rmb 2", "", 125, "there is nothing to run")]
    public void A_run_ends_with_its_status(string code, string options, int status, string message)
    {
        scratch.Write("p.asm", $" org $3000\n{code}\n");
        var result = scratch.Coco(["run", "p.asm", .. ShellWords.Split(options)]);
        Assert.Equal(status, result.Status);
        Assert.Contains(message, result.Errors);
        Assert.Equal(message == "", result.Errors == "");
    }

    /// <summary>From the data sheet: LDA # 2, MUL 11, RTS 5.</summary>
    [Theory]
    [InlineData("--target=bare"), InlineData("--machine=coco1"), InlineData("--machine=coco3"),
        InlineData("--cpu=6309")]
    public void The_cycles_are_those_of_the_program(string option)
    {
        scratch.Write("p.asm", " org $3000\n lda #1\n mul\n rts\n");
        Assert.StartsWith("cycles: 18\n", scratch.Coco("run", "p.asm", option, "--stats").Errors);
    }

    [Fact]
    public void A_damaged_record_is_named_by_its_line()
    {
        scratch.Write("p.s19", "S10430003992\r\nS10430013900\r\n");
        var result = scratch.Coco("run", "p.s19");
        Assert.Equal(125, result.Status);
        Assert.StartsWith("p.s19:2: error: this record is damaged: its checksum is wrong", result.Errors);
    }

    [Fact]
    public void The_project_file_is_found_from_a_folder_below_and_options_add_to_it()
    {
        scratch.Write("rom.asm", " org $C000\n lda #LETTER\n jsr [$A002]\n orcc #$50\nstay bra stay\n");
        scratch.Write("coco.toml", "build = \"rom.asm\"\ntarget = \"cart\"\nmachine = \"coco2\"\n");
        Directory.CreateDirectory(scratch["below"]);
        Assert.Equal(new(0, "A", ""), scratch.Run(Scratch.Program, ["run", "-DLETTER=65"], folder: "below"));
        Assert.Equal("wrote rom.ccc\n", scratch.Coco("build", "-g", "-DLETTER=66").Output);
        Assert.Equal(new(0, "B", ""), scratch.Coco("run", "rom.ccc", "--coverage", "lcov.info"));
        Assert.Contains("DA:3,1\n", File.ReadAllText(scratch["lcov.info"]));
    }

    [Theory]
    [InlineData("build = \"hello.asm\"\ntaget = \"decb\"", "coco.toml:2: error: there is no key `taget`")]
    [InlineData("build = \"hello.asm\"\ntarget = \"dekb\"", "did you mean `decb`?")]
    [InlineData("version = 2", "this `coco` reads version 1")]
    [InlineData("cpu = 6309", "there is nothing to build")]
    public void A_mistake_in_the_project_file_is_named(string text, string message)
    {
        scratch.Write("coco.toml", text);
        var result = scratch.Coco("build");
        Assert.Equal(125, result.Status);
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void The_new_game_plays_to_its_end_with_no_fault()
    {
        scratch.Coco("new", "--target", "decb", "stars");
        Assert.Equal(
            new(0, "GAME OVER. YOU CAUGHT 0\n", ""), scratch.Run(Scratch.Program, ["run", "--check"], folder: "stars"));
    }

    [Fact]
    public void A_changed_source_is_flagged_and_one_with_other_line_ends_is_not()
    {
        scratch.Coco("build", "-g", "hello.asm");
        scratch.Write("hello.asm", Hello.Replace("\n", "\r\n"));
        Assert.Equal("", scratch.Coco("debug", "hello.bin", "--batch").Errors);
        scratch.Write("hello.asm", Hello.Replace("ldx #text", "mul"));
        var result = scratch.Coco("debug", "hello.bin", "--batch");
        Assert.Contains("2 | (changed) start mul", result.Output);
        Assert.Contains("hello.asm: warning: this file has changed since the build", result.Errors);
    }
}
