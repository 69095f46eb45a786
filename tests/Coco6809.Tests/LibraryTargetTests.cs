namespace Coco6809.Tests;

public class LibraryTargetTests
{
    static readonly CocoProgram Maths =
        CocoProgram.Build(new BuildSettings { Target = CocoTarget.Bare }, Repository.File("examples/maths/maths.asm"));

    static readonly CocoProgram Wall = CocoProgram.Build(Repository.File("examples/wall/wall.asm"));

    [Fact]
    public void A_game_is_played_and_covered()
    {
        var coverage = new CodeCoverage();
        var result = Wall.Run(new()
        {
            Machine = CocoMachine.Coco2,
            Coverage = coverage,
            Steps =
            [
                new() { UntilText = "PRESS A KEY" },
                new() { Type = " ", Until = "frame" },
                new() { Hold = ["left"], Until = "drawn", Screenshot = true },
                new() { UntilExit = true },
            ],
        });
        Assert.Equal((13, 12), (result.Steps[1]["bat"], result.Steps[2]["bat"]));
        Assert.Equal(File.ReadAllBytes(Repository.File("examples/wall/first-frame.png")), result.Steps[2].Screenshot());
        Assert.Equal("GAME OVER. SCORE 0\n", result.Screen);
        string[] source = File.ReadAllLines(Repository.File("examples/wall/wall.asm"));
        Assert.Contains(coverage.MissedLines(), missed =>
            source[missed.Line - 1].EndsWith("inc     score", StringComparison.Ordinal));
        Assert.Contains("FNDA:1,start\n", coverage.ToLcov());
        Assert.Contains("step 1: 2 frames passed", Assert.Throws<CocoException>(
            () => Wall.Run(new() { Steps = [new() { Until = "over", Frames = 2 }] })).Message);
    }

    [Fact]
    public void Every_input_is_tried_and_the_first_that_fails_is_named()
    {
        int calls = 0;
        Maths.CallEach("mean", [("a", 0, 255), ("b", 250, 255)], (given, result) =>
        {
            Assert.Equal((given[0] + given[1]) / 2, result.A);
            Interlocked.Increment(ref calls);
        });
        Assert.Equal(256 * 6, calls);
        var failure = Assert.Throws<CocoException>(
            () => Maths.CallEach("magnitude", [("d", 30_000, 40_000)], (given, result) =>
                Assert.Equal(given[0], result.D)));
        Assert.StartsWith("with d = 32769 ($8001): ", failure.Message);
    }

    [Fact]
    public void Defines_the_6309_and_names_reach_a_routine()
    {
        using var scratch = new Scratch();
        scratch.Write("inc/more.asm", "total rmb 2\n");
        string source =
            scratch.Write("a.asm", " org $1000\nadd ldw total\n addw #STEP\n stw total\n rts\n include more.asm\n");
        var program = CocoProgram.Build(
            new BuildSettings { Is6309 = true, Defines = ["STEP=5"], IncludeFolders = [scratch["inc"]] }, source);
        var state =
            program.Call("add", new() { Values = new Dictionary<string, int> { ["total"] = 300, ["u"] = 7 } }).State;
        Assert.Equal((305, 305, 7), (state["total"], state["w"], state["u"]));
        Assert.Equal([1, 49], state.Read("total", 2));
        Assert.Throws<CocoException>(() => state["nothing"]);
    }

    [Fact]
    public void Bytes_go_in_and_out_unchanged()
    {
        using var project = new Testing.TestProject(Testing.TestProject.Cat, "");
        var result = CocoProgram.Build(project.Scratch["main.asm"]).Run(new()
        {
            InputBytes = new byte[] { 0xFF, 10, 13 },
            BinaryFiles = new Dictionary<string, byte[]> { ["f"] = [0x80, 10] },
        });
        Assert.Equal([0xFF, 10, 13], result.OutputBytes);
        Assert.Equal([0x80, 10], result.ReadBytes("f"));
    }
}
