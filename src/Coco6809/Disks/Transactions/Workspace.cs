using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Tapes;
using Coco6809.Host;

namespace Coco6809.Disks.Transactions;

/// <summary>
/// The images and host files that one command touches. Nothing is written until all of it has succeeded.
/// </summary>
sealed class Workspace(bool prefersBasic) : IDisposable
{
    const int MostHeldBytes = DiskImage.SizeLimit;

    readonly Dictionary<string, OpenImage> images = new(SameFile.Comparer);
    readonly Dictionary<string, (string Path, FileData Data)> files = new(SameFile.Comparer);
    readonly Dictionary<string, OpenTape> tapes = new(SameFile.Comparer);
    readonly HashSet<string> folders = new(SameFile.Comparer);
    readonly Dictionary<string, (SharedFile File, byte[] Bytes)> formatted = new(SameFile.Comparer);
    readonly Dictionary<string, ReplacementLock> lockedFolders = new(SameFile.Comparer);
    readonly HashSet<string> inputs = new(SameFile.Comparer), edited = new(SameFile.Comparer);
    readonly FileTransaction transaction = new();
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
    public IEnumerable<string> Staged => files.Keys.Concat(formatted.Keys).Concat(folders);

    public bool HasChanges => Staged.Any() || images.Values.Any(open => open.Image.IsModified);

    /// <summary>Writing failed, and could not all be taken back.</summary>
    public bool IsPartlyWritten => transaction.IsPartlyDone;

    /// <summary>
    /// Locks the images that the command will change, before anything is read from them. Every command takes them in
    /// the same order, so two never wait for each other.
    /// </summary>
    /// <param name="targets">Each is <c>IMAGE,PATH</c>; any other is passed over.</param>
    /// <exception cref="HostFileException">Another command keeps one locked.</exception>
    public void Claim(IEnumerable<string> targets)
    {
        var paths = new SortedDictionary<string, string>(SameFile.Comparer);
        foreach (string text in targets)
        {
            if (ImageEnd(text) is not { } comma || !File.Exists(text[..comma]))
                continue;
            if (Tape.IsTapeName(text[..comma]))
                ClaimHostFile(text[..comma]);
            else
                paths.TryAdd(SameFile.Resolve(text[..comma]), text[..comma]);
        }
        foreach (var (key, path) in paths)
        {
            try
            {
                images.TryAdd(key, new(new(path, toChange: true)));
            }
            catch (DiskException)
            {
                // It is reported with the operand that names it.
            }
        }
    }

    /// <summary>Locks a host file that the command reads and then replaces.</summary>
    public void ClaimHostFile(string path)
    {
        string real = SameFile.Resolve(path);
        string key = OperatingSystem.IsWindows() ? real : Path.GetDirectoryName(real) ?? "";
        if (edited.Add(real) && !lockedFolders.ContainsKey(key))
            lockedFolders[key] = new(path);
    }

    public void NoteInput(string realPath) => inputs.Add(realPath);

    /// <summary>What <c>IMAGE,PATH</c> or a host path names.</summary>
    public Location Locate(string text)
    {
        if (ImageEnd(text) is not { } comma)
            return new HostLocation(this, text);
        if (Tape.IsTapeName(text[..comma]))
            return new TapeLocation(OpenTape(text[..comma]), text[(comma + 1)..]);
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
        if (IsLostInput(SameFile.Resolve(path), data.Bytes))
            throw new DiskException(DiskError.NotAccessible, "it is both an input and an output");
        if ((heldBytes += data.Bytes.Length) > MostHeldBytes)
            throw new DiskException(DiskError.DiskFull, $"one command may write at most {MostHeldBytes >> 20} MB");
        files[SameFile.Resolve(path)] = (path, data);
    }

    public void StageFolder(string path) => folders.Add(FolderKey(path));

    /// <summary>A new image. Where a file is there, whoever has that open or linked is to see the new one.</summary>
    public void StageImage(string path, byte[] bytes)
    {
        var old = new FileInfo(SameFile.Resolve(path));
        if (OutputFile.IsReadOnly(old))
            throw new DiskException(DiskError.WriteProtected, "the image file is read-only");
        if (old is not { Exists: true, Length: > 0 and <= DiskImage.SizeLimit }
            || OutputFile.IsDevice(Path.GetFullPath(path)))
            Stage(path, new(bytes));
        else if (!formatted.ContainsKey(old.FullName))
            formatted[old.FullName] = (new(path, DiskImage.SizeLimit, toChange: true), bytes);
    }

    /// <summary>Lets other commands change the images that this one only reads.</summary>
    public void StopReading()
    {
        foreach (var open in images.Values)
            open.File.File.StopReading();
    }

    /// <exception cref="HostFileException">Something could not be written: see <see
    /// cref="IsPartlyWritten"/>.</exception>
    public void Commit()
    {
        StopReading();
        foreach (string folder in folders)
            transaction.MakeFolder(folder);
        foreach (var (path, data) in files.Values)
            transaction.Write(path, data.Bytes, written => HostLocation.Finish(written, data));
        foreach (var (file, bytes) in formatted.Values)
            transaction.Update(file, FileEdit.Covering(bytes), bytes.Length, bytes.Length);
        foreach (var open in images.Values.Where(open => open.Image.IsModified))
            open.File.Stage(open.Image, transaction);
        transaction.Commit();
    }

    public void Dispose()
    {
        foreach (var open in images.Values)
            open.File.Dispose();
        foreach (var (file, _) in formatted.Values)
            file.Dispose();
        foreach (var held in lockedFolders.Values)
            held.Dispose();
    }

    /// <summary>Nothing is lost if the bytes are the same, as when <c>modbust</c> is given a single module.</summary>
    bool IsLostInput(string realPath, byte[] bytes) =>
        inputs.Contains(realPath) && !edited.Contains(realPath)
        && new FileInfo(realPath) is { Exists: true, Length: > 0 }
        && !InputFile.Read(realPath, DiskImage.SizeLimit).AsSpan().SequenceEqual(bytes);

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

    OpenTape OpenTape(string path)
    {
        string key = SameFile.Resolve(path);
        return tapes.GetValueOrDefault(key) ?? (tapes[key] = new(this, path));
    }

    OpenImage Open(string path)
    {
        string key = SameFile.Resolve(path);
        if (!images.TryGetValue(key, out var open))
            images[key] = open = new(new(path));
        return open;
    }
}
