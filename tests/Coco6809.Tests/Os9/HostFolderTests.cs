using System.Text;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9;

public sealed class HostFolderTests : IDisposable
{
    // Each takes its pathlist from the parameters.
    const string List = "lda #READ.|os9 I$Open|bcs exit|leax ,u|ldy #200|os9 I$Read|bcs exit|lda #1|os9 I$Write";
    const string ListDirectory = "lda #DIR.+READ.|os9 I$Open|bcs exit|leax ,u|ldy #512|os9 I$Read|lda #1|os9 I$Write";
    const string Create = "ldd #$020B|os9 I$Create|bcs exit|leax name,pcr|ldy #3|os9 I$Write|bcs exit";
    const string Overwrite = "lda #WRITE.|os9 I$Open|bcs exit|leax name,pcr|ldy #3|os9 I$Write|bcs exit";
    const string Delete = "os9 I$Delete|bcs exit";
    const string MakeDirectory = "ldb #$BF|os9 I$MakDir|bcs exit";

    readonly Scratch scratch = new();

    public HostFolderTests()
    {
        scratch.Write("secret", "secret");
        scratch.Write("data/Notes.txt", "notes");
        scratch.Write("data/sub/inner", "inner");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("NOTES.TXT", "notes")]
    [InlineData("Sub/../sub/./INNER", "inner")]
    [InlineData("/h0/sub/inner", "inner")]
    [InlineData("/DD/notes.txt", "notes")]
    [InlineData("sub/....../notes.txt", "notes")]
    public void Names_match_in_any_case(string pathlist, string text) => Assert.Equal(text, Run(List, pathlist).Output);

    [Theory]
    [InlineData("../secret")]
    [InlineData(".../secret")]
    [InlineData("sub/../../secret")]
    [InlineData("/h0/../secret")]
    [InlineData("..\\secret")]
    [InlineData("link")]
    [InlineData("outside/secret")]
    [InlineData("indirect")]
    [InlineData("loop")]
    public void Nothing_outside_can_be_read_written_or_deleted(string pathlist)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "making symbolic links needs a privilege");
        File.CreateSymbolicLink(scratch["data/link"], "../secret");
        File.CreateSymbolicLink(scratch["data/outside"], scratch.Folder);
        File.CreateSymbolicLink(scratch["data/indirect"], "outside/data/../secret");
        File.CreateSymbolicLink(scratch["data/loop"], "loop");

        Assert.Equal("", Run(List, pathlist).Output);
        Assert.NotEqual(0, Run(Overwrite, pathlist).Outcome.Status);
        Assert.NotEqual(0, Run(Delete, pathlist).Outcome.Status);
        Run(Create, pathlist);

        Assert.Equal("secret"u8, scratch.Read("secret"));
        Assert.Equal(
            ["data", "secret"], Directory.GetFileSystemEntries(scratch.Folder).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_link_that_stays_inside_is_followed_and_a_broken_one_is_not_written_through()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "making symbolic links needs a privilege");
        File.CreateSymbolicLink(scratch["data/near"], "sub/inner");
        File.CreateSymbolicLink(scratch["data/broken"], "../new");

        Assert.Equal("inner", Run(List, "near").Output);
        Assert.Equal(218, Run(Create, "broken").Outcome.Status);
        Assert.Equal(218, Run(MakeDirectory, "broken").Outcome.Status);
        Assert.False(Path.Exists(scratch["new"]));
    }

    [Fact]
    public void A_directory_reads_as_entries_without_the_names_that_OS9_cannot_spell()
    {
        scratch.Write("data/has space", "");
        scratch.Write("data/" + new string('x', 30), "");

        var entries = Encoding.Latin1.GetBytes(Run(ListDirectory, ".").Output).Chunk(32);

        Assert.Equal(["..", ".", "Notes.txt", "sub"], entries.Select(entry => RbfFields.ReadName(entry)));
    }

    [Theory]
    [InlineData("fcs /Better/", 0, "Better")]
    [InlineData("fcs '../x'", 215, "Notes.txt")]
    [InlineData("fcs /sub/", 218, "Notes.txt")]
    public void Writing_over_an_entry_renames_the_file(string name, int status, string after)
    {
        string code =
            "lda #DIR.+UPDAT.|os9 I$Open|ldx #0|ldu #64|os9 I$Seek|leax n,pcr|ldy #e-n|os9 I$Write|bcs exit|bra ok"
            + $"|n: {name}|e: equ *";

        Assert.Equal(status, Run(code, ".").Outcome.Status);
        Assert.Equal("notes"u8, scratch.Read("data/" + after));
    }

    [Fact]
    public void Attributes_become_permissions()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such permissions");
        Run(Create, "made");

        Assert.Equal("mai"u8, scratch.Read("data/made"));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(Convert.ToInt32("644", 8), (int)File.GetUnixFileMode(scratch["data/made"]));
    }

    [Theory]
    [InlineData(Create, "new")]
    [InlineData(Overwrite, "notes.txt")]
    [InlineData(Delete, "notes.txt")]
    [InlineData(MakeDirectory, "new")]
    public void Read_only_forbids_every_change(string code, string pathlist)
    {
        Assert.Equal(242, Run(code, pathlist, new() { ReadOnly = true }).Outcome.Status);
        Assert.Equal("notes"u8, scratch.Read("data/Notes.txt"));
        Assert.False(Path.Exists(scratch["data/new"]));
    }

    [Theory]
    [InlineData("l: leax ,u|ldy #1000|os9 I$Write|bra l")]
    [InlineData("ldx #$7000|os9 I$Seek|leax ,u|ldy #1|os9 I$Write")]
    [InlineData("ldx #$7000|ldb #SS.Size|os9 I$SetStt")]
    public void A_runaway_writer_is_stopped(string code)
    {
        var (outcome, _) = Run("ldd #$0203|os9 I$Create|" + code, "big", new() { WriteLimit = 100_000 });

        Assert.Equal(OutcomeKind.Limit, outcome.Kind);
        Assert.InRange(new FileInfo(scratch["data/big"]).Length, 0, 100_000);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 242)]
    public void A_mounted_image_keeps_what_is_written_unless_read_only(bool readOnly, int status)
    {
        string image = scratch.Write("d.dsk", new RbfFormat(new DiskGeometry(35, 1)).Create().Image.ToBytes());

        var (outcome, _) = Run(Create, "/d0/made", new() { Mounts = [new("d0", image)], ReadOnly = readOnly });

        var disk = RbfVolume.Mount(DiskImage.Open(scratch.Read("d.dsk")));
        Assert.Equal(status, outcome.Status);
        Assert.Equal(readOnly ? null : "mai"u8.ToArray(), disk.Find("made")?.ReadAll());
        Assert.Null(new RbfCheck(disk).Fault);
    }

    [Theory, InlineData("in"), InlineData("/d0/f")]
    public void Renaming_does_not_make_a_link_lead_outside(string pathlist)
    {
        scratch.Write("data/d/f", "inside");

        RunAroundSwap($"Open 1 0 {pathlist}|Close 4", $"Open 3 0 {pathlist}|Write 4 0 spoilt 6", mounted: "data/d");

        Assert.Equal("inside"u8, scratch.Read("data/x/f"));
        Assert.Equal("secret"u8, scratch.Read("data/in"));
    }

    [Fact]
    public void Renaming_does_not_make_an_image_be_saved_outside()
    {
        scratch.Write("data/d/f", new RbfFormat(new DiskGeometry(35, 1)).Create().Image.ToBytes());

        var failure = Assert.Throws<HostFileException>(
            () => RunAroundSwap("Create 2 3 /d0/made", "Close 4", mounted: "data/d/f"));

        Assert.EndsWith("the program has put a symbolic link in its place", failure.Message);
        Assert.Equal("secret"u8, scratch.Read("secret"));
    }

    [Theory, InlineData("text", 0), InlineData("\u0087\u00CD", 1)]
    public void Only_a_module_is_said_to_lack_its_execute_bit(string contents, int count)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "every file counts as executable");
        scratch.Write("data/plain", Encoding.Latin1.GetBytes(contents));
        List<string> notices = [];
        Assert.Equal(214, Run("os9 F$Load|bra exit", "plain", new() { Notice = notices.Add }).Outcome.Status);
        Assert.Equal(count, notices.Count);
    }

    /// <summary>The guest renames d to x and then e to d, so that the path d/f comes to end in a link.</summary>
    void RunAroundSwap(string before, string after, string mounted)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "making symbolic links needs a privilege");
        Directory.CreateDirectory(scratch["data/e"]);
        File.CreateSymbolicLink(scratch["data/e/f"], "../../secret");
        File.CreateSymbolicLink(scratch["data/in"], "d/f");
        const string Swap = "Seek 3 0 0 0 64|Write 3 0 \\xF8 1|Seek 3 0 0 0 96|Write 3 0 \\xE4 1";
        Os9Program.Run(
            CallScript.Module($"Open 131 0 .|{before}|{Swap}|{after}".Replace('|', '\n')),
            new() { DataDirectory = scratch["data"], Mounts = [new("d0", scratch[mounted])] });
    }

    (RunOutcome Outcome, string Output) Run(string code, string pathlist, RunSettings? settings = null) =>
        Os9Program.Run(code, (settings ?? new()) with { DataDirectory = scratch["data"], Arguments = [pathlist] });
}
