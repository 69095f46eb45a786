namespace Coco6809.Tests.Assembler;

/// <summary>The tool that compares the assembler with lwasm.</summary>
public class ComparisonTests
{
    [Theory]
    [InlineData("exit 127", 1, "exited with 127")]
    [InlineData("exit 0", 1, "does not assemble a `nop`")]
    [InlineData("exec \"$COCO\" asm \"$@\"", 0, "0 differ otherwise")]
    public void Only_a_working_peer_can_be_agreed_with(string peer, int status, string words)
    {
        using var scratch = new Scratch { Variables = { ["COCO"] = Scratch.Program } };
        string lwasm = scratch.Write("lwasm", $"#!/bin/sh\n{peer}\n");
        if (OperatingSystem.IsWindows())
            Assert.Skip("this needs a Unix shell");
        else
            File.SetUnixFileMode(lwasm, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string tool = Path.Join(AppContext.BaseDirectory, "Comparison");
        var result = scratch.Run(tool, ["differ", "--lwasm", lwasm, "--count", "1"]);
        Assert.Equal(status, result.Status);
        Assert.Contains(words, result.Output + result.Errors);
    }
}
