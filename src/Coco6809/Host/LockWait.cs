namespace Coco6809.Host;

/// <summary>Waits for another command to let go of a file.</summary>
static class LockWait
{
    public const int Seconds = 5;

    const int LongestPause = 16, SharingViolation = unchecked((int)0x80070020);

    /// <summary>
    /// The time starts again whenever the file changes, so a long queue of short commands gets through.
    /// </summary>
    /// <exception cref="HostFileException">The file stayed locked and unchanged for <see cref="Seconds"/>.</exception>
    public static void Until(string verb, string path, Func<bool> tryLock)
    {
        DateTime? seen = null;
        long deadline = 0;
        for (int pause = 1; !Try(tryLock); pause = Math.Min(pause * 2, LongestPause))
        {
            if (File.GetLastWriteTimeUtc(SameFile.Resolve(path)) is var changed && changed != seen)
                (seen, deadline) = (changed, Environment.TickCount64 + Seconds * 1000);
            else if (Environment.TickCount64 > deadline)
                throw new HostFileException($"cannot {verb} {path}: another program has it locked");
            Thread.Sleep(pause);
        }
    }

    /// <summary>Opening a file fails while another program has locked all of it.</summary>
    static bool Try(Func<bool> tryLock)
    {
        try
        {
            return tryLock();
        }
        catch (IOException busy) when (busy.HResult == SharingViolation || busy.HResult == UnixPipe.TryAgain)
        {
            return false;
        }
    }
}
