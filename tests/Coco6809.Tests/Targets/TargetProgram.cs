using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Tests.Targets;

/// <summary>One source for any target, written with | between its lines. Its code starts on line 4.</summary>
sealed class TargetProgram : IDisposable
{
    public const int FirstLine = 4;

    readonly Scratch scratch = new();
    readonly MemoryStream output = new();

    /// <param name="code">It ends by going to <c>ok</c>, and may use the variables <c>one,u</c> and
    /// <c>two,u</c>.</param>
    public TargetProgram(string target, string code, Func<RunDescription, RunDescription>? adjust = null)
    {
        var kind = TargetKinds.Words.First(each => each.Word == target).Value;
        string[] lines = kind == TargetKind.Os9
            ? [" section code", " export __start", "__start: nop", .. Lines(code), "ok: clrb", " os9 6", " endsection",
                " section bss", "one rmb 1", "two rmb 1", " endsection", " section __os9", "stack equ 200",
                    " endsection"]
            : [kind == TargetKind.Cart ? " org $C000" : " org $3000", "__start: lds #$20C8", " ldu #0", .. Lines(code),
                "ok: orcc #$50", "stop: bra stop", " org $1FFE", "one rmb 1", "two rmb 1"];
        var description =
            new RunDescription(new([scratch.Write("main.asm", string.Join('\n', lines) + "\n")]) { Target = kind })
            {
                Settings = new() { MaxCycles = 5_000_000, Output = output },
            };
        Run = new(adjust?.Invoke(description) ?? description);
        var diagnostics = new Diagnostics();
        Assert.True(
            Run.Build(diagnostics), string.Concat(diagnostics.Items.Select(each => DiagnosticText.Format(each))));
    }

    public static TheoryData<string> All => ["os9", "decb", "cart", "bare"];

    public ProgramRun Run { get; }

    public string Output => System.Text.Encoding.ASCII.GetString(output.ToArray());

    /// <summary>A line has a label only if it has a colon.</summary>
    public static IEnumerable<string> Lines(string code) =>
        code.Split('|').Select(line => line.Contains(':') ? line : " " + line);

    public void Dispose()
    {
        Run.Dispose();
        output.Dispose();
        scratch.Dispose();
    }
}
