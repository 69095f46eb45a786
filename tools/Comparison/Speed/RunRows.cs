using static Coco6809.Comparison.Inputs;

namespace Coco6809.Comparison.Speed;

/// <summary>Programs on the built-in kernel.</summary>
static class RunRows
{
    /// <summary>OS9Emu's data directory is ~/OS9, and its execution directory is this.</summary>
    const string Commands = "OS9/CMDS";

    const string Mix = $"{Commands}/mix";

    public static Row[] All =>
    [
        new("run-mix", "`coco run` on mix, 300 rounds", "OS9Emu", [Os9Emu, Inputs.Workloads], RaceMix),
        new("run-basic09", "`coco run` on a BASIC09 program", "OS9Emu", [Os9Emu, Basic09], RaceBasic09),
        new("run-hello", "hello, from source to exit", "An empty NativeAOT program", [Empty], RaceHello),
        Cost("stats", "`--stats`", "run", Mix, "--stats"),
        Cost("check", "`--check`", "run", Mix, "--check"),
        Cost("profile", "`--profile`", "run", Mix, "--profile", "profile.json"),
        Cost("debug", "a breakpoint and history", "debug", Mix, "--batch", "-ex", "break hex", "-ex", "continue"),
    ];

    public static string Hello => Bench.InCheckout("examples/hello/hello.asm");

    /// <returns>What it prints.</returns>
    public static string BuildMix(Bench bench, int rounds, string output)
    {
        Directory.CreateDirectory(bench.Scratch[Commands]);
        string source = Path.Join(bench[Inputs.Workloads], "mix.asm");
        return LastLine(bench.Coco("run", source, $"-DROUNDS={rounds}", "-g", "-o", output)).Result!;
    }

    static Race RaceMix(Bench bench)
    {
        BuildMix(bench, 300, Mix);
        return new(new Heat(() => LastLine(bench.Coco("run", Mix)), () => LastLine(bench.Run(Os9Emu, "mix"))));
    }

    static Race RaceBasic09(Bench bench)
    {
        Directory.CreateDirectory(bench.Scratch[Commands]);
        File.Copy(bench[Basic09], bench.Scratch[$"{Commands}/basic09"]);
        string program = File.ReadAllText(Bench.InCheckout("tools/Comparison/Workloads/bench.b09"));
        File.WriteAllText(bench.Scratch["OS9/bench"], program.ReplaceLineEndings("\r"));
        string[] ours = ["run", "CMDS/basic09", "--", "bench"];
        return new(new Heat(
            () => Checksum(bench.Scratch.Run(bench[Coco], ours, bench.Scratch["OS9"])),
            () => Checksum(bench.Run(Os9Emu, "basic09", "bench"))));

        static Lap Checksum(Child child) => child.Output.Contains("checksum ")
            ? LastLine(child)
            : throw new ComparisonException($"BASIC09 printed no checksum:\n{child.Output}");
    }

    static Race RaceHello(Bench bench) =>
        new(new Heat(() => new(bench.Coco("run", Hello)), () => new(bench.Run(Empty)))) { LapsPerRound = 20 };

    static Row Cost(string name, string feature, params string[] arguments) => new(
        $"cost-{name}", $"mix, 100 rounds, with {feature}", "`coco run`", [Inputs.Workloads], bench =>
        {
            BuildMix(bench, 100, Mix);
            return new(new Heat(() => new(bench.Coco(arguments)), () => new(bench.Coco("run", Mix))));
        });

    /// <summary>OS9Emu first prints a line of its own.</summary>
    static Lap LastLine(Child child) => new(child, child.Output.TrimEnd().Split('\r', '\n')[^1]);
}
