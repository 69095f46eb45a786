using System.Text.RegularExpressions;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Tests.Os9.Boot;
using Coco6809.Text;

namespace Coco6809.Tests.Debugging.Checks;

/// <summary>
/// A row is a faulty program and its correct twin: <c>{faulty~correct}</c>. The line to change ends in <c>!</c>.
/// </summary>
public sealed class MistakeTests
{
    const string Head = " use os9.d\n mod eom,name,$11,$80,start,size\npath rmb 1\ncount rmb 1\ntotal rmb 2\n"
        + "line rmb 8\nnext rmb 4\nwide rmb 200\nlast rmb 1\n rmb 400\nsize equ .\nname fcs /main/\n"
        + "pipe fcs '/pipe'\nother fcs /other/\nmsg fcc /Hello/\n fcb 13\n"
        + "start clr last,u\n clr next,u\n clr count,u\n clr path,u\n";

    const string Put = "put: pshs a|leax ,s|ldy #1|lda #1|os9 I$Write|puls a,pc";
    const string Link = "leax other,pcr|clra|os9 F$Link";

    static readonly (string Check, string Code)[] Rows =
    [
        ("bounds", "leax line,u|ldb #8|fill: stb ,x+ !|decb|{bpl~bne} fill"),
        ("bounds", "leax line,u|pshs x|puls y|ldb #{9~7}|stb b,y !"),
        ("bounds", "leax line+8,u|ldb #{9~8}|back: stb ,-x !|decb|bne back"),
        ("bounds", "leax line,u|ldy #{12~8} !|clra|os9 I$ReadLn"),
        ("bounds", "leax line,u|ldy #{10~12} !|clra|os9 I$Read"),
        ("bounds", "leax table,pcr|ldb #{3~2}|lda b,x !|bra ok|table: fcb 1,2,3"),
        ("negative-index", "leax wide,u|ldd #150|sta {b~d},x !"),
        ("width", "ldd #300|addd #1|std {path~total},u !"),
        ("width", "lda #7|sta count,u|ldd #$100|{std~sta} path,u !"),
        ("width", "inc path,u|{ldy~ldb} path,u !|nop"),
        ("width", "ldd #0|std total,u|inc total{~+1},u !|ldd total,u"),
        ("clobbered", "ldb #3|loop: bsr sub|decb|bne loop|bra ok|sub: {nop~pshs b}|ldb #1 !|{rts~puls b,pc}"),
        ("clobbered", "leay line,u|bsr sub|clr ,y|bra ok|sub: {nop~pshs y}|leay wide,u !|clr ,y|{rts~puls y,pc}"),
        ("clobbered", "{nop~pshs u}|leax other,pcr|clra|os9 F$Link !|{nop~puls u}|lda count,u"),
        ("clobbered", "leax line,u|pshs x|ldb #3|fill: bsr get|sta ,x+|decb|bne fill|bra ok"
            + "|get: lea{x~y} next,u !|lda ,{x~y}|rts"),
        ("below-stack", "{nop~leas -1,s}|clr {-1~0},s !|os9 F$ID|ldb {-1~0},s"),
        ("missing-hash", "lda #1|cmpa {1~#1} !"),
        ("fall-through", "bsr one|bsr two|bra ok|one: lda #1|sta count,u !|{~rts}||two: clr path,u|rts"),
        ("mid-instruction", "bra two+{2~3} !|two: ldd #$1212"),
        ("ignored-error", "leax msg,pcr|lda #1|os9 I$Open !|sta path,u|{nop~bcs ok}|clrb"),
        ("ignored-error", "leax line,u|ldy #8|lda #9|os9 I$Read !|{nop~bcs ok}|lda #1|leax msg,pcr|os9 I$WritLn"),
        ("exit-status", "ldd #$0126|os9 I$GetStt|{nop~clrb}|os9 F$Exit !"),
        ("exit-status", "more: clra|leax line,u|ldy #8|os9 I$Read|bcc more|cmpb #211|{nop~clrb}|os9 F$Exit !"),
        ("leak", "ldb #3|more: leax pipe,pcr|lda #3|os9 I$Open !|leax msg,pcr|ldy #1|os9 I$Write|{nop~os9 I$Close}"
            + "|decb|bne more"),
        ("leak", Link + " !|lda ,y|{nop~os9 F$UnLink}"),
        ("unwaited-child", "leax other,pcr|ldd #0|ldy #0|os9 F$Fork !|{nop~os9 F$Wait}"),
        ("return", "bsr sub|bra ok|sub: pshs x|pshs a !|{nop~puls a}|puls x,pc"),
        ("return", "bsr sub|bra ok|sub: pshs a,x|puls {~a,}x !|rts"),
        ("return", "bsr sub|bra ok|sub: pshs x|puls {a,~}x,pc !"),
        ("return", "bsr sub|{nop~bra ok} !|sub: rts"),
        ("stack", "ldx #999|loop: pshs a !|{nop~puls a}|bsr sub|leax -1,x|bne loop|bra ok|sub: pshs y|puls y,pc"),
        ("stack", "ldx #{999~9}|bsr sub|bra ok|sub: pshs y,u|leax -1,x|beq out|bsr sub !|out: puls y,u,pc"),
        ("direct-page", "lda #$77|{tfr a,dp~nop} !|clr <count"),
        ("unset", "{clr~stx} total,u !|ldd total,u|cmpd #5|beq ok"),
    ];

    static readonly string[] Idioms =
    [
        "leay block,pcr|leax line,u|ldu ,y++|copy: lda ,y+|sta ,x+|leau -1,u|cmpu #0|bne copy|bra ok|block: fdb 12"
            + "|fcc /twelve bytes/",
        "leax pipe,pcr|lda #3|os9 I$Open|bcs exit|leax line,u|ldb #2|os9 I$GetStt|os9 I$Seek|bcs ok",
        "leax line,u|ldb #last-line|wipe: clr ,x+|decb|bne wipe",
        "leax line,u|lda #32|ldb #12|fill: sta ,x+|decb|bne fill|leax line,u|ldb #12|copy: lda ,x+|decb|bne copy",
        "lda #1|cmpa 1 ; coco: allow missing-hash",
        "leax path,u|os9 F$Time",
        "ldd #$0102|std path,u|ldd path,u|std total,u",
        "clra|clrb|std path,u",
        "bsr crlf|bsr put|bra ok|crlf: lda #13||" + Put,
        "bsr one|bsr two|bra ok|one: clr count,u|* Falls through.||two: clr path,u|rts",
        "ldb #1|bra skip+1|skip: cmpx #$C602",
        "lda #1|bsr sub|sta path,u|bra ok|sub: inca|rts",
        "leax table,pcr|ldd ,x|leax d,x|lda ,x|bra ok|table: fdb msg-table,msg-table",
        "leax msg,pcr|os9 I$Delete|leax other,pcr|clra|os9 F$Link",
        "std -2,s|ldb #0|pshs b|leax msg,pcr|ldy #9|lda #1|os9 I$WritLn|puls b|bra exit",
    ];

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void A_mistake_is_named_at_its_line_and_its_twin_is_quiet(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        var settings = real?.Settings ?? new() { Level = level };
        Assert.All(Rows, row =>
        {
            string faulty = Source(row.Code, "$1");
            int line = Array.FindIndex(faulty.Split('\n'), text => text.EndsWith('!')) + 1;
            Assert.Equal((row.Check, line), Findings(faulty, settings).FirstOrDefault());
            Assert.Empty(Findings(Source(row.Code, "$2"), settings));
        });
    }

    [Fact]
    public void Idioms_are_quiet() => Assert.All(Idioms, code => Assert.Empty(Findings(Source(code), new())));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    public void Only_Level_1_needs_the_callers_stack(int level, int count) => Assert.Equal(
        count,
        Findings(Source("leas last+100,u|leax pipe,pcr|lda #1|os9 I$Open"), new() { Level = level })
            .Count(each => each.Check == "kernel-stack"));

    [Theory]
    [InlineData("path rmb 451", 0)]
    [InlineData("path rmb 451\n rmb 10", 1)]
    public void A_last_variable_may_hold_the_stack(string variables, int count) => Assert.Equal(
        count,
        Findings(
            $" use os9.d\n mod eom,name,$11,$80,start,size\n{variables}\nsize equ .\nname fcs /main/\n"
            + "pipe fcs '/pipe'\nstart clr path,u\n leax pipe,pcr\n lda #1\n os9 I$Open\n clrb\n os9 F$Exit\n"
            + " emod\neom equ *\n",
            new() { Level = 1 }).Count(each => each.Check == "kernel-stack"));

    [Fact]
    public void A_name_with_no_end_is_named_at_the_name() => Assert.Equal(
        [("execute-data", 2)],
        Findings(
            " mod eom,name,$11,$80,start,256\nname fcc /main/\nstart clrb\n bra start\n emod\neom equ *\n", new()));

    static string Source(string code, string choice = "$1") => Head
        + string.Concat(Regex.Replace(code, "{(.*?)~(.*?)}", choice).Split('|')
            .Select(line => (Regex.IsMatch(line, @"^(\w+:|\*)") ? line : " " + line) + "\n"))
        + "ok clrb\nexit os9 F$Exit\n emod\neom equ *\n";

    /// <summary>The warnings, and then the fault that stopped the run, if any.</summary>
    static List<(string? Check, int? Line)> Findings(string source, RunSettings settings)
    {
        using var scratch = new Scratch();
        settings = settings with { Input = new MemoryStream("ab\n"u8.ToArray()), MaxCycles = 2_000_000 };
        using var files = new FileTree(settings);
        var launcher = new Launcher(settings, files);
        var diagnostics = new Diagnostics();
        var program = ProgramBuilder.Build(new([scratch.Write("main.asm", source)]), diagnostics);
        Assert.True(program is not null, string.Concat(diagnostics.Items.Select(item => DiagnosticText.Format(item))));
        List<RunOutcome> found = [];
        var outcome = launcher.Run(
            program,
            [Os9Program.Build(Os9Program.Source("nop", "other"))],
            Checkers.For(launcher.Sources, CheckKinds.All, new(tell: found.Add)));
        if (outcome.Kind != OutcomeKind.Exited)
            found.Add(outcome);
        return found.ConvertAll(each => (each.Check?.Name, OutcomeText.Location(each, launcher.Sources)?.Line));
    }
}
