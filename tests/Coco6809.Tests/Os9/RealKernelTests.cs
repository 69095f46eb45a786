using Coco6809.Os9;
using Coco6809.Os9.Checks;
using Coco6809.Targets;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Os9;

/// <summary>Quirks that programs depend on. Each row runs on NitrOS-9 too, where a disk is given.</summary>
public sealed class RealKernelTests
{
    const string OpenA = "leax a_,pcr|lda #$83|os9 I$Open|lbcs exit|";
    const string Third = "pshs u|ldx #0|ldu #64|os9 I$Seek|puls u|leax ,u|ldy #32|";
    const string Names = "|bra exit|a_: fcs /a/|b_: fcs /b/|old: fcs 'a/notes'|new: fcs 'b/notes'";

    /// <summary>
    /// The child exits with the result of reading a line of `a/notes`, and waits three ticks for a lock.
    /// </summary>
    const string Reader = "leax n,pcr|lda #1|os9 I$Open|ldb #$10|ldx #3|os9 I$SetStt|leax ,u|ldy #80|os9 I$ReadLn"
        + "|bcc ok|bra exit|n: fcs 'a/notes'";
    const string Fork = "leax c,pcr|ldd #0|ldy #0|os9 F$Fork|os9 F$Wait|bra exit|c: fcs /child/";
    const string OpenNotes = "leax old,pcr|lda #3|os9 I$Open|";

    static readonly (string Code, int? Level1, int? Level2)[] Rows =
    [
        ("leax n,pcr|lda #1|os9 I$Open|bcc ok|bra exit|n: fcs 'a//notes'", 0, 0),
        ("leax n,pcr|lda #1|os9 I$Open|bcc ok|bra exit|n: fcs 'a///notes'", 215, 215),
        (OpenA + "leax ,u|clrb|os9 I$GetStt|ldx 30,u|ldb [4,x]", 0x87, null),
        (OpenNotes + "pshs u|ldx #0|ldu #9|os9 I$Seek|puls u|leax a_,pcr|ldy #1|os9 I$Write|" + Fork, null, 252),
        (OpenNotes + "pshs u|ldx #-1|ldu #-1|ldb #$11|os9 I$SetStt|puls u|leax a_,pcr|ldy #1|os9 I$Write|" + Fork,
            null, 252),
        (OpenNotes + "leax a_,pcr|ldy #1|os9 I$Write|" + Fork, null, 0),
        (OpenA + Third + "os9 I$Read|os9 I$Close|leax b_,pcr|lda #$83|os9 I$Open|" + Third
            + "os9 I$Write|bcs exit|os9 I$Close|" + OpenA
            + "ldb #2|ldx #0|ldu #64|os9 I$SetStt|bcs exit|os9 I$Close|leax new,pcr|lda #1|os9 I$Open|bcs exit"
            + "|leax old,pcr|lda #1|os9 I$Open", 216, 216),
    ];

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void Both_kernels_give_the_same_answer(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        Assert.All(Rows.Where(row => (level == 1 ? row.Level1 : row.Level2) is not null), row =>
        {
            using var scratch = new Scratch();
            scratch.Write("data/a/notes", "one\rtwo\r\r");
            Directory.CreateDirectory(scratch["data/b"]);
            var settings = (real?.Settings ?? new() { Level = level }) with { DataDirectory = scratch["data"] };
            Assert.Equal(
                level == 1 ? row.Level1 : row.Level2,
                Os9Program.Status(row.Code + Names, settings, Os9Program.Module(Reader, "child")));
        });
    }

    [Theory]
    [InlineData(false, "a\nb\r\nc\r")]
    [InlineData(true, "a\rb\rc\r")]
    public void Text_input_has_a_CR_for_each_line_end(bool isText, string expected) => Assert.Equal(
        expected,
        Os9Program.Run(
            "clra|leax ,u|ldy #80|os9 I$Read|inca|os9 I$Write",
            new() { Input = new MemoryStream("a\nb\r\nc\r"u8.ToArray()), InputIsText = isText }).Output);

    [Theory]
    [InlineData("ldx #0|os9 F$Sleep", false)]
    [InlineData("ldb #1|fdb $104F", false)]
    [InlineData("fcb $01,0", true)]
    public void Verify_passes_a_daemon_and_a_probe_for_the_6309(string code, bool fails) => Assert.Equal(
        fails, Verifier.Verify(Os9Program.Module(code), null, new() { MaxCycles = 100_000 }, new())[0].Failed);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 0)]
    public void A_chain_that_Level_1_would_free_is_warned_of(int level, int count)
    {
        using var scratch = new Scratch();
        string next = scratch.Write("next", Os9Program.Module("nop", "next"));
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(next, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        List<string> notices = [];
        var (outcome, _) = Os9Program.Run(
            "leax n,pcr|ldd #0|ldy #0|os9 F$Chain|n: fcs /next/",
            new RunSettings { Level = level, DataDirectory = Path.GetDirectoryName(next), Notice = notices.Add });
        Assert.Equal((OutcomeKind.Exited, 0, count), (outcome.Kind, outcome.Status, notices.Count));
    }
}
