using System.Runtime.InteropServices;

namespace Coco6809.Host;

/// <summary>
/// Writes to an inherited pipe or terminal. Unlike the console's streams it reports a reader that has gone, and unlike
/// a file stream it waits when the parent has made the pipe non-blocking, as Node.js and some shells do.
/// </summary>
/// <param name="patience">How long a reader that has stopped reading is waited for; null for ever.</param>
sealed partial class UnixPipe(int descriptor, TimeSpan? patience) : MemoryStream
{
    const int Interrupted = 4;

    /// <summary>EAGAIN, which .NET also gives as the HResult of a failed read.</summary>
    public static int TryAgain => OperatingSystem.IsLinux() ? 11 : 35;

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (patience is not { } time)
        {
            WriteAll(buffer.AsSpan(offset, count));
            return;
        }
        byte[] bytes = buffer[offset..(offset + count)];
        var write = Task.Run(() => WriteAll(bytes));
        if (Task.WaitAny([write], (int)Math.Min(time.TotalMilliseconds, int.MaxValue)) < 0)
            throw new IOException("nothing read it within the time limit");
        write.GetAwaiter().GetResult();
    }

    void WriteAll(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            nint written = WriteSome(descriptor, bytes, bytes.Length);
            if (written >= 0)
                bytes = bytes[(int)written..];
            else if (Marshal.GetLastPInvokeError() is var error && (error == TryAgain || error == Interrupted))
                Thread.Sleep(1);
            else
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteSome(int descriptor, ReadOnlySpan<byte> bytes, nint count);
}
