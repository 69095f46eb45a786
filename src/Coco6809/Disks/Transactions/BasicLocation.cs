using System.Globalization;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;

namespace Coco6809.Disks.Transactions;

/// <summary>A name on a Disk BASIC disk.</summary>
/// <param name="name">Empty for the directory.</param>
/// <param name="drive">What followed the name, such as <c>:3</c>.</param>
sealed class BasicLocation(OpenImage image, BasicVolume volume, string name, string drive) : Location
{
    public BasicVolume Volume => volume;

    public BasicVolume Writable
    {
        get
        {
            image.PrepareToWrite(volume.Overlap());
            return volume;
        }
    }

    public BasicEntry Entry => IsDirectory
        ? throw new DiskException(DiskError.BadPathName, "name a file on the image, after the comma")
        : volume.Find(name) ?? throw NotFound();

    public override string Name => name;

    public override bool Exists => IsDirectory || volume.Find(name) is not null;

    public override bool IsDirectory => name.Length == 0;

    /// <summary>An entry that is there only for its looks, or whose file is lost.</summary>
    public bool HasNoFile => !IsDirectory && volume.Find(name) is { } entry && !volume.HasGranules(entry);

    public override object Identity => volume;

    /// <summary>Reads <c>NAME:DRIVE+SECTORS</c>, whose last two parts find a drive of an HDB-DOS hard disk.</summary>
    public static BasicLocation Parse(OpenImage image, string path, int granules)
    {
        int end = path.IndexOf(':');
        if (end < 0)
            end = path.LastIndexOf('+') is >= 0 and var plus && IsOffset(path[(plus + 1)..]) ? plus : path.Length;
        string[] numbers = path[end..].TrimStart(':').Split('+', 2);
        int start =
            numbers[0].Length == 0 ? 0 : ToolShedNumber.Parse(numbers[0], 0, BasicFormat.MostDrives - 1, "a drive");
        int offset = numbers.Length == 1 ? 0 : ToolShedNumber.Parse(numbers[1], 0, RbfFormat.MostSectors, "an offset");
        var volume = image.Basic(start * BasicVolume.DriveSectors + offset, granules);
        if (volume.Fault() is not { } fault)
            return new(image, volume, path[..end], path[end..]);
        bool isOs9 = end == path.Length && RbfVolume.IsOn(image.Image);
        throw isOs9
            ? new DiskException(DiskError.WrongType, "it is an OS-9 disk; use `coco disk`")
            : ForeignFormats.Refusal(image.Image, $"not a Disk BASIC disk: {fault}");
    }

    public override Location Child(string child) => new BasicLocation(image, volume, child, drive);

    public override IEnumerable<Location> Children() =>
        volume.Entries().Where(entry => entry.Name.Length > 0).Select(entry => Child(entry.Name));

    public override FileData Read()
    {
        var entry = Entry;
        return volume.Overlap(entry) is { } overlap
            ? throw RbfVolume.Damaged(overlap)
            : new(volume.ReadFile(entry)) { Type = entry.Type, IsAscii = entry.IsAscii };
    }

    public override void Write(FileData data)
    {
        if (Exists)
            Writable.Delete(Entry);
        Writable.WriteFile(name, data.Bytes, data.Type, data.IsAscii);
    }

    public override void MakeDirectory()
    {
        if (!IsDirectory)
            throw new DiskException(DiskError.BadPathName, "a Disk BASIC disk has no directories");
    }

    public override string ToString() => $"{image.Path},{name}{drive}";

    static bool IsOffset(string text) => text.StartsWith("0x", StringComparison.Ordinal)
        || int.TryParse(text, NumberStyles.None, null, out _);
}
