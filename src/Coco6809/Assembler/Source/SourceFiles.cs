using Coco6809.Host;

namespace Coco6809.Assembler;

/// <summary>Finds and reads the files of one assembly, each only once.</summary>
sealed class SourceFiles(AssemblyOptions options)
{
    const string BuiltInDefinitions = "os9.d";

    readonly Dictionary<string, byte[]?> contents = [];
    readonly FolderListings listings = options.Listings ?? new();
    long bytesRead;

    /// <param name="Path">As a dependency list gives it; null for the built-in definitions.</param>
    public sealed record Found(string? Path, byte[] Bytes);

    /// <summary>Each path that has been tried, whether or not a file was there.</summary>
    public IEnumerable<string> Sought => contents.Keys;

    public static string FolderOf(string path) =>
        path.AsSpan().LastIndexOfAny('/', Path.DirectorySeparatorChar) is >= 0 and var slash ? path[..slash] : ".";

    /// <exception cref="HostFileException">The file cannot be read.</exception>
    public byte[] ReadInput(string path)
    {
        if (contents.GetValueOrDefault(path) is { } known)
            return known;
        byte[]? bytes = options.Unsaved?.Find(path)
            ?? (options.ReadFile is { } read ? read(path) : InputFile.Read(path));
        return contents[path] = Counted(path, bytes)
            ?? throw new HostFileException($"cannot read {path}: no such file");
    }

    /// <summary>Looks in <paramref name="folder"/>, then along the include path.</summary>
    /// <exception cref="HostFileException">A file is there but unreadable, or several fit a loose spelling.</exception>
    public Found? Find(string name, string folder)
    {
        string[] folders = Path.IsPathRooted(name) ? [""] : [folder, .. options.IncludeFolders];
        string prefix = Path.IsPathRooted(name) ? "" : "/";
        foreach (string each in folders)
        {
            if (Read(each + prefix + name) is { } found)
                return found;
        }
        if (options.ReadFile is null && FindLoosely(name, folders) is { } loose)
            return Read(loose);
        return name.Equals(BuiltInDefinitions, StringComparison.OrdinalIgnoreCase)
            && EmbeddedRoms.Find(BuiltInDefinitions) is { } builtIn ? new(null, builtIn) : null;
    }

    Found? Read(string path)
    {
        if (!contents.TryGetValue(path, out byte[]? bytes))
        {
            bytes = options.Unsaved?.Find(path)
                ?? (options.ReadFile is { } read ? read(path) : InputFile.Exists(path) ? InputFile.Read(path) : null);
            contents[path] = Counted(path, bytes);
        }
        return bytes is null ? null : new(path, bytes);
    }

    byte[]? Counted(string path, byte[]? bytes) => (bytesRead += bytes?.Length ?? 0) <= Limits.TextBytes
        ? bytes
        : throw new HostFileException($"with {path}, the files are over the limit of {Limits.TextBytes >> 20} MB");

    /// <summary>
    /// The one file that fits a name written on Windows: with backslashes, or in another letter case.
    /// </summary>
    string? FindLoosely(string name, string[] folders)
    {
        string[] parts = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string folder in parts.Length == 0 ? [] : folders)
        {
            List<string> fits = [folder];
            foreach (string part in parts)
                fits = [.. fits.SelectMany(parent => EntriesNamed(part, parent))];
            fits.RemoveAll(path => !InputFile.Exists(path));
            if (fits.Find(path => path.EndsWith('/' + string.Join('/', parts), StringComparison.Ordinal)) is { } exact)
                return exact;
            if (fits.Count > 1)
                throw new HostFileException(
                    $"`{name}` could be {string.Join(" or ", fits.Order(StringComparer.Ordinal))}");
            if (fits.Count == 1)
                return fits[0];
        }
        return null;
    }

    IEnumerable<string> EntriesNamed(string part, string folder) =>
        (part is "." or ".." ? [part] : listings.Named(part, folder)).Select(entry => $"{folder}/{entry}");
}
