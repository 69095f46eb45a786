using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>An open file or device, which I$Dup and F$Fork share between path numbers.</summary>
abstract class OpenPath(string deviceName, Os9Access mode, byte[] options) : IDisposable
{
    public const byte Cr = 0x0D, Lf = 0x0A;
    public const int OptionsSize = 32;

    public string DeviceName => deviceName;

    public virtual string Name => "/" + deviceName;

    public Os9Access Mode => mode;

    /// <summary>What SS.Opt gives. The first byte is the device's class.</summary>
    public byte[] Options { get; } = [.. options, .. new byte[OptionsSize - options.Length]];

    /// <summary>How many path numbers stand for it.</summary>
    public int Users { get; set; } = 1;

    /// <summary>Whether only the CoCo's own screen, keyboard, joysticks or sound could answer this code.</summary>
    public static bool NeedsConsole(StatusCode code) =>
        code is StatusCode.Joy or StatusCode.Cursr or StatusCode.KySns or (>= (StatusCode)0x80 and <= (StatusCode)0x9B);

    public OpenPath Share()
    {
        Users++;
        return this;
    }

    /// <summary>Puts up to Y bytes at X, and sets Y to how many.</summary>
    public abstract Os9Error Read(Call call, bool line);

    public abstract Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line);

    public virtual Os9Error Seek(long position) => Os9Error.None;

    public abstract Os9Error GetStatus(Call call, StatusCode code);

    public abstract Os9Error SetStatus(Call call, StatusCode code);

    public virtual void Dispose()
    {
    }

    /// <summary>Ends a read with these bytes; none means the end of the file.</summary>
    protected static Os9Error Deliver(Call call, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return Os9Error.EndOfFile;
        call.Write(call.X, bytes);
        call.Y = bytes.Length;
        return Os9Error.None;
    }

    protected static Os9Error Answer(int b, Call call)
    {
        call.B = b;
        return Os9Error.None;
    }

    protected static Os9Error AnswerInXU(long value, Call call)
    {
        call.XU = value;
        return Os9Error.None;
    }

    /// <summary>
    /// The answer to a code that only the CoCo's own screen, keyboard, joysticks or sound know; else null.
    /// </summary>
    protected static Os9Error? ForHardware(Call call, StatusCode code) => code switch
    {
        // As the real driver says while there is no graphics screen.
        StatusCode.DStat => Os9Error.NotReady,
        _ when NeedsConsole(code) => call.NeedsMachine(Definitions.StatusName((int)code)),
        _ => null,
    };
}
