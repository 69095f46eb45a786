using Coco6809.Formats;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Boot;

// Redirected standard streams, which answer as files do. A path's mode says which it is: input if it only reads,
// output if it only writes, and errors if it does both.
sealed partial class HostDevices
{
    /// <summary>What F$Load will read from the device next. It is empty once the program has started.</summary>
    public ReadOnlyMemory<byte> FileToLoad { get; set; }

    Os9Error OnStream(SystemCall call, int path)
    {
        var (caller, mode) = (Caller(path), (Os9Access)kernel.Byte(path + PathField.Mode));
        int unit = (mode & Os9Access.Update) switch { Os9Access.Write => 1, Os9Access.Update => 2, _ => 0 };
        switch (call)
        {
            case SystemCall.Create or SystemCall.Open:
                byte[] pathlist = kernel.Read(kernel.Running, caller.X, Names.LongestFileName);
                caller.X += Names.Parse(pathlist, 0, kernel.Level).End;
                return Os9Error.None;
            case SystemCall.Read or SystemCall.ReadLn or SystemCall.Write or SystemCall.WritLn when caller.Y == 0:
            case SystemCall.Close:
                return Os9Error.None;
            case SystemCall.Read when mode == Os9Access.Execute:
                var part = FileToLoad[..Math.Min(caller.Y, FileToLoad.Length)];
                FileToLoad = FileToLoad[part.Length..];
                return Deliver(caller, part.Span);
            case SystemCall.Read or SystemCall.ReadLn:
                var service = call == SystemCall.Read ? HostService.Read : HostService.ReadLine;
                return Deliver(caller, host(new(service, 0, caller.Y)).Bytes);
            case SystemCall.Write:
                return host(new(HostService.Write, unit, Bytes: kernel.Read(kernel.Running, caller.X, caller.Y))).Error;
            case SystemCall.WritLn:
                byte[] line = kernel.Read(kernel.Running, caller.X, caller.Y);
                if (Array.IndexOf(line, OpenPath.Cr) is >= 0 and var end)
                    (line, caller.Y) = (line[..(end + 1)], end + 1);
                return host(new(HostService.WriteLine, unit, Bytes: line)).Error;
            case SystemCall.Seek:
                return host(new(HostService.Seek, unit, (long)caller.X << 16 | (uint)caller.U)).Error;
            case SystemCall.GetStt or SystemCall.SetStt when ForConsole((StatusCode)caller.B) is { } error:
                return error;
            case SystemCall.GetStt:
                return GetStreamStatus(caller, unit);
            case SystemCall.SetStt:
                return (StatusCode)caller.B switch
                {
                    StatusCode.Size when unit == 0 => Os9Error.BadMode,
                    StatusCode.Opt or StatusCode.Size or StatusCode.Lock or StatusCode.Ticks or StatusCode.FD =>
                        Os9Error.None,
                    _ => Os9Error.UnknownService,
                };
            default:
                return Os9Error.BadPathName;
        }
    }

    Os9Error Deliver(CallerFrame caller, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return Os9Error.EndOfFile;
        kernel.Write(kernel.Running, caller.X, bytes);
        caller.Y = bytes.Length;
        return Os9Error.None;
    }

    Os9Error GetStreamStatus(CallerFrame caller, int unit)
    {
        var code = (StatusCode)caller.B;
        if (code is StatusCode.Size or StatusCode.Pos)
        {
            long value = host(new(code == StatusCode.Size ? HostService.Size : HostService.Position, unit)).Value;
            (caller.X, caller.U) = ((int)(value >> 16), (int)value);
        }
        else if (code is StatusCode.Ready or StatusCode.EOF)
        {
            caller.B = 0;
        }
        return code == StatusCode.EOF ? host(new(HostService.CheckEnd, unit)).Error : Os9Error.None;
    }
}
