namespace Coco6809.Tests.Cli;

/// <summary>The commands that a user of gdb reaches for.</summary>
public sealed class DebugExtrasTests : IDisposable
{
    const string Source =
        " org $3000\nstart ldb #3\nagain bsr twice\n decb\n bne again\n sync\n rts\ntwice asla\n rts\n"
        + "text fcn /one two one/\n";

    readonly Scratch scratch = new();

    public DebugExtrasTests() => scratch.Write("p.asm", Source);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("dprintf twice,\"b=%02X, %.%s\\n\",b|continue", "after % the format takes")]
    [InlineData(
        "dprintf twice,\"b=%02X, %s\\n\",b,text+8|continue", "b=03, one\nb=02, one\nb=01, one\nThe program exited")]
    [InlineData(
        "break twice|commands|silent|print/d b|continue|end|continue", "b = 3\nb = 2\nb = 1\nThe program exited")]
    [InlineData("call twice(a=21)|print/d $pc == start", "It returned after 7 cycles: PC=3000 A=2A ")]
    [InlineData("set a = 5|call twice|print/d a|stepi|reverse-stepi|continue", "a = 5\n")]
    [InlineData("find text, +12, \"one\"", "$300B  text\n$3013  text+8\n2 patterns found.")]
    [InlineData("find /w start, text, $4839", "$3009  twice\n1 pattern found.")]
    [InlineData("catch signal irq|continue|backtrace", ", interrupted\n")]
    [InlineData("dump p.asm start text", "p.asm is one of this run's inputs")]
    [InlineData("x/2b $73000", "$73000  C6 03")]
    [InlineData("set *$73001 = 1|watch *$73000|print/d *$3001", "= 1\n")]
    [InlineData("x $1000000", "there is no memory at the physical address $1000000")]
    [InlineData("stepi 2|info cycles", "9 cycles since the last stop, 9 since the start")]
    public void A_command_does_as_in_gdb(string commands, string shown)
    {
        var result = Debug(commands);
        Assert.Contains(shown, result.Output + result.Errors);
    }

    [Fact]
    public void Memory_is_saved_up_to_the_end_given()
    {
        Debug("dump binary memory out.bin twice text");
        Assert.Equal([0x48, 0x39], scratch.Read("out.bin"));
    }

    CocoResult Debug(string commands) =>
        scratch.Coco(["debug", "p.asm", "--batch", .. commands.Split('|').SelectMany(each => new[] { "-ex", each })]);
}
