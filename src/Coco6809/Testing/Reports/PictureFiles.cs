using Coco6809.Host;

namespace Coco6809.Testing.Reports;

/// <summary>Leaves the pictures of failures beside the expected ones.</summary>
static class PictureFiles
{
    const string FoundEnding = ".found.png", DifferenceEnding = ".diff.png";

    /// <summary>Whether a test may have that file written: it is a picture, and in the test's own folder.</summary>
    public static bool MayWrite(string path, TestCase test) => RealPath.Of(path) is { } real
        && RealPath.IsWithin(real, RealPath.Of(test.Spec.File.Folder)!)
        && real.EndsWith(".png", StringComparison.OrdinalIgnoreCase);

    /// <summary>Also removes what an earlier run left for a screenshot that is right now. Returns the paths written.</summary>
    /// <param name="all">The cases of the files, whose screenshots are never touched.</param>
    /// <exception cref="HostFileException">A file cannot be written.</exception>
    public static List<string> Write(IReadOnlyList<TestCase> all, IReadOnlyList<CaseResult> results)
    {
        HashSet<string?> kept = [.. all.SelectMany(test => test.Spec.Pictures).Select(each => RealPath.Of(each.Path))];
        bool IsFree(string path, TestCase test) => MayWrite(path, test) && !kept.Contains(RealPath.Of(path));
        foreach (var test in results.Where(each => each.Passed).Select(each => each.Case))
        {
            foreach (string path in test.Spec.Pictures.SelectMany(
                each => new[] { each.Path[..^4] + FoundEnding, each.Path[..^4] + DifferenceEnding }))
            {
                if (File.Exists(path) && IsFree(path, test))
                    Remove(path);
            }
        }
        List<string> written = [];
        foreach (var (test, pictures) in results.SelectMany(result => result.Pictures.Select(each => (result.Case, each)))
            .DistinctBy(each => each.each.Stem))
        {
            foreach (var (ending, png) in new[] { (FoundEnding, pictures.Found), (DifferenceEnding, pictures.Difference) })
            {
                if (png is null || !IsFree(pictures.Stem + ending, test))
                    continue;
                OutputFile.Write(pictures.Stem + ending, png);
                written.Add(pictures.Stem + ending);
            }
        }
        return written;
    }

    static void Remove(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("remove", path, failure);
        }
    }
}
