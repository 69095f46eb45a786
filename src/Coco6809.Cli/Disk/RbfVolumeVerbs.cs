using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>The commands that work on an OS-9 disk as a whole.</summary>
static class RbfVolumeVerbs
{
    public static void Format(VerbCall call)
    {
        var format =
            Describe(call.Options("bs= c= e k n= q 4 9 sa= sd dd ss ds t= st= sz= i= dr l="), out bool isQuiet);
        call.ForEach(path =>
        {
            var volume = format.Create();
            new HostLocation(call.Workspace, path.TrimEnd(',')).WriteImage(volume.Image.ToBytes());
            var shape = format.Geometry;
            string track0 = shape.Track0Sectors == shape.SectorsPerTrack
                ? ""
                : $"\n Sectors/track0: {shape.Track0Sectors}";
            call.Print(isQuiet ? "" : $"""
                Format Summary
                --------------
                Geometry Data:
                      Cylinders: {shape.Cylinders}
                          Heads: {shape.Sides}
                  Sectors/track: {shape.SectorsPerTrack}{track0}
                    Sector size: {shape.SectorSize}

                Logical Data:
                  Total sectors: {format.TotalSectors}
                  Size in bytes: {(long)format.TotalSectors * shape.SectorSize}
                   Cluster size: {volume.Header.ClusterSize}

                """);
        });
    }

    public static void Generate(VerbCall call)
    {
        var flags = call.Flags("b= c d e t= l=");
        if (call.Operands is not [var path] || !(flags.ContainsKey("b") || flags.ContainsKey("t")))
            throw new UsageException("name one image, and a boot file with -b or a boot track with -t");
        int? start = flags.TryGetValue("l", out string? sector)
            ? ToolShedNumber.Parse(sector, 1, RbfFormat.MostSectors, "-l")
            : flags.ContainsKey("d") ? RbfBoot.DragonTrackStart : null;
        call.WillChangeImages([path]);
        byte[]? track = null, boot = null;
        if (flags.TryGetValue("t", out string? trackPath))
        {
            call.Attempt(
                trackPath,
                () => track = Source(trackPath, disk => RbfBoot.ReadTrack(disk.Volume, StartOn(disk.Volume))));
        }
        if (flags.TryGetValue("b", out string? bootPath))
            call.Attempt(bootPath, () => boot = Source(bootPath, disk => disk.Child(RbfBoot.FileName).Read().Bytes));
        call.Attempt(path, () =>
        {
            var volume = call.Workspace.LocateOnRbf(path).Writable;
            if (track is not null && track.Length > RbfBoot.TrackAt(StartOn(volume)).Count * volume.SectorSize)
            {
                int most = RbfBoot.TrackAt(StartOn(volume)).Count * volume.SectorSize;
                call.Fail($"{trackPath}: the boot track has {track.Length} bytes, but the ROM loads only {most}");
                return;
            }
            if (track is not null)
            {
                RbfBoot.WriteTrack(volume, StartOn(volume), track);
                call.Print($"{(flags.ContainsKey("d") ? "Dragon" : "CoCo")} boottrack selected: ");
                call.Print($"Kernel trackfile written! LSN: {StartOn(volume)}, size: {track.Length}\n");
            }
            if (boot is not null)
            {
                var file = RbfBoot.WriteBootFile(volume, boot, flags.ContainsKey("e"));
                call.Print($"Bootfile Linked! LSN: {file.Sector}, size: {boot.Length}\n");
            }
        });

        int StartOn(RbfVolume volume) => start ?? RbfBoot.CocoTrackStart(volume);

        byte[] Source(string text, Func<RbfLocation, byte[]> fromDisk) =>
            call.Workspace.Locate(text) is var location && location is RbfLocation { IsRoot: true } disk
                ? fromDisk(disk)
                : location.Read().Bytes;
    }

    public static void Check(VerbCall call)
    {
        var flags = call.Flags("s b p m");
        if (flags.ContainsKey("m"))
            call.WillChangeImages(call.Operands);
        call.ForEach(path =>
        {
            var root = call.Workspace.LocateOnRbf(path);
            var image = root.Image;
            var (header, check) = (image.Rbf.Header, flags.ContainsKey("m") ? Mend(call, root) : image.Check);
            call.Print($"""
                Volume - '{RbfListVerbs.NameOf(image.Rbf)}' in file: {Visible.Text(image.Path)}
                ${header.MapBytes:X4} bytes in allocation map
                {Count(header.ClusterSize, "sector", "sectors")} per cluster
                ${header.TotalSectors:X6} total sectors on media
                Sector ${header.RootDescriptor:X6} is start of root directory file descriptor
                Building secondary allocation map...
                Comparing primary and secondary allocation maps...

                """);
            if (!flags.ContainsKey("s"))
                PrintFindings(call, image, check, listsUnclaimed: !flags.ContainsKey("b"));
            call.Print(
                $"{Count(check.Directories, "directory", "directories")}\n{Count(check.Files, "file", "files")}\n");
            if (check.Fault is { } fault)
                throw RbfVolume.Damaged(fault);
            if (check.Crossings is [var (file, _), ..])
            {
                throw new DiskException(
                    DiskError.IllegalBlockAddress,
                    $"OS-9 would hang or crash when it deletes or shortens {file.Path}, which has a segment that "
                        + "crosses sectors of the allocation map; `dcheck -m` mends that by splitting it");
            }
        });
    }

    public static void Reveal(VerbCall call)
    {
        var flags = call.Flags("b d");
        if (call.Operands is not [var path, var place])
            throw new UsageException("name one image, and then a place on it");
        string[] parts = flags.ContainsKey("b") ? ["0", place] : place.Split(':', 2);
        long first = ToolShedNumber.Parse(parts[0], 0, RbfFormat.MostSectors, "the sector");
        int bytes = parts is [_, var given] ? ToolShedNumber.Parse(given, 0, int.MaxValue, "the byte") : 0;
        call.Attempt(path, () =>
        {
            var image = call.Workspace.LocateOnRbf(path).Image;
            var volume = image.Rbf;
            var (sector, offset) = Math.DivRem(first * volume.SectorSize + bytes, volume.SectorSize);
            var track = flags.ContainsKey("d") ? RbfBoot.TrackAt(RbfBoot.DragonTrackStart)
                : RbfBoot.SuitsCoco(volume) ? RbfBoot.TrackAt(RbfBoot.CocoTrackStart(volume))
                : default;
            string what = RbfPlace.Describe(volume, image.Check, (int)sector, (int)offset, track);
            call.Print($"Sector {sector} (${sector:X}), byte {offset}: {Visible.Text(what)}\n");
        });
    }

    /// <summary>Returns the state of the volume afterwards.</summary>
    static RbfCheck Mend(VerbCall call, RbfLocation root)
    {
        foreach (var file in root.Image.Check.Crossings.Select(each => each.File).DistinctBy(file => file.Descriptor))
        {
            if (call.Attempt($"{root}{file.Path[1..]}", () => root.Writable.Open(file.Descriptor).SplitSegments()))
                call.Print($"Split the segments of {Visible.Text(file.Path)}\n");
        }
        return new(root.Volume);
    }

    static void PrintFindings(VerbCall call, OpenImage image, RbfCheck check, bool listsUnclaimed)
    {
        foreach (var (file, (start, count)) in check.Crossings)
        {
            call.Print($"{Visible.Text(file.Path)}: the segment of sectors {start} to {start + count - 1} ");
            call.Print("crosses from one sector of the allocation map to the next\n");
        }
        foreach (var (path, fault) in check.BadFiles)
            call.Print($"{Visible.Text($"{path}: {fault}")}\n");
        foreach (var (cluster, path, other) in check.Shared)
            PrintCluster(cluster, $"is in both {other} and {path}");
        foreach (var (cluster, path, _) in check.Unmarked)
            PrintCluster(cluster, $"in file structure but not in allocation map: {path}");
        foreach (int cluster in listsUnclaimed ? check.Unclaimed : [])
            PrintCluster(cluster, "in allocation map but not in file structure");
        call.Print($"""

            {check.Shared.Count} previously allocated cluster{(check.Shared.Count > 1 ? "s" : "")} found
            {Count(check.Unmarked.Count, "cluster", "clusters")} in file structure but not in allocation map
            {Count(check.Unclaimed.Count, "cluster", "clusters")} in allocation map but not in file structure
            {check.BadFiles.Count} bad file descriptor sector{(check.BadFiles.Count > 1 ? "s" : "")}

            '{RbfListVerbs.NameOf(image.Rbf)}' file structure is {(check.IsIntact ? "" : "not ")}intact

            """);

        void PrintCluster(int cluster, string finding)
        {
            int sector = cluster * image.Rbf.Header.ClusterSize;
            call.Print($"Logical sector {sector} (${sector:X6}) of cluster {cluster} (${cluster:X6}) ");
            call.Print($"{Visible.Text(finding)}\n");
        }
    }

    static string Count(int count, string one, string many) => $"{count} {(count == 1 ? one : many)}";

    static RbfFormat Describe(List<(string Name, string Value)> options, out bool isQuiet)
    {
        isQuiet = Last("q") is not null;
        int sectorSize = Number("bs", 256, 1024) ?? 256, perTrack = Number("st", 1, byte.MaxValue) ?? 18;
        var floppy = new DiskGeometry(
            Number("t", 1, ushort.MaxValue) ?? 35, Last("ss", "ds") == "ds" ? 2 : 1, perTrack, sectorSize)
        {
            Track0Sectors = Number("sz", 1, perTrack) ?? perTrack,
        };
        var format = Number("l", 1, RbfFormat.MostSectors) is { } sectors
            ? RbfFormat.HardDisk(sectors, sectorSize)
            : new(floppy);
        return format with
        {
            Name = options.FindLast(option => option.Name == "n").Value ?? format.Name,
            Created = Workspace.Now,
            ClusterSize = Number("c", 1, 0x8000),
            SegmentAllocation = Number("sa", 1, byte.MaxValue) ?? format.SegmentAllocation,
            Interleave = Number("i", 0, byte.MaxValue) ?? format.Interleave,
            IsDoubleDensity = Last("sd", "dd") != "sd",
            Is96Tpi = Last("4", "9") == "9",
            IsDragon = Last("dr") is not null,
            Is68K = Last("k") is not null,
            IsFullSize = Last("e") is not null,
        };

        string? Last(params string[] names) => options.FindLast(option => names.Contains(option.Name)).Name;

        int? Number(string name, int lowest, int highest) =>
            options.FindLast(option => option.Name == name).Value is { } text
            ? ToolShedNumber.Parse(text, lowest, highest, $"-{name}")
            : null;
    }
}
