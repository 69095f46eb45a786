using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Profiling;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Os9;

/// <summary>Programs that would have the host count, or keep things, without end.</summary>
public sealed class RunawayGuestTests : IDisposable
{
    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_guest_may_sleep_for_longer_than_the_host_can_count()
    {
        const string Code = "leax catch,pcr|os9 F$Icpt|lda #200|sta ,u|again: leax first,pcr|os9 F$STime|leax last,pcr"
            + "|ldd #$0282|os9 F$Alarm|ldx #0|os9 F$Sleep|dec ,u|bne again|bra ok|catch: rti"
            + "|first: fcb 0,1,1,0,0,0|last: fcb 255,1,1,0,0";
        var (outcome, _) = Os9Program.Run(Code);
        Assert.Equal((OutcomeKind.Exited, 0), (outcome.Kind, outcome.Status));
        Assert.InRange(outcome.Elapsed.TotalDays / 365, 20_000, 51_000);
    }

    [Theory, InlineData(1, 64), InlineData(2, 200)]
    public void Too_many_modules_are_refused_as_that(int level, int most)
    {
        byte[] file = [.. Enumerable.Range(0, most).SelectMany(number => Os9Program.Module("nop", $"m{number}"))];
        var (outcome, _) = Os9Program.Run("nop", new() { Level = level }, file);
        Assert.Equal((OutcomeKind.Refused, 206), (outcome.Kind, outcome.Status));
        Assert.Contains($"too many modules for Level {level}: expected at most {most} ", outcome.Message);
    }

    [Fact]
    public void A_program_that_wipes_the_real_process_table_is_still_checked()
    {
        using var real = new RealSystem(level: 1);
        var checker = Checkers.For(new(), CheckKinds.All & ~CheckKinds.Outside);
        using var system = real.Start(
            real.Program(" ldx >$49; clr ,x; clr 1,x; clra; clrb; os9 F$Mem; clr name,pcr;name nop"), checker);
        Assert.Equal("module-write", checker.Watch(system).Check?.Name);
    }

    [Fact]
    public void Notices_stop_after_fifty()
    {
        List<string> notices = [];
        Os9Program.Status(
            "ldd #$2F44|std ,u|ldd #$3030|clr 4,u|next: std 2,u|leax ,u|lda #1|os9 I$Open|ldd 2,u|incb|cmpb "
            + "#$3A|blo next"
            + "|ldb #$30|inca|cmpa #$3A|blo next",
            new() { Notice = notices.Add });
        Assert.Equal(50, notices.Count);
    }

    [Fact]
    public void Calls_that_never_return_are_traced_while_the_run_goes_on()
    {
        const string Code = "leax again,pcr|lda #2|os9 F$SSWI|again: lds #900|os9 F$ID";
        var settings = new RunSettings { MaxCycles = 20_000 };
        var (launcher, first) = (new Launcher(settings, new(settings)), long.MaxValue);
        Tracer? tracer = null;
        tracer = new(TraceKinds.SystemCalls, launcher.Sources, line =>
            first = line.EndsWith("did not return", StringComparison.Ordinal)
                ? Math.Min(first, tracer!.Target.Cpu.Cycles)
                : first);
        launcher.Run(Os9Program.Build(Os9Program.Source(Code)), [], tracer);
        Assert.InRange(first, 1, 10_000);
    }

    [Fact]
    public void A_program_that_is_forked_again_and_again_is_profiled_once()
    {
        const string Code = "lda #5|sta ,u|again: leax child,pcr|ldd #0|ldy #0|os9 F$Fork|os9 F$Wait|dec ,u|bne again"
            + "|bra ok|child: fcs /child/";
        OutputFile.MakeExecutable(scratch.Write("child", Os9Program.Module("nop", "child")));
        var settings = new RunSettings { DataDirectory = scratch.Folder };
        using var files = new FileTree(settings);
        var (launcher, profiler) = (new Launcher(settings, files), new Profiler());
        var outcome = launcher.Run(Os9Program.Build(Os9Program.Source(Code)), [], profiler);
        Assert.Single(profiler.Finish(outcome, launcher.Sources).Routines, each => each.Name is ['c', 'h', ..]);
    }

    /// <summary>Each call adds 48K to the journal in 50 cycles, so a million cycles would add a gigabyte.</summary>
    [Fact]
    public void History_keeps_its_bound_between_checkpoints_too()
    {
        const long Limit = 8 << 20;
        const string Code =
            "ldd #$D000|os9 F$Mem|again: leax ,u|ldd #0|ldy #$C000|leau $400,x|os9 F$CpyMem|leau ,x|bra again";
        var settings = new RunSettings { MaxCycles = 60_000 };
        using var session = new DebugLauncher(new(settings, new(settings))) { HistoryLimit = Limit }
            .Start(Os9Program.Build(Os9Program.Source(Code)), [], null, new())!;
        long most = 0;
        session.PauseWhen = () => (most = Math.Max(most, session.History.Weight)) < 0;
        Assert.Equal(OutcomeKind.Limit, session.Continue().Outcome?.Kind);
        Assert.InRange(Math.Max(most, session.History.Weight), Limit / 4, 2 * Limit);
    }

    [Fact]
    public void Only_the_last_run_reads_more_input_than_can_be_kept()
    {
        using var input = new ReplayedInput(new MemoryStream(new byte[ReplayedInput.MostKept + 5]));
        long Count(bool forLastRun)
        {
            var (stream, chunk, count) = (input.Rewound(forLastRun), new byte[1 << 20], 0L);
            for (int read; (read = stream.Read(chunk, 0, chunk.Length)) > 0;)
                count += read;
            return count - ReplayedInput.MostKept;
        }
        Assert.Equal([0, 0, 5], [Count(false), Count(false), Count(true)]);
        Assert.Equal(ReplayedInput.MostKept, input.Length);
    }
}
