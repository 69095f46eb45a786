using System.Runtime.InteropServices;

namespace Coco6809.Host;

/// <summary>
/// Held while a file is read, changed and replaced by <see cref="OutputFile"/>. A lock on the file itself would stay
/// with the old file, and a new archive has no file yet. So Unix locks the folder, and Windows a file beside it.
/// </summary>
sealed partial class ReplacementLock : IDisposable
{
    const int ExclusiveAtOnce = 2 | 4;

    nint folder;
    FileStream? marker;

    /// <summary>Where no lock can be had, as in a missing folder, the write that follows reports the cause.</summary>
    /// <exception cref="HostFileException">Another command keeps the lock.</exception>
    public ReplacementLock(string path)
    {
        string real = SameFile.Resolve(path);
        try
        {
            if (OperatingSystem.IsWindows())
                LockWait.Until("write", path, () => TryMark(real));
            else if ((folder = OpenFolder(Path.GetDirectoryName(real) ?? ".")) != 0)
                LockWait.Until("write", path, TryLockFolder);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Dispose();
            if (failure is HostFileException)
                throw;
        }
    }

    public void Dispose()
    {
        marker?.Dispose();
        if (folder != 0)
            _ = CloseFolder(folder);
        folder = 0;
    }

    bool TryLockFolder() =>
        Lock(DescriptorOf(folder), ExclusiveAtOnce) == 0 || Marshal.GetLastPInvokeError() != UnixPipe.TryAgain;

    bool TryMark(string real)
    {
        marker = new(
            real + ".coco-lock", FileMode.Create, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenFolder(string path);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DescriptorOf(nint folder);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseFolder(nint folder);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Lock(int descriptor, int operation);
}
