using Coco6809.Text;

namespace Coco6809.Tests.Text;

public class DiagnosticTextTests
{
    [Fact]
    public void Shows_the_place_the_line_the_hint_and_the_chain()
    {
        var call = new SourceLocation("lib.inc", 7, new SourceLocation("count.asm", 2));
        var warning = new Diagnostic(
            Severity.Warning, new("lib.inc", 3, call, "get"), "too far", "far", "write `total,u`", " lda <total\e");

        Assert.Equal(
            """
            lib.inc:3: warning: too far [far]
                3 |  lda <total\x1B
                  = write `total,u`
                  = in macro `get`, called from lib.inc:7
                  = included from count.asm:2

            """,
            DiagnosticText.Format(warning));
    }

    [Theory]
    [InlineData("\tlda\tnope", 5, 9, "\t   \t^^^^")]
    [InlineData("😀\e k", 4, 5, "      ^")]
    [InlineData(" lda 1,", 7, 7, "       ^")]
    public void Marks_line_up_under_the_text(string line, int start, int end, string marks) => Assert.EndsWith(
        $"\n      | {marks}\n",
        DiagnosticText.Format(new(Severity.Error, new("a.s", 1), "bad", LineText: line) { Marked = new(start, end) }));

    [Theory]
    [InlineData("totla", "total")]
    [InlineData("TOTAL", "total")]
    [InlineData("I$WriteLn", "I$WritLn")]
    [InlineData("x", null)]
    [InlineData("nothing", null)]
    public void Suggests_the_near_miss(string typed, string? expected) =>
        Assert.Equal(expected, NearMiss.Find(typed, ["y", "totals", "total", "I$Write", "I$WritLn"]));
}
