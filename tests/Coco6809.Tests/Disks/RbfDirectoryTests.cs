using Coco6809.Disks;
using Coco6809.Disks.Rbf;

namespace Coco6809.Tests.Disks;

public class RbfDirectoryTests
{
    readonly RbfVolume volume = RbfFormat.HardDisk(100_000).Create();

    [Fact]
    public void An_entry_that_is_written_as_raw_bytes_is_seen()
    {
        var last = Enumerable.Range(0, 20).Select(number => volume.Root.CreateFile($"f{number}", default)).ToList()[^1];
        volume.Root.Write(volume.Root.Size - RbfEntry.Size, RbfFile.EntryBytes("other", last.Sector));
        Assert.Equal((null, last), (volume.Find("f19"), volume.Find("OTHER")));
    }

    [Fact]
    public void The_first_free_entry_is_used_first()
    {
        foreach (string name in "a b c".Split(' '))
            volume.Root.CreateFile(name, default);
        volume.Root.Delete("c");
        volume.Root.Delete("a");
        foreach (string name in "x y z".Split(' '))
            volume.Root.CreateFile(name, default);
        Assert.Equal("...xbyz", string.Concat(volume.Root.Entries().Select(entry => entry.Name)));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("...")]
    [InlineData("../KEPT")]
    public void A_damaged_name_does_not_lead_a_deletion_elsewhere(string name)
    {
        var kept = volume.Root.CreateDirectory("KEPT").CreateFile("file", default);
        var doomed = volume.Root.CreateDirectory("DOOMED");
        doomed.Write(2 * RbfEntry.Size, RbfFile.EntryBytes(name, doomed.CreateFile("x", default).Sector));
        volume.Root.DeleteTree("DOOMED");
        Assert.Equal((null, kept), (volume.Find("DOOMED"), volume.Find("KEPT/file")));
        Assert.Empty(new RbfCheck(volume).Unclaimed);
    }

    [Fact]
    public void A_directory_past_the_limit_is_not_read()
    {
        var directory = volume.Root.CreateDirectory("D");
        directory.SetSize((RbfDirectory.MostEntries + 1) * RbfEntry.Size);
        Assert.Contains("limit of 250000 entries", Assert.Throws<DiskException>(directory.Entries).Message);
    }

    [Fact]
    public void The_check_of_a_hopeless_disk_stops()
    {
        var entries = Enumerable.Repeat(RbfFile.EntryBytes("x", volume.Root.CreateFile("x", default).Sector), 20_000);
        volume.Root.Write(volume.Root.Size, [.. entries.SelectMany(entry => entry)]);
        Assert.Contains("stops here, after 10000 faults", Assert.Single(new RbfCheck(volume).BadFiles).Fault);
    }
}
