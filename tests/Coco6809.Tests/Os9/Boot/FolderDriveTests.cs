using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using CsCheck;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>Our own RBF stands in for the guest's, on the sectors that a folder is shown as.</summary>
public sealed class FolderDriveTests : IDisposable
{
    readonly Scratch scratch = new();
    readonly List<string> notices = [];

    [Fact]
    public void Whatever_is_done_on_the_drive_is_done_to_the_folder()
    {
        string[] names = ["a", "b", "c", "SUB/a", "SUB/b"];
        int round = 0;
        var step = Gen.Select(
            Gen.Int[0, 4], Gen.Int[0, 4].Select(i => names[i]), Gen.Int[0, 2].Select(i => names[i]), Gen.Int[0, 9000]);
        step.Array[1, 12].Seeded().Sample(
            steps =>
            {
                string root = $"folder{++round}";
                Dictionary<string, byte[]> model =
                    new() { ["a"] = Pattern(5000, 1), ["b"] = [], ["SUB/a"] = Pattern(300, 2) };
                foreach (var (name, bytes) in model)
                    scratch.Write($"{root}/{name}", bytes);
                Assert.Empty(Change(root, volume =>
                {
                    foreach (var (kind, path, other, size) in steps)
                        Apply(volume, model, kind, path, other, size);
                }));
                var found = Directory.GetFiles(scratch[root], "*", SearchOption.AllDirectories)
                    .ToDictionary(
                        path => Path.GetRelativePath(scratch[root], path).Replace('\\', '/'), File.ReadAllBytes);
                Assert.Equal(model.Keys.Order(), found.Keys.Order());
                Assert.All(model, file => Assert.Equal(file.Value, found[file.Key]));
            },
            iter: 80, threads: 1);
    }

    [Fact]
    public void Files_swap_names_and_move_into_a_new_directory()
    {
        foreach (string name in new[] { "a", "b", "SUB/c" })
            scratch.Write($"data/{name}", name);
        Assert.Empty(Change("data", volume =>
        {
            volume.Root.Rename("a", "t");
            volume.Root.Rename("b", "a");
            volume.Root.Rename("t", "b");
            var sub = volume.Find("SUB")!;
            var moved = sub.Entries().Single(entry => entry.Name == "c");
            var made = volume.Root.CreateDirectory("NEW");
            made.Write(made.Size, RbfFile.EntryBytes("d", moved.Sector));
            sub.Write(moved.Offset, [0]);
        }));
        Assert.Equal(["b", "a", "SUB/c"], [Text("data/a"), Text("data/b"), Text("data/NEW/d")]);
        Assert.Empty(Directory.GetFiles(scratch["data/SUB"]));
    }

    [Fact]
    public void A_file_that_only_loses_its_entry_stays_on_the_host()
    {
        scratch.Write("data/precious", "text");
        Assert.Empty(Change("data", volume => volume.Root.Write(2 * RbfEntry.Size, new byte[RbfEntry.Size])));
        Assert.Equal("text", Text("data/precious"));
    }

    [Theory]
    [InlineData("../escaped")]
    [InlineData("link")]
    public void A_made_up_entry_cannot_leave_the_folder(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "links need a privilege on Windows");
        scratch.Write("data/own", "text");
        File.CreateSymbolicLink(scratch["data/link"], scratch["escaped"]);
        var faults = Change("data", volume =>
        {
            Assert.Null(volume.Find("link"));
            var file = volume.Root.CreateFile("new", Os9Access.Everyone);
            volume.Root.CreateFile("other", Os9Access.Everyone);
            int offset = volume.Root.Entries().Single(entry => entry.Name == "new").Offset;
            volume.Root.Write(offset, RbfFile.EntryBytes(name, file.Sector));
        });
        Assert.StartsWith("cannot write", Assert.Single(faults));
        Assert.False(File.Exists(scratch["escaped"]));
        Assert.True(File.Exists(scratch["data/other"]));
    }

    [Fact]
    public void A_file_past_the_limit_matters_only_if_it_is_opened()
    {
        scratch.Write("data/small", "text");
        using (var huge = File.Create(scratch["data/huge"]))
            huge.SetLength(FolderDrive.LargestFile + 1);
        Change("data", volume =>
        {
            Assert.Equal("text"u8, volume.Find("small")!.ReadAll());
            var failure = Assert.Throws<DriveLimitException>(() => volume.Find("huge")!.Size);
            Assert.Contains("huge is over the limit of 256 MB", failure.Message);
        });
    }

    [Fact]
    public void A_file_of_many_segments_reads_whole()
    {
        byte[] bytes = Pattern(9 << 20, 3);
        scratch.Write("data/big", bytes);
        Change("data", volume =>
        {
            Assert.Equal(2, volume.Find("big")!.Descriptor.Segments().Count);
            Assert.True(bytes.AsSpan().SequenceEqual(volume.Find("big")!.ReadAll()));
        });
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-1, 1)]
    public void A_file_that_both_sides_change_is_kept_twice(int hostHoursLater, int faultCount)
    {
        scratch.Write("data/notes", Pattern(600, 1));
        var faults = Change("data", volume =>
        {
            volume.Find("notes")!.Write(600, "guest"u8);
            File.SetLastWriteTimeUtc(scratch.Write("data/notes", "host"), DateTime.UtcNow.AddHours(hostHoursLater));
        });
        Assert.Equal("host", Text("data/notes"));
        Assert.Equal([.. Pattern(600, 1), .. "guest"u8], scratch.Read("data/notes.guest"));
        Assert.Equal(faultCount, faults.Count);
        Assert.Contains("the guest's version is in notes.guest", Assert.Single(faults.Concat(notices)));
    }

    [Fact]
    public void What_the_host_makes_or_changes_meanwhile_is_neither_replaced_nor_deleted()
    {
        scratch.Write("data/old", "old");
        Change("data", volume =>
        {
            DeleteAsLevel2Does(volume, "old");
            volume.Root.CreateFile("new", Os9Access.Everyone).Write(0, "guest"u8);
            volume.Root.CreateDirectory("OUT").CreateFile("a", Os9Access.Everyone).Write(0, "a"u8);
            scratch.Write("data/old", "edited");
            scratch.Write("data/new", "host");
            scratch.Write("data/OUT/b", "b");
        });
        string[] names = ["old", "new", "new.guest", "OUT/a", "OUT/b"];
        Assert.Equal(["edited", "host", "guest", "a", "b"], names.Select(name => Text($"data/{name}")));
        Assert.Contains(notices, notice => notice.Contains("old is not deleted"));
    }

    [Fact]
    public void Nothing_is_removed_if_a_new_file_cannot_be_made()
    {
        string[] names = ["deleted", "renamed", "emptied"];
        Array.ForEach(names, name => scratch.Write($"data/{name}", name));
        Directory.CreateDirectory(scratch["data/SUB"]);
        var faults = Change("data", volume =>
        {
            volume.Find("SUB")!.CreateFile("copy", Os9Access.Everyone).Write(0, "copy"u8);
            DeleteAsLevel2Does(volume, "deleted");
            volume.Root.Rename("renamed", "other");
            volume.Find("emptied")!.SetSize(0);
            Directory.Delete(scratch["data/SUB"]);
        });
        Assert.Contains("copy", Assert.Single(faults));
        Assert.Equal(names, names.Select(name => Text($"data/{name}")));
    }

    [Fact]
    public void A_read_only_file_is_not_written()
    {
        new FileInfo(scratch.Write("data/kept", "text")).IsReadOnly = true;
        Assert.Contains("read-only", Assert.Single(Change("data", volume => volume.Find("kept")!.Write(0, "x"u8))));
        Assert.Equal("text", Text("data/kept"));
        new FileInfo(scratch["data/kept"]).IsReadOnly = false;
    }

    public void Dispose() => scratch.Dispose();

    static void DeleteAsLevel2Does(RbfVolume volume, string name)
    {
        volume.Find(name)!.Update(descriptor => descriptor.LinkCount = 0);
        volume.Root.Delete(name);
    }

    static byte[] Pattern(int length, int seed)
    {
        byte[] bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    static void Apply(RbfVolume volume, Dictionary<string, byte[]> model, int kind, string path, string other, int size)
    {
        string name = Path.GetFileName(path), renamed = path[..^1] + other;
        var directory = path == name ? volume.Root : volume.Find("SUB")!;
        if (!model.TryGetValue(path, out byte[]? bytes))
        {
            directory.CreateFile(name, Os9Access.Everyone).Write(0, model[path] = Pattern(size, size));
            return;
        }
        var file = directory.Find(name)!;
        switch (kind)
        {
            case 0:
                file.Update(descriptor => descriptor.LinkCount = 0);
                directory.Delete(name);
                model.Remove(path);
                break;
            case 1 when model.TryAdd(renamed, bytes):
                directory.Rename(name, other);
                model.Remove(path);
                break;
            case 2:
                file.SetSize((model[path] = bytes[..Math.Min(size, bytes.Length)]).Length);
                break;
            default:
                int at = Math.Min(size, bytes.Length);
                file.Write(at, Pattern(700, size));
                model[path] = [.. bytes[..at], .. Pattern(700, size), .. bytes.Skip(at + 700)];
                break;
        }
    }

    string Text(string name) => File.ReadAllText(scratch[name]);

    /// <summary>Returns the faults.</summary>
    List<string> Change(string folder, Action<RbfVolume> change)
    {
        using var files = new FileTree(new() { DataDirectory = scratch[folder], Notice = notices.Add });
        var drive = new FolderDrive((HostFolder)files.DataDirectory.Volume, RunSettings.DefaultWriteLimit);
        change(RbfVolume.Mount(new DriveImage(drive)));
        var changes = new FolderChanges(drive);
        changes.Write();
        changes.Finish(mayRemove: changes.Faults.Count == 0);
        return [.. changes.Faults, .. changes.Conflicts];
    }

    sealed class DriveImage(Drive drive) : DiskImage
    {
        /// <summary>A volume refuses to read a file that is larger than its image.</summary>
        static readonly byte[] Room = new byte[16 << 20];

        public override DiskContainer Container => DiskContainer.Vhd;

        public override DiskGeometry Geometry => new(35, 1);

        public override int StoredSectors => int.MaxValue;

        public override ReadOnlySpan<byte> Bytes => Room;

        public override ReadOnlySpan<byte> Read(int logical) => drive.Read(logical);

        public override bool Write(int logical, ReadOnlySpan<byte> data)
        {
            drive.Write(logical, [.. data, .. new byte[Drive.SectorSize - data.Length]]);
            return true;
        }

        public override ReadOnlySpan<byte> Read(int cylinder, int side, int sector) =>
            throw new NotSupportedException();

        public override bool Write(int cylinder, int side, int sector, ReadOnlySpan<byte> data) =>
            throw new NotSupportedException();

        public override IReadOnlyList<SectorId> SectorIds(int cylinder, int side) => throw new NotSupportedException();

        public override bool FormatTrack(int cylinder, int side, IReadOnlyList<FormattedSector> sectors) =>
            throw new NotSupportedException();
    }
}
