using Coco6809.Host;

namespace Coco6809.Cli.Test;

/// <summary>Waits for a file to change, come or go. It polls, which also works on shared and mounted folders.</summary>
sealed class ChangeWatcher(Func<IEnumerable<string>> paths)
{
    static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns its path.</summary>
    /// <param name="since">When the files were last read, so that a change made during a run is not missed.</param>
    public string Wait(DateTime since)
    {
        var before = Stamps();
        string? changed = before.FirstOrDefault(each => each.Written > since && each.Written <= DateTime.UtcNow).Path;
        while (changed is null)
        {
            Thread.Sleep(Interval);
            var now = Stamps();
            changed = now.Except(before).Concat(before.Except(now)).FirstOrDefault().Path;
        }
        return changed;
    }

    List<(string Path, DateTime Written)> Stamps()
    {
        try
        {
            // A folder's time changes with each report written into it.
            return [.. paths().Distinct().Where(path => !Directory.Exists(path))
                .Select(path => (path, File.GetLastWriteTimeUtc(RealPath.Of(path) ?? path)))];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return [];
        }
    }
}
