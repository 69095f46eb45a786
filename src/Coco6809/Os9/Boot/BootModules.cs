using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Host;

namespace Coco6809.Os9.Boot;

/// <summary>A module, with the bytes that its file has before and after it. REL and the kernel have some.</summary>
sealed record BootPart(Os9Module Module, byte[] Before, byte[] After)
{
    /// <summary>REL's file begins as the boot track must: with <c>OS</c>, a branch and one more word.</summary>
    public const int TrackPrefix = 6;

    public int Length => Before.Length + Module.Size + After.Length;

    public static bool StartsTrack(byte[] file) => file is [(byte)'O', (byte)'S', _, _, _, _, 0x87, 0xCD, ..];

    /// <summary>
    /// The sound modules among any bytes. Each has what follows it, and the first also what precedes it.
    /// </summary>
    public static List<BootPart> In(byte[] bytes)
    {
        List<(int Start, Os9Module Module)> found = [];
        for (int at = 0; at < bytes.Length; at++)
        {
            if (bytes.AsSpan(at) is [0x87, 0xCD, var high, var low, ..] && at + (high << 8 | low) <= bytes.Length
                && new Os9Module(bytes[at..(at + (high << 8 | low))]) is { IsWhole: true, ParityIsRight: true } module)
            {
                found.Add((at, module));
                at += module.Size - 1;
            }
        }
        return
        [
            .. found.Select((each, index) => new BootPart(
                each.Module,
                index == 0 ? bytes[..each.Start] : [],
                bytes[(each.Start + each.Module.Size)..(index + 1 < found.Count
                    ? found[index + 1].Start
                    : bytes.Length)])),
        ];
    }

    public bool IsNamedAs(BootPart other) => Module.IsNamed(other.Module.Name);
}

/// <summary>The modules that a disk boots from: those of its boot track, and those of its boot file.</summary>
sealed class BootModules
{
    /// <summary>Where the ROM puts the boot track, and where each level's REL then moves it.</summary>
    const int LoadAddress = 0x2600, Level1Address = 0xEE00, Level2Address = 0xED00;

    const int TrackSectors = 18, SectorSize = 256;

    /// <summary>What a system needs from its disk until it is up.</summary>
    static readonly string[] NeededFiles = [RbfBoot.FileName, "SysGo", "CC3Go", "GrfDrv", "Shell", "startup"];

    readonly DiskImage image;
    readonly int level;

    /// <exception cref="DiskException">The disk is damaged.</exception>
    public BootModules(DiskImage image, int level)
    {
        (this.image, this.level) = (image, level);
        var volume = RbfVolume.Mount(image);
        Track = BootPart.In(RbfBoot.ReadTrack(volume, TrackStart(volume)));
        File = BootPart.In(volume.Find(RbfBoot.FileName)?.ReadAll() ?? []);
    }

    public List<BootPart> Track { get; }

    public List<BootPart> File { get; }

    /// <summary>Whether the kernel looks for a module of that name as it starts, and can do without it.</summary>
    public static bool IsKernelExtension(string name) => name.Length == 5 && char.IsAsciiDigit(name[4])
        && (name.StartsWith("KrnP", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("OS9p", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether that module would come too late, if it were loaded once the system is up.</summary>
    public bool IsUsedWhileBooting(BootPart part) => IsKernelExtension(part.Module.Name)
        || ((part.Module.IsSystem || part.Module.IsNamed("SysGo")) && Track.Concat(File).Any(part.IsNamedAs));

    /// <summary>
    /// Each module of the boot track, at both of the addresses where it runs before a directory lists it.
    /// </summary>
    public IEnumerable<(Os9Module Module, int Address)> EarlyPlaces()
    {
        int offset = 0;
        foreach (var part in Track)
        {
            foreach (int start in new[] { LoadAddress, level == 1 ? Level1Address : Level2Address })
                yield return (part.Module, start + offset + part.Before.Length);
            offset += part.Length;
        }
    }

    /// <summary>A copy of the disk, in which those take the place of their namesakes or join the boot file.</summary>
    /// <param name="notice">Told of each file that has to be left out of the copy to make room.</param>
    /// <exception cref="DiskException">They do not fit.</exception>
    public DiskImage With(IReadOnlyList<BootPart> given, Action<string> notice)
    {
        var copy = DiskImage.Open(image.ToBytes());
        var volume = RbfVolume.Mount(copy);
        if (given.Any(part => Track.Exists(part.IsNamedAs)))
        {
            byte[] track = NewTrack(given);
            foreach (var (index, sector) in track.Chunk(SectorSize).Index())
                volume.WriteSector(TrackStart(volume) + index, sector);
        }
        var others = given.Where(part => !Track.Exists(part.IsNamedAs)).ToList();
        if (others.Count > 0)
        {
            var modules = File.Select(old => others.Find(old.IsNamedAs) ?? old)
                .Concat(others.Where(part => !File.Exists(part.IsNamedAs)));
            WriteBootFile(volume, [.. modules.SelectMany(part => part.Module.Bytes)], notice);
        }
        return copy;
    }

    static void WriteBootFile(RbfVolume volume, byte[] contents, Action<string> notice)
    {
        var spare = new Queue<(RbfFile Folder, string Name)>(
            from folder in new[] { volume.Root, volume.Find("CMDS") }
            where folder is { IsDirectory: true }
            from entry in folder.Entries()
            let file = volume.Find(folder == volume.Root ? entry.Name : $"CMDS/{entry.Name}")
            where file is { IsDirectory: false } && !NeededFiles.Contains(entry.Name, StringComparer.OrdinalIgnoreCase)
            orderby file.Size descending
            select (folder, entry.Name));
        while (true)
        {
            try
            {
                RbfBoot.WriteBootFile(volume, contents, mayBeFragmented: true);
                return;
            }
            catch (DiskException full) when (full.Error == DiskError.DiskFull && spare.TryDequeue(out var victim))
            {
                victim.Folder.Delete(victim.Name);
                notice($"the boot disk is full, so this run's copy of it lacks `{victim.Name}`");
            }
        }
    }

    /// <summary>Over DriveWire the track is at its place on a disk of one side, whatever the image's shape.</summary>
    int TrackStart(RbfVolume volume) =>
        BootTrack.UsesDriveWire(image) ? 34 * TrackSectors : RbfBoot.CocoTrackStart(volume);

    /// <summary>At Level 2 each module has a fixed place in the track. At Level 1 they follow one another.</summary>
    byte[] NewTrack(IReadOnlyList<BootPart> given)
    {
        List<byte> track = [];
        foreach (var old in Track)
        {
            var part = given.FirstOrDefault(old.IsNamedAs) ?? old;
            byte[] after =
                part.After.Length > 0 || (level == 1 && old == Track[^1] && part != old) ? part.After : old.After;
            byte[] bytes = [.. part.Before.Length > 0 ? part.Before : old.Before, .. part.Module.Bytes, .. after];
            if (level == 2 && bytes.Length > old.Length)
                throw TooLong(
                    $"`{part.Module.Name}` takes {bytes.Length} bytes, and the boot track has {old.Length} for it");
            track.AddRange([.. bytes, .. new byte[level == 2 ? old.Length - bytes.Length : 0]]);
        }
        const int Room = TrackSectors * SectorSize;
        int excess = track.Count - Room, padding = given.Any(Track[^1].IsNamedAs) ? 0 : Track[^1].After.Length;
        return excess > padding
            ? throw TooLong($"the boot track would be {excess - padding} bytes too long")
            : [.. track.Take(Room), .. new byte[Math.Max(-excess, 0)]];

        static HostFileException TooLong(string message) => new(message);
    }
}
