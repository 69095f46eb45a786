using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using CsCheck;

namespace Coco6809.Tests.Disks;

public class DamageTests
{
    [Theory]
    [InlineData("loop", "/D/up: this directory is also reached by another path")]
    [InlineData("overlap", "/D/a and /b both claim sector")]
    [InlineData("size", "/b: the file claims 2000000000 bytes, but its sectors hold 768")]
    [InlineData("outside", "/b: the file claims sectors 600 to 699")]
    [InlineData("map", "of /b is marked as free")]
    [InlineData("cut", "/b: the image is cut short")]
    public void The_check_names_the_damage(string damage, string fault)
    {
        var volume = Sample();
        var (folder, a, b) = (volume.Find("D")!, volume.Find("D/a")!, volume.Find("b")!);
        Action change = damage switch
        {
            "loop" => () => folder.Write(folder.Size, RbfFile.EntryBytes("up", volume.Root.Sector)),
            "overlap" => () => b.Update(file => file.SetSegments(a.Descriptor.Segments())),
            "size" => () => b.Update(file => file.Size = 2_000_000_000),
            "outside" => () => b.Update(file => file.SetSegments([new(600, 100)])),
            "map" => () => volume.Map.Mark(new(b.Sector, 1), used: false),
            _ => () => volume = RbfVolume.Mount(DiskImage.Open(volume.Image.ToBytes()[..(b.Sector * 256)])),
        };
        change();
        Assert.Contains(fault, new RbfCheck(volume).Fault);
    }

    [Fact]
    public void Random_damage_gives_an_os9_error_or_a_volume_that_stays_intact()
    {
        byte[] whole = Sample().Image.ToBytes();
        var offsets =
            Gen.Select(Gen.OneOf(0, 0, 1, 2, 3, 11, 12, 20), Gen.Int[0, 110], (sector, at) => sector * 256 + at);
        Gen.Select(offsets, Gen.OneOf(Gen.Byte, Gen.Byte[0, 24])).Array[1, 4].Seeded().Sample(
            changes =>
            {
                byte[] bytes = [.. whole];
                foreach (var (offset, value) in changes)
                    bytes[offset] = value;
                Assert.True(
                    Record.Exception(() => Use(bytes)) is null or DiskException,
                    $"{Record.Exception(() => Use(bytes))}");
            },
            iter: 1500,
            threads: 1);
    }

    [Theory]
    [InlineData("self", "go round in a loop")]
    [InlineData("free", "free or does not exist")]
    [InlineData("long", "more bytes than a granule holds")]
    public void A_broken_chain_of_granules_is_named(string damage, string fault)
    {
        byte[] bytes = new BasicFormat().Create();
        var volume = new BasicVolume(DiskImage.Open(bytes));
        volume.WriteFile("A.BIN", new byte[10], BasicFileType.Data, false);
        var entry = volume.Find("a.bin")!;
        bytes[0x13300 + entry.FirstGranule] =
            (byte)(damage == "self" ? entry.FirstGranule : damage == "free" ? 0 : 0xCF);
        Assert.Contains(fault, Assert.Throws<DiskException>(() => volume.ReadFile(entry)).Message);
    }

    [Theory]
    [InlineData(0xFF)]
    [InlineData(0xC1)]
    public void A_file_on_track_17_does_not_make_an_os9_disk_a_disk_basic_one(byte filler)
    {
        var volume = new RbfFormat(new DiskGeometry(35, 1)).Create();
        volume.Root.CreateFile("big", default).Write(0, [.. Enumerable.Repeat(filler, 150_000)]);
        Assert.Equal("track 17 holds no granule table", new BasicVolume(volume.Image).Fault());
    }

    static void Use(byte[] bytes)
    {
        var volume = RbfVolume.Mount(DiskImage.Open([.. bytes]));
        bool wasIntact = new RbfCheck(volume).Fault is null;
        volume.Find("D/a")?.ReadAll();
        volume.Root.CreateDirectory("N").CreateFile("n", default).Write(0, new byte[3000]);
        if (wasIntact)
            Assert.Null(new RbfCheck(volume).Fault);
    }

    static RbfVolume Sample()
    {
        var volume = new RbfFormat(new DiskGeometry(35, 1)).Create();
        foreach (var file in (RbfFile[])[volume.Root.CreateDirectory("D")
            .CreateFile("a", default), volume.Root.CreateFile("b", default)])
            file.SetSize(700);
        return volume;
    }
}
