using System.Text.Json;
using Coco6809.Debugging.Profiling;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Tests.Debugging.Checks;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Debugging.Profiling;

public sealed class ProfilerTests
{
    const string Nested = "bsr outer|bsr inner|bra ok|inner: ldb #10|loop: decb|bne loop|rts|outer: bsr inner|rts"
        + "|last: nop";

    // From the data sheet: LDB # 2, DECB 2, BNE 3, RTS 5, BSR 7.
    const int Inner = 2 + 10 * (2 + 3) + 5, Outer = 7 + 5;

    [Theory]
    [MemberData(nameof(CheckerTests.Systems), MemberType = typeof(CheckerTests))]
    public void Cycles_are_the_data_sheets_and_add_up_to_the_runs(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        var (outcome, profile) =
            Run(Nested.Replace("bra ok", "clrb|os9 F$Exit"), real?.Settings ?? new() { Level = level });
        var routines =
            profile.Routines.ToDictionary(routine => routine.Name, each => (each.Own, each.Total, each.Calls));
        Assert.Equal((2 * Inner, 2 * Inner, 2), routines["inner"]);
        Assert.Equal((Outer, Outer + Inner, 1), routines["outer"]);
        Assert.Contains(profile.Lines, line => line is { Place: "main.asm:11", Cycles: 60, Runs: 20 });
        Assert.Equal(outcome.Cycles, profile.Routines.Sum(routine => routine.Own));
        Assert.Equal(outcome.Cycles, profile.Lines.Sum(line => line.Cycles));
    }

    [Fact]
    public void A_call_that_waits_for_another_process_keeps_its_own_cycles()
    {
        var (_, profile) = Run(
            "tst ,x|bmi ok|leax name,pcr|leau name+3,pcr|ldy #1|ldd #$1100|os9 F$Fork|os9 F$Wait", new());
        Assert.Contains(profile.Lines, line => line is { Place: "main.asm:12", Cycles: 35 });
    }

    [Fact]
    public void The_speedscope_file_has_each_stack_with_its_cycles()
    {
        var (outcome, profile) = Run(Nested, new());
        using var file = JsonDocument.Parse(ProfileFormats.Speedscope(profile, "a \"name\""));
        var (frames, sampled) =
            (file.RootElement.GetProperty("shared").GetProperty("frames"), file.RootElement.GetProperty("profiles")[0]);
        var stacks = sampled.GetProperty("samples").EnumerateArray()
            .Select(stack =>
                string.Join(' ', stack.EnumerateArray().Select(at => frames[at.GetInt32()].GetProperty("name"))))
            .Zip(sampled.GetProperty("weights").EnumerateArray().Select(weight => weight.GetInt64())).ToDictionary();
        Assert.Equal((Inner, Inner), (stacks["start outer inner"], stacks["start inner"]));
        Assert.Equal(
            (outcome.Cycles, outcome.Cycles), (stacks.Values.Sum(), sampled.GetProperty("endValue").GetInt64()));
    }

    static (RunOutcome, Profile) Run(string code, RunSettings settings)
    {
        using var files = new FileTree(settings);
        var (launcher, profiler) = (new Launcher(settings, files), new Profiler());
        var outcome = launcher.Run(Os9Program.Build(Os9Program.Source(code)), [], profiler);
        return (outcome, profiler.Finish(outcome, launcher.Sources));
    }
}
