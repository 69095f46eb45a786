using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>
/// The commands that describe an OS-9 disk. Makefiles read their output, so its layout is ToolShed's.
/// </summary>
static class RbfListVerbs
{
    const int Columns = 5;

    public static string Letters(Os9Access attributes) =>
        string.Concat("dsewrewr".Select((letter, i) => ((int)attributes & (0x80 >> i)) != 0 ? letter : '-'));

    public static string NameOf(RbfVolume volume) => Visible.Text(RbfFields.ReadName(volume.Header.Name));

    public static void Dir(VerbCall call)
    {
        var flags = call.Flags("a e r");
        call.ForEach(path =>
        {
            var location = call.Workspace.LocateOnImage(path);
            if (location is BasicLocation basic)
                BasicVerbs.PrintDirectory(call, basic);
            else
                PrintDirectory(call, (RbfLocation)location, path.EndsWith(',') ? path + "." : $"{location}", flags, []);
        });
    }

    public static void PrintDirectory(
        VerbCall call, RbfLocation directory, string title, Dictionary<string, string> flags, HashSet<int> listed)
    {
        var entries = directory.Image.List(directory.File)
            .FindAll(entry => flags.ContainsKey("a") || entry.Name[0] != '.');
        if (!listed.Add(directory.File.Sector) || title.Count('/') > RbfCheck.DeepestDirectory * 2)
            throw RbfVolume.Damaged("this directory is also reached by another path, or is inside itself");
        call.Print($"\n{"",27}Directory of {Visible.Text(title)}\n");
        if (flags.ContainsKey("e"))
        {
            call.Print(" Owner    Last modified    Attributes Sector Bytecount Name\n");
            call.Print("-------   ---------------  ---------- ------ --------- ----\n");
            foreach (var entry in entries)
            {
                call.Attempt(
                    $"{directory.Child(entry)}", () => call.Print(Details(directory.Child(entry).File, entry.Name)));
            }
        }
        else
        {
            foreach (var (index, name) in entries.Select(entry => Visible.Text(entry.Name)).Index())
                call.Print(index % Columns == Columns - 1 ? $"{name}\n" : $"{name,-15} ");
            call.Print("\n");
        }
        foreach (var child in entries.Where(entry => flags.ContainsKey("r") && !entry.IsSelfOrParent)
            .Select(directory.Child))
        {
            call.Attempt($"{child}", () =>
            {
                if (child.IsDirectory)
                    PrintDirectory(call, child, $"{title}/{child.Name}", flags, listed);
            });
        }
    }

    public static void Stat(VerbCall call)
    {
        call.Options("");
        call.ForEach(path =>
        {
            var file = call.Workspace.LocateOnRbf(path).File.Descriptor;
            call.Print($"""
                File Information for {Visible.Text(path)}
                  Attributes         : {Letters(file.Attributes)}
                  Owner              : {Owner(file.Owner).TrimStart()}
                  Last modified date : {Date(file.Modified)}
                  Link count         : {file.LinkCount}
                  File size          : {file.Size} (${file.Size:X})
                  Creation date      : {Date(file.Created)}
                  Segment list:

                """);
            foreach (var (index, (start, count)) in file.Segments().Index())
            {
                call.Print(
                    $"    {index + 1,2}. LSN{index + 1} (${start:X})   {count} sector{(count == 1 ? " " : "s")}\n");
            }
            call.Print("\n");
        });
    }

    public static void Free(VerbCall call)
    {
        call.Options("");
        call.ForEach(path =>
        {
            var volume = call.Workspace.LocateOnRbf(path).Volume;
            var header = volume.Header;
            int[] runs = [0, .. volume.Map.FreeRuns().Select(run => run.Count)];
            long capacity = (long)header.TotalSectors * volume.SectorSize, free = (long)runs.Sum() * volume.SectorSize;
            call.Print($"""

                "{NameOf(volume)}" created on {Date(header.Created[..3])}
                Capacity: {Rounded(capacity)} ({header.TotalSectors} sectors) {header.ClusterSize}-sector clusters
                {runs.Sum()} Free sectors, largest block {runs.Max()} sectors
                Free space: {Rounded(free)} ({free} bytes)


                """);
        });
    }

    public static void Id(VerbCall call)
    {
        call.Options("");
        call.ForEach(path =>
        {
            var volume = call.Workspace.LocateOnRbf(path).Volume;
            var header = volume.Header;
            string pitch = (header.Format & 4) != 0 ? "96" : "48";
            string density = (header.Format & 2) != 0 ? "Double" : "Single";
            string sides = header.Sides == 2 ? "Double" : "Single";
            call.Print("\nLSN0 Information:\n");
            Field("Total sectors", header.TotalSectors);
            Field("Track size", header.TrackSize);
            Field("Bytes in bitmap", header.MapBytes);
            Field("Sectors/Cluster", header.ClusterSize);
            Field("Root dir sector", header.RootDescriptor);
            Field("Disk owner", Owner(header.Owner).TrimStart());
            Field("Disk attributes", Letters((Os9Access)header.Attributes));
            Field("Disk ID", $"${header.DiskId:X}");
            Field("Disk format", $"${header.Format:X} ({pitch} TPI, {density} Density, {sides} Sided)");
            Field("Sectors/track", header.SectorsPerTrack);
            Field("Boot sector", header.BootSector);
            Field("Bootfile size", header.BootSize);
            Field("Creation date", Date(header.Created));
            Field("Disk name", NameOf(volume));
            if (header.Is68K)
            {
                Field("Sync Bytes", "$4372757A (CRUZ)");
                Field("Bitmap Sector", header.MapSector);
                Field("LSN0 Version ID", header.Version);
            }
            Field("Bytes/Sector", volume.SectorSize);
            Field("Sectors Track 0", header.Track0Sectors);
        });

        void Field(string name, object value) => call.Print($"  {name,-15} :   {value}\n");
    }

    static string Details(RbfFile file, string name)
    {
        var descriptor = file.Descriptor;
        var time = descriptor.Modified;
        return $"{Owner(descriptor.Owner)}   {1900 + time[0]}/{time[1]:D2}/{time[2]:D2} {time[3]:D2}{time[4]:D2}   "
            + $"{Letters(descriptor.Attributes)}  {file.Sector,6:X} {descriptor.Size,9} {Visible.Text(name)}\n";
    }

    static string Owner(int owner) => $"{owner >> 8,3}.{owner & 0xFF,-3}";

    static string Date(ReadOnlySpan<byte> date) =>
        $"{date[1]:D2}/{date[2]:D2}/{1900 + date[0]}" + (date.Length > 3 ? $" {date[3]:D2}:{date[4]:D2}" : "");

    static string Rounded(long bytes) => bytes switch
    {
        >= 1 << 30 => $"{bytes >> 30}GB",
        >= 1 << 20 => $"{bytes >> 20}MB",
        _ => $"{bytes >> 10}KB",
    };
}
