using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Formats.C;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Tests.Formats;

/// <summary>The inputs are written here in the form of CMOC's, so that no compiler is needed.</summary>
public class CReaderTests
{
    const string Source = """
        # 1 "t.c"
        typedef struct Link { struct Link *next; char tag[2 * 2]; } Link;
        Link head;
        int walk(Link *from)
        {
            static long seen;
            int count = 0;
            while (from)
            {
                char count = 1;
            }
            return count;
        }
        """;

    static readonly string[] Assembled =
    [
        "\tSECTION\tcode", "* FUNCTION walk(): defined at t.c:3", "_walk\tEQU\t*", "\tPSHS\tU",
        "* Formal parameter(s):", "*      4,U:    2 bytes: from: struct Link *: line 3",
        "* Local non-static variable(s):",
        "*     -2,U:    2 bytes: count: int: line 6", "* Line t.c:6: init of variable count", "\tCLRA",
        "L1\tEQU\t*\t\twhile condition at t.c:7", "\tBNE\tL1", "* Line t.c:11", "\tPULS\tU,PC",
        "* END FUNCTION walk(): defined at t.c:3", "funcend_walk\tEQU *", "\tENDSECTION", "\tSECTION\tbss",
        "_head\tEQU\t*", "\tRMB\t6", ".local.static.walk.seen\tEQU\t*", "\tRMB\t4", "\tENDSECTION",
    ];

    [Theory]
    [InlineData("unsigned char v;", "unsigned char", 1)]
    [InlineData("const unsigned long int v = 3, w;", "unsigned long", 4)]
    [InlineData("int *v[3];", "int *[]", 6)]
    [InlineData("long (*v)[3];", "long[] *", 2)]
    [InlineData("char *(*v[4])(int a, ...);", "char * () *[]", 8)]
    [InlineData("enum { A = 1 << 2, B }; short v[B][sizeof(long) - 010 / 4];", "int[][]", 20)]
    [InlineData("union U { long a; char b[5]; } v;", "union U", 5)]
    [InlineData("struct S { char a; int b : 3, c; }; typedef struct S T; T v;", "struct S", 5)]
    [InlineData("struct S; struct S *p; struct S { float f; } v;", "struct S", 5)]
    [InlineData("void f() { asm { lda #'a ; } } int v[] = { 1, (2) };", "int[]", 0)]
    [InlineData("int w; char v[sizeof w];", "char[]", 0)]
    public void A_declaration_gives_its_type_and_size(string source, string name, int size)
    {
        var type = new CDeclarations([source], floatSize: 5).Statics.Single(each => each.Name == "v").Type;
        Assert.Equal((name, size), (type.Name, type.Size));
    }

    [Fact]
    public void Members_after_one_of_unknown_size_have_no_place()
    {
        var type = new CDeclarations(["struct { int a; float b; int c; } v;"], floatSize: 0).Statics[0].Type;
        Assert.Equal(["a", "b"], type.Members.Select(each => each.Name));
        Assert.Equal(0, type.Size);
    }

    [Theory]
    [InlineData("{|int v;|}|", 3, 4)]
    [InlineData("for (int v = 0; v < (2); v++)|if (v) g();|else g();|g();", 2, 4)]
    [InlineData("switch (1) { case 1:|default: { char v; }|}", 3, 3)]
    [InlineData("do|{ again: g(); long v;|} while (0);", 3, 4)]
    public void A_local_is_in_scope_to_the_end_of_its_block(string body, int first, int last)
    {
        var local = new CDeclarations($"void f() {{|{body}|}}".Split('|'), 0).Locals["f"].Single();
        Assert.Equal(("v", first, last), (local.Name, local.FirstLine, local.LastLine));
    }

    [Theory]
    [InlineData("t.c:7: function call: f()", "t.c", 7)]
    [InlineData(@"C:\work\t.c:12", @"C:\work\t.c", 12)]
    [InlineData("t.c:3:10", "t.c", 3)]
    public void A_place_is_read_whatever_follows_it(string text, string file, int line) =>
        Assert.Equal(new SourceLocation(file, line), CmocComments.Place(text));

    [Fact]
    public void Comments_and_declarations_make_the_debug_info() => AssertWhole(Describe(Source.Split('\n'), Assembled));

    [Fact]
    public void It_is_kept_as_version_2()
    {
        byte[] written = DebugEncoding.Write([new(new(0, 0), Describe(Source.Split('\n'), Assembled))]);
        Assert.Contains("\"version\":2", Encoding.UTF8.GetString(written));
        AssertWhole(DebugEncoding.Read(written)[0].Debug);
    }

    [Fact]
    public void The_sample_of_version_2_is_read_whole() => AssertWhole(DebugEncoding.Read(
        File.ReadAllBytes(Repository.File("tests/Coco6809.Tests/Samples/debug-2-c.dbg")))[0].Debug);

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Damaged_input_never_gives_a_variable_outside_its_section(int seed)
    {
        var random = new Random(seed);
        string[] pieces =
            ["{", "}", "(", ")", "[", "]", ";", ",", "*", "struct ", "'", "\"", ":", "if ", "for ", "9", "#"];
        string Pieces() =>
            string.Concat(Enumerable.Repeat(pieces[random.Next(pieces.Length)], random.Next(9) == 0 ? 3000 : 1));
        string Damage(string line) => random.Next(4) > 0 || line == "" ? line
            : random.Next(line.Length) is var at && random.Next(2) == 0 ? line.Remove(at, 1)
            : line.Insert(at, Pieces());
        for (int round = 0; round < 200; round++)
        {
            var debug = Describe([.. Source.Split('\n').Select(Damage)], [.. Assembled.Select(Damage)]);
            Assert.All(debug.Sections, section => Assert.All(
                section.Variables, each => Assert.InRange(each.Offset!.Value + each.Type.Size, 1, section.Size)));
        }
    }

    static DebugInfo Describe(string[] source, string[] comments)
    {
        var options = new AssemblyOptions { Format = OutputFormat.Object, WithDebugInfo = true };
        byte[] assembly = Encoding.UTF8.GetBytes(string.Join('\n', Assembled));
        var output = Assembly.Assemble("t.s", assembly, options, new()).Output;
        return new CDebugInfo("t.c", "t.s", new(comments), new(source, 0)).From(output!.Object!.Debug!);
    }

    static void AssertWhole(DebugInfo debug)
    {
        var code = debug.Sections.Single(each => each.Name == "code");
        var data = debug.Sections.Single(each => each.Name == "bss");
        Assert.Equal(["t.c:3", "t.c:6", "t.c:7", "t.c:11"], code.Lines.Select(each => $"{each.Location}"));
        var walk = Assert.Single(code.Functions);
        Assert.Equal(("walk", 0, 7), (walk.Name, walk.Offset, walk.Size));
        Assert.Equal(
            ["from struct Link * 4 True False", "count int -2 False False", "count char  False True"],
            walk.Variables.Select(each =>
                $"{each.Name} {each.Type.Name} {each.Offset} {each.IsParameter} {each.LastLine == 10}"));
        Assert.Equal(
            ["head 0 6 ", "seen 6 4 walk"],
            data.Variables.Select(each => $"{each.Name} {each.Offset} {each.Type.Size} {each.Function}"));
        var link = data.Variables[0].Type;
        Assert.Same(link, link.Members[0].Type!.Element);
        Assert.Equal(("tag", 2, 4), (link.Members[1].Name, link.Members[1].Number, link.Members[1].Type!.Size));
    }
}
