namespace Coco6809.Host;

/// <summary>Keeps files whose names come from an archive or a disk image inside the folder meant for them.</summary>
static class ExtractionFolder
{
    /// <summary>Each folder on the way is looked at, which takes time in proportion to the whole path.</summary>
    const int LongestName = 1024;

    /// <summary>Where <paramref name="name"/> belongs, or null if it or a link on its way leads elsewhere.</summary>
    public static string? Resolve(string folder, string name)
    {
        if (name.Length is 0 or > LongestName || name.Contains('\0') || Path.IsPathRooted(name))
            return null;
        string path = folder;
        foreach (string part in name.Split(['/', Path.DirectorySeparatorChar]))
        {
            if (part is "" or ".")
                continue;
            path = Path.Join(path, part);
            if (part == ".." || IsSpecialOnWindows(part) || MayBeLink(path))
                return null;
        }
        return path == folder ? null : path;
    }

    /// <exception cref="HostFileException">It could not be made.</exception>
    public static void Create(string folder)
    {
        try
        {
            HostNames.RequireUtf8(folder);
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("make the folder", folder, failure);
        }
    }

    static bool MayBeLink(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget is not null;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return failure is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    // A colon names a stream, trailing dots and spaces are dropped, and names such as CON are devices.
    static bool IsSpecialOnWindows(string part) => OperatingSystem.IsWindows()
        && (part.Contains(':') || part[^1] is '.' or ' '
            || Path.GetFullPath(part).StartsWith(@"\\.\", StringComparison.Ordinal));
}
