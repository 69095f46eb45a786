using Coco6809.Debugging.Checks;
using Coco6809.Targets;

namespace Coco6809.Tests.Targets;

public sealed class TargetCheckTests
{
    /// <summary>The check, the line of the code at fault from 1, the faulty code, and its correct twin.</summary>
    static readonly (string Check, int Line, string Faulty, string Correct)[] Twins =
    [
        ("unset", 2, "lda one,u|beq ok", "clr one,u|lda one,u|beq ok"),
        ("unset", 3, "leas -2,s|tst 1,s|bne ok", "leas -2,s|clr 1,s|tst 1,s|bne ok"),
        ("stack", 3, "clr two,u|ldb #250|deep: bsr down|down: decb|bne deep",
            "clr two,u|ldb #20|deep: bsr down|down: decb|bne deep"),
        ("return", 3, "bsr sub|bra ok|sub: pshs a|rts", "bsr sub|bra ok|sub: pshs a|puls a,pc"),
        ("return", 4, "bsr sub|bra ok|sub: ldx #$5555|pshs x|rts", "bsr sub|bra ok|sub: leax ok,pcr|pshs x|rts"),
        ("execute-data", 2, "nop|text: fcc /ABCD/", "bra ok|text: fcc /ABCD/"),
        ("opcode", 2, "nop|tfr a,x", "nop|tfr y,x"),
    ];

    public static TheoryData<string, int> Rows =>
        [.. from target in new[] { "os9", "decb", "cart", "bare" } from twin in Enumerable.Range(
            0, Twins.Length) select (target, twin)];

    [Theory, MemberData(nameof(Rows))]
    public void A_fault_is_named_at_its_line_and_its_twin_passes(string target, int twin)
    {
        var (check, line, faulty, correct) = Twins[twin];
        using var bad = Checked(target, faulty);
        var outcome = bad.Run.Run(_ => { });
        Assert.Equal(
            (check, line + TargetProgram.FirstLine - 1),
            (outcome.Check?.Name, bad.Run.Sources.LineAt(outcome.Stop?.Place ?? default)?.Location.Line));
        AssertPasses(target, correct);
    }

    [Theory]
    // S as a pointer, over variables.
    [InlineData("clr one,u|orcc #$50|tfr s,y|lds #two+1|pshs d,x|tfr y,s|lda one,u|beq ok")]
    // Code that is copied to RAM, and code that changes its operand.
    [InlineData("ldd #$4F39|std $2800|jsr $2800")]
    [InlineData("ldd #$8600|std $2800|lda #$39|sta $2802|ldb #3|again: stb $2801|jsr $2800|decb|bne again")]
    // A variable in one MMU block is not the one at the same address in another.
    [InlineData("orcc #$50|lda #$30|sta $FFA0|tst one,u|bne ok|nop")]
    // An interrupt comes while a register holds nothing.
    [InlineData("ldx #irq|stx $10D|lda #$35|sta $FF03|lda one,u|cwai #$EF|bra ok|irq: lda $FF02|beq out|out: rti")]
    // The firmware's routines.
    [InlineData("jsr $A928|ldd #1234|jsr $BDCC|jsr [$A000]|beq ok|jsr [$A00A]")]
    public void The_idioms_of_games_pass(string code)
    {
        AssertPasses("decb", code);
        AssertPasses("cart", code);
    }

    [Fact]
    public void What_is_unset_follows_its_block_to_another_address()
    {
        using var program = Checked("decb", "orcc #$50|lda #$38|sta $FFA3|tst one+$6000|bne ok");
        Assert.Equal("unset", program.Run.Run(_ => { }).Check?.Name);
    }

    [Fact]
    public void An_unset_value_that_is_given_to_the_firmware_is_named_at_the_call()
    {
        using var program = Checked("decb", "lda one,u|jsr [$A002]");
        var outcome = program.Run.Run(_ => { });
        Assert.Equal(
            ("unset", 5), (outcome.Check?.Name, program.Run.Sources.LineAt(outcome.Stop!.Place)?.Location.Line));
    }

    [Theory]
    [InlineData("decb"), InlineData("cart"), InlineData("bare")]
    public void A_jump_to_empty_memory_is_named_at_the_jump(string target)
    {
        using var program = Checked(target, "nop|jmp $5000");
        var outcome = program.Run.Run(_ => { });
        Assert.Equal(
            ("execute-data", 5), (outcome.Check?.Name, program.Run.Sources.LineAt(outcome.Stop!.Place)?.Location.Line));
    }

    static TargetProgram Checked(string target, string code) =>
        new(target, code, run => run with { Checks = CheckKinds.All });

    static void AssertPasses(string target, string code)
    {
        using var good = Checked(target, code);
        var outcome = good.Run.Run(_ => { });
        Assert.Equal((OutcomeKind.Exited, null), (outcome.Kind, outcome.Message));
    }
}
