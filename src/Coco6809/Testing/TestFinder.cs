using System.IO.Enumeration;
using Coco6809.Host;
using Coco6809.Testing.Files;
using Coco6809.Text;

namespace Coco6809.Testing;

static class TestFinder
{
    /// <summary>
    /// The files named, and the test files under the folders named, by paths from the current folder.
    /// </summary>
    /// <exception cref="HostFileException">A path leads nowhere.</exception>
    public static List<string> Find(IEnumerable<string> paths, Diagnostics? diagnostics = null) =>
    [
        .. paths.SelectMany(path => Directory.Exists(path) ? Under(path, diagnostics).AsEnumerable()
                : File.Exists(path) ? [path]
                : throw new HostFileException($"cannot read {path}: no such file or folder"))
            .Select(path => Path.GetRelativePath(".", path)).Distinct().Order(StringComparer.Ordinal),
    ];

    /// <summary>Hidden names and links to folders are passed over.</summary>
    static FileSystemEnumerable<string> Under(string folder, Diagnostics? diagnostics) =>
        new(folder, (ref entry) => entry.ToFullPath(), new() { RecurseSubdirectories = true })
        {
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && entry.FileName.EndsWith(TestFile.Suffix, StringComparison.OrdinalIgnoreCase),
            ShouldRecursePredicate = (ref entry) =>
                !entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && entry.FileName is not "node_modules"
                && CanEnter(entry.ToSpecifiedFullPath(), diagnostics),
        };

    static bool CanEnter(string folder, Diagnostics? diagnostics)
    {
        if (!HostNames.IsGarbled(folder) || Directory.Exists(folder))
            return true;
        diagnostics?.Warn("folder-name", null, $"{folder} is not searched for tests: {HostNames.NotUtf8}");
        return false;
    }
}
