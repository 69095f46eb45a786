using System.Security.Cryptography;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Sessions;
using Coco6809.Isa;
using Coco6809.Running;
using CsCheck;

namespace Coco6809.Tests.Targets;

public sealed class TargetSessionTests : IDisposable
{
    const string Counting = "clr one,u|lap: bsr bump|bra lap|bump: inc one,u|rts";

    /// <summary>Reads sector after sector through DSKCON, and prints the keys that come between.</summary>
    const string Reading =
        "lda #$35|sta $FF03|andcc #$EF|lap: ldx #$EA|ldd #$0200|std ,x|ldd #$1103|std 2,x|ldd #$2400|std 4,x"
        + "|bsr sector|ldb #9|poll: sync|jsr [$A000]|beq none|jsr [$A002]|none: decb|bne poll|bra lap";

    /// <summary>A cartridge has no Disk BASIC, so it drives the controller itself.</summary>
    const string OwnSector = "|sector: lda #$29|sta $FF40|lda #1|sta $FF4A|lda #$80|sta $FF48|ldy #2000|wait: lda $FF4B"
        + "|sta ,u+|leay -1,y|bne wait|ldu #$2400|rts";

    const string Interrupted = "ldx #irq|stx $10D|lda #$35|sta $FF03|andcc #$EF|bsr spin|bra ok|spin: ldx #8000"
        + "|more: leax -1,x|bne more|rts|irq: bsr ack|rti|ack: lda $FF02|rts";

    readonly Scratch scratch = new();
    readonly List<IDisposable> opened = [];

    public void Dispose()
    {
        opened.Reverse();
        opened.ForEach(each => each.Dispose());
        scratch.Dispose();
    }

    [Theory, MemberData(nameof(TargetProgram.All), MemberType = typeof(TargetProgram))]
    public void Back_some_steps_and_forward_as_many_restores_the_state_exactly(string target)
    {
        string disk =
            scratch.Write("data.dsk", [.. Enumerable.Range(0, 161_280).Select(at => (byte)(at * 7 + at / 256))]);
        bool hasMachine = target is "decb" or "cart";
        var session = Start(
            target,
            target switch
            {
                "decb" => Reading + "|sector: jmp [$C004]",
                "cart" => Reading.Replace("ldx #$EA", "ldu #$2400|ldx #$EA") + OwnSector,
                _ => Counting,
            },
            run => run with
            {
                Settings = run.Settings with { MaxCycles = long.MaxValue },
                Machine = hasMachine ? new() { Disks = [disk], Typed = "THE QUICK BROWN FOX" } : new(),
            });

        Gen.Select(Gen.Int[1, 12], Gen.Int[1, 14], Gen.Int[1, hasMachine ? 3 : 20_000]).Seeded().Sample(
            (forward, back, laps) =>
            {
                var lap = session.Add(new SymbolTrigger("lap", 0), isTemporary: true);
                lap.IgnoreCount = laps;
                Assert.Equal(StopReason.Breakpoint, session.Continue().Reason);
                for (int i = 0; i < forward; i++)
                    session.StepInstruction(over: false);
                string before = State(session);
                for (int i = 0; i < forward + back; i++)
                    Assert.Equal(StopReason.Step, session.ReverseStepInstruction(over: false).Reason);
                Assert.NotEqual(before, State(session));
                for (int i = 0; i < forward + back; i++)
                    session.StepInstruction(over: false);
                Assert.Equal(before, State(session));
            },
            iter: 5,
            threads: 1);
        if (!hasMachine)
            return;
        Assert.StartsWith("T", Program.Output);
        Assert.StartsWith(Program.Output, "THE QUICK BROWN FOX");
        Assert.Contains(session.Inspector.Read(0x2400, 256), value => value != 0);
    }

    [Theory, MemberData(nameof(TargetProgram.All), MemberType = typeof(TargetProgram))]
    public void A_routine_that_has_pulled_its_return_address_keeps_its_caller(string target)
    {
        const string Code =
            "bsr say|fcn /hi/|after: bra ok|say: puls x|skip: bsr leaf|tst ,x+|bne skip|jmp ,x|leaf: rts";
        var session = Start(target, Code);
        var leaf = session.Add(new SymbolTrigger("leaf", 0));
        session.Continue();
        session.Continue();
        Assert.Equal(["leaf 12", "skip 8", "__start 4"], Stack(session));

        session.Remove(leaf);
        session.StepOut();
        session.StepOut();
        Assert.Equal(["after 6"], Stack(session));

        using var profiled = new TargetProgram(target, Code, run => run with { Profiles = true });
        Assert.Contains(
            profiled.Run.Profile(profiled.Run.Run(_ => { })).Stacks,
            stack =>
                string.Join(' ', stack.Routines.Select(each => each.Name)) == "__start say leaf" && stack.Cycles == 15);
    }

    [Theory]
    [InlineData("decb"), InlineData("cart")]
    public void The_backtrace_the_checks_and_the_profile_agree_through_an_interrupt(string target)
    {
        var session = Start(target, Interrupted);
        session.Add(new SymbolTrigger("ack", 0)).IgnoreCount = 1;
        session.Continue();
        Assert.Equal(["ack", "irq", "more", "__start"], Stack(session).Select(frame => frame.Split(' ')[0]));

        using var faulty = new TargetProgram(
            target,
                Interrupted.Replace("ack: lda $FF02", "ack: lda $FF02|cmpx #4000|bhi fine|tst one|beq fine|fine: nop"),
            run => run with { Checks = CheckKinds.All, Profiles = true });
        var outcome = faulty.Run.Run(_ => { });
        Assert.Equal(["irq", "more", "__start"],
            outcome.Check!.Callers.Select(each => faulty.Run.Sources.LabelAt(each)!.Value.Name));
        Assert.Contains(
            faulty.Run.Profile(outcome).Stacks,
            stack => stack.Routines.Select(each => each.Name).ToArray() is ["__start", "spin", "irq", "ack"]);
    }

    [Fact]
    public void A_step_by_line_passes_over_an_interrupt_both_ways()
    {
        var session = Start("decb", Interrupted.Replace("bsr spin", "here: sync|nop|nop"));
        session.Add(new SymbolTrigger("here", 0));
        session.Continue();
        List<int> lines = [];
        Func<bool, DebugStop> forward = session.StepLine, back = session.ReverseStepLine;
        foreach (var step in new[] { forward, forward, back, back })
        {
            step(false);
            lines.Add(session.Sources.LineAt(session.Here)!.Value.Location.Line);
        }
        Assert.Equal([10, 11, 10, 9], lines);
    }

    [Fact]
    public void A_breakpoint_follows_its_code_to_another_slot_and_passes_over_other_code_at_its_address()
    {
        // The routine is loaded in block $3A, at $4000. Then that is put at $6000, and another block at $4000.
        var session = Start(
            "decb",
            "orcc #$50|lda #$3A|sta $FFA3|lda #$30|sta $FFA2|ldd #$5F39|std $4000|jsr $4000|jsr $6000|bra ok"
            + "|org $4000|far: lda #7|adda #2|rts|reorg");
        session.Add(new SymbolTrigger("far", 0));
        session.Continue();
        Assert.Equal((0x6000, "far 15"), (session.Target.Cpu.Pc, Stack(session)[0]));
    }

    [Fact]
    public void Overlays_at_one_address_each_have_their_own_lines()
    {
        // Each is loaded into a block of its own, by a write to the MMU in the file. They start alike.
        var session = Start(
            "decb",
            "orcc #$50|lda #$31|sta $FFA2|jsr $4000|lda #$30|sta $FFA2|jsr $4000|jmp ok"
            + "|org $FFA2|fcb $30|org $4000|first: nop|lda #1|rts"
            + "|org $FFA2|fcb $31|org $4000|second: nop|ldb #2|rts|org $3800");
        session.Add(new SymbolTrigger("first", 0));
        session.Add(new SymbolTrigger("second", 0));
        string[] stops =
            [.. Enumerable.Range(0, 2).Select(_ => $"{session.Continue().Hit?.Breakpoint.Number} {Stack(session)[0]}")];
        Assert.Equal(["2 second 21", "1 first 15"], stops);
    }

    [Fact]
    public void Looking_at_a_device_does_not_clear_its_flag()
    {
        var session = Start("decb", "orcc #$50|lda $FF02|wait: lda $FF03|bpl wait|seen: nop");
        session.Add(new SymbolTrigger("seen", 0));
        session.Continue();
        session.Inspector.Read(0xFF00, 0x100);
        Assert.Equal(0x80, session.Inspector.Peek(0xFF03) & 0x80);
    }

    TargetProgram Program => opened.OfType<TargetProgram>().Last();

    static string[] Stack(DebugSession session) =>
        [.. session.Inspector.Stack(session.Target.Thread).Select(frame => $"{frame.Name} {frame.Location?.Line}")];

    static string State(DebugSession session)
    {
        using var machine = new MemoryStream();
        session.Target.Machine?.Save(machine);
        machine.Write(session.Target.Map.Ram);
        return $"{session.Cycles} {session.Target.Cpu.Registers.Describe(CpuModel.Mc6809)} "
            + string.Join(' ', Stack(session)) + Convert.ToHexString(SHA256.HashData(machine.ToArray()));
    }

    DebugSession Start(string target, string code, Func<RunDescription, RunDescription>? adjust = null)
    {
        var program = new TargetProgram(target, code, adjust);
        opened.Add(program);
        var session = program.Run.Debug(new(), History.DefaultLimit).Session!;
        opened.Add(session);
        return session;
    }
}
