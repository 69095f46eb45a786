using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>What the disk commands write, in the hands of NitrOS-9's own RBF.</summary>
public class RealRbfTests
{
    /// <summary>
    /// The options of <c>format</c>, and the size of a file that fills the map's first sector but for a little.
    /// </summary>
    public static TheoryData<int, string, int> Disks => new()
    {
        { 1, "-t35", 0 },
        { 2, "-t80 -ds", 500_000 },
        { 1, "-t80 -ds -e", 500_000 },
        { 2, "-t40 -ds -c2", 0 },
        { 2, "-l20000", 1_020_000 },
        { 1, "-l9000 -c2", 1_020_000 },
        { 2, "-l30001 -c4", 2_070_000 },
        { 2, "-l600000", 1_000_000 },
        { 1, "-l50000 -c16", 0 },
    };

    [Theory, MemberData(nameof(Disks))]
    public void No_segment_crosses_a_sector_of_the_map(int level, string format, int filler)
    {
        using var scratch = new Scratch();
        var (files, _, _) = Fill(scratch, format, filler, level);
        var volume = RbfVolume.Mount(ImageFile.Read(scratch["i"]));
        int span = 2048 * volume.Header.ClusterSize;
        var segments = new RbfCheck(volume).Claims.SelectMany(claim => claim.Segments).ToList();
        Assert.All(segments, segment => Assert.Equal(segment.Start / span, (segment.End - 1) / span));
        Assert.Equal(filler > 0, segments.Exists(segment => segment.End > span));
        Assert.All(files, file => Assert.Equal(file.Value, volume.Find(file.Key)!.ReadAll()));
    }

    [Theory, MemberData(nameof(Disks))]
    public void The_real_system_reads_and_deletes_every_file_and_has_all_the_room_back(
        int level, string format, int filler)
    {
        using var real = new RealSystem(level);
        var (files, folders, free) = Fill(real.Scratch, format, filler, level);
        var shell = real.Shell();
        real.Settings = real.Settings with
        {
            Mounts = [.. real.Settings.Mounts, new("m", real.Scratch["i"])],
            MaxCycles = 5_000_000_000,
        };
        var commands = files.Keys.SelectMany((name, i) => new[] { $"copy #24k /m/{name} got{i}", $"del /m/{name}" })
            .Concat(folders.SelectMany(name => new[] { $"attr /m/{name} -d", $"del /m/{name}" }));
        real.Give(string.Join('\n', ["dcheck -w=/h0 /m", .. commands, "dcheck -w=/h0 /m", "free /m", ""]));

        Assert.Equal(OutcomeKind.Exited, real.Run(shell).Kind);
        Assert.DoesNotContain("ERROR", real.Output + real.Errors, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(3, real.Output.Split("file structure is intact").Length);
        Assert.All(files.Values.Index(), each => Assert.Equal(each.Item, real.Scratch.Read($"data/got{each.Index}")));
        var volume = RbfVolume.Mount(ImageFile.Read(real.Scratch["i"]));
        Assert.Equal((0, free), (new RbfCheck(volume).Files, volume.Map.FreeSectors));
        Assert.Contains($"{free:N0} free sectors", real.Output);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_large_folder_is_searched_quickly_and_to_the_same_result(int level)
    {
        long Cycles(int count)
        {
            using var real = new RealSystem(level);
            var names = Enumerable.Range(0, count).Select(i => $"n{i:D4}").ToList();
            names.ForEach(name => real.Scratch.Write($"data/BIG/{name}", name));
            var shell = real.Shell();
            real.Give(
                "copy BIG/n0070 BIG/last\ndel BIG/N0008 BIG/n0041\ncopy BIG/last BIG/gap\nrename BIG/n0090 moved\n"
                    + "makdir BIG/SUB\ncopy BIG/gap BIG/SUB/n0099\nlist BIG/n0016 BIG/SUB/n0099 BIG/moved\n");
            long cycles = real.Run(shell).Cycles;
            Assert.Contains("n0016n0070n0090", real.Output);
            Assert.Equal(
                names.Except(["n0008", "n0041", "n0090"]).Concat(["last", "gap", "moved", "SUB"]).Order(),
                Directory.GetFileSystemEntries(real.Scratch["data/BIG"]).Select(Path.GetFileName).Order());
            return cycles;
        }

        Assert.InRange(Cycles(1500), 0, Cycles(100) * 3 / 2);
    }

    /// <summary>
    /// Random commands. Returns the files, the folders from the deepest up, and the room at the start.
    /// </summary>
    static (Dictionary<string, byte[]> Files, List<string> Folders, int Free) Fill(
        Scratch scratch, string format, int filler, int level)
    {
        var random = new Random(format.Sum(letter => letter) + level);
        Dictionary<string, byte[]> files = [];
        List<string> folders = [];
        void Do(string command) => Assert.Equal(0, DiskVerbs.Run(scratch, command));
        void Copy(string name, int size)
        {
            byte[] bytes = new byte[size];
            random.NextBytes(bytes);
            scratch.Write("f", bytes);
            int status = DiskVerbs.Run(scratch, $"copy -r §f §i,{name}");
            Assert.Contains(status, (int[])[0, (int)DiskError.DiskFull]);
            if (status == 0)
                files[name] = bytes;
        }

        Do($"format -q {format} §i");
        int free = RbfVolume.Mount(ImageFile.Read(scratch["i"])).Map.FreeSectors;
        Copy("filler", filler);
        for (int step = 0; step < 60; step++)
        {
            string folder =
                random.Next(folders.Count + 1) is var pick && pick < folders.Count ? folders[pick] + "/" : "";
            string name = $"{folder}f{random.Next(5)}";
            switch (random.Next(12))
            {
                case 0:
                    folders.Insert(0, $"{folder}D{step}");
                    Do($"makdir §i,{folders[0]}");
                    break;
                case 1 or 2 when files.Remove(name):
                    Do($"del §i,{name}");
                    break;
                case 3 when files.Remove(name, out byte[]? bytes):
                    Do($"rename §i,{name} r{step}");
                    files[$"{folder}r{step}"] = bytes;
                    break;
                default:
                    Copy(name, random.Next(3) == 0 ? random.Next(3) * 256 : random.Next(20_000));
                    break;
            }
        }
        return (files, folders, free);
    }
}
