namespace Coco6809.Tests.Os9;

/// <summary>
/// Each row exits with the value that it is about. The values are NitrOS-9's, at Level 1 and at Level 2.
/// </summary>
public sealed class FileAndModuleCallTests : IDisposable
{
    const string Create = "leax file,pcr|ldd #$031B|os9 I$Create|";
    const string Write4 = "lda #3|leax name,pcr|ldy #4|os9 I$Write|";
    const string Rewind = "lda #3|ldx #0|ldu #0|os9 I$Seek|";
    const string Pipe = "leax pipe,pcr|lda #3|os9 I$Open|";
    const string LoadSolo = "leax solo,pcr|os9 F$Load|";
    const string ForkChild = "leax child,pcr|ldd #0|ldy #0|os9 F$Fork|pshs a|ldx #60|os9 F$Sleep|";
    const string Catch = "leax catch,pcr|os9 F$Icpt|";
    const string ReadFile = "leax file,pcr|lda #1|os9 I$Open|leax ,u|ldy #6|os9 I$Read|bcs exit|tfr y,d";
    const string HowFarXMoved = "|tfr x,d|subd ,s";

    const string Data =
        "|lbra exit|catch: rti|file: fcc 'f  x'|pipe: fcs '/pipe'|solo: fcc 'solo'|fcb 13|child: fcs 'child'"
        + "|rev1: fcs 'rev1'|rev2: fcs 'rev2'|both: fcs 'both'|thing: fcs 'thing'|text: fcs 'text'|full: fcs 'full'";

    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(LoadSolo + "leax solo,pcr|os9 F$Load", 1, 209)]
    [InlineData(LoadSolo + "leax solo,pcr|pshs x|clra|os9 F$Link" + HowFarXMoved, 0, 4)]
    [InlineData(LoadSolo + "leax solo,pcr|ldd #0|ldy #0|os9 F$Fork", 0, 215)]
    [InlineData("leax text,pcr|pshs x|os9 F$Load" + HowFarXMoved, 0, 0)]
    [InlineData("leax rev1,pcr|pshs x|ldd #0|ldy #0|os9 F$Fork" + HowFarXMoved, 0, 4)]
    [InlineData(
        "leax rev1,pcr|os9 F$Load|leax rev2,pcr|os9 F$Load|os9 F$UnLink|leax thing,pcr|clra|os9 F$Link", 0x82, 221)]
    [InlineData("leax both,pcr|os9 F$Load", 0x82, 221)]
    [InlineData("ldd #$FF01|os9 F$Mem", 223, 207)]
    [InlineData("leax h,pcr|lda #3|os9 F$SSWI|swi3|h: tfr cc,b|andb #$50", 0, 0x50)]
    [InlineData("leax pipe,pcr|lda #1|os9 I$Attach", 221, 235)]
    [InlineData("leax file,pcr|ldd #$03FF|os9 I$Create", 0x7F, 0x7F)]
    [InlineData("leax file,pcr|pshs x|ldd #$031B|os9 I$Create" + HowFarXMoved, 1, 1)]
    [InlineData(Create + "leax file,pcr|pshs x|lda #$81|os9 I$Open" + HowFarXMoved, 3, 3)]
    [InlineData(Create + "ldx #0|ldu #1|os9 I$Seek|ldy #0|os9 I$Read", 211, 211)]
    [InlineData(Create + Write4 + "ldb #SS.FD|leax ,u|ldy #16|os9 I$GetStt|ldb 12,u", 0, 0)]
    [InlineData(Create + Write4
        + "leay ,u|ldb #SS.Size|ldx #0|ldu #2|os9 I$SetStt|ldb #SS.FD|leax ,y|ldy #16|os9 I$GetStt|ldb 12,x", 2, 2)]
    [InlineData(Pipe + "leax ,u|ldy #300|os9 I$Write|tfr y,d|addb #1", 1, 1)]
    public void One_process(string code, int level1, int level2) =>
        Assert.Equal((level1, level2), (Status(1, code), Status(2, code)));

    [Fact]
    public void Only_the_top_slot_is_closed_to_a_module_that_fills_its_block() =>
        Assert.Equal(0xC0, Status(2, "leax full,pcr|os9 F$Load|tfr u,d|tfr a,b"));

    [Fact]
    public void A_deleted_entry_loses_only_its_first_byte() => Assert.Equal(
        'a',
        Status(2, "leax name,pcr|ldd #$031B|os9 I$Create|os9 I$Close|leax name,pcr|os9 I$Delete|leax dot,pcr"
            + "|lda #$81|os9 I$Open|leax ,u|ldy #96|os9 I$Read|ldd 64,u|tsta|bne ok|bra exit|dot: fcc '. '"));

    [Theory]
    [InlineData(Create + Write4 + ForkChild + Write4 + "os9 I$Close", ReadFile, 6)]
    [InlineData(Create + ForkChild + Write4 + "os9 I$Close", ReadFile, 4)]
    [InlineData(Create + ForkChild + "lda ,s|ldb #2|os9 F$Send", Catch + ReadFile, 2)]
    [InlineData(
        Create + Write4 + "leay ,u|" + Rewind + "leax ,y|ldy #2|os9 I$Read|" + ForkChild + Rewind
            + "leax file,pcr|ldy #1|os9 I$Write",
        "leax file,pcr|lda #1|os9 I$Open|leax ,u|ldy #1|os9 I$Read|ldb ,u",
        'f')]
    [InlineData(
        Create + ForkChild + "nop",
        "leax file,pcr|lda #1|os9 I$Open|ldb #SS.Ticks|ldx #5|os9 I$SetStt|leax ,u|ldy #1|os9 I$Read",
        252)]
    [InlineData(
        Create + ForkChild + "leax name,pcr|lda #1|os9 I$Open|leax ,u|ldy #1|os9 I$Read|bra exit",
        "leax main,pcr|ldd #$031B|os9 I$Create|" + ReadFile + "|main: fcs 'main'",
        254)]
    [InlineData(
        "clra|os9 I$Close|" + Pipe + ForkChild + "lda ,s|ldb #130|os9 F$Send",
        Catch + "clra|leax ,u|ldy #4|os9 I$Read",
        211)]
    public void A_child_waits_for_what_its_parent_holds(string parent, string child, int status) =>
        Assert.Equal(status, Status(2, parent + "|os9 F$Wait", Os9Program.Module(child + Data, "child")));

    int Status(int level, string code, params byte[][] preloaded)
    {
        static byte[] Thing(int revision) => Os9Program.Module("nop", "thing", 0x21, 0x80 | revision);
        (string, byte[])[] files =
        [
            ("solo", Os9Program.Module("nop", "solo", attributes: 1)), ("rev1", Thing(1)), ("rev2", Thing(2)),
            ("both", [.. Thing(1), .. Thing(2)]), ("text", [.. "no module"u8]),
            ("full", Os9Program.Module("fill 0,8000", "full")),
        ];
        foreach (var (name, bytes) in files)
        {
            Coco6809.Host.OutputFile.WriteWithFolders(scratch["cmds/" + name], bytes);
            Coco6809.Host.OutputFile.MakeExecutable(scratch["cmds/" + name]);
        }
        string data = Directory.CreateDirectory(scratch["data" + level]).FullName;
        return Os9Program.Status(
            code + Data, new() { Level = level, DataDirectory = data, ExecutionDirectory = scratch["cmds"] },
            preloaded);
    }
}
