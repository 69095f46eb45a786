using System.Diagnostics;

namespace Coco6809.Host;

/// <summary>Another program, started with no shell and no input. Disposing of it ends it if it still runs.</summary>
sealed class ChildProcess : IDisposable
{
    const int MostOutput = 64 << 20;

    readonly Process process;
    readonly Task<byte[]> output, errors;

    /// <exception cref="System.ComponentModel.Win32Exception">It cannot be started.</exception>
    public ChildProcess(string program, IEnumerable<string> arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Close();
        (output, errors) = (Drain(process.StandardOutput.BaseStream), Drain(process.StandardError.BaseStream));
    }

    /// <exception cref="TimeoutException">It has not ended in that time.</exception>
    public (int Status, byte[] Output, byte[] Errors) Wait(TimeSpan patience, CancellationToken cancellation)
    {
        Task.WhenAll(output, errors, process.WaitForExitAsync(cancellation))
            .WaitAsync(patience, cancellation).GetAwaiter().GetResult();
        return (process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose()
    {
        if (!process.HasExited)
            process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    static async Task<byte[]> Drain(Stream stream)
    {
        using var kept = new MemoryStream();
        byte[] buffer = new byte[1 << 14];
        while (await stream.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
            kept.Write(buffer, 0, kept.Length < MostOutput ? count : 0);
        return kept.ToArray();
    }
}
