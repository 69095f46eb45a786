using Coco6809.Host;
using Coco6809.Os9;

namespace Coco6809.Running;

/// <summary>Copies of a run's folders and images, which a trial run may change as it likes.</summary>
sealed class TrialFiles : IDisposable
{
    public const int MostFiles = 500, MostBytes = 16 << 20;

    readonly Dictionary<string, string> copies = [];
    DirectoryInfo? root;
    long files, bytes;

    /// <summary>
    /// The settings with copies in place of the host's files; read-only, if those cannot all be copied.
    /// </summary>
    public RunSettings Isolate(RunSettings settings)
    {
        try
        {
            return settings.ReadOnly ? settings : settings with
            {
                DataDirectory = settings.DataDirectory is { } data ? CopyOf(data) : null,
                ExecutionDirectory = settings.ExecutionDirectory is { } programs && Directory.Exists(programs)
                    ? CopyOf(programs)
                    : settings.ExecutionDirectory,
                Mounts = [.. settings.Mounts.Select(mount => mount with { HostPath = CopyOf(mount.HostPath) })],
            };
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return settings with { ReadOnly = true };
        }
    }

    public void Dispose()
    {
        try
        {
            root?.Delete(recursive: true);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // The guest has taken permissions away; what is left is in the host's temporary folder.
        }
    }

    string CopyOf(string path)
    {
        string full = Path.GetFullPath(path);
        if (copies.TryGetValue(full, out string? copy))
            return copy;
        var folder = new DirectoryInfo(full);
        FileSystemInfo[] entries = folder.Exists ? [folder, .. Inside(folder)] : [Counted(new FileInfo(full))];
        root ??= Directory.CreateTempSubdirectory("coco-");
        copy = Path.Combine(root.FullName, copies.Count + Path.GetExtension(full));
        foreach (var entry in entries.Where(each => each.FullName != root.FullName))
        {
            string target = Path.GetFullPath(Path.Combine(copy, Path.GetRelativePath(full, entry.FullName)));
            if (entry is DirectoryInfo)
                Directory.CreateDirectory(target);
            else if (((FileInfo)entry).Length == 0)
                File.WriteAllBytes(target, []); // It may be a pipe, and opening that would hang.
            else
                File.Copy(entry.FullName, target);
        }
        return copies[full] = copy;
    }

    IEnumerable<FileSystemInfo> Inside(DirectoryInfo folder) => folder.EnumerateFileSystemInfos()
        .Where(entry => entry.Name != ".git").Select(Counted)
        .SelectMany(entry => entry is DirectoryInfo inner ? Inside(inner).Prepend(entry) : [entry]);

    FileSystemInfo Counted(FileSystemInfo entry) =>
        entry.LinkTarget is null && ++files <= MostFiles && (bytes += (entry as FileInfo)?.Length ?? 0) <= MostBytes
            ? entry
            : throw new IOException("a link, or too much to copy");
}
