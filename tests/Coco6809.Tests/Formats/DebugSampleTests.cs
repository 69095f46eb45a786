using System.Text;
using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Tests.Formats;

/// <summary>
/// Version 1 of the debug info, as 0.1.0 wrote it. Never write the samples again: they show that old files still read.
/// </summary>
public class DebugSampleTests
{
    [Fact]
    public void The_sample_of_an_object_is_read_whole() => Assert.Equal(
        """
        151 bytes 1ca8e664f841d969
        bss Data 0+2 of module 0
          0+2 Reserved main.asm:5
          count 0+2
        code Image 0+12 of module 0
          0+2 Instruction ./put.i:2 in put from main.asm:7 names count Data 0 bss
          2+4 Instruction main.asm:8 names text Image 10 code
          6+3 Instruction main.asm:9 names step Constant 0 external
          9+1 Instruction main.asm:10
          10+2 Data main.asm:11
          __start 0+0 exported
          again@ 6+0 local
          text 10+2
        (constants) Constant 0+0 of module 0
          width 40+0
        """.ReplaceLineEndings("\n"),
        Describe(Sample("object")));

    [Fact]
    public void The_sample_of_a_program_is_read_whole() => Assert.Equal(
        """
        33 bytes e7ba6619c05bbd23
        code Image 13+12 of module 0
          0+2 Instruction ./put.i:2 in put from main.asm:7 names count Data 0
          2+4 Instruction main.asm:8 names text Image 23
          6+3 Instruction main.asm:9 names step Image 25
          9+1 Instruction main.asm:10
          10+2 Data main.asm:11
          __start 0+0 exported
          again@ 6+0 local
          text 10+2
        code Image 25+1 of module 0
          0+1 Instruction step.asm:3
          step 0+0 exported
        bss Data 0+2 of module 0
          0+2 Reserved main.asm:5
          count 0+2
        (constants) Constant 0+0 of module 0
          width 40+0
        """.ReplaceLineEndings("\n"),
        Describe(Sample("program")));

    [Theory]
    [InlineData("\"version\":1", "\"version\":3", "it has version 3, and this program reads up to 2")]
    [InlineData("\"size\":2", "\"size\":-2", "damaged")]
    [InlineData("\"offset\":2", "\"offset\":-2", "damaged")]
    [InlineData("\"length\":2,", "\"length\":2000000000,", "damaged")]
    [InlineData("\"source\":0", "\"source\":9", "damaged")]
    public void A_later_version_or_an_impossible_number_is_refused(string before, string after, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidDataException>(() => Describe(Sample("program").Replace(before, after))).Message);

    [Fact]
    public void A_field_that_is_not_known_is_passed_over() =>
        Assert.Equal(Describe(Sample("object")), Describe(Sample("object").Replace("{", "{\"later\":[1],")));

    [Fact]
    public void A_chain_of_sources_that_no_assembly_could_make_is_refused()
    {
        var chain = Enumerable.Range(0, 6000).Select(index => $$""",{"file":"a","source":{{index}},"line":1}""");
        string json = """{"format":"coco6809-debug","version":1,"units":[{"length":0,"hash":"0","sections":[],"""
            + $$""" "sources":[{"file":"a"}{{string.Concat(chain)}}]}]}""";
        Assert.Throws<InvalidDataException>(() => Describe(json));
    }

    static string Sample(string kind) =>
        File.ReadAllText(Repository.File($"tests/Coco6809.Tests/Samples/debug-1-{kind}.dbg"));

    static string Describe(string json)
    {
        var (of, debug) = Assert.Single(DebugEncoding.Read(Encoding.UTF8.GetBytes(json)));
        List<string> rows = [$"{of.Length} bytes {of.Hash:x16}"];
        foreach (var (name, space, address, size, lines, symbols, module) in debug.Sections)
        {
            rows.Add($"{name} {space} {address}+{size} of module {module}");
            rows.AddRange(lines.Select(Describe));
            rows.AddRange(symbols.Select(symbol => $"  {symbol.Name} {symbol.Offset}+{symbol.Size}"
                + (symbol.IsLocal ? " local" : "") + (symbol.IsExported ? " exported" : "")));
        }
        return string.Join('\n', rows);
    }

    static string Describe(DebugLine line)
    {
        string text = $"  {line.Offset}+{line.Length} {line.Kind} {line.Location}";
        if (line.Location.Parent is { } caller)
            text += $" in {line.Location.Macro} from {caller}";
        if (line.Operand is var (symbol, space, value, section, isExternal))
            text += $" names {symbol} {space} {value} {(isExternal ? "external" : section)}";
        return text.TrimEnd();
    }
}
