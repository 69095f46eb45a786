using Coco6809.Tests.Targets;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>The checks of system modules, with a driver under the real SCF.</summary>
public sealed class DriverCheckTests : IDisposable
{
    const string Descriptor =
        " mod size,name,$F1,$81,manager,driver\n fcb 3,7\n fdb $FF60\n fcb 26\n zmb 26\nname fcs /Sk/\n"
        + "manager fcs /SCF/\ndriver fcs /Sink/\n emod\nsize equ *\n";

    const string User =
        " use os9.d\n mod size,name,$11,$81,start,1024\nname fcs /User/\nstart leax device,pcr\n lda #2\n"
        + " os9 I$Open\n bcs leave\n ldy #1\n leax device,pcr\nask os9 I$Write\n bcs leave\n ldx #40\n os9 F$Sleep\n"
        + " os9 I$Close\n clrb\nleave os9 F$Exit\ndevice fcs \"/Sk\"\n emod\nsize equ *\n";

    const string Install = "leax packet,pcr|leay poll,pcr|tfr u,d|addd #flag|os9 F$IRQ|bra good|packet: fcb 0,1,10";
    const string Remove = "ldx #0|os9 F$IRQ";

    /// <summary>The PIA's line sync comes 262 times a field, and is cleared by reading its port.</summary>
    const string LineSync = "leax packet,pcr|leay poll,pcr|ldd #$FF01|os9 F$IRQ|lda $FF01|ora #1|sta $FF01|bra good"
        + "|packet: fcb 0,$80,250";

    const string Quiet = "lda $FF01|anda #$FE|sta $FF01|";

    /// <summary>Init, Write, Term and the interrupt routine. The line at fault has the label <c>fault</c>.</summary>
    static readonly (string Check, string[] Faulty, string[] Correct)[] Twins =
    [
        ("entry-stack", ["nop", "pshs a|clrb|fault: rts"], ["nop", "pshs a|clrb|puls a,pc"]),
        ("entry-register", ["nop", "lda #$FF|fault: tfr a,dp"], ["nop", "pshs dp|lda #$FF|tfr a,dp|clrb|puls dp,pc"]),
        ("stray-write", ["nop", "fault: clr storage,u"], ["nop", "clr storage-1,u"]),
        ("stray-write", ["nop", "fault: sta flag"], ["nop", "sta flag,u"]),
        ("system-unset", ["nop", "leas -1,s|tst ,s+|fault: beq good"], ["nop", "clr ,-s|tst ,s+|beq good"]),
        (
            "system-unset",
            ["nop", "ldd #256|os9 F$SRqMem|tst ,u|fault: beq free|free: os9 F$SRtMem"],
            ["nop", "ldd #256|os9 F$SRqMem|clr ,u|tst ,u|beq free|free: os9 F$SRtMem"]
        ),
        ("masked-interrupts", ["nop", "orcc #$50|clrb|fault: rts"], ["nop", "clrb|pshs cc|orcc #$50|puls cc,pc"]),
        ("masked-interrupts", ["nop", "orcc #$50|ldx #2|fault: os9 F$Sleep|andcc #$AF"], ["nop", "ldx #2|os9 F$Sleep"]),
        (
            "unacknowledged-interrupt",
            [LineSync, "nop", Quiet + Remove, "fault: nop"],
            [LineSync, "nop", Quiet + Remove, Quiet + "lda $FF00"]
        ),
        (
            "term-leak",
            ["ldd #256|fault: os9 F$SRqMem"],
            ["leax ,u|ldd #256|os9 F$SRqMem|stu buffer,x", "nop", "ldd #256|ldu buffer,u|os9 F$SRtMem"]
        ),
        ("term-leak", [Install.Replace("os9", "fault: os9")], [Install, "nop", Remove]),
    ];

    readonly Scratch scratch = new();

    public static TheoryData<int, int> Rows =>
        [.. from level in new[] { 1, 2 } from twin in Enumerable.Range(0, Twins.Length) select (level, twin)];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Rows))]
    public void A_fault_is_named_at_its_line_and_its_twin_passes(int level, int twin)
    {
        var (check, faulty, correct) = Twins[twin];
        var result = Run(level, faulty, "--strict");
        int line = Array.FindIndex(Driver(faulty), each => each.StartsWith("fault:", StringComparison.Ordinal)) + 1;
        Assert.Matches($@"^sink\.asm:{line}: error: .*\[{check}\]", result.Errors);
        Assert.Equal(126, result.Status);
        Assert.Equal(new(0, "", ""), Run(level, correct, "--strict"));
    }

    [Fact]
    public void A_warning_is_told_once_and_can_be_allowed_or_turned_off()
    {
        string[] code = ["nop", "ldb #3|again: clr storage,u|decb|bne again"];
        var result = Run(2, code);
        Assert.Equal((0, 1), (result.Status, result.Errors.Split("[stray-write]").Length - 1));
        Assert.Contains("user.asm:10", result.Errors);
        Assert.Equal(new(0, "", ""), Run(2, code, "--no-check", "stray-write"));
        Assert.Equal(new(0, "", ""), Run(2, ["nop", "allowed: clr storage,u ; coco: allow stray-write"], "--strict"));
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_stop_in_a_driver_shows_its_storage_and_its_caller(int level)
    {
        Write(["nop", "ldb #42|stb flag,u|ldu #0|bsr inner|bra good|inner: rts"]);
        string[] commands =
            ["break inner", "continue", "print/d flag", "print PD.MOD", "backtrace", "info devices", "info paths"];
        string output = scratch.Coco(
            ["debug", "--batch", .. Arguments(level), .. commands.SelectMany(each => new[] { "-ex", each })]).Output;
        Assert.Contains("flag = 42\nPD.MOD = $02", output);
        Assert.Matches(@"#1  write at sink\.asm.*\n#2  SCF(?s:.*)ask at user\.asm:10", output);
        Assert.Matches(@"Sk +Sink +SCF +\$FF60(?s:.*)3 +-w- +/Sk", output);
    }

    [Fact]
    public void A_backtrace_reaches_the_program_while_level_2_counts_its_own_process_as_running()
    {
        Write([]);
        // D.SysDis at $C2 leads to F$Link's routine. D.Proc is at $50, and D.SysPrc at $4A.
        string[] commands =
            ["break init", "continue", "break *[[$C2]]", "reverse-continue", "print/d [$50] == [$4A]", "backtrace"];
        string output = scratch.Coco(
            ["debug", "--batch", .. Arguments(2), .. commands.SelectMany(each => new[] { "-ex", each })]).Output;
        Assert.Matches(@"= 1\n#0  Krn(?s:.*)IOMan(?s:.*)start at user\.asm:6", output);
    }

    static string[] Driver(string[] parts)
    {
        IEnumerable<string> Part(string label, int index) =>
            [label + ":", .. TargetProgram.Lines(parts.ElementAtOrDefault(index) ?? "nop"), " lbra good"];
        return
        [
            " use os9.d", " mod size,name,$E1,$81,entry,storage", " org V.SCF", "flag rmb 1", "buffer rmb 2",
                "storage equ .",
            " fcb 3", "name fcs /Sink/", "entry lbra init", " lbra good", " lbra write", " lbra good", " lbra good",
            " lbra term", "good clrb", " rts", .. Part("init", 0), .. Part("write", 1), .. Part("term", 2),
                .. Part("poll", 3),
            " emod", "size equ *",
        ];
    }

    static string[] Arguments(int level) =>
        ["--boot", RealSystem.DiskPath(level), "--module", "sink.asm", "--module", "sk.asm", "user.asm", "--no-warn",
            "absolute-address"];

    void Write(string[] parts)
    {
        scratch.Write("sink.asm", string.Join('\n', Driver(parts)) + "\n");
        scratch.Write("sk.asm", Descriptor);
        scratch.Write("user.asm", User);
    }

    CocoResult Run(int level, string[] parts, params string[] options)
    {
        Write(parts);
        return scratch.Coco(["run", "--check", "--max-cycles", "20000000", .. Arguments(level), .. options]);
    }
}
