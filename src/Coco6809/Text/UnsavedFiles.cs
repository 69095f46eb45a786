using System.Text;
using Coco6809.Host;

namespace Coco6809.Text;

/// <summary>The text that an editor holds for some files. Any path that leads to such a file finds its text.</summary>
sealed class UnsavedFiles
{
    readonly Dictionary<string, byte[]> contents = new(SameFile.Comparer);

    /// <param name="texts">By path. The files need not exist.</param>
    public UnsavedFiles(IEnumerable<KeyValuePair<string, string>> texts)
    {
        foreach (var (path, text) in texts)
            contents[SameFile.Resolve(path)] = Encoding.UTF8.GetBytes(text);
    }

    public byte[]? Find(string path) => contents.GetValueOrDefault(SameFile.Resolve(path));
}
