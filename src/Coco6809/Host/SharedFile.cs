using System.IO.MemoryMappedFiles;

namespace Coco6809.Host;

/// <summary>
/// A file that several commands may read while one at a time changes it in place. There are two locks. A command holds
/// the claim from when it means to change the file until it is done, which keeps out other writers but no reader.
/// Readers share the lock on the contents, and a writer has that to itself only while it writes.
/// </summary>
sealed class SharedFile : IDisposable
{
    const long ClaimByte = 1L << 40, ContentsByte = ClaimByte + 2;

    readonly string realPath;
    readonly int limit;
    FileStream reader;
    FileStream? writer;
    InPlaceUpdate? update;
    DateTime readAt;
    bool isReading, isWriting;

    /// <summary>Until <see cref="StopReading"/>, no other command changes the file.</summary>
    /// <param name="toChange">Claims it first, if it may be written at all.</param>
    /// <exception cref="HostFileException">It is unreadable, larger than the limit, or stays locked.</exception>
    public SharedFile(string path, int limit, bool toChange = false)
    {
        (Path, realPath, this.limit) = (path, SameFile.Resolve(path), limit);
        try
        {
            if (toChange)
                ClaimIfWritable();
            reader = writer ?? OpenToRead();
            Contents = StartReading();
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Dispose();
            throw HostFileException.From("read", path, failure);
        }
    }

    public string Path { get; }

    public FileContents Contents { get; private set; }

    public bool IsClaimed => writer is not null;

    public bool IsReadOnly => OutputFile.IsReadOnly(new(realPath));

    /// <summary>A quick test that misses a change made within the tick of the file system's clock.</summary>
    public bool HasNewTime => File.GetLastWriteTimeUtc(reader.SafeFileHandle) != readAt;

    /// <summary>Whether the path still leads to this file, and all that was read from it still holds.</summary>
    public bool IsCurrent => IsAtItsPath(reader) && Contents.IsStillTrue();

    /// <summary>For a file that has a new time and <see cref="IsCurrent"/> all the same.</summary>
    public void AcceptTime() => readAt = File.GetLastWriteTimeUtc(reader.SafeFileHandle);

    public void StopReading()
    {
        if (isReading)
            ContentsLock(reader).Release();
        isReading = false;
    }

    /// <summary>Forgets what was read, and reads the file that is now at the path.</summary>
    /// <exception cref="HostFileException">As for the constructor.</exception>
    public void Reload() => Guarded("read", () =>
    {
        var fresh = writer ?? OpenToRead();
        if (fresh != reader)
            reader.Dispose();
        (reader, update) = (fresh, null);
        Contents = StartReading();
    });

    /// <summary>Another command may have changed the file before this returns: see <see cref="IsCurrent"/>.</summary>
    /// <exception cref="HostFileException">It cannot be written, or another command keeps its claim.</exception>
    public void Claim() => Guarded("write", () =>
    {
        StopReading();
        if (IsReadOnly)
            throw OutputFile.ReadOnly(Path);
        if (!reader.CanSeek)
            throw new IOException("it is a pipe, not a file");
        if (writer is null)
            LockWait.Until("write", Path, TryClaim);
    });

    /// <summary>Waits for the readers to finish, and keeps new ones out until <see cref="Release"/>.</summary>
    /// <exception cref="HostFileException">It cannot be written, stays locked, or has been changed.</exception>
    public void PrepareToWrite() => Guarded("write", () =>
    {
        if (isWriting)
            return;
        Claim();
        LockWait.Until("write", Path, () => ContentsLock(writer!).TryTake(exclusive: true));
        // Emulators and editors take no lock.
        if (!IsAtItsPath(reader) || ((reader != writer || HasNewTime) && !Contents.IsStillTrue()))
            throw Changed();
        isWriting = true;
    });

    /// <summary>After a failure, call <see cref="Undo"/>.</summary>
    /// <exception cref="HostFileException">A write failed.</exception>
    public void Write(IEnumerable<FileEdit> edits, int length) => Guarded("write", () =>
    {
        (update = new(writer!, Contents.Length, Sync)).Apply(edits, length);
        if (!IsAtItsPath(writer!))
            throw Changed();
    });

    /// <summary>Takes back all that <see cref="Write"/> did.</summary>
    /// <exception cref="HostFileException">That failed too.</exception>
    public void Undo() => Guarded("restore", () => update?.Undo());

    /// <summary>Gives up both locks. Call <see cref="Reload"/> before reading any more.</summary>
    public void Release()
    {
        writer?.Dispose();
        (writer, isWriting) = (null, false);
    }

    public HostFileException Changed() => new($"cannot write {Path}: another program has changed it since it was read");

    public void Dispose()
    {
        reader?.Dispose();
        writer?.Dispose();
    }

    static ByteLock ContentsLock(FileStream file) => new(file.SafeFileHandle, ContentsByte);

    /// <summary>A file that was renamed over it, or made in its place, has another time.</summary>
    bool IsAtItsPath(FileStream file) =>
        File.GetLastWriteTimeUtc(file.SafeFileHandle) == File.GetLastWriteTimeUtc(realPath);

    /// <summary>Linux can sync a part alone, which spares the wait for all of an image that was just made.</summary>
    void Sync(Range part)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                using var map = MemoryMappedFile.CreateFromFile(
                    writer!.SafeFileHandle, null, 0, MemoryMappedFileAccess.ReadWrite, default, leaveOpen: true);
                using var view = map.CreateViewAccessor(
                    part.Start.Value, part.End.Value - part.Start.Value, MemoryMappedFileAccess.Read);
                view.Flush();
                return;
            }
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure) && IsUnmappable(failure))
        {
            // Devices and some shared folders cannot be mapped.
        }
        writer!.Flush(flushToDisk: true);
    }

    /// <summary>Anything but EIO, ENOSPC or EDQUOT, which a second sync would not report again.</summary>
    static bool IsUnmappable(Exception failure) => failure.HResult is not (5 or 28 or 122);

    FileContents StartReading()
    {
        if (!IsClaimed && reader.CanSeek)
        {
            LockWait.Until("read", Path, () => ContentsLock(reader).TryTake(exclusive: false));
            isReading = true;
        }
        readAt = reader.CanSeek ? File.GetLastWriteTimeUtc(reader.SafeFileHandle) : default;
        return new(reader, Path, limit);
    }

    FileStream OpenToRead()
    {
        FileStream? opened = null;
        LockWait.Until("read", Path, () => (opened = Open(FileAccess.Read)) is not null);
        return opened!;
    }

    /// <summary>A file that may not be written is still read, and the first change then gives the reason.</summary>
    void ClaimIfWritable()
    {
        try
        {
            // Opening a named pipe for writing too would keep its end from ever coming.
            if (new FileInfo(realPath) is { Exists: true, Length: > 0 } file && !OutputFile.IsReadOnly(file))
                LockWait.Until("write", Path, TryClaim);
        }
        catch (Exception failure) when (failure is not HostFileException && HostFileException.IsFileFailure(failure))
        {
            writer = null;
        }
    }

    bool TryClaim()
    {
        var file = Open(FileAccess.ReadWrite);
        if (new ByteLock(file.SafeFileHandle, ClaimByte).TryTake(exclusive: true) && IsAtItsPath(file))
            writer = file;
        else
            file.Dispose();
        return IsClaimed;
    }

    FileStream Open(FileAccess access) => new(
        RealPath.AsTheSystemSeesIt(Path) ?? throw new DirectoryNotFoundException(),
        FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    void Guarded(string verb, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From(verb, Path, failure);
        }
    }
}
