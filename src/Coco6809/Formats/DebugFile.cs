using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Formats;

/// <summary>The side file <c>NAME.dbg</c>, which holds the debug info of a program, an object or an archive.</summary>
static class DebugFile
{
    public const string StaleWarning = "stale-debug-info";

    public static string PathFor(string mainPath) => mainPath + ".dbg";

    /// <summary>Writes the side file of a file whose bytes are <paramref name="contents"/>.</summary>
    /// <exception cref="HostFileException">It could not be written.</exception>
    public static void Save(string mainPath, ReadOnlySpan<byte> contents, DebugInfo debug) =>
        SaveUnits(mainPath, [new(Fingerprint.Of(contents), WithSourceHashes(debug))]);

    public static void SaveUnits(string mainPath, IReadOnlyList<DebugUnit> units) =>
        OutputFile.Write(PathFor(mainPath), DebugEncoding.Write(units));

    /// <summary>
    /// The debug info of a file, or null if it has none. A stale or damaged side file gets a warning.
    /// </summary>
    public static DebugInfo? Load(string mainPath, ReadOnlySpan<byte> contents, Diagnostics diagnostics)
    {
        if (LoadUnits(mainPath, diagnostics) is not { } units)
            return null;
        if (units.TryGetValue(Fingerprint.Of(contents), out var debug))
            return debug;
        ReportStale(mainPath, diagnostics);
        return null;
    }

    /// <summary>All that a side file holds, by the bytes that each part describes; null if there is none.</summary>
    public static Dictionary<Fingerprint, DebugInfo>? LoadUnits(string mainPath, Diagnostics diagnostics)
    {
        string path = PathFor(mainPath);
        if (!InputFile.Exists(path))
            return null;
        try
        {
            Dictionary<Fingerprint, DebugInfo> units = [];
            foreach (var unit in DebugEncoding.Read(InputFile.Read(path)))
                units.TryAdd(unit.Of, unit.Debug with { WrittenAt = File.GetLastWriteTimeUtc(path) });
            return units;
        }
        catch (Exception failure) when (failure is InvalidDataException or HostFileException)
        {
            diagnostics.Warn(
                StaleWarning, new(path, 0), $"this debug info is not used: {failure.Message}", Remedy(mainPath));
            return null;
        }
    }

    public static void ReportStale(string mainPath, Diagnostics diagnostics) => diagnostics.Warn(
        StaleWarning,
        new(PathFor(mainPath), 0),
        $"this debug info is not used: {mainPath} has changed since it was written",
        Remedy(mainPath));

    /// <summary>An object's hashes are kept, since its source may have changed before it was linked.</summary>
    static DebugInfo WithSourceHashes(DebugInfo debug)
    {
        var hashes = debug.SourceHashes.ToDictionary();
        foreach (string path in debug.Files().Where(path => !hashes.ContainsKey(path)))
        {
            if (SourceTexts.Read(path) is { } bytes)
                hashes[path] = SourceTexts.Hash(SourceText.Lines(bytes));
        }
        return debug with { SourceHashes = hashes };
    }

    static string Remedy(string mainPath) => $"build {mainPath} again with -g, or delete {PathFor(mainPath)}";
}

/// <summary>The debug info of one object or program.</summary>
sealed record DebugUnit(Fingerprint Of, DebugInfo Debug);
