using Coco6809.Comparison.Workloads;
using static Coco6809.Comparison.Inputs;

namespace Coco6809.Comparison.Speed;

static class AssemblerRows
{
    public static Row[] All =>
    [
        new("asm-calls", "The lwasm calls of a build, one process each", "lwasm", [Lwasm, Calls], Replay),
        new("asm-lines", "`coco asm` on 12,000 lines", "lwasm", [Lwasm], RaceLongSource),
        Growth("forwardrefmax"),
        Growth("noforwardrefmax"),
    ];

    static Race Replay(Bench bench)
    {
        var calls = File.ReadLines(bench[Calls]).Where(line => line != "").Select(line => line.Split('\t'));
        return new([.. calls.Select(call => new Heat(
            () => Assemble(bench[Coco], call[0], ["asm", .. call[1..]]),
            () => Assemble(bench[Lwasm], call[0], call[1..]),
            string.Join(' ', call)))]);

        // The last -o wins, so the build's own files are left alone. A build may hold calls that fail.
        Lap Assemble(string program, string folder, string[] arguments)
        {
            var child = bench.Scratch.Try(program, [.. arguments, "-o" + bench.Scratch["out"]], folder);
            return new(child, $"{child.Status} {bench.Scratch.Take("out")}");
        }
    }

    // Without forwardrefmax, lwasm is too slow on this source to wait for.
    static Race RaceLongSource(Bench bench)
    {
        string[] arguments = Generate(bench, 12_000, "forwardrefmax");
        var heat = new Heat(
            () => new(bench.Coco(["asm", .. arguments]), bench.Scratch.Take("out")),
            () => new(bench.Run(Lwasm, arguments), bench.Scratch.Take("out")));
        return new(heat) { LapsPerRound = 5 };
    }

    static Row Growth(string pragma) => new(
        $"growth-asm-{pragma}", $"`coco asm` on 120,000 lines, `{pragma}`", "12,000 lines", [], bench =>
        {
            var (large, small) = (Generate(bench, 120_000, pragma), Generate(bench, 12_000, pragma));
            return new(new Heat(() => new(bench.Coco(["asm", .. large])), () => new(bench.Coco(["asm", .. small]))));
        });

    static string[] Generate(Bench bench, int lines, string pragma)
    {
        File.WriteAllText(bench.Scratch[$"{lines}.s"], LargeSource.Generate(lines));
        return ["--raw", $"--pragma={pragma}", "-oout", $"{lines}.s"];
    }
}
