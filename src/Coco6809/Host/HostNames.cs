namespace Coco6809.Host;

/// <summary>Names of host files, which .NET can reach only if they are UTF-8.</summary>
static class HostNames
{
    public const string NotUtf8 = "its name is not valid UTF-8 (it may be Latin-1); rename it";

    /// <summary>.NET reads each byte that is not UTF-8 as U+FFFD, which gives the name of some other file.</summary>
    public static bool IsGarbled(string text) => !OperatingSystem.IsWindows() && text.Contains('\uFFFD');

    /// <exception cref="IOException">Making the file would give it, or a folder above it, another name.</exception>
    public static void RequireUtf8(string path)
    {
        if (IsGarbled(path) || (IsCurrentFolderGarbled && !Path.IsPathRooted(path)))
            throw new IOException(NotUtf8);
    }

    public static bool IsCurrentFolderGarbled
    {
        get
        {
            try
            {
                return Environment.CurrentDirectory is var folder && IsGarbled(folder) && !Directory.Exists(folder);
            }
            catch (Exception failure) when (HostFileException.IsFileFailure(failure))
            {
                return false;
            }
        }
    }

    /// <summary>
    /// A free name beside a file for the guest's version of it: <c>notes.guest</c>, then <c>notes.guest2</c>.
    /// </summary>
    /// <param name="longest">The name is cut at its end to stay within this.</param>
    public static string ForGuestVersion(string name, Func<string, bool> isTaken, int longest = byte.MaxValue)
    {
        for (int number = 1; ; number++)
        {
            string suffix = number == 1 ? ".guest" : $".guest{number}";
            string spare = name[..Math.Min(name.Length, longest - suffix.Length)] + suffix;
            if (!isTaken(spare))
                return spare;
        }
    }
}
