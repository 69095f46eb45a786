using System.Collections.Concurrent;

namespace Coco6809.Host;

/// <summary>The names in folders, each of which is read once. Any number of threads may share it.</summary>
sealed class FolderListings
{
    readonly ConcurrentDictionary<string, ILookup<string, string>> folders = [];

    /// <summary>The entries with that name in any letter case; none if the folder cannot be read.</summary>
    public IEnumerable<string> Named(string name, string folder) =>
        folders.GetOrAdd(folder, path => Read(path).ToLookup(entry => entry, StringComparer.OrdinalIgnoreCase))[name];

    static List<string> Read(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder + "/").Select(entry => Path.GetFileName(entry))];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return [];
        }
    }
}
