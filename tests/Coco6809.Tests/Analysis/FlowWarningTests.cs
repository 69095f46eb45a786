using System.Text;
using Coco6809.Analysis;
using Coco6809.Assembler;
using Coco6809.Formats;

namespace Coco6809.Tests.Analysis;

/// <summary>In a row, <c>|</c> ends a line. Lines count from the row's first.</summary>
public class FlowWarningTests
{
    const string Caller = " use os9.d| mod 0,0,0,0| lbsr f| rts|";
    const int CallerLines = 4;

    [Theory]
    [InlineData("f pshs x| tsta| bmi e| puls x|e rts", "5 unbalanced-stack")]
    [InlineData("f leas -4,s| nop| leas 3,s| rts", "4 unbalanced-stack")]
    [InlineData("f pshs x| nop| puls x,y,pc", "3 unbalanced-stack")]
    [InlineData("f sta ,-s| nop| rts", "3 unbalanced-stack")]
    [InlineData("f pshs a| pshs x| puls a,x| rts", "3 mismatched-pull")]
    [InlineData("f pshs x,y| nop| puls x,u,pc", "3 mismatched-pull")]
    [InlineData("f clrb| bcs f| rts", "2 branch-never-taken")]
    [InlineData("f comb| lda ,x| bcc f| rts", "3 branch-never-taken")]
    [InlineData("f cmpa #1| clrb| rts", "1 unused-compare")]
    [InlineData("f cmpa #1| ldb ,x| beq f| rts", "1 unused-compare")]
    [InlineData("f os9 I$Open| clrb| rts", "1 untested-error")]
    [InlineData("f rts| lda #1| rts", "2 unreachable-code")]
    [InlineData("f lda #1|t fcc /hi/", "1 runs-into-data")]
    [InlineData("f ldx #t|t fdb 1", "1 runs-into-data")]
    public void A_mistake_is_named_at_its_line(string code, string expected) =>
        Assert.Equal([expected], Warnings(Caller + code, CallerLines));

    [Theory]
    [InlineData("f pshs d| addd ,s++| rts")]
    [InlineData("f pshs x| puls y| rts")]
    [InlineData("f ldx #$4000| pshs x| nop| puls y,pc")]
    [InlineData("f nop| pshs x| rts")]
    [InlineData("f leas 2,s| rts")]
    [InlineData("f tsta| beq a1| pshs x|a1 tsta| beq a2| puls x|a2 rts")]
    [InlineData("f pshs u| tfr s,u| leas -9,s| tfr u,s| puls u,pc")]
    [InlineData("f pshs x| bsr die|g rts|die os9 F$Exit")]
    [InlineData("f bsr p| fcn /inline/| rts|p puls x| jmp 7,x")]
    [InlineData("f lda #1| fcb $8C|g lda #2| rts")]
    [InlineData("f orcc #1| bcs f| fcc /never reached/")]
    [InlineData("f tsta| beq g| clrb|g bcs f| rts")]
    [InlineData("f cmpa #1| rts")]
    [InlineData("f cmpa #1| pshs cc| clrb| puls cc,pc")]
    [InlineData("f tst $FF02| clrb| rts")]
    [InlineData("f os9 I$Read| ldx #0| bcs f| rts")]
    [InlineData("f os9 I$Open| rts")]
    [InlineData("f ldx #t| rts|t lbra f| lbra f| clrb| rts")]
    [InlineData("f rts| ifne 1| nop| clra| endc| rts")]
    [InlineData("f clrb| bcs f ; coco: allow branch-never-taken| rts")]
    public void Sound_code_draws_nothing(string code) => Assert.Empty(Warnings(Caller + code, CallerLines));

    [Theory]
    [InlineData("s ldy #1| os9 I$Write| os9 F$Exit", "2 unset-input")]
    [InlineData("s nop| os9 F$Exit", "2 unset-input")]
    [InlineData("s ldy #1| lda #1| os9 I$Write| os9 F$Exit")]
    public void A_program_starts_with_no_inputs_set(string code, params string[] expected) =>
        Assert.Equal(expected, Warnings($" use os9.d| mod e,n,$11,$81,s,256|n fcs /p/|{code}| emod|e equ *", 3));

    // The cycles are the sums of the data sheet's.
    [Theory]
    [InlineData("f pshs x| ldx #0| puls x,pc", "2", "19")]
    [InlineData("f tsta| lbeq e| mul|e rts", "0", "13-23")]
    [InlineData("f pshs a| bsr g| puls a,pc|g leas -3,s| leas 3,s| rts", "6", "36")]
    [InlineData("f deca| bne f| rts", "0", null)]
    [InlineData("f bsr f| rts", "at least 2", null)]
    public void A_routine_has_its_stack_and_cycles(string code, string stack, string? cycles)
    {
        var analysis = Analyze(Caller + code);
        var routine = analysis.Routines.Single(each => each.Entry.Label == "f");
        Assert.Equal((stack, cycles), (routine.StackText, analysis.CyclesOf(routine)?.ToString()));
    }

    [Theory]
    [InlineData("f lbne g| zmb 127|g rts", 1)]
    [InlineData("f lbne g| zmb 128|g rts", 0)]
    [InlineData("f nop| zmb 125| lbne f", 1)]
    [InlineData("f nop| zmb 126| lbne f", 0)]
    public void A_long_branch_is_hinted_just_when_a_short_one_reaches(string code, int hints) =>
        Assert.Equal(hints, FlowWarnings.Hints(Analyze(" org 0|" + code)).Count());

    [Fact]
    public void Any_code_can_be_analyzed()
    {
        string[] lines = ("pshs x;pshs a,y;pshs cc;puls x;puls a,b;puls y,pc;puls cc,u,pc;rts;rts;rti;leas -3,s;"
            + "leas 2,s;leas ,s++;std 1,s;sta ,-s;ldd ,s++;leax ,s;tfr u,s;ldx #$4000;ldx #l§;bsr l§;bsr l§;beq l§;"
            + "bra l§;bra l§+1;jmp d,x;clrb;cmpa #1;os9 I$Open;swi;fcb $8C;fcc /a/;pshu x;pulu pc").Split(';');
        var random = new Random(6809);
        for (int round = 0; round < 500; round++)
        {
            var analysis = Analyze(" use os9.d|" + string.Concat(Enumerable.Range(0, 20).Select(
                at => $"l{at} {lines[random.Next(lines.Length)].Replace("§", $"{random.Next(20)}")}|")));
            Assert.All(FlowWarnings.Of(analysis), each => Assert.InRange(each.Location!.Line, 2, 21));
            Assert.All(analysis.Routines, each => Assert.False(analysis.CyclesOf(each) is var (a, b) && a > b));
        }
    }

    [Fact]
    public void Each_error_in_the_notes_on_calls_is_one_of_OS9s() => Assert.All(
        Enum.GetValues<SystemCall>().SelectMany(call => (CallNotes.Of(call)?.Errors ?? "").Split(' ')).Except([""]),
        name => Assert.NotNull(Definitions.FindError("E$" + name)));

    [Fact]
    public void Only_strict_makes_a_warning_fail_the_command()
    {
        using var scratch = new Scratch();
        scratch.Write("p.asm", " org 0\nf clrb\n bcs f\n rts\n");
        Assert.Equal(0, scratch.Coco("analyze", "p.asm").Status);
        Assert.Equal(125, scratch.Coco("analyze", "--strict", "p.asm").Status);
        Assert.Equal(0, scratch.Coco("analyze", "--strict", "--no-warn=branch-never-taken", "p.asm").Status);
    }

    static CodeAnalysis Analyze(string code)
    {
        byte[] source = Encoding.ASCII.GetBytes(code.Replace('|', '\n'));
        var result = Assembly.Assemble(
            "p.asm", source, new() { WithNames = true, Format = OutputFormat.Os9, Pragmas = ["6809"] }, new());
        Assert.NotNull(result.Output);
        return new(result.Statements);
    }

    static string[] Warnings(string code, int linesBefore) =>
        [.. FlowWarnings.Of(Analyze(code)).Select(each => $"{each.Location!.Line - linesBefore} {each.Name}")];
}
