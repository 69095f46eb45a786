using System.Text.Json;
using System.Xml.Linq;
using Coco6809.Os9.Boot;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Testing;

public class ReportTests
{
    const string One = "[[test]]|name = 'it'";

    [Fact]
    public void A_run_with_no_verdict_leaves_no_passes()
    {
        using var project = new TestProject("nop", One);
        var scratch = project.Scratch;
        XElement Case() => XDocument.Load(scratch["j.xml"]).Descendants("testcase").First();
        Assert.Equal(0, scratch.Coco("test", "--junit", "j.xml").Status);
        Assert.Equal("main", Case().Attribute("classname")!.Value);
        Assert.Equal(125, scratch.Coco("test", "--junit", "j.xml", "--boot", "none.dsk").Status);
        Assert.Contains("none.dsk", Case().Element("error")!.Value);
        scratch.Write("main.asm", " nosuchop\n");
        Assert.Equal(
            "no test ran, because of the errors\n0 passed, 0 failed\n",
            scratch.Coco("test", "--junit", "j.xml").Output);
        Assert.Contains("nosuchop", Case().Element("error")!.Value);
    }

    [Fact]
    public void Skipping_all_is_an_error_but_an_empty_shard_is_not()
    {
        using var project = new TestProject("nop", $"{One}|system = 'boot'");
        Assert.Equal(125, project.Scratch.Coco("test").Status);
        Assert.Equal(0, project.Scratch.Coco("test", "--shard", "2/2").Status);
    }

    // By the data sheet, MUL is one byte and 11 cycles.
    [Fact]
    public void A_baseline_shows_what_moved_and_an_update_accepts_the_cycles()
    {
        using var project =
            TestProject.Fixed("org $3000|r: |ifdef SLOW|mul|endc|rts", "call = 'r'|changes = 'd'|cycles = 5");
        var scratch = project.Scratch;
        Assert.Equal(0, scratch.Coco("test", "--report", "old.json").Status);
        var moved = scratch.Coco("test", "-DSLOW", "--update", "--baseline", "old.json");
        Assert.Contains(
            "moved main.test.toml:it: 5 to 16 cycles (+11, +220.0%)\nmoved main.asm: 11 to 12 bytes", moved.Output);
        Assert.EndsWith("cycles = 16\n", File.ReadAllText(scratch["main.test.toml"]));
        Assert.Contains("not a file from", scratch.Coco("test", "--baseline", "main.asm").Errors);
    }

    [Fact]
    public void Tests_are_traced_profiled_and_timed_out()
    {
        using var project = new TestProject("nop", $"{One}|[[test]]|name = 'other'");
        var result = project.Scratch.Coco("test", "--trace", "syscalls", "--profile", "p.json");
        Assert.Matches(@"== main.test.toml:it\n.*F\$Exit.*\n== main.test.toml:other\n[\s\S]*own cycles", result.Errors);
        Assert.Contains("leave out the kernel's own time", result.Output);
        using var profile = JsonDocument.Parse(project.Scratch.Read("p.json"));
        Assert.Equal(2, profile.RootElement.GetProperty("profiles").GetArrayLength());
        using var endless = new TestProject("spin: bra spin", $"{One}|max_cycles = 1_000_000_000_000");
        Assert.Contains("time limit", endless.Scratch.Coco("test", "--timeout", "0.1").Output);
    }

    [Fact]
    public void Without_debug_info_the_last_lines_are_instructions()
    {
        using var project = new TestProject("ldb #3|bra exit", One);
        project.Scratch.Coco("run", "main.asm", "-o", "built");
        project.Scratch.Write("main.test.toml", "build = 'built'\n[[test]]\nname = 'it'\n");
        Assert.Matches(@"\| ldb +#(\$0)?3\n[\s\S]*\| os9 +F\$Exit", project.Scratch.Coco("test").Output);
    }

    [Theory]
    [InlineData("header = { name = 'main', }", "may not end with a comma")]
    [InlineData("header = {|name = 'main' }", "must be on one line")]
    [InlineData("header = { name = 'main' }|header.edition = 1", "dotted key may not add")]
    [InlineData("[test.header]|name = 'main'|[test.header]|edition = 1", "defined twice")]
    [InlineData("stdin = \"\\e\"", "no escape \\e")]
    [InlineData("clock = 1987-06-05 14:30", "needs its seconds")]
    [InlineData("stdin = \"\\\\e\"|header.name = 'main'|header.edition = 1|clock = 14:30:00", null)]
    [InlineData("header = { name = '''|main''', edition = 1 }|args = [|'a',|]", null)]
    [InlineData("[test.files.a]|bytes = [1]|[test.files]|b = ''|[[test]]|name = 'b'|[test.files]", null)]
    public void What_is_not_toml_1_0_is_a_warning(string keys, string? message)
    {
        using var project = new TestProject("nop", $"{One}|{keys}");
        string said = project.Build();
        Assert.True(message is null ? said == "" : said.Contains(message) && !said.Contains("error"), said);
    }

    [Theory, InlineData("", "warning"), InlineData("strict = true", "error")]
    [InlineData("strict = true|no_warn = 'empty-input'", null)]
    public void A_file_chooses_what_its_builds_warnings_do(string keys, string? severity)
    {
        using var project = new TestProject("nop", "");
        project.Scratch.Write("main.asm", " section code\n export __start\n__start os9 6\n");
        project.Scratch.Write("notes.txt", "* nothing\n");
        project.Scratch.Write("main.test.toml", $"build = ['main.asm', 'notes.txt']|{keys}|{One}".Replace('|', '\n'));
        Assert.Matches(severity is null ? "^$" : $"{severity}: read as a source", project.Build());
    }

    [Fact]
    public void Text_gives_the_guest_its_own_line_ends() => Assert.Equal("", TestProject.RunOne(
        TestProject.Cat, "text = true|stdin.bytes = '61 0D 0A 62 0A'|stdout.bytes = '61 0D 62 0D'").Report);

    [Theory, InlineData(1), InlineData(2)]
    public void The_disks_shell_runs_commands_and_the_whole_machine_has_a_budget(int level)
    {
        using var scratch = new Scratch { Variables = { [BootCache.FolderVariable] = "cache" } };
        scratch.Write("a.test.toml", """
            [[test]]
            name = "stops at an error"
            commands = ["echo one", "nosuch", "echo two"]
            stdout = "one\n"
            status = "E$PNNF"
            [[test]]
            name = "a command"
            build = "echo"
            max_cycles = 1000
            rows = [{ max_machine_cycles = 10_000_000 }, { max_machine_cycles = 1000 }]
            """);
        string output = scratch.Coco("test", "--boot", RealSystem.DiskPath(level)).Output;
        Assert.Matches(@"^FAIL  a.test.toml:a command #2\n[\s\S]*whole machine[\s\S]*\n2 passed, 1 failed\n$", output);
    }
}
