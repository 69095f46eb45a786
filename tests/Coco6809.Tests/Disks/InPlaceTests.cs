using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;
using Coco6809.Host;

namespace Coco6809.Tests.Disks;

/// <summary>Updates of an image that fail, or stop dead, at each of their writes in turn.</summary>
public sealed class InPlaceTests : IDisposable
{
    readonly Scratch scratch = new();

    public InPlaceTests()
    {
        var random = new Random(1);
        foreach (var (name, size) in new[] { ("a", 700), ("b", 3000), ("c", 5000), ("new/a", 2000), ("new/b", 300) })
        {
            byte[] bytes = new byte[size];
            random.NextBytes(bytes);
            scratch.Write(name, bytes);
        }
        for (int i = 0; i < 20; i++)
            scratch.Write($"many/f{i}", $"file {i}");
    }

    /// <summary>The container, the command, and the files that it may take away.</summary>
    public static TheoryData<string, string, string> Updates => new()
    {
        { "raw", "copy §c §i,", "" },
        { "raw", "copy -r §new/a §new/b §i,", "" },
        { "jvc", "copy -r §new/a §new/b §i,", "" },
        { "dmk", "copy -r §new/b §c §i,", "" },
        { "raw", "dsave -e §many §i,D", "" },
        { "raw", "deldir -q §i,D", "/D/c" },
        { "raw", "del §i,a", "/a" },
        { "full", "copy -r §new/b §new/a §i,", "/a /b" },
        { "basic", "decb copy -r §new/a §new/b §c §i,", "" },
        { "basic", "decb kill §i,a", "a" },
    };

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Updates))]
    public void A_failure_at_any_write_leaves_the_old_image(string kind, string command, string _)
    {
        var (old, edits, changed) = Prepare(kind, command);
        for (int failing = 1; ; failing++)
        {
            using var file = new FaultyFile(old) { FailingWrite = failing };
            var update = new InPlaceUpdate(file, old.Length, _ => { });
            if (Record.Exception(() => update.Apply(edits, changed.Length)) is not IOException)
            {
                Assert.Equal(changed, file.ToArray());
                Assert.InRange(failing, 3, 100);
                return;
            }
            update.Undo();
            Assert.Equal(old, file.ToArray());
        }
    }

    [Theory, MemberData(nameof(Updates))]
    public void A_kill_at_any_sector_leaves_each_file_old_or_new(string kind, string command, string mayBeGone)
    {
        var (old, edits, changed) = Prepare(kind, command);
        var (before, after) = (FilesOf(old, kind), FilesOf(changed, kind));
        using var file = new FaultyFile(old) { KeepsStates = true, WritesWhole = kind is "jvc" or "dmk" };
        new InPlaceUpdate(file, old.Length, _ => { }).Apply(edits, changed.Length);
        foreach (var found in file.States.Select(state => FilesOf(state, kind)))
        {
            Assert.Empty(before.Keys.Except(found.Keys).Except(mayBeGone.Split(' ')));
            foreach (var (name, bytes) in found.Where(each => !mayBeGone.Split(' ').Contains(each.Key)))
                Assert.True(bytes == before.GetValueOrDefault(name) || bytes == after.GetValueOrDefault(name), name);
        }
    }

    /// <summary>Of the writes since the last sync, any may have reached the disk.</summary>
    [Theory, InlineData("raw", "copy -r §new/a §new/b §c §i,"),
        InlineData("basic", "decb copy -r §new/a §new/b §c §i,")]
    public void A_power_cut_leaves_each_old_file_old_or_new(string kind, string command)
    {
        var (old, edits, changed) = Prepare(kind, command);
        var (before, after) = (FilesOf(old, kind), FilesOf(changed, kind));
        using var file = new FaultyFile(old);
        List<byte[]> synced = [[.. old, .. new byte[changed.Length - old.Length]]];
        new InPlaceUpdate(file, old.Length, _ => synced.Add(file.ToArray())).Apply(edits, changed.Length);
        var random = new Random(1);
        foreach (var (from, to) in synced.Zip([.. synced.Skip(1), changed])
            .SelectMany(pair => Enumerable.Repeat(pair, 20)))
        {
            byte[] cut = [.. from.Chunk(256).Zip(to.Chunk(256), (a, b) =>
                random.Next(2) == 0 ? a : b).SelectMany(x => x)];
            var found = FilesOf(cut, kind);
            Assert.All(before, each => Assert.Contains(found[each.Key], (string[])[each.Value, after[each.Key]]));
        }
    }

    [Fact]
    public void A_small_copy_takes_no_more_memory_on_a_large_image()
    {
        long Allocated(int sectors)
        {
            DiskVerbs.Run(scratch, $"format -q -l{sectors} §{sectors}");
            using (var file = File.OpenWrite(scratch[$"{sectors}"]))
                file.SetLength(sectors * 256L);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(0, DiskVerbs.Run(scratch, $"copy §b §{sectors},"));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The check keeps a bit for each cluster, which is 64K at the most.
        Assert.InRange(Allocated(1440) + 100_000, Allocated(524_288), long.MaxValue);
    }

    [Theory, InlineData("copy §a §i,"), InlineData("format -q -t3 §i"), InlineData("decb dskini §i")]
    public void Whoever_has_the_image_open_sees_the_change(string command)
    {
        DiskVerbs.Run(scratch, "format -e -q §i");
        byte[] old = scratch.Read("i");
        using var held = new FileStream(scratch["i"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        Assert.Equal(0, DiskVerbs.Run(scratch, command));
        byte[] seen = InputFile.Read(held, "i");
        Assert.NotEqual(old, seen);
        Assert.Equal(InputFile.Read(scratch["i"]), seen);
    }

    /// <summary>Also demands that the disk is sound enough to be written again.</summary>
    static Dictionary<string, string> FilesOf(byte[] bytes, string kind)
    {
        var image = DiskImage.Open([.. bytes]);
        if (kind == "basic")
        {
            var disk = new BasicVolume(image);
            Assert.Null(disk.Overlap());
            return disk.Entries().ToDictionary(entry => entry.Name, entry => Convert.ToHexString(disk.ReadFile(entry)));
        }
        var volume = RbfVolume.Mount(image);
        var check = new RbfCheck(volume);
        // With no room to spare, a file is written over its old self. It harms no other.
        Assert.True(check.Fault is null || kind == "full", check.Fault);
        return check.Claims.Where(claim => !claim.IsDirectory && check.OverlapOf(volume.Open(claim.Descriptor)) is null)
            .ToDictionary(claim => claim.Path, claim => Convert.ToHexString(volume.Open(claim.Descriptor).ReadAll()));
    }

    (byte[] Old, List<FileEdit> Edits, byte[] New) Prepare(string kind, string command)
    {
        string[] setUp = kind == "basic"
            ? ["decb dskini §i", "decb copy §a §b §i,"]
            : [$"format -q -sa1 {(kind == "full" ? "-l46" : "-t6")} §i", "copy §a §b §i,", "makdir §i,D",
                "copy §c §i,D"];
        Assert.All(setUp, each => Assert.Equal(0, DiskVerbs.Run(scratch, each)));
        byte[] old = kind switch
        {
            "jvc" => [18, 1, .. scratch.Read("i")],
            "dmk" => Cli.DiskFuzzTests.Dmk(scratch.Read("i"), 6),
            _ => scratch.Read("i"),
        };
        scratch.Write("i", old);
        using var workspace = new Workspace(kind == "basic");
        Assert.Equal(0, DiskVerbs.Prepare(scratch, command, workspace).ExitCode);
        ImageFile file = workspace.LocateOnRbf(scratch["i"]).Image.File;
        return (old, [.. file.Edits(file.Image)], file.Image.ToBytes());
    }

    sealed class FaultyFile : MemoryStream
    {
        int writes;

        public FaultyFile(byte[] contents) => base.Write(contents, 0, contents.Length);

        /// <summary>Counting from 1. Half of it is written before it fails.</summary>
        public int FailingWrite { get; init; }

        public bool KeepsStates { get; init; }

        /// <summary>For a container whose sectors do not start at multiples of 256.</summary>
        public bool WritesWhole { get; init; }

        public List<byte[]> States { get; } = [];

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (++writes == FailingWrite)
            {
                base.Write(buffer.ToArray(), 0, buffer.Length / 2);
                throw new IOException("No space left on device");
            }
            foreach (byte[] part in buffer.ToArray().Chunk(WritesWhole ? int.MaxValue : 256))
            {
                base.Write(part, 0, part.Length);
                if (KeepsStates)
                    States.Add(ToArray());
            }
        }
    }
}
