using System.CommandLine;
using Coco6809.Cli;
using Coco6809.Cli.Disk;
using Coco6809.Cli.DropIn;
using Coco6809.Cli.Help;
using Coco6809.Disks.Transactions;

namespace Coco6809.Tests.Cli;

public class HelpTests
{
    static Command Root => Commands.Parse([]).CommandResult.Command;

    public static TheoryData<string> Topics =>
    [
        "coco",
        .. Root.Subcommands.Select(command => command.Name).Except(DropInTools.All.Select(tool => tool.Command!)),
        .. DropInTools.Aliases,
        .. VerbTables.Os9().Select(verb => $"os9 {verb.Name}"),
        .. VerbTables.Decb().Select(verb => $"decb {verb.Name}"),
        .. VerbTables.Cecb().Select(verb => $"cecb {verb.Name}"),
    ];

    [Theory]
    [MemberData(nameof(Topics))]
    public void Every_command_has_examples_that_parse(string topic)
    {
        Assert.NotEmpty(UsageExamples.Of(topic));
        foreach (string example in UsageExamples.Of(topic))
            Assert.Null(Fault(ShellWords.Split($"{(topic == "coco" ? "" : topic)} {example.Split('>')[0]}")));
    }

    [Theory]
    [InlineData("", "coco new demo")]
    [InlineData("verify --help", "coco verify hello")]
    [InlineData("objdump --help", "coco objdump main.o")]
    [InlineData("--help objdump", "coco objdump main.o")]
    [InlineData("disk --help", "coco disk format work.dsk")]
    [InlineData("disk --decb dir --help", "coco disk --decb dir games.dsk")]
    public void Help_shows_the_examples(string line, string example)
    {
        using var scratch = new Scratch();
        var result = scratch.Coco(ShellWords.Split(line));
        Assert.Equal(0, result.Status);
        Assert.Contains($":\n  {example}\n", result.Output);
    }

    [Fact]
    public void The_root_is_not_named_after_the_file_of_the_process() => Assert.Equal("coco", Root.Name);

    [Theory]
    [InlineData("rnu hello.asm", "there is no command `rnu`; did you mean `run`?")]
    [InlineData("help run", "there is no command `help`; did you mean `--help`?")]
    [InlineData("--verison", "there is no option `--verison`; did you mean `--version`?")]
    [InlineData("emu --headles", "there is no option `--headles`; did you mean `--headless`?")]
    [InlineData("emu boot.dsk work.dsk", "`work.dsk` is not expected here")]
    [InlineData("new my new", "`new` is not expected here")]
    [InlineData("completion csh", "`csh` is not one of bash, zsh, fish, powershell")]
    [InlineData("run --check", "no INPUT is given")]
    [InlineData("lwasm --objekt a.asm", "unknown option `--objekt`")]
    [InlineData("os9 dir -z work.dsk,", "unknown option `-z`")]
    public void A_mistake_is_named(string line, string message) =>
        Assert.StartsWith(message, Fault(ShellWords.Split(line)));

    [Fact]
    public void A_file_in_place_of_a_command_leads_to_run()
    {
        using var scratch = new Scratch();
        scratch.Write("hello.asm", "");
        Assert.Contains("did you mean `coco run hello.asm`?", scratch.Coco("hello.asm").Errors);
    }

    [Theory]
    [InlineData("", "d", "dap debug disasm disk")]
    [InlineData("", "--v", "--version")]
    [InlineData("run a.asm", "--ch", "--check")]
    [InlineData("run", "--out", "--output")]
    [InlineData("run --cpu", "", "6309 6809")]
    [InlineData("run --trace", "s", "syscalls")]
    [InlineData("emu", "--machine=coco2", "--machine=coco2 --machine=coco2b")]
    [InlineData("run --check", "", "")]
    [InlineData("run --boot", "", "")]
    [InlineData("run a.asm --", "--ch", "")]
    [InlineData("link", "--s", "--script --section-base --strict --sysroot")]
    [InlineData("disk", "de", "del deldir")]
    [InlineData("disk --decb", "k", "kill")]
    [InlineData("disk copy", "-", "--help -a= -b= -l -o= -r")]
    [InlineData("completion", "z", "zsh")]
    [InlineData("nonsense", "-", "")]
    public void Tab_suggests(string earlier, string typed, string expected) =>
        Assert.Equal(expected, string.Join(' ', Suggestions.For(Root, ShellWords.Split(earlier), typed)));

    static string? Fault(string[] words) => words switch
    {
        ["os9", .. var rest] => VerbFault(VerbTables.Os9(), rest, new(prefersBasic: false)),
        ["decb", .. var rest] => VerbFault(VerbTables.Decb(), rest, new(prefersBasic: true)),
        ["cecb", .. var rest] => VerbFault(VerbTables.Cecb(), rest, new(prefersBasic: true)),
        [['l', 'w', .. var tool], .. var rest] => Suggestions.SyntaxOf(tool)!.Scan(rest, new([], [])),
        _ => UsageMistakes.Find(Commands.Parse(words), words),
    };

    /// <summary>A verb reads its options as it runs. It writes nothing, since its workspace is not committed.</summary>
    static string? VerbFault(Verb[] verbs, string[] words, Workspace workspace)
    {
        var call = new VerbCall(words[1..], workspace, _ => { });
        var verb = verbs.Single(each => each.Name == words[0]);
        return Record.Exception(() => call.Attempt(null, () => verb.Run(call)))?.Message;
    }
}
