using System.Text;
using Coco6809.Assembler;
using Coco6809.Text;

namespace Coco6809.Tests.Assembler;

/// <summary>
/// What an editor asks of the assembler. In the sources, « and » enclose the places that are expected.
/// </summary>
public class EditorTests
{
    [Theory]
    [InlineData("count nop\n lda 1+«cuont»,x comment")]
    [InlineData("\t«pshhs»\ta")]
    [InlineData("k nop\n«k» nop")]
    [InlineData(" lda 1,«z»")]
    [InlineData(" lda 1,«»")]
    [InlineData(" lda «12z»,x")]
    [InlineData(" lda #«255+1» too much")]
    [InlineData(" bne «t» ; far\n zmb 131\nt")]
    [InlineData("  «dephase» comment")]
    [InlineData("«a-b» nop")]
    [InlineData("é😀 lda «nope»")]
    [InlineData(" lda«\u00A0»#1")]
    [InlineData(" nop\r\n nop\r lda «nope»")]
    [InlineData("m macro\n lda \\1+«nope»\n endm\n m 12345")]
    [InlineData("m macro\n lda 1+\\2\n endm\nn macro\n m 0,{1}\n endm\n n 2*«nope»")]
    [InlineData("m macro\n lda «no\\1»+1\n endm\n m pe")]
    public void A_message_has_the_columns_of_its_cause(string marked) =>
        Assert.Equal(marked, Mark(marked, [Assert.Single(Assemble(marked).Messages).Span!.Value]));

    [Theory]
    [InlineData("k", " lda «k» k\n«k» equ 1\n fcc /k/\n ifdef «k»\n fdb «k»+«k»,K\n endc")]
    [InlineData("k", "«k» set 1\n«k» set «k»+1\n oops\n lda «k»")]
    [InlineData("l@", "«l@» bra «l@»\n\nl@ bra l@")]
    [InlineData("k", "m macro\n\n fdb \\1,«k»,\\*\n endm\n«k» m 1+«k»,«k»")]
    [InlineData("m", "«m» macro\n endm\nm «M»")]
    [InlineData("k", " pragma symbolnocase\n«k» bra «K»")]
    [InlineData("nope", " lda «nope»\n ldb «nope»")]
    [InlineData("x", "p struct\n«x» rmb 1\n ends\nv p\n fdb v.«x»,p.«x»")]
    [InlineData("v", "p struct\nx rmb 1\n ends\n«v» p\n fdb «v».x,sizeof{«v»},«v»")]
    [InlineData("p", "«p» struct\nx rmb 1\n ends\nv «p»\n fdb «p».x,sizeof{«p»}")]
    public void Each_place_of_a_name_is_recorded(string name, string marked)
    {
        var places = Assemble(marked).Names.First(each => each.Name == name).Occurrences;
        Assert.Equal(marked, Mark(marked, places.Where(place => place.IsSpelled).Select(place => place.Span)));
    }

    [Fact]
    public void A_name_has_its_roles_value_and_size()
    {
        var names =
            Assemble(" export t\n import e\n section c\n fdb e\nt fdb 1,2\n fdb t,t", OutputFormat.Object).Names;
        Assert.Equal(
            ["t Symbol 2 4 c True Export Definition Use Use", "e Undefined  0  False Import Use"],
            names.Select(name => $"{name.Name} {name.Kind} {name.Value} {name.Size} {name.Section} {name.IsExported} "
                + string.Join(' ', name.Occurrences.Select(place => place.Role))));
    }

    [Fact]
    public void A_name_that_a_macro_puts_together_is_not_spelled() => Assert.Equal(
        [false, true],
        Assemble("m macro\nk\\1 nop\n endm\n m 2\n bra k2").Names.Single(name => name.Name == "k2").Occurrences
            .Select(place => place.IsSpelled));

    [Fact]
    public void Unsaved_text_is_read_in_place_of_files()
    {
        using var folder = new Scratch();
        string main = folder.Write("main.s", " fcb 9");
        folder.Write("saved.i", " fcb 3");
        Dictionary<string, string> texts = new()
        {
            [main] = " fcb 1\n use ./new.i\n use saved.i",
            [folder["new.i"]] = " fcb 2",
        };
        Assert.Equal(
            [1, 2, 3], Assembly.Assemble(
                main, new() { Format = OutputFormat.Raw, Unsaved = new(texts) }, new()).Output!.Bytes);
    }

    [Fact]
    public void A_cancelled_assembly_stops() => Assert.Throws<OperationCanceledException>(
        () => Assembly.Assemble("a.s", " nop"u8.ToArray(), new() { Cancellation = new(canceled: true) }, new()));

    static string Plain(string marked) => marked.Replace("«", "").Replace("»", "");

    static AssemblyResult Assemble(string marked, OutputFormat format = OutputFormat.Raw) =>
        Assembly.Assemble(
            "a.s", Encoding.UTF8.GetBytes(Plain(marked)), new() { Format = format, WithNames = true }, new());

    static string Mark(string marked, IEnumerable<SourceSpan> spans)
    {
        string[] parts = System.Text.RegularExpressions.Regex.Split(Plain(marked), "(\r\n|\r|\n)");
        foreach (var (_, line, (start, end)) in spans.Distinct().OrderByDescending(span => span.Columns.Start))
            parts[2 * (line - 1)] = parts[2 * (line - 1)].Insert(end, "»").Insert(start, "«");
        return string.Concat(parts);
    }
}
