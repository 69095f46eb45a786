using System.Text;
using Coco6809.Os9.Io;

namespace Coco6809.Tests.Os9;

public class TerminalTests
{
    const string EchoLines = "l: clra|leax ,u|ldy #6|os9 I$ReadLn|bcs exit|lda #2|os9 I$WritLn|bra l";

    [Theory]
    [InlineData("ab\r\e", "ab\n", "ab\r\n", 211)]
    [InlineData("ax\bb\r\x04", "ab\n", "ax\b \bb\r\n", 211)]
    [InlineData("x\u0018a\r\e", "a\n", "x\b \ba\r\n", 211)]
    [InlineData("abcdefg\r\e", "abcde\n", "abcde\a\a\r\n", 211)]
    [InlineData("ab\r\tc\r\x19\r\e", "ab\nac\nac\n", "ab\r\nac\r\nac\r\n", 211)]
    [InlineData("a\x03", "", "a", 3)]
    [InlineData("a\x05", "", "a", 2)]
    public void A_line_is_edited_and_echoed(string keys, string read, string shown, int status)
    {
        var (terminal, errors) = (new Typist(keys), new MemoryStream());

        var (outcome, _) = Os9Program.Run(EchoLines, new() { Terminal = terminal, Input = null, Errors = errors });

        Assert.Equal(
            (read, shown, status), (Encoding.ASCII.GetString(errors.ToArray()), terminal.Shown, outcome.Status));
    }

    [Fact]
    public void With_echo_off_a_raw_key_comes_alone_and_unseen()
    {
        var terminal = new Typist("\b");
        const string Code =
            "clra|clrb|leax ,u|os9 I$GetStt|clr PD.EKO-PD.OPT,x|os9 I$SetStt|ldy #1|os9 I$Read|ldb ,x|bra exit";

        Assert.Equal(8, Os9Program.Status(Code, new() { Terminal = terminal, Input = null }));
        Assert.Equal("", terminal.Shown);
    }

    [Theory]
    [InlineData("\f", "\e[H\e[2J")]
    [InlineData("\u0002%\"x", "\e[3;6Hx")]
    [InlineData("\u001F a", "\e[7ma\e[0m\e[?25h")]
    [InlineData("\u0005 ", "\e[?25l\e[0m\e[?25h")]
    [InlineData("a\nb", "a\eDb")]
    [InlineData("\e\u0040abcde", "e")]
    [InlineData("\e]0;title\u009B", "0;title")]
    public void Screen_codes_become_ANSI_and_are_undone_at_the_end(string written, string shown)
    {
        var terminal = new Typist("");
        string bytes = string.Join(',', written.Select(character => (int)character));

        Os9Program.Status(
            $"lda #1|leax t,pcr|ldy #1|l: os9 I$Write|leax 1,x|tst ,x|bne l|bra ok|t: fcb {bytes},0",
            new() { Terminal = terminal });

        Assert.Equal(shown, terminal.Shown);
    }

    /// <summary>Types one key each time that the guest has nothing to do.</summary>
    sealed class Typist(string keys) : HostTerminal
    {
        readonly Queue<char> left = new(keys);
        byte? next;

        public override MemoryStream Screen { get; } = new();

        public string Shown => Encoding.UTF8.GetString(Screen.ToArray());

        public override bool HasKeys => true;

        public override (int Columns, int Rows) Size => (80, 24);

        public override void Listen()
        {
        }

        public override byte? TakeKey()
        {
            (byte? key, next) = (next, null);
            return key;
        }

        public override void Wait(TimeSpan time) => next = (byte)left.Dequeue();
    }
}
