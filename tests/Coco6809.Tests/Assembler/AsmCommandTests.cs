using System.Text;
using Coco6809.Formats;

namespace Coco6809.Tests.Assembler;

public sealed class AsmCommandTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_windows_project_builds_as_it_was_saved()
    {
        scratch.Write(
            "my café/a.s",
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(" use Inc\\DEFS.i\r\n fcb k,V\r\n\u001A")]);
        scratch.Write("my café/inc/defs.i", Encoding.Latin1.GetBytes("* café\rk equ 7\r fcc /é/"));
        Assert.Equal(new(0, "", ""), scratch.Coco("asm", "-r", "-DV=0x10", "my café/a.s", "-o", "out"));
        Assert.Equal([0xE9, 7, 0x10], scratch.Read("out"));
    }

    [Fact]
    public void Source_can_come_from_a_pipe_and_the_date_can_be_fixed()
    {
        scratch.Variables["SOURCE_DATE_EPOCH"] = "86461";
        var result = scratch.Run(Scratch.Program, ["asm", "-r", "-o-", "-"], " dts\n dtb\n");
        Assert.Equal(new(0, "Fri Jan  2 00:01:01 1970F\u0001\u0002\0\u0001\u0001", ""), result);
    }

    [Theory]
    [InlineData(" oops", "-oout", "a.s:1: error")]
    [InlineData(" fcb 256", "--strict -oout", "[truncated]")]
    [InlineData(" nop", "-oa.s", "a.s is an input")]
    [InlineData(" nop", "-lnone/list -oout", "cannot write none/list")]
    public void A_failure_leaves_the_files_as_they_were(string source, string flags, string message)
    {
        scratch.Write("a.s", source);
        scratch.Write("out", "old");
        var result = scratch.Coco(["asm", "a.s", .. flags.Split(' ')]);
        Assert.Equal(
            (1, "old", source), (result.Status, File.ReadAllText(scratch["out"]), File.ReadAllText(scratch["a.s"])));
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void Debug_info_goes_beside_the_same_output()
    {
        scratch.Write("a.s", " section code\ngo nop");
        scratch.Coco("asm", "--obj", "-g", "-oa.o", "a.s");
        Assert.Equal(Assembled.Hex("obj", " section code\ngo nop"), Convert.ToHexString(scratch.Read("a.o")));
        var section = Assert.Single(DebugFile.Load(scratch["a.o"], scratch.Read("a.o"), new())!.Sections);
        Assert.Equal("a.s:2", $"{Assert.Single(section.Lines).Location}");
    }

    [Fact]
    public void Dependencies_come_in_lwasms_order()
    {
        scratch.Write("a.s", " use x.i\n includebin d.bin\n includebin no.bin\n use missing.i");
        scratch.Write("x.i", "");
        scratch.Write("d.bin", "");
        Assert.Equal(
            new(0, "./d.bin\n./no.bin\nmissing.i\n./x.i\na.s\n", ""), scratch.Coco("asm", "--dependnoerr", "a.s"));
    }

    [Fact]
    public void A_folder_that_is_missing_has_no_parent_to_search()
    {
        scratch.Write("a.s", " use ../k.i");
        scratch.Write("one/k.i", " fcb 1");
        scratch.Write("two/k.i", " fcb 2");
        scratch.Write("two/there/x", "");
        scratch.Coco("asm", "-r", "-Ione/missing", "-Itwo/there", "-oout", "a.s");
        Assert.Equal([OperatingSystem.IsWindows() ? (byte)1 : (byte)2], scratch.Read("out"));
    }

    [Fact]
    public void A_full_output_is_an_error_and_a_named_pipe_is_written_through()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs /dev/full and mkfifo");
        scratch.Write("a.s", " fcc /hi/");
        var full = scratch.Run("sh", ["-c", "\"$0\" asm -r -o- a.s >/dev/full", Scratch.Program]);
        Assert.Equal((1, true), (full.Status, full.Errors.Contains("error: cannot write the standard output")));
        var piped = scratch.Run(
            "sh", ["-c", "mkfifo p; timeout 60 cat p & \"$0\" asm -r -op a.s; wait; test -p p", Scratch.Program]);
        Assert.Equal(new(0, "hi", ""), piped);
    }

    [Fact]
    public void Disasm_writes_source_for_a_raw_binary()
    {
        scratch.Write("rom", [0x20, 0xFE]);
        Assert.Contains("L8000    bra    L8000\n", scratch.Coco("disasm", "rom", "--org", "0x8000").Output);
    }
}
