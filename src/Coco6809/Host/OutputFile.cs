namespace Coco6809.Host;

/// <summary>Writes a file whole or not at all, by renaming a finished temporary file over it.</summary>
static class OutputFile
{
    /// <exception cref="HostFileException">The file could not be written; what was there is untouched.</exception>
    public static void Write(string path, ReadOnlySpan<byte> contents)
    {
        if (!TryWriteToStream(path, contents))
            Interruptions.Guard(contents, bytes => new PendingFile(path, bytes).Install());
    }

    /// <summary>Writes to a device or a named pipe; false, and nothing is done, if the path leads to neither.</summary>
    public static bool TryWriteToStream(string path, ReadOnlySpan<byte> contents)
    {
        try
        {
            var target = Target(path);
            if (!IsDevice(target.FullName))
                return TryWriteToPipe(target, contents);
            // Opening a redirected output anew would write over what is at the start of its file.
            using var device = path == "/dev/stdout" ? Console.OpenStandardOutput()
                : path == "/dev/stderr" ? Console.OpenStandardError()
                : new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            device.Write(contents);
            return true;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("write", path, failure);
        }
    }

    /// <summary>Whether it is marked so. A rename, or the superuser, could change it all the same.</summary>
    public static bool IsReadOnly(FileInfo file)
    {
        const UnixFileMode Writers = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;
        return file.Exists && (OperatingSystem.IsWindows() ? file.IsReadOnly : (file.UnixFileMode & Writers) == 0);
    }

    public static HostFileException ReadOnly(string path) => new($"cannot write {path}: it is read-only");

    /// <summary>The same, but first makes the folders that lead to it.</summary>
    public static void WriteWithFolders(string path, ReadOnlySpan<byte> contents)
    {
        try
        {
            HostNames.RequireUtf8(path);
            if (Path.GetDirectoryName(path) is { Length: > 0 } folder)
                Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("write", path, failure);
        }
        Write(path, contents);
    }

    /// <summary>Lets whoever may read the file execute it, which a guest needs in order to load it.</summary>
    public static void MakeExecutable(string path)
    {
        const UnixFileMode Readers = UnixFileMode.UserRead | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        try
        {
            if (OperatingSystem.IsWindows() || IsDevice(Target(path).FullName))
                return;
            var mode = File.GetUnixFileMode(path);
            File.SetUnixFileMode(path, mode | (UnixFileMode)((int)(mode & Readers) >> 2));
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // Some file systems have no such permission, and need none.
        }
    }

    /// <summary>What a write reaches. .NET would apply a link's <c>..</c> to the path as it is spelled.</summary>
    public static FileInfo Target(string path)
    {
        var named = new FileInfo(RealPath.AsTheSystemSeesIt(path) ?? throw new DirectoryNotFoundException());
        return !IsDevice(named.FullName) && named.Exists && named.Attributes.HasFlag(FileAttributes.ReparsePoint)
            ? new(RealPath.Of(named.FullName) ?? throw new IOException("too many levels of symbolic links"))
            : named;
    }

    /// <summary>A named pipe looks like an empty file until it is opened, and renaming would replace it.</summary>
    static bool TryWriteToPipe(FileInfo target, ReadOnlySpan<byte> contents)
    {
        if (target is not { Exists: true, Length: 0, IsReadOnly: false })
            return false;
        using var file = new FileStream(target.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!file.CanSeek)
            file.Write(contents);
        return !file.CanSeek;
    }

    // Renaming over /dev/null or /dev/stdout would replace the device itself.
    public static bool IsDevice(string fullPath) => OperatingSystem.IsWindows()
        ? fullPath.StartsWith(@"\\.\", StringComparison.Ordinal)
        : fullPath.StartsWith("/proc/", StringComparison.Ordinal)
            || (fullPath.StartsWith("/dev/", StringComparison.Ordinal)
                && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal));
}
