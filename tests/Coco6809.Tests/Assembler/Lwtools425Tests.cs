namespace Coco6809.Tests.Assembler;

/// <summary>What LWTOOLS 4.25 added or changed. The bytes were recorded from lwasm and lwlink 4.24 and 4.25.</summary>
public class Lwtools425Tests
{
    const string Sections = " section code\n__start export\n__start nop\n rts\n section data\n fcb 1\n"
        + " section RWDATA\n fcb 2\n section bss\n rmb 3\n section init\n fcb 7";

    [Theory]
    [InlineData("raw", " fcb 1<<33,-8>>1,2+1<<2,$1234>>8&3|4", "02FC0606")]
    [InlineData("raw", " fdb 1::2|4,1::2==258,1::2::3,l::l\nl", "0106000102030808")]
    [InlineData("raw", " lda #!1\n fdb 600&!511,1!!2", "86FE0200FFFD")]
    [InlineData("raw", " fcb 1<<2|2&1,(4|2&1)<<0", "0404")]
    [InlineData("raw 6809 6809conv", " asld", "5849")]
    [InlineData(
        "raw asm09",
        " ifc a,a\n fcb 1\n endc\n ifc a,A\n fcb 2\n endc\n ifnc \"a b\",a\n fcb 3\n endc",
        "0103")]
    [InlineData("raw asm09", " if 0\n ifc a,a\n endc\n fcb 1\n endc\n exit\n fcb 2", "02")]
    [InlineData("raw asm09", "m macro\n fcb 1\n ifeq \\1\n exitm\n endc\n fcb 2\n endm\n m 0\n m 1", "010102")]
    [InlineData("raw asm09", "m macro\n lda \\1\n fcb \\#\n endm\n m ((1+2),x),(a,b)", "A60302")]
    [InlineData("raw", "exit macro\n fcb 9\n endm\n exit", "09")]
    [InlineData("flex", " org $100\n nop\n rmb 2\n rts", "02010001120201030139160000")]
    public void An_addition_is_accepted_quietly_for_either_release(string flags, string source, string hex)
    {
        Assert.Equal((hex, ""), Outcome(flags, source));
        Assert.Equal((hex, ""), Outcome(flags + " 4.25", source));
    }

    [Theory]
    [InlineData("raw", " fcb 4|2&1", "00", "04")]
    [InlineData("raw", " fcb 6&k==2\nk equ 2", "00", "01")]
    [InlineData("raw", " fcb 2==2<3", "00", "01")]
    [InlineData("raw", " fcb 1||0&&0", "00", "01")]
    [InlineData("raw", " ifne 1==1&2==2\n fcb 1\n endc\n nop", "0112", "12")]
    [InlineData("raw", " org 16\n phase $2000\nv rmb 1\n fdb v", "000010", "002000")]
    [InlineData(
        "os9",
        " mod e,n,$11,$81\nv rmb 2\nn fcs /a/\n emod\ne equ *\nw rmb 1\n fdb w",
        "87CD000D0009118121E12B4B220002",
        "87CD000D0009118121E12B4B22000D")]
    [InlineData("raw 6809 6809conv", "asld macro\n nop\n endm\n asld", "12", "5849")]
    public void Where_the_releases_differ_the_older_bytes_come_with_a_warning(
        string flags, string source, string older, string newer)
    {
        var (hex, said) = Outcome(flags, source);
        Assert.Equal(older, hex);
        Assert.Contains("4.25", said);
        Assert.Equal((newer, ""), Outcome(flags + " 4.25", source));
    }

    [Theory]
    [InlineData("raw", " mod e,n,$11,$81\nv rmb 2\nn fcs /a/\n emod\ne equ *", "87CD000F000B1181210000E10E0E12")]
    [InlineData(
        "rawRelative",
        " mod e,n,$11,$81\nv rmb 2\nn fcs /a/\n fcb 0\nx\n org n\n fcb 7\n org x+2\n emod\ne equ *",
        "87CD0012000B11813C000007000000B3B7A3")]
    public void A_module_can_be_raw_output(string format, string source, string hex)
    {
        Assert.Equal((hex, ""), Outcome(format + " 4.25", source));
        Assert.Equal(hex, Outcome(format, source).Hex);
        Assert.Contains("[module-format]", Outcome(format, source).Said);
    }

    [Theory]
    [InlineData(
        "obj",
        "l import\n section c\n fdb l\nl fdb l",
        "4C574F424A31360063000002630000006C0000020000026C00000002026C000000000000040000000000")]
    [InlineData(
        "obj",
        " section c\n fdb l\nl import\n if 1\n endc\nl rts",
        "4C574F424A31360063000002630000006C0000020000026C0000000000000300003900")]
    [InlineData(
        "obj",
        " section c\n fdb l\nl import\nl rts",
        "4C574F424A31360063000002630000006C000002000001000203026300040100000000000300003900")]
    public void An_import_is_external_until_it_is_defined(string flags, string source, string hex) =>
        Assert.Equal((hex, ""), Outcome(flags, source));

    [Fact]
    public void Lib_includes_a_file_unless_the_source_has_that_macro()
    {
        Dictionary<string, string> files = new() { ["./x"] = " fcb 7" };
        const string Shadowed = "lib macro\n fcb 9\n endm\n lib x";
        Assert.Equal([7], Assembled.From("raw", " lib x", files).Result!.Bytes);
        Assert.Equal([9], Assembled.From("raw", Shadowed, files).Result!.Bytes);
        Assert.Equal([7], Assembled.From("raw 4.25", Shadowed, files).Result!.Bytes);
    }

    [Fact]
    public void A_flex_record_holds_192_bytes() => Assert.Equal(
        Assembled.Expand("020000C0<192>0200C008<8>160000"), Assembled.Hex("flex", " zmb 200"));

    [Theory]
    [InlineData("-F", "", "02000000050702011239160000", "[flex-record]")]
    [InlineData("-funiflex", "", "020000030002000300000000<12>0712390201", "")]
    [InlineData(
        "-funiflex", "section data load 100\nsection *\nentry __start", "020000030002000300000106<12>0712390102", "")]
    public void The_linker_writes_flex_and_uniflex(string format, string script, string hex, string warning)
    {
        var (linked, said) = Link(Sections, format, script);
        Assert.Equal(Assembled.Expand(hex), linked);
        Assert.Equal(warning, said.Length == 0 ? "" : said[said.IndexOf('[')..(said.IndexOf(']') + 1)]);
    }

    // lwasm 4.25 writes these so that nothing can link them. The values are what the operators mean.
    [Theory]
    [InlineData("l fdb l>>8,l<<1,l>>12,(l+$8000)>>4&$FFF,l::l", "00122468000109233434")]
    [InlineData("l import\n fdb l\n bsr l\nl rts", "12388D0039")]
    public void An_object_links_where_lwasms_would_not(string source, string hex) =>
        Assert.Equal((hex, ""), Link(" section code\n" + source, "-r", "section code load 1234"));

    [Fact]
    public void A_listing_can_be_set_in_columns()
    {
        var assembled = Assembled.From("raw", "* top\nstart lda #'; one\n  rts  two words\nlonglabel fcc /a b/ ;three");
        byte[] listing = assembled.Result!.Reports!.Listing(new(ShowsFileNames: false) { Columns = [0, 8, 14, 22] });
        Assert.Equal(
            ["* top", " start  lda   #';     one", "        rts           two words", " longlabel fcc /a b/  ;three"],
            System.Text.Encoding.ASCII.GetString(listing).TrimEnd().Split('\n').Select(line => line[36..]));
    }

    [Theory]
    [InlineData("lwasm", "a.s(1) : ERROR : `nope`")]
    [InlineData("asm", "a.s:1: error: `nope`")]
    [InlineData("lwasm --error-format=gcc", "a.s:1: error: `nope`")]
    [InlineData("asm --error-format=lwasm", "a.s(1) : ERROR : `nope`")]
    [InlineData("asm --error-format=vs", "a.s(1): error LW0001: `nope`")]
    [InlineData("asm --error-format=ed", "`ed` is not a style")]
    [InlineData("asm --listcol=1,x", "--listcol takes")]
    public void A_message_starts_in_the_style_asked_for(string command, string words)
    {
        using var scratch = new Scratch();
        scratch.Write("a.s", " lda nope");
        Assert.Contains(words, scratch.Coco([.. command.Split(' '), "a.s"]).Errors);
    }

    [Theory]
    [InlineData("4.25", 0, "\u0004")]
    [InlineData("4.24", 0, "\0")]
    [InlineData("5", 1, "")]
    public void The_environment_chooses_the_release(string release, int status, string output)
    {
        using var scratch = new Scratch { Variables = { ["COCO_LWTOOLS"] = release } };
        var result = scratch.Run(Scratch.Program, ["asm", "-r", "-o-", scratch.Write("a.s", " fcb 4|2&1")]);
        Assert.Equal((status, output), (result.Status, result.Output));
    }

    static (string Hex, string Said) Outcome(string flags, string source) =>
        (Assembled.Hex(flags, source), Assembled.From(flags, source).Text);

    static (string Hex, string Said) Link(string source, string format, string script)
    {
        using var scratch = new Scratch();
        scratch.Write("a.o", Assembled.From("obj", source).Result!.Bytes);
        string[] scripted = script.Length == 0 ? [] : ["-s", scratch.Write("script", script)];
        string said = scratch.Coco(["link", format, .. scripted, "-oout", "a.o"]).Errors;
        return (Convert.ToHexString(scratch.Read("out")), said);
    }
}
