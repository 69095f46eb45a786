using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;

namespace Coco6809.Tests.Cli;

/// <summary>The expected text was recorded from ToolShed 2.6.</summary>
public sealed class DiskCommandTests : IDisposable
{
    readonly Scratch scratch = new() { Variables = { ["SOURCE_DATE_EPOCH"] = "1000000000" } };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_bootable_disk_is_built_as_a_makefile_builds_one()
    {
        scratch.Write("a,b/startup", "\uFEFFecho hi\r\n");
        scratch.Write("boot", new byte[3000]);
        scratch.Write("track", [.. "OS"u8, .. new byte[4606]]);
        Succeed("format -e -t40 -ds -dd -q a.dsk -nTest");
        Assert.Equal(
            "CoCo boottrack selected: Kernel trackfile written! LSN: 1224, size: 4608\n"
                + "Bootfile Linked! LSN: 11, size: 3000\n",
            Succeed("gen a.dsk -b=boot -t=track"));
        Succeed("makdir a.dsk,SYS/X");
        Succeed("copy -l -o=0 a,b/startup a.dsk,sys");
        Assert.Equal("--e-rewr\n\n", Succeed("attr -pe -npw -pr -e -w -r a.dsk,SYS/startup"));
        Assert.EndsWith(
            "  0.0     2001/09/09 0146   d-ewrewr      21        64 X\n"
                + "  0.0     2001/09/09 0146   --e-rewr      2A         8 startup\n",
            Succeed("dir -e a.dsk,SYS"));
        Assert.EndsWith("'Test' file structure is intact\n3 directories\n2 files\n", Succeed("dcheck a.dsk"));
        Assert.Equal("00000C0BB8", Convert.ToHexString(scratch.Read("a.dsk"), 0x15, 5));
        Assert.Equal("OS"u8, scratch.Read("a.dsk").AsSpan(1224 * 256, 2));
    }

    [Fact]
    public void A_command_that_fills_the_disk_changes_nothing()
    {
        byte[] before = RbfFormat.HardDisk(40).Create().Image.ToBytes();
        scratch.Write("a.dsk", before);
        scratch.Write("small", "fits");
        scratch.Write("large", new byte[9000]);
        var result = Run("copy small large a.dsk,");
        Assert.Equal(248, result.Status);
        Assert.Contains("a.dsk,large: the disk is full", result.Errors);
        Assert.Equal(before, scratch.Read("a.dsk"));
    }

    [Theory]
    [InlineData("../escape", false, 215)]
    [InlineData("again", true, 219)]
    public void A_damaged_tree_is_not_extracted(string name, bool isLoop, int status)
    {
        var volume = RbfFormat.HardDisk(100).Create();
        var file = volume.Root.CreateFile("file", Os9Access.Read);
        volume.Root.Write(2 * RbfEntry.Size, RbfFile.EntryBytes(name, isLoop ? volume.Root.Sector : file.Sector));
        scratch.Write("a.dsk", volume.Image.ToBytes());
        Assert.Equal(status, Run("dsave -e a.dsk, out").Status);
        Assert.Equal([scratch["a.dsk"]], Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void A_tree_goes_to_an_image_and_back()
    {
        scratch.Write("in/D/it's", "one");
        scratch.Write("a.dsk", RbfFormat.HardDisk(100).Create().Image.ToBytes());
        Succeed("dsave -e in a.dsk,TOP");
        Assert.Contains(@"os9 copy 'a.dsk,top/D/it'\''s'", Succeed("dsave -e a.dsk,top out"));
        Assert.Equal("one"u8, scratch.Read("out/D/it's"));
        Succeed("deldir -q a.dsk,TOP");
        Assert.Contains("\n89 Free sectors, largest block 89 sectors\n", Succeed("free a.dsk"));
    }

    [Fact]
    public void One_disk_holds_both_file_systems()
    {
        Succeed("--decb dskini -s a.dsk");
        byte[] bytes = scratch.Read("a.dsk");
        new RbfFormat(new DiskGeometry(17, 1)).Create().Image.Bytes.CopyTo(bytes);
        scratch.Write("a.dsk", bytes);
        scratch.Write("go.bas", "10 DOS\n");
        Succeed("--decb copy -t go.bas a.dsk,GO.BAS");
        Succeed("copy go.bas a.dsk,notes");
        Assert.Equal("Directory of: a.dsk,\n\nGO       BAS  0  B  1\n", Succeed("--decb dir a.dsk"));
        Assert.Equal("10 DOS\n", Succeed("--decb list -t a.dsk,go.bas"));
        Assert.EndsWith(
            "00000000  3130 2044 4f53 0a                       10 DOS.\n", Succeed("dump a.dsk,notes"));
    }

    [Fact]
    public void Directories_go_as_deep_as_the_limit_and_no_deeper()
    {
        string deepest = string.Join('/', Enumerable.Repeat("D", RbfCheck.DeepestDirectory));
        Succeed("format -q a.dsk");
        Succeed($"makdir a.dsk,{deepest}");
        var result = Run($"makdir a.dsk,{deepest}/D");
        Assert.Equal(215, result.Status);
        Assert.Contains("at most 64 deep", result.Errors);
    }

    [Fact]
    public void A_command_that_stops_for_its_errors_keeps_its_output()
    {
        scratch.Write("notes", "first\n");
        var result = Run($"list notes {string.Join(' ', Enumerable.Range(0, 1000))} notes");
        Assert.Equal("first\n", result.Output.ReplaceLineEndings("\n"));
        Assert.Contains("stopped after 1000 errors", result.Errors);
    }

    [Fact]
    public void A_segment_that_rbf_cannot_free_is_reported_and_mended()
    {
        var volume = new RbfFormat(new DiskGeometry(80, 2)).Create();
        var file = volume.Root.CreateFile("old", Os9Access.Read);
        file.SetSize(2100 * 256);
        Assert.Equal([new(13, 2035), new(2048, 65)], file.Descriptor.Segments());
        file.Update(descriptor => descriptor.SetSegments([new(13, 2100)]));
        scratch.Write("a.dsk", volume.Image.ToBytes());
        var result = Run("dcheck a.dsk");
        Assert.Equal(219, result.Status);
        Assert.Contains("/old: the segment of sectors 13 to 2112 crosses", result.Output);
        Assert.Contains("`dcheck -m` mends", result.Errors);
        Succeed("makdir a.dsk,NEW");
        Assert.StartsWith("Split the segments of /old\n", Succeed("dcheck -m a.dsk"));
        Assert.Contains("is intact", Succeed("dcheck a.dsk"));
    }

    [Fact]
    public void An_extraction_that_fails_leaves_nothing_on_the_host()
    {
        scratch.Write("in/D/a", "new");
        scratch.Write("in/E/b", "new");
        scratch.Write("in/z", "new");
        scratch.Write("out/D/a", "old");
        var locked = new FileInfo(scratch.Write("out/z", "old")) { IsReadOnly = true };
        var result = Run("dsave -e -r in out");
        locked.IsReadOnly = false;
        Assert.EndsWith("it is read-only\n      = nothing was changed\n", result.Errors);
        Assert.Equal(3, Directory.GetFileSystemEntries(scratch["out"], "*", SearchOption.AllDirectories).Length);
        Assert.Equal("old"u8, scratch.Read("out/D/a"));
    }

    [Fact]
    public void Only_toolsheds_name_writes_over_a_host_file_without_r()
    {
        scratch.Write("f", "fresh");
        scratch.Write("out", "stale");
        Succeed("format -q a.dsk");
        Succeed("copy f a.dsk,");
        Assert.Equal(218, Run("copy a.dsk,f out").Status);
        Assert.Equal(0, scratch.Coco("os9", "copy", "a.dsk,f", "out").Status);
        Assert.Equal("fresh"u8, scratch.Read("out"));
    }

    [Theory]
    [InlineData("========   ", 0, true)]
    [InlineData("--------   ", 32, true)]
    [InlineData("MY GAMES   ", 0xFF, false)]
    public void A_decorative_entry_hides_no_file(string name, byte granule, bool mayBeWritten)
    {
        scratch.Write("f", "text");
        Succeed("--decb dskini a.dsk");
        Succeed("--decb copy f a.dsk,GAME.BIN");
        byte[] bytes = scratch.Read("a.dsk");
        Assert.Equal(34, bytes[0x13400 + 13]);
        byte[] entry = [.. name.Select(letter => (byte)letter), 0, 0, granule == 32 ? (byte)34 : granule, 0, 5];
        entry.CopyTo(bytes, 0x13420);
        scratch.Write("a.dsk", bytes);
        Assert.Contains(name[..8], Succeed("--decb dir a.dsk"));
        Assert.Equal(0, Run("--decb dsave -e a.dsk, out").Status);
        Assert.Equal([scratch["out/GAME.BIN"]], Directory.GetFiles(scratch["out"]));
        Assert.Equal(mayBeWritten, Run("--decb copy f a.dsk,NEW").Status == 0);
    }

    [Fact]
    public void Granules_that_are_reserved_for_os9_hide_no_file()
    {
        scratch.Write("f", "text");
        Succeed("--decb dskini -s a.dsk");
        Succeed("--decb copy f a.dsk,NOTE");
        byte[] bytes = scratch.Read("a.dsk");
        new RbfFormat(new DiskGeometry(17, 1)).Create().Image.Bytes.CopyTo(bytes);
        bytes.AsSpan(0x13300, 34).Fill(0xFC);
        scratch.Write("a.dsk", bytes);
        Succeed("--decb copy f a.dsk,MORE");
        Assert.Equal("texttext", Succeed("--decb list a.dsk,NOTE a.dsk,MORE"));
    }

    [Theory]
    [InlineData("53444631", 0, "SDF image")]
    [InlineData("4858435049434645", 0, "HFE image")]
    [InlineData("504B0304", 7, "zip archive")]
    [InlineData("5555553C000F", 3, "cassette tape")]
    [InlineData("52494646000000005741564566", 44, "WAV recording")]
    [InlineData("", 0, "DragonDOS disk")]
    public void Another_format_is_named(string signature, int extra, string kind)
    {
        byte[] bytes = new byte[40 * 18 * 256 + extra];
        Convert.FromHexString(signature).CopyTo(bytes, 0);
        Convert.FromHexString(signature == "" ? "2812D7ED" : "").CopyTo(bytes, 20 * 18 * 256 + 252);
        scratch.Write("a.img", bytes);
        Assert.Contains(kind, Run("dir a.img,").Errors);
        Assert.Contains(kind, Run("--decb dir a.img,").Errors);
    }

    [Fact]
    public void A_boot_track_that_the_rom_would_not_load_whole_is_refused()
    {
        scratch.Write("track", new byte[4609]);
        Succeed("format -q a.dsk");
        Assert.Equal(1, Run("gen a.dsk -t=track").Status);
    }

    CocoResult Run(string words) => scratch.Coco(["disk", .. words.Split(' ')]);

    string Succeed(string words)
    {
        var result = Run(words);
        Assert.Equal((0, ""), (result.Status, result.Errors));
        return result.Output;
    }
}
