using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Symbols;

/// <summary>The text of source files, read when first needed, and whether each is still what was built.</summary>
sealed class SourceTexts
{
    public const string ChangedWarning = "changed-source", ChangedMark = "(changed) ";

    readonly List<(DebugInfo Debug, DateTime BuiltAt)> builds = [];
    readonly Dictionary<string, (List<string> Lines, bool HasChanged)> files = [];

    /// <summary>Told, once for each, of a file that is found to have changed.</summary>
    public Action<Diagnostic>? Warn { get; set; }

    /// <summary>Null if it cannot be read. A pipe or a device has no length, and could not be read twice.</summary>
    public static byte[]? Read(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 } ? InputFile.Read(path) : null;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return null;
        }
    }

    /// <summary>Of the lines alone, so that a checkout with other line ends does not count as a change.</summary>
    public static ulong Hash(IEnumerable<string> lines) =>
        Fingerprint.Of(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines))).Hash;

    public void Expect(DebugInfo debug) => builds.Add((debug, debug.WrittenAt ?? DateTime.UtcNow));

    public bool HasChanged(string path) => Open(path).HasChanged;

    /// <summary>A line of a file that has changed may not be the one that ran, and is marked.</summary>
    public string? Shown(SourceLocation location) =>
        Open(location.File) is var (lines, hasChanged) && lines.ElementAtOrDefault(location.Line - 1) is { } line
            ? hasChanged ? ChangedMark + line : line
            : null;

    (List<string> Lines, bool HasChanged) Open(string path)
    {
        if (files.TryGetValue(path, out var file))
            return file;
        file.Lines = Read(path) is { } bytes ? SourceText.Lines(bytes) : [];
        file.HasChanged = file.Lines.Count > 0 && builds.Exists(build => Differs(path, file.Lines, build));
        if (file.HasChanged)
        {
            Warn?.Invoke(new(
                Severity.Warning, new(path, 0), "this file has changed since the build, so its lines may not be the "
                + "ones that ran", ChangedWarning, "build the program again"));
        }
        return files[path] = file;
    }

    /// <summary>With no hash to go by, the file's time must do. One in the future comes from another clock.</summary>
    static bool Differs(string path, List<string> lines, (DebugInfo Debug, DateTime BuiltAt) build) =>
        build.Debug.SourceHashes.TryGetValue(path, out ulong hash) ? hash != Hash(lines)
        : File.GetLastWriteTimeUtc(path) is var saved && saved > build.BuiltAt && saved <= DateTime.UtcNow
            && build.Debug.Files().Contains(path);
}
