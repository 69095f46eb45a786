using System.IO.Enumeration;
using System.Text;
using Coco6809.Assembler;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>
/// The sources in the workspace, and which seem to include which. It goes by the text alone, so only assembling one
/// tells for sure.
/// </summary>
sealed class SourceIndex(Documents documents)
{
    const int MostEntries = 50_000, LargestFile = 4 << 20;

    static readonly string[] IncludeExtensions = [".d", ".def", ".defs", ".inc", ".i", ".equ", ".mac"];

    readonly Dictionary<string, List<string>> filesByFolder = new(SameFile.Comparer);
    readonly Dictionary<string, HashSet<string>> includesByFile = new(SameFile.Comparer);

    public void Forget(string path) => includesByFile.Remove(path);

    public void ForgetAll()
    {
        filesByFolder.Clear();
        includesByFile.Clear();
    }

    /// <summary>
    /// The sources that lead to a file through includes, and that nothing includes. Open ones come first.
    /// </summary>
    public IEnumerable<string> RootsOf(string path)
    {
        var files = FilesNear(path);
        HashSet<string> seen = new([path], SameFile.Comparer);
        List<string> roots = [];
        for (var rest = new Queue<string>(seen); rest.TryDequeue(out string? file);)
        {
            string name = Path.GetFileName(file);
            var includers = files.FindAll(other => other != file && IncludesOf(other).Contains(name));
            if (includers.Count == 0 && file != path)
                roots.Add(file);
            foreach (string includer in includers.Where(seen.Add))
                rest.Enqueue(includer);
        }
        return roots.OrderByDescending(documents.Paths.Contains)
            .ThenByDescending(root => root.AsSpan().CommonPrefixLength(path));
    }

    public IEnumerable<string> Containing(string text, string near) =>
        FilesNear(near).Where(path => documents.TextOf(path).Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>Outside the workspace, only the file's own folder and the one above are searched.</summary>
    List<string> FilesNear(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? path;
        var found = documents.Folders.Find(each => RealPath.IsWithin(path, each.Real)).Real is { } workspace
            ? FilesIn(workspace, isDeep: true)
            : FilesIn(folder, isDeep: false).Concat(FilesIn(Path.GetDirectoryName(folder) ?? folder, isDeep: false));
        return [.. found.Union(documents.Paths, SameFile.Comparer)];
    }

    List<string> FilesIn(string folder, bool isDeep)
    {
        if (filesByFolder.TryGetValue(folder, out var known))
            return known;
        try
        {
            var entries = new FileSystemEnumerable<string?>(folder, Chosen, new() { RecurseSubdirectories = isDeep })
            {
                ShouldRecursePredicate = (ref entry) =>
                    entry.FileName is not "node_modules" && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
            };
            return filesByFolder[folder] =
                [.. entries.Take(MostEntries).OfType<string>().Order(StringComparer.Ordinal)];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return [];
        }
    }

    // A pipe or a device has no length, and reading it could wait for ever.
    static string? Chosen(ref FileSystemEntry entry) =>
        !entry.IsDirectory && IsSourceName(entry.FileName.ToString()) && entry.Length is > 0 and <= LargestFile
            ? SameFile.Resolve(entry.ToFullPath())
            : null;

    static bool IsSourceName(string name) => ProgramBuilder.HasSourceName(name) || name == "defsfile"
        || IncludeExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>The last names of the paths that a file includes.</summary>
    HashSet<string> IncludesOf(string path)
    {
        if (includesByFile.TryGetValue(path, out var names))
            return names;
        names = new(StringComparer.OrdinalIgnoreCase);
        for (ReadOnlyMemory<byte> rest = Encoding.UTF8.GetBytes(documents.TextOf(path)); !rest.IsEmpty;)
        {
            var line = SourceText.TakeLine(ref rest).Span;
            var fields = LineFields.Of(line);
            if (line is not [(byte)'*' or (byte)';', ..]
                && Keywords.Find(line[fields.Operation]) is Directive { Kind: DirectiveKind.Include })
            {
                names.Add(SourceText.ToText(line[fields.Operand]).Trim('"', '\'').Split('/', '\\')[^1]);
            }
        }
        return includesByFile[path] = names;
    }
}
