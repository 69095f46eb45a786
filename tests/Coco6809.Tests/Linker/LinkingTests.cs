using System.Text;
using Coco6809.Formats;
using Coco6809.Linker;
using Coco6809.Symbols;
using Coco6809.Text;
using CsCheck;
using static Coco6809.Tests.Linker.LinkRow;

namespace Coco6809.Tests.Linker;

public class LinkingTests
{
    [Theory]
    [InlineData(
        "Decb",
        " section code;go ldx #v; jmp go; section bss;v rmb 4; section init; jsr go",
        null,
        "0000092000BD20038E20097E2003FF00002000")]
    [InlineData(
        "Decb",
        " section top; fdb *,*; section under; fdb *| section top; fdb *",
        "section top high FE00;section under",
        "000004FDFCFDFCFDFC000002FDFAFDFA000002FDF8FDF8FF00000000")]
    [InlineData(
        "Decb",
        " section p; fcb 1; section z,bss; rmb 2; section q; fdb *| section p; fcb 4",
        "section *,bss load 10;section *",
        "000004001200120104FF00000000")]
    [InlineData("Raw", " section code; fdb *; section init; nop", null, "120001")]
    [InlineData("Raw2", " section init; fdb *; section code; nop", null, "120001")]
    [InlineData(
        "Raw2",
        " section one; fdb *; section gap,bss; rmb 3; section two; fdb *",
        "section one load 100;section gap;section two",
        "01000000000105")]
    [InlineData(
        "Raw",
        " extern l_t,s_t; section t; fdb l_t,s_t| section t; fcb 2",
        "define lensympat l_%s;define basesympat s_%s;sectopt t padafter de,AD;section t load 10",
        "0005001002DEAD")]
    [InlineData(
        "Raw",
        " extern f; section code; fdb f|+ section code; export g;g fcb 1|+ section code; export f;f fcb 2",
        null,
        "020000")]
    [InlineData(
        "Raw",
        " extern p; section code; fdb p/256,p%7,-p,~p,p&$FF| section k,constant; export p;p equ $F234",
        null,
        "00F200050DCC0DCB0034")]
    [InlineData(
        "Lwex",
        Start + " nop; section .ctors; fdb 1; section .dtors; section bss; rmb 5",
        null,
        "4C5745580000010000050007010600000000000000000000000000000000000000010000000012")]
    [InlineData(
        "Os9",
        Start + " lda v,u; section bss; rmb 9;v rmb 1; section data; fcb 7",
        null,
        "87CD0019001211802F000D000AA6C900090770726FE74B44B9")]
    [InlineData(
        "Os9",
        Start + " rts; section __os9;type equ $20;REV equ 3;edition equ 7;stack equ 200; fcn \"Hi\"",
        null,
        "87CD0014000E21830D000D00C83948E907E65896")]
    [InlineData(
        "Os9",
        Start + " rts",
        "section code load 0;entry __start",
        "87CD0015000E11803F000000003970726FE77D5233")]
    [InlineData("SRecord", Start + " nop", null, "5331303430343030313245350D0A533930333034303046380D0A")]
    public void The_bytes_are_those_recorded_from_lwlink(string format, string sources, string? script, string hex) =>
        Assert.Equal(hex, Hex(Request(format, sources, script)));

    [Theory]
    [InlineData("Raw", " section code; nop", "section code;pad 4", "12000000")]
    [InlineData("Raw", " section code; nop", "section code;section code", "12")]
    [InlineData("Raw", " section code; fdb *", "  section code load $100 # start", "0100")]
    [InlineData("Raw", " section code;want extdep; nop|+ section code; export want;want fcb $BB", null, "BB12")]
    [InlineData("Raw", " extern p; section code; fcb p<2,p>2| section k,constant; export p;p equ 1", null, "0100")]
    [InlineData("Decb", " section c; export add;add rts", "section c load 20;entry add", "000001002039FF00000020")]
    [InlineData("Decb", " section code; rts", "section code load 20;entry add", "000001002039FF00000ADD")]
    public void What_lwlink_gets_wrong_follows_its_manual(string format, string sources, string? script, string hex) =>
        Assert.Equal(hex, Hex(Request(format, sources, script)));

    [Fact]
    public void The_entry_pulls_in_a_library_member() =>
        Assert.StartsWith("87CD0016000F11803D000D00001239", Hex(Request("Os9", $" section code; rts|+{Start} nop")));

    [Fact]
    public void A_name_written_with_fcs_ends_with_its_section() =>
        Assert.Equal("394E616DE5", Hex(Request("Os9", Start + " rts; section __os9; fcs \"Name\""))[26..^6]);

    [Fact]
    public void A_section_base_moves_a_section_of_the_built_in_script_and_the_entry_with_it() => Assert.Equal(
        "00000230003000FF00003000",
        Hex(Request("Decb", " section code; fdb *") with { SectionBases = [new("code", 0x3000)] }));

    [Fact]
    public void Intel_hex_always_ends_with_a_valid_record() => Assert.Equal(
        ":0100000012ED\r\n:00123401B9\r\n",
        Encoding.ASCII.GetString(
            Linking.Link(Request("IntelHex", Start + " nop") with { Entry = "1234" }, new())!.Bytes));

    [Fact]
    public void The_map_is_that_recorded_from_lwlink() => Assert.Equal(
        """
        Section: code (b.o) load at 2000, length 0001
        Section: code (a.o) load at 2001, length 0003
        Symbol: \02code (a.o) = 2001
        Symbol: \02code (b.o) = 2000
        Symbol: f (b.o) = 2000
        Symbol: l_code (<synthetic>) = 0004
        Symbol: s_code (<synthetic>) = 2000

        """,
        Encoding.ASCII.GetString(
            Linking.Link(
                Request("Decb", " extern f; section code; jsr f|+ section code; export f;f rts"), new())!.Map()));

    [Theory]
    [InlineData(null)]
    [InlineData("section code load 0;section bss load 0;entry __start")]
    public void Debug_info_is_in_true_module_and_data_offsets(string? script)
    {
        const string Sources = " extern v;" + Start + " nop; section bss; rmb 5| export v; section bss;v rmb 2;"
            + " section code;get ldd v+1,u| extern v; section code; ldd v,u";
        var sections = Linking.Link(Request("Os9", Sources, script, debug: true), new())!.Debug.Sections;
        var lines = sections.Where(section => section.Space == AddressSpace.Image)
            .SelectMany(section => section.Lines
                .Select(line => (section.Address + line.Offset, $"{line.Location}", line.Operand)));
        Assert.Equal(
            [
                (0x0D, "a.s:4", null),
                (0x0E, "b.s:5", new("v", AddressSpace.Data, 6)),
                (0x12, "c.s:3", new("v", AddressSpace.Data, 5)),
            ],
            lines);
        var variables = sections.Single(section => section.Symbols.Any(symbol => symbol.Name == "v"));
        Assert.Equal((AddressSpace.Data, 5), (variables.Space, variables.Address));
    }

    [Fact]
    public void One_request_can_be_linked_on_many_threads()
    {
        var request = Request("Os9", $" extern f;{Start} lbra f|+ section code; export f;f rts");
        Assert.Single(Enumerable.Range(0, 200).AsParallel().Select(_ => Hex(request)).Distinct());
    }

    [Fact]
    public void A_damaged_archive_links_or_gets_an_error()
    {
        var request =
            Request("Os9", $" extern f;{Start} lbsr f; lda <v; section bss;v rmb 1| section code; export f;f jmp f");
        byte[] whole = Archive.Write(
            request.Inputs.Select(each => new ArchiveMember(each.Name, ObjectWriter.Write(each.Object!))));
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.OneOf(Gen.Byte, Gen.Byte[0, 5])).Array[1, 3].Seeded().Sample(
            changes =>
            {
                byte[] bytes = [.. whole];
                foreach (var (offset, value) in changes)
                    bytes[offset] = value;
                var diagnostics = new Diagnostics();
                var input = LinkInput.Read("x.a", bytes, diagnostics);
                var result = input is null ? null : Linking.Link(request with { Inputs = [input] }, diagnostics);
                Assert.Equal(diagnostics.HasErrors, result is null);
                Assert.True(result is null || (result.Map().Length > 0 && result.Debug.Sections.Count > 0));
            },
            iter: 5000,
            threads: 1);
    }
}
