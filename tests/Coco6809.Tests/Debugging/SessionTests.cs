using System.Security.Cryptography;
using Coco6809.Debugging.Sessions;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Tests.Os9.Boot;
using CsCheck;

namespace Coco6809.Tests.Debugging;

/// <summary>Each runs on the built-in kernel at both levels, and on NitrOS-9 where a disk is given.</summary>
public sealed class SessionTests : IDisposable
{
    /// <summary>
    /// Reads, writes, forks, sleeps and loops, so that its past has some of everything. The code starts on line 5.
    /// </summary>
    const string Busy = "clra|leax ,u|ldy #4|os9 I$Read|lda #1|os9 I$Write|leax child,pcr|clra|clrb|ldy #0|os9 F$Fork"
        + "|ldx #3|os9 F$Sleep|ldx #60000|spin: bsr bump|leax -1,x|bne spin|os9 F$Wait|bra exit|bump: inc 9,u|rts"
        + "|child: fcs /child/";

    const string Child = "ldb #3|again: stb 1,u|ldx #2|os9 F$Sleep|decb|bne again|ldb #7|bra exit";

    readonly MemoryStream output = new();
    readonly List<IDisposable> opened = [];

    public static TheoryData<int, bool> Systems => new() { { 1, false }, { 2, false }, { 1, true }, { 2, true } };

    public void Dispose()
    {
        opened.Reverse();
        opened.ForEach(each => each.Dispose());
        output.Dispose();
    }

    [Theory, MemberData(nameof(Systems))]
    public void Back_some_steps_and_forward_as_many_restores_the_state_exactly(int level, bool booted)
    {
        var session = Start(Busy, level, booted);
        var far = session.Add(new SymbolTrigger("spin", 0));
        far.IsEnabled = false;

        Gen.Select(Gen.Int[1, 12], Gen.Int[1, 14], Gen.Int[0, 4000]).Seeded().Sample(
            (forward, back, laps) =>
            {
                for (int i = 0; i < forward; i++)
                    session.StepInstruction(over: false);
                var (before, steps) = (State(session), 0);
                while (steps < back && session.ReverseStepInstruction(over: false).Reason == StopReason.Step)
                    steps++;
                Assert.NotEqual(before, State(session));
                for (int i = 0; i < steps; i++)
                    session.StepInstruction(over: false);
                Assert.Equal(before, State(session));

                (far.IsEnabled, far.IgnoreCount) = (true, laps);
                if (session.Inspector.Evaluate("pc >= spin && x > 9000").Number != 0)
                    session.Continue();
                far.IsEnabled = false;
            },
            iter: 25, threads: 1);

        Assert.True(session.History.Checkpoints.Count > 1);
        Assert.Equal(7, session.Continue().Outcome!.Status);
        Assert.Equal("data"u8, output.ToArray());
    }

    [Theory, MemberData(nameof(Systems))]
    public void A_run_played_again_is_the_same_and_prints_nothing_more(int level, bool booted)
    {
        var session = Start(Busy, level, booted);
        session.Add(new SymbolTrigger("exit", 0));
        List<string> Stops() => [.. Enumerable.Range(0, 2).Select(_ => session.Continue().Reason + State(session))];

        var first = Stops();
        var end = session.Continue();
        session.Rewind();

        Assert.Equal(first, Stops());
        Assert.Equal(end, session.Continue());
        Assert.Equal("data"u8, output.ToArray());
    }

    [Theory, MemberData(nameof(Systems))]
    public void A_breakpoint_follows_its_module_into_a_child_both_ways(int level, bool booted)
    {
        var session = Start(Busy, level, booted);
        session.Add(new SymbolTrigger("again", 0), new("b != 2"));

        int[] Seen(Func<DebugStop> move) => [move().Reason == StopReason.Breakpoint ? session.Target.Cpu.B : -1];

        Func<DebugStop> forward = () => session.Continue(), back = session.ReverseContinue;
        Assert.Equal([3, 1, 3, -1], [.. Seen(forward), .. Seen(forward), .. Seen(back), .. Seen(back)]);
        session.Continue();
        Assert.NotEqual(session.Target.MainThread, session.Target.Thread);
        Assert.Equal("child", session.Here.Image!.Name);
    }

    [Theory, MemberData(nameof(Systems))]
    public void The_last_writer_may_be_a_system_call_or_an_instruction(int level, bool booted)
    {
        var session = Start(Busy, level, booted);
        session.Add(new SymbolTrigger("spin", 0)).IgnoreCount = 2;
        session.Continue();
        string before = State(session);
        int? Line(string address) =>
            session.LastWriter(session.Inspector.PhysicalAddresses(session.Inspector.Evaluate(address))) is { } writer
            ? session.Sources.LineAt(writer.Place)!.Value.Location.Line
            : null;

        Assert.Equal([8, 24, null], [Line("u+2"), Line("u+9"), Line("u+50")]);
        Assert.Equal(before, State(session));
    }

    [Theory, MemberData(nameof(Systems))]
    public void An_edit_is_part_of_the_past_and_the_past_cannot_be_edited(int level, bool booted)
    {
        var session = Start("ldb #1|incb|incb|bra exit", level, booted);
        session.StepInstruction(over: false);
        session.Inspector.Assign(session.Inspector.Evaluate("b"), 40);
        session.StepInstruction(over: false);
        session.Rewind();

        Assert.Throws<DebuggerException>(() => session.Inspector.Assign(session.Inspector.Evaluate("b"), 0));
        Assert.Equal(42, session.Continue().Outcome!.Status);
    }

    [Theory, MemberData(nameof(Systems))]
    public void A_crash_stops_before_its_instruction_with_the_stack(int level, bool booted)
    {
        var session = Start("bsr one|one: bsr two|two: nop|fcb $14", level, booted);

        Assert.Equal(StopReason.Fault, session.Continue().Reason);
        Assert.Equal(["two 8", "one 6", "start 5"], session.Inspector.Stack(session.Target.Thread)
            .Select(frame => $"{frame.Name} {frame.Location!.Line}"));
        Assert.Equal(StopReason.Ended, session.Continue().Reason);
    }

    [Fact]
    public void Stepping_over_a_call_passes_the_text_after_it()
    {
        var session = Start("bsr say|fcn /hi/|nop|bra ok|say: puls x|skip: tst ,x+|bne skip|jmp ,x", 2, booted: false);

        session.StepLine(over: true);

        Assert.Equal(7, session.Sources.LineAt(session.Here)!.Value.Location.Line);
    }

    [Fact]
    public void History_keeps_within_its_bound_by_forgetting_the_oldest()
    {
        const long Limit = 1 << 20;
        var session = Start(
            "ldd #$D000|os9 F$Mem|lap: leax $400,u|fill: inc ,x+|cmpx #$C000|blo fill|os9 F$ID|bra lap",
            2,
            booted: false,
            Limit);
        session.Add(new SymbolTrigger("lap", 0)).IgnoreCount = 40;
        session.Continue();
        string before = State(session);

        Assert.InRange(session.History.Weight, Limit / 2, Limit);
        Assert.Equal(StopReason.StartOfHistory, session.Rewind().Reason);
        Assert.True(session.Cycles > 0);
        while (State(session) != before)
            Assert.Equal(StopReason.Breakpoint, session.Continue().Reason);
    }

    [Theory]
    [InlineData("1 + 2 * 3 == 7", 1)]
    [InlineData("$10 << 1 | %11", 35)]
    [InlineData("0xFF & ~$0F", 0xF0)]
    [InlineData("'A' + 1", 66)]
    [InlineData("-7 / 2 < -2 || 1 / 0", 1)]
    [InlineData("$b + B + d", 3)]
    [InlineData("*x", 13)]
    [InlineData("[main]", 0x87CD)]
    [InlineData("name[1]", 'a')]
    [InlineData("cc.e && !cc.z", 1)]
    [InlineData("E$EOF", 211)]
    public void Expressions(string text, int value) =>
        Assert.Equal(value, Start("", 2, booted: false).Inspector.Evaluate(text).Number);

    [Fact]
    public void Any_text_is_an_expression_or_a_clear_mistake()
    {
        var inspector = Start("", 2, booted: false).Inspector;

        Gen.String[Gen.Char["01ax$%'&*[]()+-/<>=!|~ ."], 0, 12].Seeded().Sample(
            text => Assert.True(
                Record.Exception(() => inspector.Describe(inspector.Evaluate(text))) is null or DebuggerException),
            iter: 3000, threads: 1);
    }

    static string State(DebugSession session) =>
        $"{session.Cycles} {session.Target.Thread} {session.Target.Cpu.Registers.Describe(CpuModel.Mc6809)} "
        + Convert.ToHexString(SHA256.HashData(session.Target.Map.Ram));

    DebugSession Start(string code, int level, bool booted, long historyLimit = History.DefaultLimit)
    {
        var settings = new RunSettings { Level = level };
        if (booted)
        {
            var system = new RealSystem(level);
            opened.Add(system);
            settings = system.Settings;
        }
        settings =
            settings with { Input = new MemoryStream("data"u8.ToArray()), Output = output, MaxCycles = 100_000_000 };
        var session = new DebugLauncher(new(settings, new FileTree(settings))) { HistoryLimit = historyLimit }.Start(
            Os9Program.Build(Os9Program.Source(code)), [Os9Program.Build(Os9Program.Source(Child, "child"))], null,
            new())!;
        opened.Add(session);
        return session;
    }
}
