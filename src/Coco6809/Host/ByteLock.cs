using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Coco6809.Host;

/// <summary>
/// A lock on one byte far past a file's end, so that it hinders no program that does not ask for it. It belongs to the
/// handle, and ends when that is closed. .NET's own locks are not shared on Windows and are missing on macOS.
/// </summary>
readonly partial record struct ByteLock(SafeFileHandle File, long Position)
{
    enum Kind { Shared, Exclusive, None }

    /// <summary>False if another handle has it. A file system that has no locks grants them all.</summary>
    public bool TryTake(bool exclusive) => Set(exclusive ? Kind.Exclusive : Kind.Shared);

    public void Release() => Set(Kind.None);

    bool Set(Kind kind) => OperatingSystem.IsWindows() ? SetOnWindows(kind) : SetOnUnix(kind);

    unsafe bool SetOnUnix(Kind kind)
    {
        const int LinuxSetLock = 37, MacSetLock = 90, AccessDenied = 13;
        // struct flock, for F_OFD_SETLK: the type comes first on Linux, and after the process on macOS.
        Span<long> request = OperatingSystem.IsLinux()
            ? [(long)kind, Position, 1, 0]
            : [Position, 1, (kind == Kind.Shared ? 1L : kind == Kind.Exclusive ? 3L : 2L) << 32, 0];
        int command = OperatingSystem.IsLinux() ? LinuxSetLock : MacSetLock;
        fixed (long* flock = request)
        {
            return Control(File, command, flock, 0, 0, 0, 0, 0, flock) == 0
                || (Marshal.GetLastPInvokeError() is var error && error != UnixPipe.TryAgain && error != AccessDenied);
        }
    }

    [SupportedOSPlatform("windows")]
    unsafe bool SetOnWindows(Kind kind)
    {
        const int FailAtOnce = 1, Exclusive = 2, LockViolation = 33;
        var place = new NativeOverlapped { OffsetLow = (int)Position, OffsetHigh = (int)(Position >> 32) };
        int done = kind == Kind.None
            ? UnlockFileEx(File, 0, 1, 0, &place)
            : LockFileEx(File, FailAtOnce | (kind == Kind.Exclusive ? Exclusive : 0), 0, 1, 0, &place);
        return done != 0 || Marshal.GetLastPInvokeError() != LockViolation;
    }

    /// <summary>The third argument is variadic, which Apple's Arm reads from the stack. So it is given twice.</summary>
    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static unsafe partial int Control(
        SafeFileHandle file, int command, long* request, nint a, nint b, nint c, nint d, nint e, long* again);

    [LibraryImport("kernel32", SetLastError = true)]
    private static unsafe partial int LockFileEx(
        SafeFileHandle file, int flags, int reserved, int countLow, int countHigh, NativeOverlapped* place);

    [LibraryImport("kernel32", SetLastError = true)]
    private static unsafe partial int UnlockFileEx(
        SafeFileHandle file, int reserved, int countLow, int countHigh, NativeOverlapped* place);
}
