using System.Text;
using Coco6809.Assembler;
using Coco6809.Symbols;
using CsCheck;

namespace Coco6809.Tests.Assembler;

public class AssemblyTests
{
    const string Module = """
         use OS9.D
         mod size,name,Prgrm+Objct,ReEnt,start,memory
        count rmb 2
        memory equ .
        name fcs /Hi/
        start inc count+1,u
         os9 F$Exit
         emod
        size equ *
        """;

    [Theory]
    [InlineData(Module, OutputFormat.Os9)]
    [InlineData(" use os9.d\n section code\n os9 F$Exit", OutputFormat.Object)]
    internal void The_source_decides_between_a_module_and_an_object(string source, OutputFormat format) =>
        Assert.Equal(format, Assembled.From("auto", source).Result?.Format);

    [Fact]
    public void The_users_own_definitions_come_before_the_built_in_ones() =>
        Assert.Equal([9], Assembled.From("raw", " use os9.d", new() { ["./os9.d"] = " fcb 9" }).Result!.Bytes);

    [Fact]
    public void Debug_info_places_a_modules_code_and_variables()
    {
        var sections = Assembled.From("os9", Module).Result!.Debug!.Sections;
        var code = Assert.Single(sections, section => section.Space == AddressSpace.Image);
        var data = Assert.Single(sections, section => section.Space == AddressSpace.Data);
        Assert.Contains(
            new DebugLine(15, 2, LineKind.Instruction, new("a.s", 6), new("count", AddressSpace.Data, 1)), code.Lines);
        Assert.Contains(new DebugLine(17, 3, LineKind.Instruction, new("a.s", 7)), code.Lines);
        Assert.Contains(new DebugSymbol("count", 0, 2, false, false), data.Symbols);
    }

    [Fact]
    public void Debug_info_tells_the_linker_what_an_operand_needs()
    {
        var debug = Assembled.From(
            "obj", " import x\n section code\n lda v,u\n jsr x+1\n section bss\n rmb 3\nv rmb 1").Result!.Debug!;
        Assert.Equal(
            [new("v", AddressSpace.Data, 3, "bss"), new("x", AddressSpace.Constant, 1, IsExternal: true)],
            debug.Sections.Single(section => section.Name == "code").Lines.Select(line => line.Operand));
    }

    [Fact]
    public void Any_jumble_of_source_gives_bytes_or_an_error()
    {
        string[] operations =
        [
            .. "lda leax bne fcb fcs rmb zmb fill align org phase reorg equ set if else endc macro endm m".Split(' '),
            .. "struct ends section export import mod emod setdp pshs tfm aim band includestr ifstr".Split(' '),
            "end", "pragma",
        ];
        string[] pieces = "a m l@ * . , x pcr # < > [ ] + - / 1 $FF \" ' \\1 (".Split(' ');
        var line = Gen.Select(
            Gen.OneOf("", "", "a", "m", "l@", "!"),
            Gen.OneOf(operations),
            Gen.OneOf(pieces).Array[0, 4],
            (label, operation, operand) => $"{label} {operation} {string.Concat(operand)}");
        Gen.Select(
            Gen.OneOf("raw", "decb noforwardrefmax,autobranchlength", "os9 m80ext,newsource", "obj"),
            line.Array[1, 6]).Seeded().Sample(
            (flags, lines) =>
            {
                var assembled = Assembled.From(flags, string.Join('\n', lines));
                assembled.Result?.Reports!.Listing(new(ShowsSymbols: true));
                return assembled.Result is null == assembled.Text.Contains("error: ");
            },
            iter: 5000,
            threads: 1);
    }

    [Fact]
    public void A_listing_has_lwasms_layout()
    {
        const string Source = """
            k equ -1
            m macro noexpand
             fcc /0123456789/
             endm
             opt cd,ct
            top	ldx 300,y
             lbne top
             m
             pragma nolist
             opt cc
             m
            """;
        var options = new ListingOptions(ShowsFileNames: false, ShowsSymbols: true);
        Assert.Equal(
            """
                 FFFF             00001         k equ -1
            0000                  00002         m macro noexpand
                                  00003          fcc /0123456789/
                                  00004          endm
                                  00005          opt cd,ct
            0000 AEA9012C         00006 [5+4]   9       top     ldx 300,y
            0004 1026FFF8         00007 [5+?]   14       lbne top
            0008 3031323334353637 00008                  m
                 3839
            0012 3031323334353637 00001                  fcc /0123456789/
                 3839

            Symbol Table:
            [ G] k                                FFFFFFFF
            [ G] top                              0000

            """.ReplaceLineEndings("\n"),
            Encoding.Latin1.GetString(Assembled.From("raw 6809", Source).Result!.Reports!.Listing(options)));
    }

    [Fact]
    public void A_map_leaves_out_what_only_the_linker_knows() => Assert.Equal(
        "Symbol: k (out) = 0005\n"u8.ToArray(),
        Assembled.From("obj", " import x\nk equ 5\ny equ x+1").Result!.Reports!.Map("out"));
}
