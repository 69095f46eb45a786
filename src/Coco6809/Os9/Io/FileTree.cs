using System.Text;
using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Os9.Io;

/// <summary>The guest has written as much as it may.</summary>
sealed class WriteLimitException : Exception;

/// <summary>
/// Every device of one run. The data directory is /H0 and a host folder for programs is /X0, unless mounts have those
/// names. /DD is the mount of that name, or else the first mount, or else the data directory.
/// </summary>
sealed class FileTree : IDisposable
{
    public const int MostMounts = 16;

    /// <summary>What making a file counts as, so that empty files too reach the limit.</summary>
    public const int CostOfAFile = 4096;

    public const string DefaultDevice = "DD";

    readonly List<Device> devices = [CharacterDevice.Terminal, CharacterDevice.Pipe, CharacterDevice.Nil];
    readonly RunSettings settings;
    List<Os9Module>? bootPrograms;
    long written;

    /// <exception cref="HostFileException">A folder or image is missing or unusable.</exception>
    public FileTree(RunSettings settings)
    {
        this.settings = settings;
        if (settings.Mounts.Count > MostMounts)
            throw new HostFileException($"{settings.Mounts.Count} mounts are more than the limit of {MostMounts}");
        foreach (var mount in settings.Mounts)
            Add(Open(mount));
        DataDirectory = RootOf(settings.DataDirectory is { } folder ? Folder("H", folder) : Scratch());
        ExecutionDirectory = FindExecutionDirectory();
    }

    /// <summary>Raised while the devices can still be used.</summary>
    public event Action? Closing;

    public IReadOnlyList<Device> Devices => devices;

    public FileReference DataDirectory { get; }

    public FileReference ExecutionDirectory { get; }

    /// <summary>Tells the user of something that is no failure.</summary>
    public void Notice(string text) => settings.Notice?.Invoke(text);

    /// <summary>Dates the files that the guest changes.</summary>
    public Func<DateTime> Now { get; set; } = () => DateTime.Now;

    /// <summary>
    /// A path that had no link on it may have one since. That goes for every device, as one may lie inside another.
    /// </summary>
    public bool HasRenamedOnHost { get; set; }

    public Device? Find(string name) =>
        Named(name) ?? (Names.Match(name, DefaultDevice) ? devices.OfType<Volume>().First() : null);

    public int IndexOf(string deviceName) => Math.Max(devices.FindIndex(device => device.Name == deviceName), 0);

    /// <summary>
    /// The file that a name or pathlist leads to from the execution directory; null if there is none.
    /// </summary>
    /// <exception cref="HostFileException">It is there but cannot be read.</exception>
    public byte[]? ReadProgram(string pathlist) => Guarded(pathlist, () =>
    {
        if (Follow(ExecutionDirectory, pathlist) is not { } file
            || file.Volume.Attributes(file.Number).HasFlag(Os9Access.Directory))
        {
            return BootProgram(pathlist)?.Bytes;
        }
        return ReadModules(file);
    });

    /// <summary>A program from a mounted disk's boot file, which is where Level 1 keeps its shell.</summary>
    public Os9Module? BootProgram(string name) =>
        (bootPrograms ??= [.. devices.OfType<ImageVolume>().SelectMany(BootPrograms)])
            .Find(each => Names.Match(each.Name, name));

    public void CountWritten(long bytes)
    {
        if ((written += bytes) > settings.WriteLimit)
            throw new WriteLimitException();
    }

    /// <exception cref="HostFileException">
    /// An image could not be written back, and is as it was. The others are.
    /// </exception>
    public void Save()
    {
        HostFileException? first = null;
        foreach (var volume in devices.OfType<Volume>())
        {
            try
            {
                volume.Save();
            }
            catch (HostFileException failure)
            {
                first ??= failure;
            }
        }
        if (first is not null)
            throw first;
    }

    public void Dispose()
    {
        Closing?.Invoke();
        foreach (var volume in devices.OfType<Volume>())
            volume.Dispose();
    }

    Device? Named(string name) => devices.Find(device => Names.Match(device.Name, name));

    Volume Add(Volume volume)
    {
        if (!Names.IsLegal(volume.Name) || Named(volume.Name) is not null)
        {
            string fault = Names.IsLegal(volume.Name) ? "there is already such a device" : "not a legal OS-9 name";
            throw new HostFileException($"cannot mount /{volume.Name}: {fault}");
        }
        devices.Add(volume);
        return volume;
    }

    Volume Open(Mount mount) => Directory.Exists(mount.HostPath)
        ? new HostFolder(mount.Name, this, RealPath.Of(mount.HostPath)!)
        : Guarded(mount.HostPath, () =>
        {
            // Two copies in memory would each be written back over the other.
            var image = new SameFile(mount.HostPath);
            if (!settings.ReadOnly && settings.Mounts.Count(other => image.Is(other.HostPath)) > 1)
                throw new HostFileException($"cannot mount {mount.HostPath} twice, unless with --read-only");
            var file = new ImageFile(mount.HostPath);
            try
            {
                return new ImageVolume(mount.Name, this, file, settings.ReadOnly);
            }
            catch
            {
                file.Dispose();
                throw;
            }
        });

    /// <summary>The device for a host folder, which is a new one unless that folder is mounted already.</summary>
    Volume Folder(string stem, string path)
    {
        if (!Directory.Exists(path))
            throw new HostFileException($"cannot use {path} as a directory: no such folder");
        string real = RealPath.Of(path)!;
        return devices.OfType<HostFolder>().FirstOrDefault(folder => folder.HostPath == real)
            ?? Add(new HostFolder(FreeName(stem), this, real));
    }

    Volume Scratch() => Add(new ImageVolume(
        FreeName("H"), this, (RbfFormat.HardDisk(settings.ScratchSectors) with { Created = default }).Create()));

    string FreeName(string stem) =>
        Enumerable.Range(0, MostMounts + 1).Select(n => stem + n).First(name => Named(name) is null);

    /// <summary>Without one given, CMDS on the first mount that has it, or else the data directory.</summary>
    FileReference FindExecutionDirectory()
    {
        FileReference? GuestDirectory(string pathlist) => Guarded(pathlist, () =>
            Follow(DataDirectory, pathlist) is { } file
                && file.Volume.Attributes(file.Number).HasFlag(Os9Access.Directory)
                ? file
                : (FileReference?)null);
        return settings.ExecutionDirectory switch
        {
            null => settings.Mounts.Select(mount => GuestDirectory($"/{mount.Name}/CMDS"))
                .FirstOrDefault(found => found is not null)
                ?? DataDirectory,
            ['/', ..] and var path when !Directory.Exists(path) && GuestDirectory(path) is { } found => found,
            var path => RootOf(Folder("X", path)),
        };
    }

    FileReference? Follow(FileReference start, string pathlist)
    {
        var found = new Pathlist(this, Encoding.UTF8.GetBytes(pathlist), level: 2)
            .Resolve(start, Os9Access.None, user: 0);
        return found is { Error: Os9Error.None, Device: Volume, File.Number: not Volume.WholeDevice }
            && found.Length == pathlist.Length ? found.File : null;
    }

    IEnumerable<Os9Module> BootPrograms(Volume volume) => Follow(RootOf(volume), "OS9Boot") is not { } file ? []
        : Loader.Read(ReadModules(file), level: 2)
            .Where(each => each is { Refusal: null, Module.Type: ModuleType.Program })
            .Select(each => each.Module);

    static byte[] ReadModules(FileReference file)
    {
        byte[] bytes = new byte[Math.Min(file.Volume.Size(file.Number), 1 << 20)];
        return bytes[..file.Volume.Read(file.Number, 0, bytes)];
    }

    static FileReference RootOf(Volume volume) => new(volume, volume.Root);

    static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (DiskException failure)
        {
            throw new HostFileException($"cannot read {name}: {failure.Message}", failure);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("read", name, failure);
        }
    }
}
