using Coco6809.Text;

namespace Coco6809.Tests.Assembler;

public class MessageTests
{
    const string Module = " mod e,n,$11,$80,n,0\nn fcs /A/\n";
    const string ModuleEnd = "\n emod\ne equ *";

    [Theory]
    [InlineData("raw", " bne t\n zmb 131\nt", 1, "branch is 131 bytes away; use lbne")]
    [InlineData("raw", " lda #256", 1, "256 ($100) does not fit in a byte, which holds -128 to 255")]
    [InlineData("raw", " lda <128,x", 1, "the offset is 128, but 8 bits reach only from -128 to 127")]
    [InlineData("raw", "count nop\n lda cuont", 2, "did you mean `count`?")]
    [InlineData("raw", "I$WritLn equ 1\n\n fcb I$WritLn", 3, "dollarnotlocal")]
    [InlineData("raw", "l@ nop\n\n bra l@", 3, "a blank line")]
    [InlineData("raw", "k equ u\n fcb k", 2, "`u`, which a.s:1 uses, is not defined")]
    [InlineData("obj", " section c\nk equ 1/f\n export k\nf equ 0", 2, "division by zero")]
    [InlineData("raw", " pshhs a", 1, "did you mean `pshs`?")]
    [InlineData("raw", "lda foo", 1, "indent the line")]
    [InlineData("raw", " inx", 1, "pragma 6800compat")]
    [InlineData("raw 6809", " clrd", 1, "is a 6309 instruction")]
    [InlineData("raw", " lda\u00A0#1", 1, "a no-break space (U+00A0)")]
    [InlineData("raw", "top\u00A0nop", 1, "a no-break space (U+00A0)")]
    [InlineData("raw", " lda k\u00A0comment\nk", 1, "a no-break space (U+00A0)")]
    [InlineData("raw", " fcc \u201Chi\u201D", 1, "a curly quote (U+201C)")]
    [InlineData("raw", " lda #\u2018A", 1, "a curly quote (U+2018)")]
    [InlineData("raw", "k nop\nk nop", 2, "already defined at a.s:1")]
    [InlineData("raw", "p equ q\nq equ p\n fdb p", 1, "in terms of itself")]
    [InlineData("raw", "s rmb e-s\ne", 1, "depends on itself")]
    [InlineData("raw", " fcb 1/k\nk equ 0", 1, "division by zero")]
    [InlineData("raw", " if later\n endc\nlater", 1, "`later` is not defined before this line")]
    [InlineData("raw", "m macro\n m\n endm\n m", 2, "nested more than 4000 deep")]
    [InlineData("raw", "m macro\n m \\1\\1\n endm\n m x", 2, "limit of 128 MB")]
    [InlineData("raw", " rmq $7FFFFFFF", 1, "limit of 16 MB")]
    [InlineData("raw", " zmb $FFFFFF\n zmb 2", 2, "limit of 16 MB")]
    [InlineData("raw", " fcs \"\"", 1, "needs a last character")]
    [InlineData("raw", " ifstr zz,a,b\n endc", 1, "`zz` is not a way")]
    [InlineData("raw", " include nothing.i\n fcb k", 1, "cannot find `nothing.i`")]
    [InlineData("raw testmode", " lda #1 ;.8602\n bad ;.E:32", 1, "expected to give 8602, but it gives 8601")]
    [InlineData("obj", " nop", 1, "inside a section")]
    [InlineData("obj", " import x\n section c\n bra x", 3, "use lbra")]
    [InlineData("obj", " section c\n rmb $10000", 2, "passes 65535 bytes")]
    [InlineData("os9", Module + " zmb $10000" + ModuleEnd, 4, "at most 65535")]
    [InlineData("obj", " import x\n section c\n fdb 1<<x", 3, "the count of a shift")]
    [InlineData("raw", "00100\tORG\t$3F00", 1, "line number, as in EDTASM")]
    [InlineData("raw", " psect demo,$11,$81,1,200,go", 1, "Microware's rma")]
    [InlineData("raw", " fcb 1, 2", 1, "a space ends the operand")]
    [InlineData("raw", " lda 1, x", 1, "a space ends the operand")]
    [InlineData("raw", " fcb \"text\",0", 1, "write the string with `fcc`")]
    [InlineData("raw", " fcc /text/,0", 1, "m80ext")]
    [InlineData("raw", " bne 1f", 1, "numbered labels")]
    [InlineData("raw", "k lda #>k", 1, "6502")]
    [InlineData("raw", "hi lda #hi(1)", 1, "no functions")]
    [InlineData("raw", " .org 5", 1, "write `org`")]
    [InlineData("raw", "\f.org", 1, "write `org`")]
    [InlineData("raw", " dc.b 5", 1, "name for `fcb`")]
    [InlineData("raw", " k equ 5", 1, "must start in the first column")]
    [InlineData("raw", " ifc a,b", 1, "pragma asm09")]
    [InlineData("raw", " // note", 1, "start a comment with")]
    [InlineData("raw", "Top bra top", 1, "nosymbolcase")]
    public void An_error_names_its_line_and_cause(string flags, string source, int line, string words)
    {
        var assembled = Assembled.From(flags, source);
        var error = Assert.Single(assembled.Messages, message => message.Severity == Severity.Error);
        Assert.Null(assembled.Result);
        Assert.Equal(line, error.Location?.Line);
        Assert.Contains(words, $"{error.Message} {error.Hint}");
    }

    [Theory]
    [InlineData("raw", " lda <$1234", "direct-page")]
    [InlineData("raw", " fcb 256", "truncated")]
    [InlineData("raw", " ldx #$10001", "truncated")]
    [InlineData("raw", " jmp *+3", "star-prefix")]
    [InlineData("raw", " org $FFFF\n fcb 1,2", "address-wraps")]
    [InlineData("raw", "a\n ifdef a&b\n endc", "ignored-operand")]
    [InlineData("raw", " endc", "unbalanced-block")]
    [InlineData("raw", " if 0", "unbalanced-block")]
    [InlineData("raw", "m macro", "unbalanced-block")]
    [InlineData("raw", " phase 5\nv rmb 1", "phase-reserve")]
    [InlineData("raw", " nop\nrts", "unindented")]
    [InlineData("raw", "CLRA ; none\n nop", "unindented")]
    [InlineData("raw", " ifp1\n endc", "ifp1")]
    [InlineData("raw", " warning look", "user")]
    [InlineData("obj operandsizewarning", " section c\nt jmp t", "operand-size")]
    [InlineData("obj", " section bss\n fcb 1\n fcb 2", "data-in-bss")]
    [InlineData("obj", " section c\n section c,bss", "section-flags")]
    [InlineData("obj", "k equ 1\n export k", "export-lost")]
    [InlineData("os9", Module + "e", "missing-emod")]
    [InlineData("os9", Module + " jsr t\nt" + ModuleEnd, "absolute-address")]
    [InlineData("os9", Module + " ldx #n+1" + ModuleEnd, "absolute-address")]
    [InlineData("raw", " fcb $FF22", "truncated")]
    [InlineData("raw", " org $3000\nv rmb 1\n inc <v\n inc <v\n inc <v", "direct-page")]
    [InlineData("raw", " lda #$20\n tfr a,dp\n inc <$2000\n inc <$2100", "direct-page")]
    [InlineData("raw", " org $C000\n nop\n org 2\n rmb 2\n org $C001\n rts", "moved-code")]
    [InlineData("raw", " org $C000\n nop\n org $FFFE\n fdb 0", "moved-code")]
    [InlineData("raw", "k ldx #k + 32 ; next row", "ignored-operand")]
    [InlineData("raw", " ldb #2 * k / 2\nk equ 4", "ignored-operand")]
    [InlineData("raw", " fcb 1 , 2", "ignored-operand")]
    [InlineData("flex", " nop\ns end s", "flex-record")]
    public void A_trap_keeps_its_bytes_and_warns(string flags, string source, string name)
    {
        var assembled = Assembled.From(flags, source);
        Assert.NotNull(assembled.Result);
        Assert.Equal(name, Assert.Single(assembled.Messages).Name);
    }

    [Theory]
    [InlineData("raw", " fcb $1234&$FF,-1,~$80\n fdb -1\n lda <$10\n setdp $FF\n lda <$FF22\n lda <$10")]
    [InlineData("raw", " org $FFFE\n fdb 1\n lda *+3,pcr", "address-wraps")]
    [InlineData("raw", "rts:\nnop nop\nlda\n if 0\nclra\n endc")]
    [InlineData("obj", " section bss\n zmb 2\n align 4")]
    [InlineData("os9", Module + "v rmb 1\n ldx #v\n sta $FF22\n ldy #e-n\n fdb n\n jmp $4000+n\n leax n,pcr"
        + ModuleEnd)]
    [InlineData("raw", " fcb $FFF8,$FFFF\n fcb 1&2|4,1==1&&2==2,k&1==0|0\nk equ 1")]
    [InlineData("raw", " org $3000\nv rmb 1\n lda #v/256\n tfr a,dp\n inc <v")]
    [InlineData("raw", " ldb ,x\n exg dp,b\n inc <$1234")]
    [InlineData("raw", "k equ $2000\n inc <k\n inc <k+1\n inc <k+2")]
    [InlineData("obj", " section c\n inc <$9F00")]
    [InlineData("raw", " fdb NOP\nNOP")]
    [InlineData("raw", " org 0\n rmb 9\n org $C000\n nop\n rmb 4\n nop\n org $100\n nop\n org $C007\n nop")]
    [InlineData("raw", " lda #1 - the first one\n lda #1 -> x\n lda #1  + 2\n rts - done")]
    [InlineData("raw", " fcb $2D,$20 - link\n fcb $26 &.0).N4.\n fdb 1 * $FE13\nk lda ,x * k\n cmpd #0 -32768?")]
    [InlineData("os9", Module + "L000E ldx #L000E\n lda n" + ModuleEnd)]
    [InlineData("os9", " mod 0,0,$11,$80")]
    public void Code_that_is_right_on_purpose_is_quiet(string flags, string source, params string[] others) =>
        Assert.Equal(others, Assembled.From(flags, source).Messages.Select(message => message.Name));

    [Theory]
    [InlineData("V=small", " ifdef V\n endc", "")]
    [InlineData("V=small", " fcb V", "counts as 0")]
    [InlineData("V=$BF00", " fdb V", "write -DV=0xBF00")]
    [InlineData("V=0xBF00", " fdb V", "")]
    public void An_odd_definition_is_reported_if_its_value_is_used(string define, string source, string words)
    {
        var said = Coco6809.Assembler.Assembly.Assemble(
            "a.s", System.Text.Encoding.ASCII.GetBytes(source), new() { Defines = [define] }, new()).Messages;
        Assert.Equal(words.Length == 0 ? 0 : 1, said.Count);
        Assert.All(said, message => Assert.Contains(words, DiagnosticText.Format(message)));
    }

    [Theory]
    [InlineData("\n endc")]
    [InlineData("\n if 1")]
    public void An_include_is_blamed_for_its_own_unbalanced_conditional(string included)
    {
        var assembled = Assembled.From("raw", " if 1\n use x\n endc", new() { ["./x"] = included });
        Assert.Equal("./x:2", $"{Assert.Single(assembled.Messages).Location}");
    }

    [Fact]
    public void After_100_warnings_of_one_name_the_rest_are_counted()
    {
        var said = Assembled.From("raw", string.Concat(Enumerable.Repeat(" fcb 256\n", 300)) + " endc").Messages;
        Assert.Equal(
            (102, "unbalanced-block", "200 more of these warnings are not shown"),
            (said.Count, said[^2].Name, said[^1].Message));
    }

    [Fact]
    public void Every_error_comes_in_one_run_in_the_order_of_the_source() => Assert.Equal(
        [1, 2, 3, 4],
        Assembled.From(
            "raw", " lda nothing\nk oops\n lda #k+300\n fcb (").Messages.Select(error => error.Location!.Line));

    [Fact]
    public void An_error_shows_the_way_through_macros_and_includes()
    {
        var assembled =
            Assembled.From("raw", "m macro\n nop\n lda \\1\n endm\n include x.i", new() { ["./x.i"] = "\n m 1\\,z" });
        Assert.Equal(
            """
            a.s:3: error: expected X, Y, U, S or PCR but found `z`
                3 |  lda 1,z
                  |        ^
                  = in macro `m`, called from ./x.i:2
                  = included from a.s:5

            """.ReplaceLineEndings("\n"),
            assembled.Text);
    }

    [Fact]
    public void An_include_that_includes_itself_is_stopped() =>
        Assert.Contains("more than 100 deep", Assembled.From("raw", " use x", new() { ["./x"] = " use x" }).Text);

    [Fact]
    public void A_local_symbol_of_another_file_gets_a_warning() =>
        Assert.Contains("[include-scope]", Assembled.From("raw", "l@ use x", new() { ["./x"] = " bra l@" }).Text);
}
