using System.Text;
using System.Text.RegularExpressions;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Tests.Assembler;

/// <summary>In a row, <c>«3:text»</c> is the text three times, with the count so far for each <c>¤</c>.</summary>
public partial class LimitTests
{
    [Theory]
    [InlineData("raw", " fcb «201:(»1«201:)»", "nested more than 200 deep")]
    [InlineData("raw", "«4097:n»", "limit of 4096 characters")]
    [InlineData("obj", " section «4097:n»", "limit of 4096 characters")]
    [InlineData("obj", " import «4097:n»", "limit of 4096 characters")]
    [InlineData("raw", " setstr a=\"xx\"«21:\n setstr a=\"%(a)%(a)\"»", "limit of 1 MB")]
    [InlineData("raw", " fcb 1«8000000:+1»", "limit of 8000000 terms")]
    [InlineData("raw", "«600: bad\n»", "stopped after 500 errors")]
    [InlineData("raw", "m macro\n nop «5000:{0000000000000000000000000001}»\n endm«1000:\n m»", "limit of 128 MB")]
    [InlineData("obj", " import «4000:x»\n section c\n fill «4000:x»,5000", "for the linker are over the limit")]
    [InlineData("raw", " fdb f«2000:+f»\nf equ 1", "too complex")]
    [InlineData("raw", "n equ f«2000:+f»\n rmb n\n nop\nf equ 1", "too complex")]
    [InlineData("obj", " section c\nn equ f«2000:+f»\n export n\nf equ 1", "too complex")]
    public void A_source_past_a_limit_is_refused(string flags, string source, string words)
    {
        var assembled = Assembled.From(flags, Expand(source));
        Assert.Null(assembled.Result);
        Assert.Contains(words, assembled.Text);
    }

    [Fact]
    public void Warnings_stop_at_their_limit()
    {
        var messages = Assembled.From("raw", Expand(" fcb 0«11000:,256+¤»")).Messages;
        Assert.Equal(Diagnostics.MostOfOneName + 1, messages.Count);
        Assert.Equal("10900 more of these warnings are not shown", messages[^1].Message);
    }

    [Fact]
    public void A_message_quotes_only_the_ends_of_a_long_word()
    {
        string text = DiagnosticText.Format(Assert.Single(Assembled.From("raw", Expand(" «100000:é»")).Messages));
        Assert.InRange(text.Length, 1, 2500);
        Assert.Matches("`é+\\.\\.\\.é+` is not an instruction.*\n.*\\|  é+\\.\\.\\.\n", text);
    }

    [Fact]
    public void The_files_of_one_assembly_have_a_limit_together()
    {
        byte[] large = new byte[Limits.TextBytes / 16];
        var diagnostics = new Diagnostics();
        byte[] source = Encoding.ASCII.GetBytes(Expand("«20: includebin f¤,0,1\n»"));
        Assembly.Assemble("a.s", source, new() { ReadFile = _ => large }, diagnostics);
        Assert.Equal("with ./f16, the files are over the limit of 128 MB", Assert.Single(diagnostics.Items).Message);
    }

    [Fact]
    public void Evaluation_stops_at_its_limit_of_steps()
    {
        var reporter = new Reporter(new());
        var evaluator = new Evaluator(new(reporter, allowsExternals: true), reporter);
        var section = new Value(0, new Section("code", default));
        var zero = Value.Combine(RelocationOperator.Multiply, section, default);
        Assert.Equal(default, evaluator.Simplify(zero));
        evaluator.Spend(Limits.Steps);
        Assert.False(evaluator.Simplify(zero).IsConstant);
        Assert.Contains("limit of 100000000 steps", evaluator.Problem);
    }

    static string Expand(string row) => Repeats().Replace(row, run =>
    {
        var (times, text) = (int.Parse(run.Groups[1].Value), run.Groups[2].Value);
        return string.Concat(
            text.Contains('¤')
                ? Enumerable.Range(0, times).Select(count => text.Replace("¤", $"{count}"))
                : Enumerable.Repeat(text, times));
    });

    [GeneratedRegex(@"«(\d+):([^»]*)»")]
    private static partial Regex Repeats();
}
