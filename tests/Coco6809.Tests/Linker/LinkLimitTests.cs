using Coco6809.Formats;
using Coco6809.Linker;
using Coco6809.Text;

namespace Coco6809.Tests.Linker;

public class LinkLimitTests
{
    readonly Diagnostics diagnostics = new();

    [Theory]
    [InlineData("sectopt a padafter ", "x,", "there are more errors than these 100")]
    [InlineData("", "stacksize 1;", "400 more of these warnings are not shown")]
    [InlineData("define basesympat ", "%s", "this pattern is over the limit of 255 characters")]
    public void A_script_gets_a_bounded_answer(string start, string repeated, string last)
    {
        string script = start + string.Concat(Enumerable.Repeat(repeated, 500));
        ScriptParser.Parse("a.scr", LinkRow.Lines(script), diagnostics);
        Assert.InRange(diagnostics.Items.Count, 1, LinkReporter.MostMessages + 1);
        Assert.Equal(last, diagnostics.Items[^1].Message);
    }

    [Fact]
    public void The_name_of_a_section_or_a_member_has_a_limit()
    {
        string name = new('n', 4097);
        LinkInput.Read("a.o", ObjectWriter.Write(new([new(name, default, 0, default, [], [], [])])), diagnostics);
        LinkInput.Read("a.a", Archive.Write([new(name, default)]), diagnostics);
        Assert.Equal(2, diagnostics.Items.Count(error => error.Message.Contains("limit of 4096 characters")));
    }

    [Fact]
    public void Errors_cannot_be_silenced()
    {
        diagnostics.Silenced.Add("");
        Assert.Null(Linking.Link(LinkRow.Request("raw", " import x; section code; fdb x"), diagnostics));
        Assert.Equal("no object exports `x`", Assert.Single(diagnostics.Items).Message);
    }
}
