using System.Diagnostics;

namespace Coco6809.Host;

/// <summary>A finished file under a temporary name, beside the file that it is to become.</summary>
sealed class PendingFile
{
    static int count;

    readonly string path, target;
    bool isInstalled;

    /// <exception cref="HostFileException">It could not be written, or would replace a read-only file.</exception>
    public PendingFile(string path, ReadOnlySpan<byte> contents)
    {
        this.path = path;
        try
        {
            HostNames.RequireUtf8(path);
            var old = OutputFile.Target(path);
            (target, Replaces) = (old.FullName, old.Exists);
            if (OutputFile.IsReadOnly(old))
                throw OutputFile.ReadOnly(path);
            // Processes in different containers may have one number, and a new file is never reached through a link.
            long unique = Stopwatch.GetTimestamp() + Interlocked.Increment(ref count);
            TemporaryPath = Path.Join(old.DirectoryName, $".coco-{Environment.ProcessId}-{unique}.tmp");
            Fill(old, contents);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("write", path, failure);
        }
    }

    public string TemporaryPath { get; }

    public bool Replaces { get; }

    /// <exception cref="HostFileException">It could not be renamed, and has been removed.</exception>
    public void Install()
    {
        try
        {
            File.Move(TemporaryPath, target, overwrite: true);
            isInstalled = true;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Discard();
            throw HostFileException.From("write", path, failure);
        }
    }

    /// <summary>Removes it, unless it has replaced another file by now.</summary>
    public void Discard()
    {
        if (!isInstalled || !Replaces)
            File.Delete(isInstalled ? target : TemporaryPath);
    }

    void Fill(FileInfo old, ReadOnlySpan<byte> contents)
    {
        var file = File.OpenHandle(TemporaryPath, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (file)
            {
                RandomAccess.Write(file, contents, 0);
                if (old.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(file, old.UnixFileMode);
            }
        }
        catch
        {
            Discard();
            throw;
        }
    }
}
