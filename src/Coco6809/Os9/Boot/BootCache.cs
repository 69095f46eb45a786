using System.IO.Hashing;
using System.Text;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Host;

namespace Coco6809.Os9.Boot;

/// <summary>
/// One booted state on the host's disk, named by a hash of all that shaped it. It only ever saves time: a file that
/// cannot be read or written is passed over. Files appear by renaming, so parallel runs need no lock.
/// </summary>
sealed class BootCache(string folder, DiskImage image, MachineSpec spec)
{
    public const string FolderVariable = "COCO_CACHE";
    public const int MostStates = 32;

    const string Extension = ".boot";
    const int SizeLimit = 16 << 20;

    readonly string path = Path.Join(folder, Key(image, spec) + Extension);

    /// <summary>The user's cache; null if there is no home to keep one in.</summary>
    public static string? DefaultFolder
    {
        get
        {
            if (Variable(FolderVariable) is { } chosen)
                return chosen;
            string? caches = OperatingSystem.IsWindows()
                ? Variable("LOCALAPPDATA")
                : Variable("XDG_CACHE_HOME") ?? (Variable("HOME") is { } home && Directory.Exists(home)
                    ? Path.Join(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache")
                    : null);
            return caches is null ? null : Path.Join(caches, "coco6809");
        }
    }

    /// <summary>Puts the state into the machine and returns it; null if there is no sound one.</summary>
    public byte[]? Load(Computer computer)
    {
        try
        {
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                return null;
            byte[] state = InputFile.Read(path, SizeLimit);
            computer.Load(new MemoryStream(state, writable: false));
            return state;
        }
        catch (Exception failure) when (failure is MachineException || HostFileException.IsFileFailure(failure))
        {
            return null;
        }
    }

    public void Store(byte[] state)
    {
        try
        {
            var states = Directory.CreateDirectory(folder).GetFiles("*" + Extension).Where(IsState);
            foreach (var old in states.OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostStates - 1))
                old.Delete();
            OutputFile.Write(path, state);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // The next run boots again.
        }
    }

    /// <summary>The folder may be one that the user keeps other things in.</summary>
    static bool IsState(FileInfo file) =>
        file.Name[..^Extension.Length] is { Length: 32 } key && key.All(char.IsAsciiHexDigit);

    /// <summary>The library's build stands for the firmware, the emulation and the state's format.</summary>
    static string Key(DiskImage image, MachineSpec spec)
    {
        var hash = new XxHash128();
        hash.Append(typeof(BootCache).Module.ModuleVersionId.ToByteArray());
        hash.Append(Encoding.UTF8.GetBytes($"{StateEnvelope.Version} {spec.Description}\n"));
        hash.Append(image.Bytes);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
