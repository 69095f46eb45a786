using System.Text;
using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Tests.Formats;

/// <summary>The expected bytes were recorded from LWTOOLS 4.24 and ToolShed 2.6.</summary>
public class FormatTests
{
    static readonly LoadImage TwoRuns =
        new([new(0x2000, new byte[] { 1, 2 }), new(0x2002, new byte[] { 3 }), new(0x1FF9, new byte[] { 4 })], 0x1234);

    static readonly byte[] Object = Convert.FromHexString(
        "4C574F424A313600636F6465000002636F64650000000000FF01010001027800040100000000000100" + "00");

    [Fact]
    public void Binary_images_join_blocks_that_touch()
    {
        Assert.Equal("00000320000102030000011FF904FF00001234", Convert.ToHexString(BinaryImages.Decb(TwoRuns)));
        Assert.Equal("55021FF9000A1234AA04000000000000010203", Convert.ToHexString(BinaryImages.Dragon(TwoRuns)));
    }

    [Fact]
    public void Text_images_join_blocks_that_touch()
    {
        Assert.EndsWith(
            "\r\nS1062000010203D3\r\nS1041FF904DF\r\nS5030002FA\r\nS9031234B6\r\n", Text(
                TextImages.SRecords(TwoRuns, "t")));
        Assert.Equal("\r\n2000:01,02,03\r\n1FF9:04", Text(TextImages.Hex(TwoRuns)));
        Assert.EndsWith("70 EXEC 4660\n80 DATA 8192,8194,1,2,3,8185,8185,4,-1,-1\n", Text(TextImages.Basic(TwoRuns)));
    }

    [Fact]
    public void A_loadm_file_of_all_64K_reads_back()
    {
        byte[] memory = [.. Enumerable.Range(0, 0x10000).Select(address => (byte)(address % 251))];
        Assert.Equal(memory, BinaryImages.Raw(DecbReader.Read(BinaryImages.Decb(new([new(0, memory)], 0)))));
    }

    [Fact]
    public void An_object_is_listed_and_written_back()
    {
        var file = ObjectReader.Read(Object);
        Assert.Equal(Object, ObjectWriter.Write(file));
        Assert.Contains(
            "\n        ( FLAGS=01 I16=1 ES=x OP=PLUS ) @ 0000\n    CODE 0001 bytes\n", Text(ObjectListing.Write(file)));
    }

    [Fact]
    public void An_object_cut_inside_a_section_is_refused() => Assert.All(
        Enumerable.Range(9, Object.Length - 10),
        length => Assert.Throws<InvalidDataException>(() => ObjectReader.Read(Object.AsMemory(0, length))));

    [Fact]
    public void Debug_info_keeps_every_field()
    {
        var call = new SourceLocation("inc \"é\".i", 3, new("main.s", 9));
        DebugLine[] lines =
        [
            new(0, 3, LineKind.Instruction, new("m.i", 2, call, "put"), new("v", AddressSpace.Data, 7, "bss")),
            new(3, 2, LineKind.Data, call, new("e", AddressSpace.Constant, -1, null, true)),
        ];
        var section = new DebugSection("code", AddressSpace.Image, 13, 5, lines, [new("go", 1, 2, true, true)], 1);
        var unit = Assert.Single(DebugEncoding.Read(DebugEncoding.Write([new(Fingerprint.Of("a"u8), new([section]))])));
        var read = Assert.Single(unit.Debug.Sections);
        Assert.Equal(new(1, 0xAF63DC4C8601EC8C), unit.Of);
        Assert.Equal(lines, read.Lines);
        Assert.Equal(section.Symbols, read.Symbols);
        Assert.Equal(section, read with { Lines = lines, Symbols = section.Symbols });
    }

    [Theory]
    [InlineData("""{"format":"coco6809-debug","version":3}""", "version 3")]
    [InlineData("""{"format":"coco6809-debug","version":1,"units":[{}]}""", "damaged")]
    [InlineData("[]", "damaged")]
    [InlineData("", "damaged")]
    public void Other_debug_files_are_refused(string json, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => DebugEncoding.Read(Encoding.UTF8.GetBytes(json))).Message);

    [Theory]
    [InlineData("10 PRINT \"for x\":GOTO 20", "872022666F722078223A81A5203230")]
    [InlineData("20 IF A THEN B ELSE C", "85204120A72042203A842043")]
    [InlineData("30 REM PRINT", "82205052494E54")]
    [InlineData("40 DATA PRINT,\"A:B\":PRINTSIN(X)'FOR", "86205052494E542C22413A42223A87FF852858293A83464F52")]
    public void Basic_is_tokenized_and_listed(string line, string tokens)
    {
        byte[] program = BasicProgram.Tokenize(Encoding.ASCII.GetBytes(line));
        Assert.Equal(tokens, Convert.ToHexString(program[7..^3]));
        Assert.Equal(line + "\r", Text(BasicProgram.List(program)));
    }

    /// <summary>The first text must give the tokens that the ROM makes of the second.</summary>
    [Theory]
    [InlineData("1 FORI=ATOBSTEPC:IFA<BTHENPRINTAELSEB=AANDC", "1 FORI=A TOB STEPC:IFA<B THENPRINTA ELSEB=A ANDC")]
    [InlineData("1 IFSCORETHENONXGOTO5\n2 SCORE=&HFFAND1", "1 IFSCORE THENONX GOTO5\n2 SCORE=&HFF AND1")]
    [InlineData("1\tPRINT\t1\0\r\n2 END\n\0\0", "1 PRINT 1\n2 END")]
    public void Basic_as_people_save_it_gives_the_plain_program(string text, string plain) => Assert.Equal(
        plain.Replace('\n', '\r') + "\r", Text(BasicProgram.List(BasicProgram.Tokenize(Encoding.UTF8.GetBytes(text)))));

    [Theory]
    [InlineData("1 PRINT SCORE:SCORE=1", "872053434F52453A53434F5245B331")]
    [InlineData("1 INPUT WORD$,BAND:?BAND", "8920574F5244242C42414E443A8742414E44")]
    [InlineData("1 ?&HDEF0;ATOM", "872648444546303B41544F4D")]
    public void A_keyword_inside_a_variable_stays_text_as_in_the_rom(string line, string tokens) =>
        Assert.Equal(tokens, Convert.ToHexString(BasicProgram.Tokenize(Encoding.ASCII.GetBytes(line))[7..^3]));

    [Theory]
    [InlineData("1 PRINT\u00A01", true, "line 1 has a no-break space (U+00A0)")]
    [InlineData("1 END\n2 PRINT \u201CHI\u201D", true, "line 2 has a curly quote")]
    [InlineData("1 A=1\0:B=2", true, "line 1 has a NUL")]
    [InlineData("1 PRINT \"IT\u2019S\"", false, "line 1 has a curly quote")]
    [InlineData("2 END\n1 END", false, "line 2 has the number 1, after 2")]
    public void Basic_that_would_not_run_as_it_looks_gets_a_message(string text, bool isRefused, string message)
    {
        List<string> warnings = [];
        var failure = Record.Exception(() => BasicProgram.Tokenize(Encoding.UTF8.GetBytes(text), warnings.Add));
        Assert.Equal(isRefused, failure is InvalidDataException);
        Assert.StartsWith(message, failure?.Message ?? warnings[0]);
    }

    static string Text(byte[] bytes) => Encoding.Latin1.GetString(bytes);
}
