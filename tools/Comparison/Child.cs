using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Coco6809.Comparison;

/// <summary>A finished run of another program.</summary>
/// <param name="Status">-1 if it had to be stopped.</param>
/// <param name="Cpu">User and system time together.</param>
sealed partial record Child(int Status, string Output, string Errors, TimeSpan Elapsed, TimeSpan Cpu)
{
    public static Child Run(ProcessStartInfo start, int seconds)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        var cpuBefore = CpuOfAllChildren();
        long began = Stopwatch.GetTimestamp();
        using var process = Start(start);
        process.StandardInput.Close();
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        bool finished = process.WaitForExit(TimeSpan.FromSeconds(seconds));
        var elapsed = Stopwatch.GetElapsedTime(began);
        if (!finished)
        {
            process.Kill();
            process.WaitForExit();
        }
        var cpu = CpuOfAllChildren() - cpuBefore ?? process.TotalProcessorTime;
        return new(finished ? process.ExitCode : -1, output.Result, errors.Result, elapsed, cpu);
    }

    static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new ComparisonException(failure.Message);
        }
    }

    /// <summary>Null on Windows, the one system that still knows a process's own times after it has ended.</summary>
    static TimeSpan? CpuOfAllChildren()
    {
        const int Children = -1;
        if (OperatingSystem.IsWindows())
            return null;
        // struct rusage starts with two timevals. On macOS the microseconds fill only half of their word.
        Span<long> usage = stackalloc long[18];
        _ = GetResourceUsage(Children, usage);
        return TimeSpan.FromSeconds(usage[0] + usage[2], microseconds: (int)usage[1] + (int)usage[3]);
    }

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int GetResourceUsage(int who, Span<long> usage);
}
