namespace Coco6809.Host;

/// <summary>Tells whether other paths lead to one file, so that an output never replaces an input.</summary>
sealed class SameFile(string path)
{
    readonly string target = Resolve(path);

    /// <summary>For real paths. The usual file systems of Windows and macOS ignore letter case.</summary>
    public static StringComparer Comparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public bool Is(string? other) => !string.IsNullOrEmpty(other) && Comparer.Equals(Resolve(other), target);

    /// <summary>The real path, or the path itself if it is not a valid one.</summary>
    public static string Resolve(string path)
    {
        try
        {
            return RealPath.Of(path) ?? path;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return path;
        }
    }
}
