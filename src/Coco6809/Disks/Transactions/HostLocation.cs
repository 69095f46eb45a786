using Coco6809.Disks.Containers;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Disks.Transactions;

/// <summary>A file or a folder of the host.</summary>
sealed class HostLocation(Workspace workspace, string path) : Location
{
    const Os9Access Ordinary = Os9Access.Read | Os9Access.Write | Os9Access.PublicRead;

    static readonly (Os9Access Attribute, UnixFileMode Mode)[] Permissions =
    [
        (Os9Access.Read, UnixFileMode.UserRead),
        (Os9Access.Write, UnixFileMode.UserWrite),
        (Os9Access.Execute, UnixFileMode.UserExecute),
        (Os9Access.PublicRead, UnixFileMode.OtherRead),
        (Os9Access.PublicWrite, UnixFileMode.OtherWrite),
        (Os9Access.PublicExecute, UnixFileMode.OtherExecute),
    ];

    public override string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    public override bool Exists => Path.Exists(path) || workspace.Holds(path);

    public override bool IsDirectory => Directory.Exists(path) || workspace.HoldsFolder(path);

    public override object Identity => SameFile.Resolve(path);

    /// <summary>Gives a new file the time and the execute permission that it had on its disk.</summary>
    public static void Finish(string path, FileData data)
    {
        try
        {
            var file = new FileInfo(path);
            if (data.Modified is { } time)
                file.LastWriteTime = time;
            // The other permissions are left to the user's own defaults.
            if (!OperatingSystem.IsWindows() && data.Attributes?.HasFlag(Os9Access.Execute) == true)
                file.UnixFileMode |= UnixFileMode.UserExecute;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // Some file systems have no times or permissions; the bytes are there.
        }
    }

    public override Location Child(string name)
    {
        if (name.AsSpan().ContainsAny('/', '\\') || name.Any(char.IsControl)
            || ExtractionFolder.Resolve(path, name) is null)
            throw new DiskException(DiskError.BadPathName, $"`{name}` is not a safe name for a file in {path}");
        return new HostLocation(workspace, Path.Join(path, name));
    }

    public override IEnumerable<Location> Children()
    {
        try
        {
            return [.. Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal)
                .Select(each => new HostLocation(workspace, each))];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw new HostFileException($"cannot list {path}", failure);
        }
    }

    public override FileData Read()
    {
        byte[] bytes = InputFile.Read(path, DiskImage.SizeLimit);
        var file = new FileInfo(SameFile.Resolve(path));
        workspace.NoteInput(file.FullName);
        if (!file.Exists)
            return new(bytes);
        var mode = OperatingSystem.IsWindows() ? (UnixFileMode?)null : file.UnixFileMode;
        return new(bytes)
        {
            Attributes = mode is null ? Ordinary : Permissions.Where(pair => (mode & pair.Mode) != 0)
                .Aggregate(Os9Access.None, (all, pair) => all | pair.Attribute),
            Modified = file.LastWriteTimeUtc > Workspace.FixedTime ? Workspace.FixedTime : file.LastWriteTime,
        };
    }

    public override void Write(FileData data)
    {
        RequirePlace();
        workspace.Stage(path, data);
    }

    /// <summary>Makes it a new disk image. A file that is there is changed in place, as any image is.</summary>
    public void WriteImage(byte[] bytes)
    {
        RequirePlace();
        workspace.StageImage(path, bytes);
    }

    public override void MakeDirectory()
    {
        if (Exists && !IsDirectory)
            throw new DiskException(DiskError.FileExists, "a file of that name already exists");
        workspace.StageFolder(path);
    }

    public override string ToString() => path;

    void RequirePlace()
    {
        if (IsDirectory)
            throw IsADirectory();
        if (HostNames.IsGarbled(path))
            throw new DiskException(DiskError.BadPathName, HostNames.NotUtf8);
        if (Path.GetDirectoryName(path) is { Length: > 0 } folder && !new HostLocation(workspace, folder).IsDirectory)
            throw new DiskException(DiskError.PathNotFound, "no such folder");
    }
}
