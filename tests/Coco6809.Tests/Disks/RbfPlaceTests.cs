using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;

namespace Coco6809.Tests.Disks;

public class RbfPlaceTests
{
    [Theory]
    [InlineData(0, 3, "DD.TKS in the disk's header")]
    [InlineData(1, 2, "the allocation map's bits for sectors 16 to 23")]
    [InlineData(1, 79, "past the end of the allocation map")]
    [InlineData(2, 9, "FD.SIZ in the descriptor of /")]
    [InlineData(2, 22, "segment 2 of FD.SEG in the descriptor of /")]
    [InlineData(3, 33, "the name of `.` in the directory /")]
    [InlineData(3, 94, "the sector number of `notes` in the directory /")]
    [InlineData(13, 5, "byte 261 of /notes")]
    [InlineData(13, 44, "room that /notes has and does not use")]
    [InlineData(14, 0, "free")]
    [InlineData(612, 0, "in no file, where the boot track goes")]
    [InlineData(630, 0, "past the end of the volume, which has 630 sectors")]
    public void A_byte_is_traced_to_what_holds_it(int sector, int offset, string expected)
    {
        var volume = new RbfFormat(new DiskGeometry(35, 1)).Create();
        volume.Root.CreateFile("notes", default).SetSize(300);
        var track = RbfBoot.TrackAt(RbfBoot.CocoTrackStart(volume));
        RbfBoot.WriteTrack(volume, track.Start, new byte[4608]);
        Assert.Equal(expected, RbfPlace.Describe(volume, new(volume), sector, offset, track));
    }
}
