namespace Coco6809.Tests;

public sealed class CocoProgramTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_program_gets_its_arguments_and_files()
    {
        var program = CocoProgram.Build(
            Directory.GetFiles(Repository.File("examples/wordcount"), "*.asm", SearchOption.AllDirectories));
        var result = program.Run(
            new() { Arguments = ["notes"], Files = new Dictionary<string, string> { ["notes"] = "a b\n" }, Level = 1 });
        Assert.Equal((0, "1 2 4\n", "", "a b\n", null),
            (result.Status, result.Output, result.Errors, result.ReadFile("notes"), result.ReadFile("x")));
        Assert.Equal(216, program.Run(new() { Arguments = ["notes"] }).Status);
    }

    [Fact]
    public void A_routine_gets_registers_and_buffers()
    {
        var result = Build("copy: ldb ,x|stb ,y|inca|rts").Call("copy", new() { A = 0xFF, AtX = [7], AtY = [1, 2] });
        Assert.Equal((7, true, 15L), (result.D, result.Zero, result.Cycles));
        Assert.Equal([7, 2], result.AtY);
    }

    [Theory]
    [InlineData("lda #", "main.asm:5: error")]
    [InlineData("spin: bra spin", "main.asm:5: error: still running")]
    [InlineData("lda ,u|beq ok", "[unset]")]
    public void What_goes_wrong_is_thrown_with_its_line(string code, string message) =>
        Assert.Contains(
            message, Assert.Throws<CocoException>(() => Build(code).Run(new() { MaxCycles = 1000 })).Message);

    [Fact]
    public void A_value_must_fit_in_its_register()
    {
        var program = Build("same: rts");
        Assert.Equal(0xFF80, program.Call("same", new() { A = -1, B = 0x80 }).D);
        Assert.Throws<ArgumentOutOfRangeException>(() => program.Call("same", new() { B = 0x100 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.Call("same", new() { Y = -0x8001 }));
    }

    CocoProgram Build(string code) => CocoProgram.Build(scratch.Write("main.asm", Os9Program.Source(code)));
}
