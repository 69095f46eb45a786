using System.Text;
using Coco6809.Formats;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Calls;

/// <summary>The calls that take the number of an open path in A.</summary>
static class PathCalls
{
    public static Os9Error Dup(Call call)
    {
        int number = Array.IndexOf(call.Process.Paths, null);
        if (number < 0)
            return Os9Error.PathTableFull;
        if (PathInA(call) is not { } path)
            return Os9Error.BadPathNumber;
        (call.Process.Paths[number], call.A) = (path.Share(), number);
        return Os9Error.None;
    }

    public static Os9Error Close(BuiltInKernel kernel, Process process, int number)
    {
        if (number >= Process.PathCount || process.Paths[number] is not { } path)
            return Os9Error.BadPathNumber;
        process.Paths[number] = null;
        if (--path.Users == 0)
            path.Dispose();
        // Whoever waits on a pipe may now be its last user.
        kernel.Scheduler.WakeAll(path);
        return Os9Error.None;
    }

    public static Os9Error Seek(Call call) => PathInA(call)?.Seek(call.XU) ?? Os9Error.BadPathNumber;

    public static Os9Error Read(Call call, bool line) => PathInA(call) switch
    {
        null => Os9Error.BadPathNumber,
        var path when (path.Mode & (Os9Access.Read | Os9Access.Execute)) == 0 => Os9Error.BadMode,
        _ when !call.Kernel.Memory.IsMapped(call.Process, call.X, call.Y) => Os9Error.ReadError,
        not FilePath when call.Y == 0 => Os9Error.None,
        var path => path.Read(call, line),
    };

    public static Os9Error Write(Call call, bool line)
    {
        if (PathInA(call) is not { } path)
            return Os9Error.BadPathNumber;
        if (!path.Mode.HasFlag(Os9Access.Write))
            return Os9Error.BadMode;
        if (!call.Kernel.Memory.IsMapped(call.Process, call.X, call.Y))
            return Os9Error.WriteError;
        var bytes = call.Read(call.X, call.Y).AsSpan();
        if (line && bytes.IndexOf(OpenPath.Cr) is >= 0 and var end)
            bytes = bytes[..(end + 1)];
        var error = path.Write(call, bytes, line);
        if (error == Os9Error.None)
            call.Y = bytes.Length;
        return error;
    }

    public static Os9Error GetStt(Call call)
    {
        if (PathInA(call) is not { } path)
            return Os9Error.BadPathNumber;
        byte[] packet = new byte[OpenPath.OptionsSize];
        switch ((StatusCode)call.B)
        {
            case StatusCode.Opt: path.Options.CopyTo(packet); break;
            case StatusCode.DevNm: Os9Module.StoredName(path.DeviceName).CopyTo(packet, 0); break;
            case var code: return path.GetStatus(call, code);
        }
        call.Write(call.X, packet);
        return Os9Error.None;
    }

    public static Os9Error SetStt(Call call) =>
        PathInA(call)?.SetStatus(call, (StatusCode)call.B) ?? Os9Error.BadPathNumber;

    /// <summary>Always three digits, on path 2.</summary>
    public static Os9Error PErr(Call call) => call.Process.Paths[2] switch
    {
        null => Os9Error.None,
        var path when !path.Mode.HasFlag(Os9Access.Write) => Os9Error.BadMode,
        var path => path.Write(call, Encoding.ASCII.GetBytes($"ERROR #{call.B:D3}\r"), line: true),
    };

    static OpenPath? PathInA(Call call) => call.A < Process.PathCount ? call.Process.Paths[call.A] : null;
}
