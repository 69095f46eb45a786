using System.Text;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9.Boot;

public class BootedRunTests
{
    /// <summary>
    /// Prints its arguments to stderr, copies lines from stdin to stdout, and exits with the error that ends that.
    /// </summary>
    const string Filter = " tfr d,y; lda #2; os9 I$WritLn;next leax ,u; ldy #80; clra; os9 I$ReadLn; bcs end;"
        + " inca; os9 I$WritLn; bcc next;end os9 F$Exit";

    const string Create = " leax name,pcr; ldd #$0203; os9 I$Create; bcs end; leax name,pcr; ldy #4; os9 I$Write";
    const string Exit = ";end os9 F$Exit;name fcc /made /";

    public static TheoryData<int> Levels => [1, 2];

    [Theory, MemberData(nameof(Levels))]
    public void A_filter_gets_its_arguments_and_keeps_its_streams_apart(int level)
    {
        using var real = new RealSystem(level);
        string longWord = new('x', 3000);
        real.Settings = real.Settings with { Arguments = ["one", longWord] };
        real.Give("a\r\nb\nc");
        var outcome = real.Run(real.Program(Filter, "my-filter"));
        Assert.Equal((OutcomeKind.Exited, 211, 9L), (outcome.Kind, outcome.Status, outcome.SystemCalls));
        Assert.Equal(("a\nb\nc", $"one {longWord}\n"), (real.Output, real.Errors));
    }

    [Theory, MemberData(nameof(Levels))]
    public void The_command_runs_the_example_driver_from_a_cold_and_a_warm_cache(int level)
    {
        string disk = RealSystem.DiskPath(level), example = Repository.File("examples/driver");
        using var scratch = new Scratch { Variables = { [BootCache.FolderVariable] = "cache" } };
        CocoResult Run() => scratch.Coco(
            "run", "--boot", disk, "--module", $"{example}/rot13.asm", "--module", $"{example}/r13.asm",
            $"{example}/secret.asm",
            "--stats", "--", "Hello,", "World");
        var cold = Run();
        Assert.Equal((0, "Uryyb, Jbeyq\n"), (cold.Status, cold.Output));
        Assert.Single(Directory.GetFiles(scratch["cache"]));
        Assert.Equal(cold, Run());
    }

    [Theory, MemberData(nameof(Levels))]
    public void The_stock_commands_change_a_folder_and_an_image(int level)
    {
        using var real = new RealSystem(level);
        byte[] big = new byte[70_000];
        new Random(1).NextBytes(big);
        real.Scratch.Write("data/big", big);
        real.Scratch.Write("data/old", "text\r");
        real.Scratch.Write("data/gone", "x");
        real.Scratch.Write("data/OLD.D/inner", "x");
        string image = real.Scratch.Write("work.dsk", new RbfFormat(new DiskGeometry(40, 2)).Create().Image.ToBytes());
        var shell = real.Shell();
        real.Settings = real.Settings with { Mounts = [.. real.Settings.Mounts, new("d1", image)] };
        real.Give(
            "makdir NEW\ncopy big NEW/copy\nrename old new.txt\ndel gone\ndeldir OLD.D\nd\ncopy new.txt /d1/kept\n");

        Assert.Equal(OutcomeKind.Exited, real.Run(shell).Kind);
        var names = Directory.GetFileSystemEntries(real.Scratch["data"]).Select(Path.GetFileName);
        Assert.Equal(["NEW", "big", "new.txt"], names.Order(StringComparer.Ordinal));
        Assert.Equal(big, real.Scratch.Read("data/NEW/copy"));
        Assert.Equal("text\r"u8, RbfVolume.Mount(DiskImage.Open(File.ReadAllBytes(image))).Find("kept")!.ReadAll());
    }

    [Theory, MemberData(nameof(Levels))]
    public void A_file_left_open_reaches_the_host_unless_the_run_is_read_only(int level)
    {
        using var real = new RealSystem(level);
        var program = real.Program(Create + ";spin bra spin" + Exit);
        real.Settings = real.Settings with { MaxCycles = 1_000_000, ReadOnly = true };
        Assert.Equal(242, real.Run(program).Status);
        Assert.Empty(Directory.GetFiles(real.Scratch["data"]));

        real.Settings = real.Settings with { ReadOnly = false };
        var outcome = real.Run(program);
        Assert.Equal((OutcomeKind.Limit, 8), (outcome.Kind, real.StatementOf(outcome)));
        Assert.InRange(outcome.Cycles, 1_000_000, 1_000_030);
        Assert.Equal("made"u8, real.Scratch.Read("data/made"));
    }

    [Theory, MemberData(nameof(Levels))]
    public void Writing_stops_at_the_limit(int level)
    {
        using var real = new RealSystem(level);
        real.Settings = real.Settings with { WriteLimit = 10_000 };
        var outcome = real.Run(Create + ";more ldy #200; os9 I$Write; bra more" + Exit);
        Assert.Equal((OutcomeKind.Limit, 9), (outcome.Kind, real.StatementOf(outcome)));
        Assert.InRange(real.Scratch.Read("data/made").Length, 8_000, 10_000);
    }

    [Theory, MemberData(nameof(Levels))]
    public void The_clock_a_failure_and_signals_are_as_asked(int level)
    {
        using var real = new RealSystem(level);
        real.Run(" leax ,u; os9 F$Time; ldy #5; lda #1; os9 I$Write; os9 F$Exit");
        Assert.Equal([87, 6, 5, 14, 30], Encoding.Latin1.GetBytes(real.Output));

        real.Settings = real.Settings with { Failures = [InjectedFailure.Parse("I$ReadLn:2=244")] };
        real.Give("a\nb\n");
        Assert.Equal(244, real.Run(Filter).Status);
        Assert.EndsWith("a\n", real.Output);

        real.Settings = real.Settings with { Signals = [new(200_000, 9), new(500_000, 30), new(long.MaxValue, 100)] };
        const string AddsSignals =
            " clr ,u; leax heard,pcr; os9 F$Icpt;nap ldx #0; os9 F$Sleep; ldb ,u; bpl nap; os9 F$Exit;"
            + "heard addb ,u; stb ,u; rti";
        Assert.Equal(139, real.Run(AddsSignals).Status);
    }

    [Theory]
    [InlineData(1, " nop; fcb $14", 2, "locked the CPU up")]
    [InlineData(2, " nop; fcb $14", 2, "locked the CPU up")]
    [InlineData(1, " orcc #$50; cwai #$FF", 2, "IRQ masked")]
    [InlineData(2, " orcc #$50; cwai #$FF", 2, "IRQ masked")]
    [InlineData(1, " ldx #400; os9 F$Sleep; os9 F$Sleep; nop", 3, "nothing can end the wait")]
    [InlineData(2, " ldx #400; os9 F$Sleep; os9 F$Sleep; nop", 3, "nothing can end the wait")]
    [InlineData(1, " nop; jmp [$FFFE]", 2, "reset vector")]
    [InlineData(2, " lda #$14; sta ,u; jmp ,u", 3, "locked the CPU up")]
    public void A_crash_names_its_line(int level, string statements, int statement, string message)
    {
        using var real = new RealSystem(level);
        Assert.SkipWhen(
            statements.Contains("$14") && real.Settings.Cpu == Coco6809.Isa.CpuModel.Hd6309, "a 6309 does not lock up");
        var outcome = real.Run(statements);
        Assert.Equal((OutcomeKind.Crashed, statement), (outcome.Kind, real.StatementOf(outcome)));
        Assert.Contains(message, outcome.Message);
    }

    [Fact]
    public void A_driver_that_crashes_the_kernel_is_named()
    {
        using var real = new RealSystem(2);
        string source = File.ReadAllText(Repository.File("examples/driver/rot13.asm"))
            .Replace("write           tfr     a,b", "write ldb #E$Unit\n jmp <$6B");
        real.Preloaded.Add(RealSystem.Build(real.Scratch.Write("bad.asm", source)));
        real.Preloaded.Add(RealSystem.Build(Repository.File("examples/driver/r13.asm")));
        var outcome = real.Run(RealSystem.Build(Repository.File("examples/driver/secret.asm")));
        Assert.StartsWith("the kernel gave up with crash code $F0", outcome.Message);
        Assert.Equal(" jmp <$6B", real.Sources.Text(real.Sources.LineAt(outcome.Stop!.Place)!.Value.Location));
    }

    [Theory, MemberData(nameof(Levels))]
    public void A_terminal_edits_lines_and_sends_signals(int level)
    {
        using var real = new RealSystem(level);
        using var terminal = new ScriptedTerminal("ab\bc\r", "\x03");
        real.Settings = real.Settings with { Input = null, Errors = null, Terminal = terminal };
        Assert.Equal(3, real.Run(Filter).Status);
        Assert.Equal("ac\n", real.Output);
        Assert.Contains("ab\b \bc", Encoding.UTF8.GetString(((MemoryStream)terminal.Screen).ToArray()));
    }

    [Theory, MemberData(nameof(Levels))]
    public void With_no_terminal_a_path_stays_on_the_console(int level)
    {
        using var real = new RealSystem(level);
        real.Settings = real.Settings with { Output = null };
        using var system = real.Start(RealSystem.Build(Repository.File("examples/hello/hello.asm")));
        Assert.Equal(0, system.Run()!.Status);
        Assert.Contains("Hello from OS-9!", system.Computer.ScreenText());
        Assert.True(system.LastPicture().Pixels.Distinct().Count() > 1);
        Assert.Contains("Hello from OS-9!", system.Computer.ScreenText());
    }

    [Theory, MemberData(nameof(Levels))]
    public void The_joystick_is_on_the_console_and_the_user_is_told_so(int level)
    {
        using var real = new RealSystem(level);
        List<string> notices = [];
        var program = real.Program(" ldd #SS.Joy; ldx #0; os9 I$GetStt; bcs end; clrb;end os9 F$Exit");
        real.Settings = real.Settings with { Notice = notices.Add };
        Assert.Equal(208, real.Run(program).Status);
        real.Settings = real.Settings with { Input = null };
        Assert.Equal(0, real.Run(program).Status);
        Assert.StartsWith("SS.Joy needs the CoCo's own console", Assert.Single(notices));
    }

    [Theory]
    [InlineData(1, "IOMan")]
    [InlineData(1, "RBF")]
    [InlineData(1, "SysGo")]
    [InlineData(2, "Term")]
    [InlineData(2, "Clock2")]
    public void A_missing_module_is_named(int level, string name)
    {
        byte[] image = File.ReadAllBytes(RealSystem.DiskPath(level));
        var module = Loader.Read(RbfVolume.Mount(DiskImage.Open([.. image])).Find(RbfBoot.FileName)!.ReadAll(), level)
            .Single(each => each.Module.Name == name).Module;
        image[image.AsSpan().IndexOf(module.Bytes) + module.NameOffset] = (byte)'Z';
        using var scratch = new Scratch();
        var disk = BootDisk.Open(scratch.Write("bad.dsk", image), cacheFolder: null);
        string message = Assert.ThrowsAny<IOException>(disk.Start).Message;
        Assert.Contains($"`{name}` is missing", message, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Types each piece once the guest has waited a while.</summary>
    sealed class ScriptedTerminal(params string[] pieces) : HostTerminal, IDisposable
    {
        readonly Queue<string> toType = new(pieces);
        readonly Queue<char> keys = [];
        int waits;

        public override Stream Screen { get; } = new MemoryStream();

        public override bool HasKeys => true;

        public override (int Columns, int Rows) Size => (80, 24);

        public override void Listen()
        {
        }

        public override byte? TakeKey() => keys.TryDequeue(out char key) ? (byte)key : null;

        public override void Wait(TimeSpan time)
        {
            if (++waits % 20 == 0 && toType.TryDequeue(out string? piece))
                piece.ToList().ForEach(keys.Enqueue);
        }

        public void Dispose() => Screen.Dispose();
    }
}
