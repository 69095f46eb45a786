using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>
/// A standard stream that is not a terminal, which the guest sees as a file. Line I/O turns the host's line ends into
/// CR and back; raw I/O leaves bytes alone.
/// </summary>
sealed class StreamPath(StandardStreams streams, Os9Access mode, Stream? output)
    : OpenPath("Term", mode, Volume.RbfOptions())
{
    long written;

    public override string Name =>
        output is null ? "standard input" : Mode == Os9Access.Write ? "standard output" : "standard error";

    InputStream Input => streams.Input;

    public override Os9Error Read(Call call, bool line) => Deliver(call, Input.Take(call.Y, line, GiveUp(call)));

    public override Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line)
    {
        written += bytes.Length;
        streams.Write(output!, line && streams.TranslatesLineEnds && bytes is [.. var text, Cr]
            ? [.. text, Lf]
            : bytes);
        return Os9Error.None;
    }

    public override Os9Error Seek(long position)
    {
        if (output is null)
            Input.Position = position;
        return Os9Error.None;
    }

    public override Os9Error GetStatus(Call call, StatusCode code)
    {
        switch (code)
        {
            case StatusCode.Ready: return Answer(0, call);
            case StatusCode.EOF:
                return output is null && Input.Peek(Input.Position, GiveUp(call)) >= 0
                    ? Answer(0, call)
                    : Os9Error.EndOfFile;
            case StatusCode.Size or StatusCode.Pos when output is not null: return AnswerInXU(written, call);
            case StatusCode.Pos: return AnswerInXU(Input.Position, call);
            case StatusCode.Size:
                Input.Peek(Input.Position + InputStream.Window, GiveUp(call));
                return AnswerInXU(Input.KnownLength, call);
            default: return ForHardware(call, code) ?? Os9Error.None;
        }
    }

    public override Os9Error SetStatus(Call call, StatusCode code) => code switch
    {
        StatusCode.Opt or StatusCode.Lock or StatusCode.Ticks or StatusCode.FD => Os9Error.None,
        StatusCode.Size => output is null ? Os9Error.BadMode : Os9Error.None,
        _ => ForHardware(call, code) ?? Os9Error.UnknownService,
    };

    /// <summary>A prompt must be out before its answer is waited for.</summary>
    Func<bool> GiveUp(Call call) => () =>
    {
        streams.Flush();
        return call.Kernel.CheckHost();
    };
}
