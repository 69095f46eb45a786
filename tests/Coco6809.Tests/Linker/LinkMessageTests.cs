using System.Text;
using Coco6809.Linker;
using Coco6809.Text;
using static Coco6809.Tests.Linker.LinkRow;

namespace Coco6809.Tests.Linker;

public class LinkMessageTests
{
    const string Far = "; section bss; rmb 200;mid rmb 100;far rmb 1";
    const string Entry = ";entry __start";
    const string ExportsF = " section code; export f;f rts";

    [Theory]
    [InlineData("direct-page-overflow", Start + " lda <far" + Far, null)]
    [InlineData("byte-overflow", Start + " lda #far" + Far, null)]
    [InlineData("byte-overflow", Start + " lda <mid,u" + Far, null)]
    [InlineData("absolute-address", Start + " jsr sub;sub rts", null)]
    [InlineData("absolute-address", Start + " ldx #sub;sub rts", null)]
    [InlineData("absolute-address", Start + " ldd [sub];sub rts", null)]
    [InlineData("absolute-address", Start + " os9 6; tst far" + Far, null)]
    [InlineData("pc-relative-variable", Start + " lda far,pcr" + Far, null)]
    [InlineData("dropped-section", Start + " rts; section rodata; fcb 1", null)]
    [InlineData("missing-bss-flag", Start + " rts; section bss,!bss; rmb 4", null)]
    [InlineData("script-start", Start + " rts", "section code load 0" + Entry)]
    [InlineData("script-gap", Start + " leax t,pcr; section d;t nop", "section code load d;section d load 99" + Entry)]
    [InlineData("entry-point", Start + " rts", "section code load d")]
    [InlineData("entry-point", " section code; rts; section bss; export __start;__start rmb 1", null)]
    [InlineData("section-placed-twice", Start + " rts", "section code load d;section code" + Entry)]
    [InlineData("stray-padding", Start + " rts", "sectopt x padafter 0;section code load d;section x" + Entry)]
    [InlineData("header-value", Start + " rts; section __os9;attr equ $81", null)]
    [InlineData("header-conflict", Start + " rts; section __os9;rev equ 1| section __os9;rev equ 2", null)]
    [InlineData("module-name", Start + " rts; section __os9; fcn \"a b\"", null)]
    [InlineData("relocated-constant", " extern k;" + Start + " ldd #k| section code; export k;k equ 5", null)]
    [InlineData("duplicate-export", " extern f;" + Start + " lbra f|" + ExportsF + "|" + ExportsF, null)]
    [InlineData("library-override", " extern f;" + Start + " lbra f|" + ExportsF + "|+" + ExportsF, null)]
    public void A_trap_gets_one_warning_with_debug_info_or_without(string name, string sources, string? script)
    {
        foreach (bool debug in (bool[])[false, true])
        {
            var request = Request("Os9", sources, script, debug);
            Assert.Equal([(Severity.Warning, name)], Link(request, new()).Select(item => (item.Severity, item.Name)));
            Assert.Empty(Link(request, new() { Silenced = { name } }));
            Assert.Null(Linking.Link(request, new() { Strict = true }));
        }
    }

    [Theory]
    [InlineData("Os9", Start + " lda <mid; ldx #far; leax far,u; lda #far&$FF; ldb #far/256; lda $FF00" + Far, null)]
    [InlineData("Os9", Start + " leax t,pcr; rts;t fcb 'r; fdb __start; fcb 'a; fdb t", null)]
    [InlineData("Os9", Start + " rts; fcb $BD; fdb __start", null)]
    [InlineData("Os9", " extern k;" + Start + " lda #k; ldb <k,x| section c,constant; export k;k equ -2", null)]
    [InlineData("Os9", Start + " rts; section empty|" + ExportsF + "|" + ExportsF, null)]
    [InlineData("Os9", Start + " lda w,y; ldx #w; section rw;w fcb 1", "section code load d;section rw load 1" + Entry)]
    [InlineData("Decb", Start + " lda <far; jmp __start" + Far, null)]
    [InlineData("Raw", " section rom; nop; section ram; fdb *", "section rom load C000;section ram load 100")]
    public void Code_that_is_right_on_purpose_gets_none(string format, string sources, string? script)
    {
        Assert.Empty(Link(Request(format, sources, script), new()));
        Assert.Empty(Link(Request(format, sources, script, debug: true), new()));
    }

    [Fact]
    public void A_type_that_includes_its_language_is_quiet() =>
        Assert.Empty(Link(Request("Os9", Start + " rts; section __os9;type equ $11"), new()));

    [Theory]
    [InlineData(10, 10)]
    [InlineData(11, 1)]
    public void Many_variables_at_fixed_addresses_get_one_warning(int uses, int warnings) => Assert.Equal(
        warnings, Link(Request("Os9", Start + string.Concat(Enumerable.Repeat(" tst far;", uses)) + Far), new()).Count);

    [Theory]
    [InlineData("address-wraps", " section code; fdb 1", "section code load FFFF")]
    [InlineData("script-gap", " section a; nop; section v,bss; rmb 1; section b; nop", "section a;section v;section b")]
    [InlineData("ignored-statement", " section a; fdb 1", "section a;pad 1")]
    public void A_raw_file_that_cannot_work_gets_a_warning(string name, string sources, string script) =>
        Assert.Equal(name, Assert.Single(Link(Request("Raw", sources, script), new())).Name);

    [Theory]
    [InlineData(" extern pirnt;" + Start + " lbra pirnt| section code; export print;print rts", "a.s:4", "`print`?")]
    [InlineData(" extern f;" + Start + " lbra f| section code;f rts", "a.s:4", "add `export f`")]
    [InlineData(" extern f;" + Start + " lbra f| section x; export f;f", "a.s:4", "`x` of b.o, which is left out")]
    [InlineData(" extern z;" + Start + " fdb 8/z| section k,constant; export z;z equ 0", "a.s:4", "divides by zero")]
    [InlineData(" section code; rts", "coco", "no object exports `__start`")]
    [InlineData(Start + " zmb 32768; section data; zmb 32769", "coco", "65557 bytes long")]
    [InlineData(Start + " rts; section bss; rmb $8000; section .bss; rmb $8001", "coco", "would be 65537 bytes")]
    public void An_error_names_its_place_and_cause(string sources, string place, string cause)
    {
        string text = DiagnosticText.Format(Assert.Single(Link(Request("Os9", sources, debug: true), new())));
        Assert.StartsWith(place + ": error", text);
        Assert.Contains(cause, text);
    }

    [Theory]
    [InlineData("ENTRY go", "did you mean `entry`")]
    [InlineData("section code at 100", "load ADDRESS")]
    [InlineData("section code load zz", "`zz` is not an address")]
    [InlineData("section code load 12345", "from 0 to FFFF")]
    [InlineData("section *,text", "not a section flag")]
    [InlineData("sectopt code padafter 100", "not a byte")]
    [InlineData("section\u00A0code", "no-break space")]
    public void A_bad_statement_is_shown_with_its_line(string statement, string cause)
    {
        var diagnostics = new Diagnostics();
        Assert.Null(ScriptParser.Parse("l.scr", Lines("# first;" + statement), diagnostics));
        string text = DiagnosticText.Format(Assert.Single(diagnostics.Items));
        Assert.StartsWith("l.scr:2: error", text);
        Assert.Contains(cause, text);
    }

    [Theory]
    [InlineData("utf-8", "\r", "\x1A")]
    [InlineData("utf-16", "\r\n", "")]
    [InlineData("utf-16BE", "\n", " \t")]
    public void A_script_is_read_however_it_was_saved(string name, string lineEnd, string ending)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file =
            [.. encoding.Preamble, .. encoding.GetBytes($"; café{lineEnd}section code load 12{lineEnd}{ending}")];
        var request = Request("Raw", " section code; fdb *") with { Script = ScriptParser.Parse("l.scr", file, new()) };
        Assert.Equal("0012", Hex(request));
    }

    static IReadOnlyList<Diagnostic> Link(LinkRequest request, Diagnostics diagnostics)
    {
        Linking.Link(request, diagnostics);
        return diagnostics.Items;
    }
}
