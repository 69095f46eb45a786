using Coco6809.Os9;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9;

/// <summary>
/// Each row exits with the value that it is about. The values are NitrOS-9's, at Level 1 and at Level 2.
/// </summary>
public class SystemCallTests
{
    const string ForkChild = "leax child,pcr|ldd #0|ldy #0|os9 F$Fork";
    const string Child = "|bra exit|child: fcs /child/";

    [Theory]
    [InlineData("tfr y,d|pshs u|subd ,s++|tfr a,b|bra exit", 4, 4)]
    [InlineData("ldd #$401|os9 F$Mem|tfr a,b|bra exit", 5, 5)]
    [InlineData("ldd #$FF00|os9 F$Mem|bra exit", 207, 207)]
    [InlineData("ldd #$100|os9 F$Mem|bra exit", 223, 223)]
    [InlineData("leax n,pcr|clra|os9 F$Link|bra exit|n: fcc '*'", 221, 235)]
    [InlineData("leax name,pcr|lda #$11|os9 F$Link|bra exit", 0x80, 0x80)]
    [InlineData("leax name,pcr|lda #$21|os9 F$Link|bra exit", 221, 221)]
    [InlineData("leax n,pcr|os9 F$PrsNam|bra exit|n: fcc 'one-two '", 3, 7)]
    [InlineData("leax name,pcr|clra|os9 F$NMLink|bra exit", 208, 0x80)]
    [InlineData("os9 F$Wait|bra exit", 226, 226)]
    [InlineData("lda #250|os9 F$Send|bra exit", 224, 224)]
    [InlineData("os9 F$ID|clrb|os9 F$Send|ldb #9|bra exit", 0, 228)]
    [InlineData("lda #4|os9 F$SSWI|bra exit", 227, 227)]
    [InlineData("leax h,pcr|lda #1|os9 F$SSWI|swi|bra exit|h: lda #33|sta R$B,s|rti", 33, 33)]
    [InlineData("leax h,pcr|os9 F$Icpt|os9 F$ID|ldb #140|os9 F$Send|ldb ,u|bra exit|h: stb ,u|rti", 140, 140)]
    [InlineData("os9 $7E|bra exit", 208, 208)]
    [InlineData("lda #9|os9 I$Close|bra exit", 201, 201)]
    [InlineData("l: clra|os9 I$Dup|bcc l|bra exit", 200, 200)]
    [InlineData(
        "leax n,pcr|lda #3|os9 I$Open|leax ,u|ldy #256|os9 I$Write|bcs ok|ldy #1|os9 I$Write|bra exit|n: fcs '/pipe'",
        245,
        245)]
    [InlineData("leax n,pcr|lda #1|os9 I$Open|leax ,u|ldy #1|os9 I$Read|bra exit|n: fcs '/nil'", 211, 211)]
    [InlineData("leax ,u|clr ,x|ldd #2|ldy #3|os9 F$AllBit|ldb ,x|bra exit", 0x38, 0x38)]
    [InlineData("ldx #$8000|ldy #1|lda #1|os9 I$Write|bcc ok|bra exit", 0, 245)]
    [InlineData(
        "ldb #1|os9 F$AllRAM|bcs exit|tfr d,x|ldb #1|os9 F$MapBlk|lda #9|sta ,u|tfr u,y|os9 F$MapBlk|ldb ,u|bra exit",
        208,
        9)]
    [InlineData("ldu #0|ldb #1|os9 F$ClrBlk|bra exit", 208, 219)]
    [InlineData("os9 F$ID|leax ,u|os9 F$GPrDsc|bcs exit|ldb 7,x|bra exit", 208, 4)]
    public void One_process(string code, int level1, int level2) =>
        Assert.Equal((level1, level2), (Os9Program.Status(code, new() { Level = 1 }), Os9Program.Status(code)));

    [Theory]
    [InlineData("|os9 F$Wait", "ldb #42|bra exit", 42, 42)]
    [InlineData("|clrb|os9 F$Send|os9 F$Wait", "l: bra l", 0, 228)]
    [InlineData("|ldb #130|os9 F$Send|os9 F$Wait", "ldx #0|os9 F$Sleep", 130, 130)]
    [InlineData("|ldb #5|os9 F$Send|os9 F$Send", "", 233, 233)]
    [InlineData("|ldx #30|os9 F$Sleep|ldb #1|os9 F$Send|os9 F$Wait", "ldx #100|os9 F$Sleep|tfr x,d|bra exit", 70, 70)]
    [InlineData("|l: " + ForkChild + "|bcc l", "ldx #0|os9 F$Sleep", 207, 237)]
    public void Parent_and_child(string parent, string child, int level1, int level2)
    {
        byte[] module = Os9Program.Module(child, "child");
        int Status(int level) => Os9Program.Status(ForkChild + parent + Child, new() { Level = level }, module);

        Assert.Equal((level1, level2), (Status(1), Status(2)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_call_overwrites_twelve_bytes_below_the_stack(int level) => Assert.Equal(
        12,
        Os9Program.Status(
            "leay -20,s"
            + "|ldb #20|lda #$EE|f: sta ,y+|decb|bne f|ldy #$1111|clra|os9 F$ID|leay -20,s|ldb #21|l: decb|lda ,y+"
            + "|cmpa #$EE|beq l|bra exit",
            new() { Level = level }));

    [Fact]
    public void A_call_costs_its_SWI2_and_an_RTI() =>
        // From the data sheet: SWI2 20, RTI 15, CLRB 2, SWI2 20.
        Assert.Equal(20 + 15 + 2 + 20, Os9Program.Run("os9 F$ID").Outcome.Cycles);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_clock_starts_where_it_is_told_and_sleep_moves_it(int level)
    {
        var (_, output) = Os9Program.Run(
            "ldx #3601|os9 F$Sleep|leax ,u|os9 F$Time|ldy #6|lda #1|os9 I$Write",
            new() { Level = level, Clock = new(1987, 12, 31, 23, 59, 30) });

        Assert.Equal([88, 1, 1, 0, 0, 30], output.Select(field => (int)field));
    }

    [Fact]
    public void An_alarm_signals_at_its_minute() => Assert.Equal(
        5,
        Os9Program.Status(
            "leax ,u|os9 F$Time|inc 4,x|os9 F$ID|ldb #S$Alarm|os9 F$Alarm|ldx #0|os9 F$Sleep",
            new() { Clock = new(1990, 1, 1) }));

    [Fact]
    public void Two_busy_processes_share_the_CPU_the_same_way_every_time()
    {
        const string Print =
            "ldb #9|p: ldx #9000|d: leax -1,x|bne d|leax name,pcr|ldy #1|lda #1|os9 I$Write|decb|bne p";
        byte[] child = Os9Program.Module(Print, "child");
        (RunOutcome, string) Run() => Os9Program.Run($"{ForkChild}|{Print}|os9 F$Wait{Child}", null, child);

        var (first, second) = (Run(), Run());

        Assert.Equal(first, second);
        Assert.Contains("mcm", first.Item2);
    }

    [Theory]
    [InlineData("I$Write:3=248", "aa", 248)]
    [InlineData("i$write=E$Write", "", 245)]
    [InlineData("I$Write:9=248", "aaaa", 0)]
    public void An_injected_failure_replaces_that_call(string failure, string output, int status)
    {
        var (outcome, printed) = Os9Program.Run(
            "ldb #4|l: leax name+1,pcr|ldy #1|lda #1|os9 I$Write|bcs exit|decb|bne l",
            new() { Failures = [InjectedFailure.Parse(failure)] });

        Assert.Equal((output, status), (printed, outcome.Status));
    }

    [Theory]
    [InlineData("leax n,pcr|lda #3|os9 I$Open|bra exit|n: fcs '/w1'", 221, "/w1")]
    [InlineData("clra|ldb #SS.Joy|os9 I$GetStt|os9 I$GetStt|ldb #SS.Joy|os9 I$GetStt|bra exit", 208, "SS.Joy")]
    public void A_call_for_hardware_fails_with_one_notice(string code, int status, string subject)
    {
        List<string> notices = [];

        Assert.Equal(status, Os9Program.Status(code, new() { Notice = notices.Add }));
        Assert.Matches($"{subject}.*--boot", Assert.Single(notices));
    }

    [Theory]
    [InlineData("fcb $14", "locked the CPU up")]
    [InlineData("jmp $C000", "neither owns nor has linked")]
    [InlineData("rts", "neither owns nor has linked")]
    [InlineData("orcc #$50|cwai #$FF", "nothing can end the wait")]
    [InlineData("ldx #0|os9 F$Sleep", "nothing can end the wait")]
    public void A_crash_stops_the_run(string code, string message)
    {
        foreach (int level in (int[])[1, 2])
        {
            var (outcome, _) = Os9Program.Run("pshs x|ldx #$C000|stx ,s|" + code, new() { Level = level });

            Assert.Equal(OutcomeKind.Crashed, outcome.Kind);
            Assert.Contains(message, outcome.Message);
            Assert.StartsWith(
                code.Split('|')[^1].Split(' ')[0] switch { "os9" => "swi2", "fcb" => "", var mnemonic => mnemonic },
                outcome.Stop!.Trail[^1].Text.Replace("os9", "swi2"));
        }
    }

    [Theory]
    [InlineData("sync")]
    [InlineData("cwai #$AF")]
    [InlineData("lda #$39|sta ,u|jsr ,u")]
    public void What_is_no_crash_on_a_CoCo_is_none_here(string code) => Assert.Equal(0, Os9Program.Status(code));
}
