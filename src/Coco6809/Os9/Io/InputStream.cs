using Coco6809.Host;

namespace Coco6809.Os9.Io;

/// <summary>Standard input, kept as it is read so that the guest can size and seek it as it would a file.</summary>
/// <param name="isText">Each of the host's line ends becomes a CR as it comes in, whichever call reads it.</param>
sealed class InputStream(Stream source, bool keepsLineEnds = false, bool isText = false)
{
    /// <summary>How far back a seek can go, and how far ahead SS.Size looks.</summary>
    public const int Window = 16 << 20;

    static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    readonly List<byte> kept = [];
    long keptFrom;
    bool ended, lastWasCr;

    /// <summary>Where an LF would be the second half of a CRLF. Looking ahead for it could wait on a pipe.</summary>
    long afterCr = -1;

    public long Position { get; set; }

    /// <summary>How much has been read from the host so far.</summary>
    public long KnownLength => keptFrom + kept.Count;

    /// <summary>The byte at a position, or -1 at the end.</summary>
    /// <param name="giveUp">Asked before and while the host is waited for.</param>
    public int Peek(long position, Func<bool> giveUp)
    {
        while (position >= KnownLength && !ended)
            ReadMore(giveUp);
        return position >= keptFrom && position < KnownLength ? kept[(int)(position - keptFrom)] : -1;
    }

    /// <summary>
    /// The next bytes, up to a count. A line also ends at any of the host's line ends, which becomes a CR.
    /// </summary>
    public byte[] Take(int count, bool line, Func<bool> giveUp)
    {
        var bytes = new List<byte>();
        if (line && Position == afterCr && Peek(Position, giveUp) == OpenPath.Lf)
            Position++;
        while (bytes.Count < count && Peek(Position, giveUp) is >= 0 and var next)
        {
            Position++;
            bool endsLine = line && (next == OpenPath.Cr || (next == OpenPath.Lf && !keepsLineEnds));
            bytes.Add(endsLine ? OpenPath.Cr : (byte)next);
            if (endsLine)
            {
                afterCr = next == OpenPath.Cr && !keepsLineEnds ? Position : -1;
                break;
            }
        }
        return [.. bytes];
    }

    void ReadMore(Func<bool> giveUp)
    {
        if (kept.Count >= 2 * Window)
        {
            kept.RemoveRange(0, Window);
            keptFrom += Window;
        }
        byte[] chunk = new byte[source is MemoryStream ? 1 << 10 : 1 << 16];
        int count = source.CanSeek ? Read(chunk) : ReadPatiently(chunk, giveUp);
        kept.AddRange(chunk.AsSpan(0, isText ? ConvertLineEnds(chunk.AsSpan(0, count)) : count));
        ended = count == 0;
    }

    /// <summary>Returns how many bytes are left.</summary>
    int ConvertLineEnds(Span<byte> bytes)
    {
        int length = 0;
        foreach (byte each in bytes)
        {
            if (each != OpenPath.Lf || !lastWasCr)
                bytes[length++] = each == OpenPath.Lf ? OpenPath.Cr : each;
            lastWasCr = each == OpenPath.Cr;
        }
        return length;
    }

    /// <summary>A pipe may never answer, and a time limit or Ctrl-C must work all the same.</summary>
    int ReadPatiently(byte[] chunk, Func<bool> giveUp)
    {
        var read = Task.Run(() => Read(chunk));
        while (!giveUp())
        {
            if (read.Wait(PollInterval))
                return read.Result;
        }
        return 0;
    }

    int Read(byte[] chunk)
    {
        while (true)
        {
            try
            {
                return source.Read(chunk);
            }
            catch (IOException failure) when (failure.HResult == UnixPipe.TryAgain)
            {
                Thread.Sleep(PollInterval);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // A closed or unreadable standard input is an empty one.
                return 0;
            }
        }
    }
}
