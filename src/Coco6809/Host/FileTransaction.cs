namespace Coco6809.Host;

/// <summary>Makes folders, writes files and changes files in place: all of them, or none.</summary>
sealed class FileTransaction
{
    readonly List<string> folders = [];
    readonly List<(string Path, ReadOnlyMemory<byte> Bytes, Action<string>? Finish)> files = [];
    readonly List<(SharedFile File, IEnumerable<FileEdit> Edits, int Length)> updates = [];
    readonly Stack<Action> undo = [];
    long size;

    /// <summary>A commit failed, and not all that it had done could be taken back.</summary>
    public bool IsPartlyDone { get; private set; }

    /// <summary>Makes the folders above it too.</summary>
    public void MakeFolder(string path) => folders.Add(path);

    /// <param name="finish">Given the path of the new file before it takes its name, to set its time or mode.</param>
    public void Write(string path, ReadOnlyMemory<byte> bytes, Action<string>? finish = null)
    {
        files.Add((path, bytes, finish));
        size += bytes.Length + FileContents.PageSize;
    }

    /// <param name="length">The file's length afterwards.</param>
    /// <param name="cost">About how many bytes will be written.</param>
    public void Update(SharedFile file, IEnumerable<FileEdit> edits, int length, long cost)
    {
        updates.Add((file, edits, length));
        size += cost;
    }

    /// <exception cref="HostFileException">Something could not be written.</exception>
    public void Commit()
    {
        foreach (var (file, _, _) in updates)
            file.PrepareToWrite();
        // These may wait for a reader, so a signal must be able to end them. Nothing can take them back.
        var others = files.FindAll(each => !OutputFile.TryWriteToStream(each.Path, each.Bytes.Span));
        if (folders.Count + others.Count + updates.Count > 0)
            Interruptions.Guard(size, () => Perform(others));
    }

    void Perform(List<(string Path, ReadOnlyMemory<byte> Bytes, Action<string>? Finish)> ordinary)
    {
        try
        {
            folders.ForEach(Create);
            List<PendingFile> pending = [];
            foreach (var (path, bytes, finish) in ordinary)
            {
                pending.Add(new(path, bytes.Span));
                undo.Push(pending[^1].Discard);
                finish?.Invoke(pending[^1].TemporaryPath);
            }
            // A new name may be one that the host refuses. A name in use is not, so those go last.
            foreach (var file in pending.Where(file => !file.Replaces))
                file.Install();
            foreach (var (file, edits, length) in updates)
            {
                undo.Push(file.Undo);
                file.Write(edits, length);
            }
            foreach (var file in pending.Where(file => file.Replaces))
            {
                file.Install();
                undo.Push(() => IsPartlyDone = true);
            }
        }
        catch (Exception failure)
        {
            if (RollBack() is { } second)
                throw new HostFileException($"{failure.Message}; then: {second.Message}", failure);
            throw;
        }
    }

    void Create(string folder)
    {
        Stack<string> missing = [];
        for (string? at = folder; at is { Length: > 0 } && !Path.Exists(at); at = Path.GetDirectoryName(at))
            missing.Push(at);
        foreach (string each in missing.Where(each => !Directory.Exists(each)))
        {
            ExtractionFolder.Create(each);
            undo.Push(() => Directory.Delete(each));
        }
    }

    /// <summary>Returns the first failure.</summary>
    Exception? RollBack()
    {
        Exception? first = null;
        while (undo.TryPop(out var step))
        {
            try
            {
                step();
            }
            catch (Exception failure) when (HostFileException.IsFileFailure(failure))
            {
                (first, IsPartlyDone) = (first ?? failure, true);
            }
        }
        return first;
    }
}
