using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Debugging.Checks;

/// <summary>
/// A row is a faulty program and its correct twin: <c>{faulty~correct}</c>. The statement at fault ends in
/// <c>!</c>, and its cause in <c>?</c>.
/// </summary>
public sealed class CheckerTests
{
    const int HeadLines = 9;
    const string Print = "lda #1|os9 I$Write";

    static readonly (string Check, string Names, string Code)[] Faults =
    [
        ("module-write", "`msg`", "clra|sta {msg,pcr~count,u} !"),
        ("module-write", "`msg`", "leax {msg,pcr~buffer,u} ?|ldy #2|clra|os9 I$Read !"),
        ("module-write", "`msg`", "leax {msg,pcr~buffer,u} ?|os9 F$Time !"),
        ("outside", "`msg`", $"{{ldx #msg~leax msg,pcr}} !|ldy #2|{Print} ?"),
        ("outside", "`msg`", "{ldd #msg~leax msg,pcr|tfr x,d} !|std count,u|ldx count,u|lda 1,x ?"),
        ("outside", "`msg`", "lda {>msg~msg,pcr} !"),
        ("outside", "`sub`", "jsr {>sub~sub,pcr} !|bra ok|sub: rts"),
        ("outside", "`buffer`", "leax buffer,u ?|ldy #{2000~16}|fill: clr ,x+ !|leay -1,y|bne fill"),
        ("outside", "$7000", "lda {$7000~$FF22} !"),
        ("direct-page", "`far`", "clr {<far~<count} !"),
        ("direct-page", "`count`", "tfr dp,a|{inca~nop}|tfr a,dp !|clr <count ?"),
        ("unset", "`count`", "{nop~clr count,u}|lda count,u ?|inca|beq ok !"),
        ("unset", "`count`", "{nop~clr count,u}|ldb count,u ?|stb far,u|ldb far,u|leax buffer,u|lda b,x !"),
        ("unset", "`buffer`+1", $"leax buffer,u|clr ,x|ldy #{{2~1}}|{Print} !"),
        ("unset", "`count`", "{nop~clr count,u}|ldb count,u ?|os9 F$Exit !"),
        ("unset", "`count`", "lda count,u ?|anda #$F0|bita #{$10~$01}|beq ok !"),
        ("unset", "$", "ldd {,x~msg,pcr} ?|tstb|beq ok !"),
        ("unset", "stack", "clra|pshs a|puls a|leas -1,s|{nop~clr ,s}|tst ,s+ ?|bne ok !"),
        ("unset", "`buffer`+3", "leax buffer,u|ldy #9|clra|os9 I$ReadLn|lda {3~2},x ?|bmi ok !"),
        ("stack", "`far`", "clr far,u|ldx #{900~9}|bsr deep|bra ok|deep: leax -1,x|beq out|bsr deep !|out: rts"),
        ("stack", "`far`", "clr far,u|leas -{900~90},s !"),
        ("return", "call", "bsr sub|bra ok|sub: pshs a !|{nop~puls a}|rts ?"),
        ("return", "call", "bsr sub|bra ok|sub: leax msg,pcr|pshs x !|puls {pc~x,pc} ?"),
        ("return", "call", "bsr sub|bra ok|sub: leas -2,s|stu {2~0},s !|leas 2,s|rts ?"),
        ("return", "call", "{rts~nop} !"),
        ("execute-data", "`text`", "{nop~bra ok} ?|text: fcc /Hello/ !"),
        ("execute-data", "`text`", "leax {text~ok},pcr|jmp ,x !|text: fcc /Hello/ ?"),
        ("execute-data", "`buffer`", "{nop~lda #$39|sta buffer,u}|jsr buffer,u !"),
        ("opcode", "$01", "bra hidden+{1~0}|hidden: ldd #$0100 !"),
    ];

    static readonly string[] Idioms =
    [
        "bsr say|fcn /text/|bra ok|say: puls x|next: lda ,x+|bne next|jmp ,x",
        "bsr say|fcn /text/|bra ok|say: ldx ,s|next: lda ,x+|bne next|stx ,s|rts",
        "leax table,pcr|ldd 2,x|jmp d,x|table: fdb exit-table,ok-table",
        "leax ok,pcr|pshs x|rts",
        "bsr one|bra ok|one: bsr two|two: leas 2,s|rts",
        "clrb|fcb $8C|ldb #1|fcb $21|incb|bra exit",
        "ldd count,u|std far,u|pshs d,cc|puls x,cc|tfr x,y|clra|beq ok",
        "lda count,u|anda #0|bne exit|ldb count,u|orb #$80|bmi ok",
        "clr count,u|ldd count,u|tsta|bne exit|cmpd #$100|blo ok",
        "lda count,u|lsra|lsra|bita #$C0|beq ok",
        "leas buffer+16,u|bsr sub|bra ok|sub: rts",
        "ldx #300|leay ,u|wipe: clr ,y+|leax -1,x|bne wipe|tst far-100,u|beq ok",
        "ldd ,x|cmpd #$2D3F|bne ok",
        "leax term,pcr|clra|os9 F$Link|bcs exit|lda 6,u|bra ok|term: fcs /Term/",
        "ldd #$800|os9 F$Mem|clr -1,y",
        "leax catch,pcr|os9 F$Icpt|clr count,u|os9 F$ID|ldb #200|os9 F$Send|ldx #2|os9 F$Sleep|tst count,u|bne ok"
            + "|ldb #1|bra exit|catch: stb count,u|rti",
        "tst ,x|bmi ok|lda #2|pshs a|again: leax name,pcr|leau name+3,pcr|ldy #1|ldd #$1100|os9 F$Fork|bcs exit"
            + "|os9 F$Wait|dec ,s|bne again",
    ];

    public static TheoryData<int, bool> Systems => new() { { 1, false }, { 2, false }, { 1, true }, { 2, true } };

    [Theory]
    [MemberData(nameof(Systems))]
    public void A_fault_is_stopped_at_its_line_and_its_twin_runs_clean(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        var settings = real?.Settings ?? new() { Level = level };
        Assert.All(Faults, row =>
        {
            string[] faulty = Lines(row.Code, "$1");
            int? Marked(char mark) =>
                Array.FindIndex(faulty, line => line.EndsWith(mark)) is >= 0 and var at ? at + 1 : null;
            var (outcome, sources) = Run(faulty, settings);
            Assert.Equal(row.Check, outcome.Check?.Name);
            Assert.Contains(row.Names, outcome.Message);
            Assert.Equal(Marked('!'), OutcomeText.Location(outcome, sources)?.Line - HeadLines);
            var cause =
                outcome.Check!.Cause is { } earlier ? sources.LineAt(earlier.Place)?.Location.Line - HeadLines : null;
            Assert.Equal(Marked('?'), cause);

            Assert.NotEqual(row.Check, Run(faulty, settings, ~CheckNames.Parse(row.Check)).Outcome.Check?.Name);
            AssertClean(Run(Lines(row.Code, "$2"), settings).Outcome);
        });
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void Correct_idioms_stay_quiet(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        Assert.All(
            Idioms, code => AssertClean(Run(code.Split('|'), real?.Settings ?? new() { Level = level }).Outcome));
    }

    [Theory]
    [InlineData("leax count,u|leay far,u|ldw #2|tfm x+,y+|tst far+1,u|beq ok", "unset")]
    [InlineData("leax msg,pcr|leay far,u|ldw #2|tfm x+,y+|tst far+1,u|beq ok", null)]
    [InlineData("leax msg,pcr|leay msg,pcr|ldw #2|tfm x+,y+", "module-write")]
    [InlineData("ldq buffer,u|pshsw|pulsw|tstf|beq ok", "unset")]
    [InlineData("ldq buffer,u|eorr w,w|addr w,x|lda ,x|aim #0;count,u|beq ok", null)]
    public void The_6309s_instructions_are_followed(string code, string? check) =>
        Assert.Equal(check, Run(code.Split('|'), new() { Cpu = CpuModel.Hd6309 }).Outcome.Check?.Name);

    [Theory]
    [InlineData("clra|sta msg,pcr", "module-write")]
    [InlineData("lda count,u|beq ok", "unset")]
    [InlineData("deep: bsr deep", "stack")]
    [InlineData("jmp name,pcr", "execute-data")]
    [InlineData("clr $7000", "outside")]
    public void Checks_work_without_debug_info(string code, string check)
    {
        var settings = new RunSettings { MaxCycles = 100_000 };
        using var files = new FileTree(settings);
        var program = Build(code.Split('|')) with { Debug = null };
        Assert.Equal(
            check, new Launcher(settings, files).Run(program, [], Checkers.For(new(), CheckKinds.All)).Check?.Name);
    }

    [Theory]
    [InlineData(0x40, null)]
    [InlineData(0x21, "module-write")]
    public void A_linked_module_may_be_written_if_it_is_data(int type, string? check)
    {
        var settings = new RunSettings();
        using var files = new FileTree(settings);
        var launcher = new Launcher(settings, files);
        var program = Build("leax other,pcr|clra|os9 F$Link|bcs exit|clr ,y|bra ok|other: fcs /other/".Split('|'));
        var other = Os9Program.Build(Os9Program.Source("nop", "other", type));
        var outcome = launcher.Run(program, [other], Checkers.For(launcher.Sources, CheckKinds.All));
        Assert.Equal((check, 0), (outcome.Check?.Name, outcome.Status));
    }

    [Theory]
    [InlineData("", "line+10")]
    [InlineData("stack", "stack")]
    public void Room_reserved_for_the_stack_is_no_variable(string label, string end)
    {
        using var files = new FileTree(new());
        var launcher = new Launcher(new RunSettings(), files);
        var program = Os9Program.Build(
            $" use os9.d\n mod eom,name,$11,$80,start,size\nline rmb 10\n{label} rmb 200\nsize equ .\nname fcs /m/\n"
            + $"start leax {end},u\n clr line,u\n leas -150,s\n clrb\n os9 F$Exit\n emod\neom equ *\n");
        AssertClean(launcher.Run(program, [], Checkers.For(launcher.Sources, CheckKinds.All)));
    }

    [Fact]
    public void A_module_that_is_not_reentrant_may_write_to_itself()
    {
        using var files = new FileTree(new());
        var program = Os9Program.Build(Os9Program.Source("clr name,pcr", attributes: 0));
        AssertClean(new Launcher(new RunSettings(), files).Run(program, [], Checkers.For(new(), CheckKinds.All)));
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void The_stack_is_measured_alike_with_and_without_checks(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        var settings = real?.Settings ?? new() { Level = level };
        using var files = new FileTree(settings);
        var launcher = new Launcher(settings, files);
        var (checker, gauge) = (Checkers.For(launcher.Sources, CheckKinds.All), new StackGauge(launcher.Sources));
        var program = Build("clr far,u|bsr sub|bra ok|sub: leas -40,s|os9 F$ID|leas 40,s|rts".Split('|'));
        launcher.Run(program, [], ObserverGroup.Of(checker, gauge));
        // A return address, the locals and a system call's frame; above the variables and below the CR.
        Assert.Equal(new(2 + 40 + 12, 1024 - 320 - 1), checker.Stack);
        Assert.Equal(checker.Stack, gauge.Stack);
    }

    static void AssertClean(RunOutcome outcome) =>
        Assert.Equal((OutcomeKind.Exited, null, 0), (outcome.Kind, outcome.Message, outcome.Status));

    static string[] Lines(string code, string choice) =>
        System.Text.RegularExpressions.Regex.Replace(code, "{(.*?)~(.*?)}", choice).Split('|');

    static BuiltProgram Build(string[] lines) => Os9Program.Build(
        " use os9.d\n mod eom,name,$11,$80,start,1024\ncount rmb 2\nbuffer rmb 16\n rmb 300\nfar rmb 2\n"
        + "name fcs /main/\nmsg fcc /Hello!/\nstart equ *\n"
        + string.Concat(lines.Select(line => (line.Contains(':') ? line : " " + line) + "\n"))
        + "ok clrb\nexit os9 F$Exit\n emod\neom equ *\n");

    static (RunOutcome Outcome, SourceMap Sources) Run(
        string[] lines, RunSettings settings, CheckKinds kinds = CheckKinds.All)
    {
        settings = settings with { Input = new MemoryStream("ab\n"u8.ToArray()), MaxCycles = 2_000_000 };
        using var files = new FileTree(settings);
        var launcher = new Launcher(settings, files);
        return (launcher.Run(Build(lines), [], Checkers.For(launcher.Sources, kinds)), launcher.Sources);
    }
}
