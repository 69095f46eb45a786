namespace Coco6809.Host;

/// <summary>Where a path leads once every symbolic link on it has been followed.</summary>
static class RealPath
{
    const int MostLinks = 40;

    static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The full path with no link in it, whether or not a file is there; null if the links go round.</summary>
    public static string? Of(string path)
    {
        string real = Environment.CurrentDirectory;
        var rest = new Stack<string>();
        Follow(path);
        for (int links = 0; rest.TryPop(out string? name);)
        {
            string next = name == ".." ? Path.GetDirectoryName(real) ?? real : Path.Join(real, name);
            if (new FileInfo(next).LinkTarget is not { } target)
                real = next;
            else if (++links <= MostLinks)
                Follow(target);
            else
                return null;
        }
        return real;

        void Follow(string more)
        {
            string root = Path.GetPathRoot(more) ?? "";
            if (root.Length > 0)
                real = Path.GetFullPath(root);
            string[] names = more[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            for (int i = names.Length - 1; i >= 0; i--)
            {
                if (names[i] != ".")
                    rest.Push(names[i]);
            }
        }
    }

    /// <summary>
    /// .NET drops <c>folder/..</c> from a path unseen, but on Unix that folder must exist and may be a link. NitrOS-9's
    /// include paths depend on it. Null if there is no such folder.
    /// </summary>
    public static string? AsTheSystemSeesIt(string path)
    {
        for (int dots; !OperatingSystem.IsWindows() && (dots = path.IndexOf("/../", StringComparison.Ordinal)) > 0;)
        {
            var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path[..dots])));
            if (!folder.Exists)
                return null;
            // Only a link as the last name changes where `..` leads; the system follows the others itself.
            string real = folder.Attributes.HasFlag(FileAttributes.ReparsePoint)
                ? Of(folder.FullName) ?? folder.FullName
                : folder.FullName;
            path = Path.Join(Path.GetDirectoryName(real) ?? real, path.AsSpan(dots + 4));
        }
        return path;
    }

    /// <summary>Both must be real paths.</summary>
    public static bool IsWithin(string path, string folder) =>
        path.StartsWith(folder, StringComparison.Ordinal)
        && (path.Length == folder.Length || Separators.Contains(folder[^1])
            || Separators.Contains(path[folder.Length]));
}
