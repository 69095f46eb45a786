using Coco6809.Tests.Hardware;

namespace Coco6809.Tests.Cli;

/// <summary><c>coco emu FILE</c>, and the tapes that <c>cecb</c> makes.</summary>
public sealed class EmuFileTests : IDisposable
{
    const string Hello = "ldd #6809 | jsr $BDCC | stay: bra stay";

    static readonly string? Roms = Environment.GetEnvironmentVariable("COCO_ROMS");

    readonly Scratch scratch = new();

    public EmuFileTests()
    {
        scratch.Variables["COCO_ROMS"] = "";
        scratch.Write("hello.bin", Guest.Binary(Hello));
        scratch.Write("hello.asm", " org $3000\nstart ldd #6809\n jsr $BDCC\n rts\n end start\n");
        scratch.Write("hello.ccc", Guest.Binary(Hello)[5..^5]);
        scratch.Write("hello.s19", "S10A3000CC1A99BDBDCC39C7\nS9033000CC\n");
        scratch.Write("hello.bas", "10 PRINT 6800+9\n");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("hello.bin")]
    [InlineData("hello.asm")]
    [InlineData("hello.ccc")]
    [InlineData("hello.s19")]
    [InlineData("a.dsk", "--decb dskini a.dsk", "--decb copy -2 -b hello.bin a.dsk,HELLO.BIN")]
    [InlineData("a.cas", "--cecb bulkerase a.cas", "--cecb copy -2 -b -g hello.bin a.cas,HELLO")]
    [InlineData("a.cas", "--cecb bulkerase a.cas", "--cecb copy -f hello.s19 a.cas,")]
    [InlineData(
        "a.wav,two", "--cecb bulkerase a.wav", "--cecb copy -t hello.bas a.wav,", "--cecb copy -2 hello.bin a.wav,TWO")]
    public void A_file_is_started_by_its_kind(string file, params string[] making)
    {
        Array.ForEach(making, Disk);
        Assert.Equal(new(0, "", ""), Emu(file));
    }

    [Theory, InlineData("coco2"), InlineData("coco3")]
    public void Basic_runs_on_the_Roms_that_are_found_by_checksum(string machine)
    {
        Assert.SkipWhen(string.IsNullOrEmpty(Roms), "COCO_ROMS is not set");
        scratch.Variables["COCO_ROMS"] = Roms;
        Assert.Equal(new(0, "", ""), Emu("hello.bas", "--machine", machine));
    }

    [Theory]
    [InlineData("hello.bas", "hello.bas: it needs BASIC; give --rom, or set COCO_ROMS")]
    [InlineData("hello.bin --rom .", ".: no file in the folder has the checksum of the CoCo 3's ROM")]
    [InlineData("hello.bin --load hello.bin", "hello.bin cannot go with --load")]
    [InlineData("hello.bin --record-tape out.mp3", "--record-tape takes a name that ends in .cas or .wav")]
    [InlineData("hello.bin --becker nowhere", "--becker nowhere: it must be HOST:PORT")]
    public void What_cannot_start_is_refused(string arguments, string message)
    {
        var (status, _, errors) = Emu(arguments.Split(' '));
        Assert.Equal(125, status);
        Assert.Contains(message, errors);
    }

    [Theory]
    [InlineData("emu --headless --seconds 1 hello.bin --record-tape old.cas", "old.cas", "nothing was recorded")]
    [InlineData("emu --headless --seconds 1 hello.bin --record-tape old.wav", "old.wav", "nothing was recorded")]
    [InlineData("build hello.bin -o old.dsk", "old.dsk", "names a disk image or a tape")]
    [InlineData("build hello.bin -o old.dsk,HELLO.BIN", "old.dsk", "names a disk image or a tape")]
    public void A_slip_does_not_lose_a_tape_or_a_disk(string command, string kept, string message)
    {
        scratch.Write(kept, "work");
        var (status, _, errors) = scratch.Coco(command.Split(' '));
        Assert.Equal(125, status);
        Assert.Contains(message, errors);
        Assert.Equal("work"u8.ToArray(), scratch.Read(kept));
    }

    [Fact]
    public void A_second_file_of_one_name_on_a_tape_draws_a_warning()
    {
        scratch.Coco("disk", "--cecb", "bulkerase", "t.cas");
        string[] copy = ["disk", "--cecb", "copy", "-2", "-b", "hello.bin", "t.cas,HELLO"];
        Assert.Equal("", scratch.Coco(copy).Errors);
        Assert.Contains("[tape-duplicate]", scratch.Coco(copy).Errors);
    }

    [Fact]
    public void A_call_to_a_routine_that_the_firmware_lacks_is_named()
    {
        scratch.Write("stray.bin", Guest.Binary("jsr $B99C"));
        var (status, _, errors) = Emu("stray.bin");
        Assert.Equal(126, status);
        Assert.Matches(@"\$B99C.*\n.*--rom", errors);
    }

    [Fact]
    public void A_tape_lists_its_files_and_gives_them_back()
    {
        Disk("--cecb bulkerase a.cas");
        Disk("--cecb copy -t hello.bas a.cas,MENU");
        Disk("--cecb copy -1 -a -l hello.bas a.cas,TEXT");
        Disk("--cecb copy -k a.cas,MENU menu.bas");
        Assert.Equal(
            "Directory of: a.cas,\n\n  MENU     0 ($00) B ($42)\n  TEXT     1 ($01) A ($41)\n\n",
            scratch.Coco("cecb", "dir", "a.cas,").Output);
        Assert.Equal("10 PRINT 6800+9", File.ReadAllText(scratch["menu.bas"]).TrimEnd());
    }

    void Disk(string arguments) => Assert.Equal(new(0, "", ""), scratch.Coco(["disk", .. arguments.Split(' ')]));

    CocoResult Emu(params string[] arguments) =>
        scratch.Coco(["emu", "--headless", "--until", "6809", "--seconds", "5", .. arguments]);
}
