using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>/nil: always at its end, and takes whatever is written.</summary>
sealed class NilPath(Os9Access mode) : OpenPath("Nil", mode, CharacterDevice.Nil.DefaultOptions())
{
    public override Os9Error Read(Call call, bool line) => Os9Error.EndOfFile;

    public override Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line) => Os9Error.None;

    public override Os9Error GetStatus(Call call, StatusCode code) => code switch
    {
        StatusCode.EOF => Os9Error.EndOfFile,
        StatusCode.Ready => Os9Error.NotReady,
        _ => Os9Error.UnknownService,
    };

    public override Os9Error SetStatus(Call call, StatusCode code) =>
        code == StatusCode.Opt ? Os9Error.None : Os9Error.UnknownService;
}
