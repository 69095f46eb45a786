using Coco6809;
using Xunit;

namespace Example.Tests;

public class ExampleTests
{
    static readonly CocoProgram WordCount = Build("wc.asm", "count.asm", "lib/decimal.asm", "lib/divide.asm");
    static readonly CocoProgram Routines = Build("routines.asm");

    [Fact]
    public void CountsStandardInput()
    {
        var result = WordCount.Run(new() { Input = "one two\nthree\n" });
        Assert.Equal((0, "2 3 14\n"), (result.Status, result.Output));
        Assert.InRange(result.Cycles, 1, 20_000);
    }

    [Theory]
    [InlineData(300, 200)]
    [InlineData(0x1234, 0x5678)]
    public void Multiplies(int left, int right)
    {
        var result = Routines.Call("multiply", new() { D = left, X = right });
        Assert.Equal((ushort)(left * right), result.D);
        Assert.Equal(107, result.Cycles);
    }

    [Fact]
    public void ReversesBytes() =>
        Assert.Equal([3, 2, 1], Routines.Call("reverse", new() { AtX = [1, 2, 3], B = 3 }).AtX);

    [Fact]
    public void TakesTheMeanOfEveryPair() => CocoProgram
        .Build(new BuildSettings { Target = CocoTarget.Bare }, Source("maths.asm"))
        .CallEach(
            "mean", [("a", 0, 255), ("b", 0, 255)],
            (given, result) => Assert.Equal((given[0] + given[1]) / 2, result.A));

    [Fact]
    public void PlaysAFrame()
    {
        var drawn = Build("wall.asm").Run(new()
        {
            Machine = CocoMachine.Coco2,
            Steps =
            [
                new() { Type = " ", Until = "frame" },
                new() { Hold = ["left"], Until = "drawn", Screenshot = true },
            ],
        }).Steps[^1];
        Assert.Equal(12, drawn["bat"]);
        Assert.InRange(drawn.Cycles, 1, 450);
        Assert.Equal(File.ReadAllBytes(Source("first-frame.png")), drawn.Screenshot());
    }

    static string Source(string name) => Path.Join(AppContext.BaseDirectory, "asm", name);

    static CocoProgram Build(params string[] sources) => CocoProgram.Build(sources.Select(Source));
}
