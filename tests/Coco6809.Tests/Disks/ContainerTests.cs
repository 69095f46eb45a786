using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;

namespace Coco6809.Tests.Disks;

public class ContainerTests
{
    static readonly byte[] Contents = [.. Enumerable.Range(0, 9000).Select(i => (byte)(i * 7 / 5))];

    [Theory]
    [InlineData("", 1, "Raw")]
    [InlineData("", 2, "Raw")]
    [InlineData("12", 1, "Jvc")]
    [InlineData("1202", 2, "Jvc")]
    [InlineData("1202010100", 2, "Jvc")]
    [InlineData("646B0C001010000028020000", 2, "Vdk")]
    [InlineData("646B0F00101000002801001841424F", 1, "Vdk")]
    public void A_header_is_recognized_and_kept(string hex, int sides, string container)
    {
        byte[] header = Convert.FromHexString(hex), raw = Floppy(new(40, sides)).Image.ToBytes();
        var image = DiskImage.Open([.. header, .. raw]);
        Assert.Equal((container, new DiskGeometry(40, sides)), ($"{image.Container}", image.Geometry));
        Assert.Equal(raw.AsSpan(sides * 18 * 256, 256), image.Read(1, 0, 1));
        AssertHoldsTheFileAndTakesAnother(image);
        Assert.Equal(header, image.Bytes[..header.Length]);
        Assert.Equal(header.Length + raw.Length, image.Bytes.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_dmk_image_holds_a_volume(int sides)
    {
        var source = Floppy(new(35, sides)).Image;
        var image = DiskImage.Open([0, 1, 0x00, 0x19, (byte)(sides == 1 ? 0x10 : 0), .. new byte[11]]);
        for (int track = 0; track < 35 * sides; track++)
        {
            var (cylinder, side) = Math.DivRem(track, sides);
            var interleaved = source.SectorIds(cylinder, side).OrderBy(id => id.Sector * 5 % 18)
                .Select(id => new FormattedSector(id, source.Read(cylinder, side, id.Sector).ToArray()));
            Assert.True(image.FormatTrack(cylinder, side, [.. interleaved]));
        }
        image = DiskImage.Open(image.ToBytes());
        Assert.Equal((DiskContainer.Dmk, source.Geometry), (image.Container, image.Geometry));
        // The ID field of track 0, sector 1, with the CRC that a WD1793 writes.
        Assert.True(image.Bytes.IndexOf(Convert.FromHexString("A1A1A1FE00000101FA0C")) > 0);
        AssertHoldsTheFileAndTakesAnother(image);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_short_track_0_is_read_with_padding_or_without(bool padded)
    {
        byte[] bytes = Floppy(new(35, 1, 16) { Track0Sectors = 10 }).Image.ToBytes();
        var image = DiskImage.Open(padded ? bytes : [.. bytes[..(10 * 256)], .. bytes[(16 * 256)..]]);
        Assert.True(image.Read(0, 0, 11).IsEmpty);
        Assert.Equal(image.Read(10), image.Read(1, 0, 1));
        AssertHoldsTheFileAndTakesAnother(image);
    }

    [Fact]
    public void A_hard_disk_takes_a_file_longer_than_a_segment_and_only_the_room_that_it_uses()
    {
        var volume = RbfFormat.HardDisk(600_000).Create();
        Assert.Equal((2, 40448), (volume.Header.ClusterSize, volume.Image.Bytes.Length));
        volume.Root.CreateFile("big", Os9Access.Read).SetSize(70_000 * 256);
        var image = DiskImage.Open(volume.Image.ToBytes());
        Assert.Equal(DiskContainer.Vhd, image.Container);
        Assert.Equal(18, RbfVolume.Mount(image).Find("big")!.Descriptor.Segments().Count);
        Assert.Null(new RbfCheck(RbfVolume.Mount(image)).Fault);
    }

    [Fact]
    public void No_file_is_put_where_the_maps_256th_sector_would_have_to_free_it()
    {
        var volume = RbfFormat.HardDisk(524_268).Create();
        volume.Map.Mark(new(0, 255 * 2048 - 4), used: true);
        Assert.NotNull(volume.Map.Choose(4, 0));
        Assert.Null(volume.Map.Choose(5, 0));
    }

    [Fact]
    public void Files_that_grow_side_by_side_do_not_run_out_of_segments()
    {
        var root = RbfFormat.HardDisk(20_000).Create().Root;
        RbfFile[] files = [root.CreateFile("a", default), root.CreateFile("b", default)];
        for (int i = 0; i < 8000; i++)
            files[i % 2].Write(files[i % 2].Size, Contents.AsSpan(0, 256));
        Assert.All(files, file => Assert.Equal(4000 * 256, file.Size));
    }

    static RbfVolume Floppy(DiskGeometry geometry)
    {
        var volume = new RbfFormat(geometry) { IsFullSize = true }.Create();
        volume.Root.CreateFile("old", Os9Access.Read).Write(0, Contents);
        return volume;
    }

    static void AssertHoldsTheFileAndTakesAnother(DiskImage image)
    {
        RbfVolume.Mount(image).Root.CreateFile("new", Os9Access.Read).Write(0, Contents);
        var volume = RbfVolume.Mount(DiskImage.Open(image.ToBytes()));
        Assert.Equal(Contents, volume.Find("OLD")!.ReadAll());
        Assert.Equal(Contents, volume.Find("new")!.ReadAll());
        Assert.Null(new RbfCheck(volume).Fault);
    }
}
