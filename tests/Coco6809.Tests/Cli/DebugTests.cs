using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Cli;

public sealed class DebugTests : IDisposable
{
    internal const string Program = """
         use os9.d
        twice macro
         incb
         incb
         endm
         mod eom,name,$11,$81,start,size
        total rmb 2
         rmb 300
        size equ .
        name fcs /main/
        start clrb
         twice
         twice
         bsr keep
         leax child,pcr
         ldd #0
         ldy #0
         os9 F$Fork
         os9 F$Wait
         os9 F$Exit
         use keep.inc
        child fcs /child/
         emod
        eom equ *
        """;

    readonly Scratch scratch = new();

    public DebugTests()
    {
        scratch.Write("main.asm", Program);
        scratch.Write("keep.inc", "keep clra\n std total,u\n rts\n");
        scratch.Write("child.asm", Os9Program.Source("ldb #5|incb|bra exit", "child"));
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("n;n;p b", "   13 |  twice\nb = $02 (2)\n")]
    [InlineData("n;s;s;bt", "#0  macro twice at main.asm:4\n#1  start at main.asm:12\n")]
    [InlineData("n 3;s;bt", "#0  keep at ./keep.inc:1\n#1  start at main.asm:14\n")]
    [InlineData("b keep;c;fin", "start at main.asm:15\n   15 |  leax child,pcr\n")]
    [InlineData("n 3;rn;p b", "   13 |  twice\nb = $02 (2)\n")]
    [InlineData(
        "b main.asm:4 if b > 2;c;p b;info b",
        "b = $03 (3)\nNumber  State  Hits  Stops at\n1       on     1     main.asm:4 if b > 2\n")]
    [InlineData("watch total;c", "a write to total by keep+1 at ./keep.inc:2; it now holds $0004\nStopped, keep at "
        + "./keep.inc:3\n    3 |  rts\n")]
    [InlineData("n 4;set total = $1234;x/2 total", "$0000  12 34")]
    [InlineData("catch error;c", "F$Fork failed with error 216, path name not found")]
    [InlineData("c;who *0", "The program exited with status 226.\n*0 was last written by keep+1 at ./keep.inc:2")]
    public void Commands_do_what_gdbs_do(string commands, string expected)
    {
        var result = scratch.Run(Scratch.Program, ["debug", "main.asm"], commands.Replace(';', '\n'));

        Assert.Equal((0, ""), (result.Status, result.Errors));
        Assert.Contains(expected, result.Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_breakpoint_set_before_its_module_is_loaded_is_hit_in_the_child(bool booted)
    {
        string[] system = booted ? ["--boot", RealSystem.DiskPath(2)] : [];
        scratch.Variables["XDG_CACHE_HOME"] = scratch["cache"];
        Directory.CreateDirectory(scratch["cmds"]);
        scratch.Coco("run", "child.asm", "-g", "-o", "cmds/child");

        var result = scratch.Run(
            Scratch.Program, ["debug", "main.asm", "--exec-dir", "cmds", .. system],
            "b child\nb child.asm:6\nc\nc\nset b = 8\nc\n");

        Assert.Matches(@"Breakpoint 2, start at child.asm:6, in process \d\n", result.Output);
        Assert.EndsWith("The program exited with status 9.\n", result.Output);
    }

    [Fact]
    public void A_listing_stands_in_for_debug_info()
    {
        scratch.Coco("asm", "--format=os9", "--pragma=dollarnotlocal", "--list=main.lst", "-o", "main", "main.asm");

        var result = scratch.Run(
            Scratch.Program, ["debug", "main", "--symbols", "main.lst"], "b keep\nc\nn 2\np total\n");

        Assert.Matches(@"Breakpoint 1, keep at main.lst:\d+\n.*keep clra\n", result.Output);
        Assert.EndsWith("total = $0004 (4)\n", result.Output);
    }

    [Fact]
    public void A_definition_in_a_listing_names_no_code()
    {
        scratch.Write("a.asm", " org 15\nCall rmb 1\n mod size,name,$11,$81,start,256\nname fcs /a/\nstart nop\n nop\n"
            + " clrb\n os9 6\n emod\nsize equ *\n");
        scratch.Coco("asm", "--format=os9", "--list=a.lst", "-o", "a", "a.asm");

        var result = scratch.Run(Scratch.Program, ["debug", "a", "--symbols", "a.lst"], "si 2\nbt\n");

        Assert.Contains("#0  start at a.lst:8", result.Output);
    }

    [Fact]
    public void A_map_names_routines_and_variables()
    {
        scratch.Write("a.asm", " section bss\n rmb 200\nlevel rmb 1\n endsection\n section code\n export __start\n"
            + "__start ldb #3\n bsr put\n os9 6\nput stb level,u\n rts\n endsection\n");
        scratch.Coco("asm", "--obj", "-o", "a.o", "a.asm");
        scratch.Coco("link", "--format=os9", "--map=a.map", "-o", "a", "a.o");

        var result = scratch.Run(Scratch.Program, ["debug", "a", "--symbols", "a.map"], "b put\nc\nsi\np level\nbt\n");

        Assert.EndsWith("level = $03 (3)\n#0  put (a+$0018)\n#1  __start (a+$000F)\n", result.Output);
    }

    [Theory]
    [InlineData("brek keep", "x.gdb:1: error: there is no command `brek`; did you mean `break`?")]
    [InlineData("n\np totl", "x.gdb:2: error: there is no symbol or register `totl` here; did you mean `total`?")]
    [InlineData("b other.asm:3", "no known module has code from other.asm")]
    [InlineData("set b = 256", "256 does not fit in 8 bits")]
    [InlineData("source x.gdb", "16 deep at most")]
    public void A_script_stops_at_its_mistake(string script, string message)
    {
        scratch.Write("x.gdb", script + "\necho not reached\n");

        var result = scratch.Coco("debug", "main.asm", "-x", "x.gdb");

        Assert.Equal(125, result.Status);
        Assert.Contains(message, result.Errors);
        Assert.DoesNotContain("not reached", result.Output);
    }
}
