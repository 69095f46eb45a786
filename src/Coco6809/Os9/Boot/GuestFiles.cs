using Coco6809.Host;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Brings what a booted guest wrote to the host, once, however the run ends. A guest may save a new copy on one drive
/// and delete the old one on another, so nothing is removed on any drive until all new data is on the host.
/// </summary>
sealed class GuestFiles
{
    readonly FileTree files;
    readonly IReadOnlyList<Drive> drives;
    readonly Lock gate = new();
    IDisposable? onTermination;
    bool isSaved;

    public GuestFiles(FileTree files, IReadOnlyList<Drive> drives)
    {
        (this.files, this.drives) = (files, drives);
        files.Closing += SaveAbandoned;
    }

    // A signal saves the files from another thread.
    public byte[] Read(Drive drive, int sector)
    {
        lock (gate)
            return drive.Read(sector);
    }

    public void Write(Drive drive, int sector, byte[] bytes)
    {
        onTermination ??= Interruptions.OnTermination(SaveAbandoned);
        lock (gate)
            drive.Write(sector, bytes);
    }

    /// <exception cref="HostFileException">Something could not be written.</exception>
    public void Save(bool withImages)
    {
        List<string> faults = [];
        lock (gate)
        {
            if (isSaved)
                return;
            isSaved = true;
            if (onTermination is null)
                SaveAll(withImages, faults);
            else
                Interruptions.Guard(long.MaxValue, () => SaveAll(withImages, faults));
        }
        onTermination?.Dispose();
        if (faults.Count > 0)
            throw new HostFileException(faults[0] + (faults.Count > 1 ? $" (and {faults.Count - 1} more)" : ""));
    }

    /// <summary>The run did not reach its end, as when the user quits the debugger.</summary>
    void SaveAbandoned()
    {
        try
        {
            if (onTermination is not null)
                Save(withImages: false);
        }
        catch (HostFileException failure)
        {
            files.Notice(failure.Message);
        }
    }

    void SaveAll(bool withImages, List<string> faults)
    {
        var folders = drives.OfType<FolderDrive>().Select(drive => new FolderChanges(drive)).ToList();
        folders.ForEach(folder => folder.Write());
        bool isAllThere = folders.TrueForAll(folder => folder.Faults.Count == 0);
        bool isHeldBack = false;
        foreach (var image in files.Devices.OfType<ImageVolume>().OrderBy(image => withImages && image.HasLostFiles))
        {
            try
            {
                if (withImages && (isAllThere || !image.HasLostFiles))
                    image.Save();
                else if (image.HasUnsavedChanges)
                    (isAllThere, isHeldBack) = (false, isHeldBack || withImages);
            }
            catch (HostFileException failure)
            {
                faults.Add(failure.Message);
                isAllThere = false;
            }
        }
        folders.ForEach(folder => folder.Finish(isAllThere));
        faults.InsertRange(0, folders.SelectMany(folder => folder.Faults));
        faults.AddRange(folders.SelectMany(folder => folder.Conflicts));
        if (isHeldBack)
            files.Notice("an image on which the guest deleted or renamed files is left as it was");
        if (!isAllThere && folders.Exists(folder => folder.HasRemovals))
            files.Notice(
                "no file was deleted, renamed or made shorter, because not all that the guest wrote was saved");
    }
}
