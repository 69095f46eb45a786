using Coco6809.Cli.DropIn;
using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Media;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Io;

namespace Coco6809.Tests.Disks;

/// <summary>Several commands on one file. The locks belong to handles, so threads contend as processes do.</summary>
public sealed class SharingTests : IDisposable
{
    const int Writers = 8, Files = 200, Rounds = 3;

    readonly Scratch scratch = new();

    public SharingTests()
    {
        for (int i = 0; i < Files; i++)
            scratch.Write($"f{i}", $"file {i}");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_copy_of_eight_writers_is_on_the_image()
    {
        for (int round = 0; round < Rounds; round++)
        {
            DiskVerbs.Run(scratch, "format -q -t80 -ds §i");
            AtOnce(file => DiskVerbs.Run(scratch, $"copy §f{file} §i,"));
            var volume = Volume();
            Assert.True(new RbfCheck(volume).IsIntact);
            for (int file = 0; file < Files; file++)
                Assert.Equal(scratch.Read($"f{file}"), volume.Find($"f{file}")?.ReadAll());
        }
    }

    [Fact]
    public void Every_member_of_eight_writers_is_in_the_archive()
    {
        for (int round = 0; round < Rounds; round++)
        {
            File.Delete(scratch["lib.a"]);
            AtOnce(file => ArCommand.Run("lwar", ["-a", "-n", scratch["lib.a"], scratch[$"f{file}"]]));
            Assert.Equal(Files, Archive.Read(scratch.Read("lib.a")).DistinctBy(member => member.Name).Count());
        }
    }

    [Fact]
    public void A_guest_that_has_written_keeps_out_writers_but_not_readers()
    {
        DiskVerbs.Run(scratch, "format -q §i");
        using var run = Mount();
        Create(run, "guest");
        Assert.Equal(0, DiskVerbs.Run(scratch, "dir §i,"));
        using (var reader = Mount())
            reader.Save();
        var refused = scratch.Coco("disk", "copy", "f0", "i,");
        Assert.Equal(214, refused.Status);
        Assert.Contains("cannot write i: another program has it locked", refused.Errors);
        run.Save();
        Assert.NotNull(Volume().Find("guest"));
    }

    [Theory, InlineData(630), InlineData(40_000)]
    public void A_guest_that_has_only_read_goes_on_with_what_others_wrote(int sectors)
    {
        DiskVerbs.Run(scratch, $"format -q -e -l{sectors} §i");
        using var run = Mount();
        var drive = (Volume)run.Find("m")!;
        Assert.Null(drive.Find(drive.Root, "f0"));
        Assert.Equal(0, DiskVerbs.Run(scratch, "copy §f0 §i,"));
        Create(run, "guest");
        run.Save();
        Assert.Equal(["..", ".", "f0", "guest"], Volume().Root.Entries().Select(entry => entry.Name));
        Assert.True(new RbfCheck(Volume()).IsIntact);
    }

    [Fact]
    public void A_guest_that_holds_outdated_sectors_may_not_write()
    {
        DiskVerbs.Run(scratch, "format -q §i");
        using var run = Mount();
        var drive = (Volume)run.Find("m")!;
        byte[] map = new byte[256];
        drive.Read(Coco6809.Os9.Io.Volume.WholeDevice, 256, map);
        DiskVerbs.Run(scratch, "copy §f0 §i,");
        Assert.Equal(250, Assert.Throws<DiskException>(() =>
            drive.Write(Coco6809.Os9.Io.Volume.WholeDevice, 256, map)).Code);
        Assert.Contains("another program has changed it", Assert.Throws<HostFileException>(run.Save).Message);
    }

    [Fact]
    public void What_a_program_without_the_lock_saved_is_kept_beside_the_guests_work()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "an open file cannot be replaced");
        DiskVerbs.Run(scratch, "format -q §i");
        using var run = Mount();
        Create(run, "guest");
        File.SetLastWriteTimeUtc(scratch.Write("other", "newer"), DateTime.UtcNow.AddMinutes(1));
        File.Move(scratch["other"], scratch["i"], overwrite: true);
        Assert.EndsWith("i.guest", Assert.Throws<HostFileException>(run.Save).Message);
        Assert.Equal("newer"u8, scratch.Read("i"));
        Assert.NotNull(Volume("i.guest").Find("guest"));
    }

    [Theory]
    [InlineData(2, 1, "")]
    [InlineData(1, 2, "")]
    [InlineData(2, 1, "1202")]
    public void A_disk_that_a_guest_formats_to_other_sides_is_followed_or_refused(int sides, int newSides, string jvc)
    {
        byte[] old = new RbfFormat(new DiskGeometry(40, sides)) { IsFullSize = true }.Create().Image.ToBytes();
        var disk = new MountedDisk(DiskImage.Open([.. Convert.FromHexString(jvc), .. old]));
        var made = new RbfFormat(new DiskGeometry(35, newSides)) { IsFullSize = true }.Create();
        byte[] bytes = [.. Enumerable.Range(0, 30_000).Select(i => (byte)(i / 251))];
        made.Root.CreateFile("f", Os9Access.Read).Write(0, bytes);
        for (int track = 0; track < 35 * newSides; track++)
        {
            var (cylinder, side) = Math.DivRem(track, newSides);
            disk.FormatTrack(cylinder, side, [.. made.Image.SectorIds(cylinder, side)
                .Select(id => new FormattedSector(id, made.Image.Read(cylinder, side, id.Sector).ToArray()))]);
        }
        if (jvc == "")
            Assert.Equal(made.Image.ToBytes(), disk.ToImage().ToBytes());
        else
            Assert.Contains("geometry", Assert.Throws<DiskException>(disk.ToImage).Message);
    }

    static void AtOnce(Func<int, int> write)
    {
        var lanes = Enumerable.Range(0, Writers).Select(lane => Task.Factory.StartNew(
            () => Enumerable.Range(0, Files).Where(file => file % Writers == lane).Select(write).ToArray(),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)).ToArray();
        Assert.All(lanes.SelectMany(lane => lane.Result), status => Assert.Equal(0, status));
    }

    static void Create(FileTree run, string name)
    {
        var drive = (Volume)run.Find("m")!;
        drive.Write(drive.Create(drive.Root, name, Os9Access.Everyone, 0), 0, "text"u8);
    }

    FileTree Mount() => new(new RunSettings { Mounts = [new("m", scratch["i"])] });

    RbfVolume Volume(string name = "i") => RbfVolume.Mount(ImageFile.Read(scratch[name]));
}
