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

    /// <summary>
    /// Also removes what an earlier run left for a screenshot that is right now. Returns the paths written.
    /// </summary>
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
        var files =
            from result in results
            from pictures in result.Pictures
            from file in Files(pictures)
            let path = pictures.Stem + file.Ending
            where file.Png is not null && IsFree(path, result.Case)
            select (path, file.Png);
        foreach (var (path, png) in files.DistinctBy(each => each.path))
        {
            OutputFile.Write(path, png);
            written.Add(path);
        }
        return written;
    }

    static (string Ending, byte[]? Png)[] Files(FailurePictures pictures) =>
        [(FoundEnding, pictures.Found), (DifferenceEnding, pictures.Difference)];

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
