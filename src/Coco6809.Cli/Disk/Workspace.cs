using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Host;

namespace Coco6809.Cli.Disk;

/// <summary>
/// The images and host files that one command touches. Nothing is written until all of it has succeeded.
/// </summary>
sealed class Workspace(bool prefersBasic)
{
    const int MostHeldBytes = DiskImage.SizeLimit;

    readonly Dictionary<string, OpenImage> images = new(SameFile.Comparer);
    readonly Dictionary<string, (string Path, FileData Data)> files = new(SameFile.Comparer);
    readonly HashSet<string> folders = new(SameFile.Comparer);
    long heldBytes;

    public bool PrefersBasic => prefersBasic;

    public int Granules { get; set; } = BasicVolume.StandardGranules;

    /// <summary>The time, or SOURCE_DATE_EPOCH for a build that should come out the same each time.</summary>
    public static DateTime Now => FixedTime ?? DateTime.Now;

    public static DateTime? FixedTime =>
        uint.TryParse(Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH"), out uint seconds)
            ? DateTime.UnixEpoch.AddSeconds(seconds)
            : null;

    /// <summary>The host files and folders that <see cref="Commit"/> is to make, by their real paths.</summary>
    public IEnumerable<string> Staged => files.Keys.Concat(folders);

    public bool HasChanges => Staged.Any() || images.Values.Any(open => open.Image.IsModified);

    /// <summary>What <c>IMAGE,PATH</c> or a host path names.</summary>
    public Location Locate(string text)
    {
        if (ImageEnd(text) is not { } comma)
            return new HostLocation(this, text);
        var image = Open(text[..comma]);
        string path = text[(comma + 1)..];
        return image.IsBasic(prefersBasic) ? BasicLocation.Parse(image, path, Granules) : new RbfLocation(image, path);
    }

    /// <summary>As <see cref="Locate"/>, for a command that takes an image's name without the comma.</summary>
    public Location LocateOnImage(string text) => Locate(ImageEnd(text) is null ? text + "," : text);

    public RbfLocation LocateOnRbf(string text) => ImageEnd(text) is { } comma
        ? new(Open(text[..comma]), text[(comma + 1)..])
        : new(Open(text), "");

    public BasicLocation LocateOnBasic(string text) => ImageEnd(text) is { } comma
        ? BasicLocation.Parse(Open(text[..comma]), text[(comma + 1)..], Granules)
        : BasicLocation.Parse(Open(text), "", Granules);

    public bool Holds(string path) => files.ContainsKey(SameFile.Resolve(path));

    public bool HoldsFolder(string path) => folders.Contains(FolderKey(path));

    public void Stage(string path, FileData data)
    {
        if (images.ContainsKey(SameFile.Resolve(path)))
            throw new DiskException(DiskError.NotAccessible, "it is the image that is being read");
        if ((heldBytes += data.Bytes.Length) > MostHeldBytes)
            throw new DiskException(DiskError.DiskFull, $"one command may write at most {MostHeldBytes >> 20} MB");
        files[SameFile.Resolve(path)] = (path, data);
    }

    public void StageFolder(string path) => folders.Add(FolderKey(path));

    public void Commit()
    {
        foreach (string folder in folders)
            ExtractionFolder.Create(folder);
        foreach (var (path, data) in files.Values)
            HostLocation.Save(path, data);
        files.Clear();
        foreach (var open in images.Values.Where(open => open.Image.IsModified))
            OutputFile.Write(open.Path, open.Image.Bytes);
    }

    static string FolderKey(string path) => Path.TrimEndingDirectorySeparator(SameFile.Resolve(path));

    /// <summary>Host names may hold commas too, so the image is the first part that names a file.</summary>
    static int? ImageEnd(string text)
    {
        for (int comma = text.IndexOf(','); comma >= 0; comma = text.IndexOf(',', comma + 1))
        {
            if (File.Exists(text[..comma]))
                return comma;
        }
        bool isInFolder = Path.GetDirectoryName(text) is { } folder && folder.Contains(',') && Directory.Exists(folder)
            && !Path.GetFileName(text).Contains(',');
        return !text.Contains(',') || isInFolder || Path.Exists(text) ? null : text.LastIndexOf(',');
    }

    OpenImage Open(string path)
    {
        string key = SameFile.Resolve(path);
        if (!images.TryGetValue(key, out var open))
            images[key] = open = new(path, DiskImage.Open(InputFile.Read(path, DiskImage.SizeLimit)));
        return open;
    }
}
