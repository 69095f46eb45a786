using System.Text;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli;

/// <summary>Prints to the standard streams as UTF-8, without the start-up cost of <see cref="Console.Out"/>.</summary>
static class Messages
{
    public static bool UseColour =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("NO_COLOR") is null;

    public static void Error(string message, string? hint = null, string tool = "coco") =>
        Print([new Diagnostic(Severity.Error, null, message, Hint: hint)], tool);

    /// <summary>A failure of the host's files, of which .NET's words are misleading if the folder is gone.</summary>
    public static void Error(Exception failure, string tool = "coco")
    {
        const string Gone = "the current folder has been deleted";
        if (HasCurrentFolder())
            Error(failure.Message, tool: tool);
        else if (failure is HostFileException)
            Error(failure.Message, $"{Gone}; change to one that exists", tool);
        else
            Error(Gone, "change to one that exists", tool);
    }

    public static void Print(
        IReadOnlyList<Diagnostic> diagnostics, string tool = "coco", MessageStyle style = MessageStyle.Gcc)
    {
        if (diagnostics.Count == 0)
            return;
        bool colour = UseColour;
        if (diagnostics[^1] is { Severity: Severity.Error, Hint: null } last && EncodingHint(last.Message) is { } hint)
            diagnostics = [.. diagnostics.SkipLast(1), last with { Hint = hint }];
        ToStandardError(string.Concat(diagnostics.Select(item => DiagnosticText.Format(item, tool, colour, style))));
    }

    /// <summary>Rows in columns two spaces apart, with any control characters spelled out.</summary>
    public static string Table(IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Cell))];
        int[] widths = [.. (cells.FirstOrDefault() ?? []).Select((_, column) => cells.Max(row => row[column].Length))];
        return string.Concat(cells.Select(Line));

        static string Cell(string text) => Visible.Text(text).Replace("\t", @"\x09");

        string Line(string[] row) =>
            string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n";
    }

    public static void ToStandardOutput(string text) => ToStandardOutput(Encoding.UTF8.GetBytes(text));

    /// <exception cref="HostFileException">The output is closed, or its disk is full.</exception>
    public static void ToStandardOutput(ReadOnlySpan<byte> bytes)
    {
        try
        {
            using var stream = Console.OpenStandardOutput();
            stream.Write(bytes);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("write", "the standard output", failure.InnerException ?? failure);
        }
    }

    public static void ToStandardError(string text)
    {
        try
        {
            using var stream = Console.OpenStandardError();
            stream.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // There is nowhere left to say so, and the exit code still tells how the command went.
        }
        catch (System.ComponentModel.Win32Exception) when (!OperatingSystem.IsWindows())
        {
            // The console's first use starts a thread, for which there may be no memory.
            using var plain = new UnixPipe(2, patience: null);
            plain.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>A file whose name is not UTF-8 seems not to be there, which can cause nearly any error.</summary>
    static string? EncodingHint(string message) => message.Contains("UTF-8", StringComparison.Ordinal) ? null
        : HostNames.IsCurrentFolderGarbled
            ? "the current folder's path is not valid UTF-8, so its files cannot be reached"
        : HostNames.IsGarbled(message) && Environment.GetCommandLineArgs().Any(HostNames.IsGarbled)
            ? "a name on the command line is not valid UTF-8 (it may be Latin-1); rename that file or folder"
        : null;

    static bool HasCurrentFolder()
    {
        try
        {
            return Environment.CurrentDirectory.Length > 0;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return failure is not FileNotFoundException;
        }
    }
}
