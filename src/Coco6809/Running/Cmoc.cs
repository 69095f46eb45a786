using System.ComponentModel;
using Coco6809.Formats.C;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>What CMOC made of one C file.</summary>
sealed record CmocOutput(byte[] Assembly, List<string> Preprocessed, string LibraryFolder);

/// <summary>Runs the user's CMOC, as far as assembly.</summary>
/// <param name="flags">Those for the target, and each <c>-D</c> and <c>-I</c>.</param>
sealed class Cmoc(IReadOnlyList<string> flags, Diagnostics diagnostics, CancellationToken cancellation)
{
    const string LibraryLine = "Compiler floating-point library directory: ";

    static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    static string Program => Environment.GetEnvironmentVariable("CMOC") is { Length: > 0 } named ? named : "cmoc";

    static string[] UsersFlags =>
        (Environment.GetEnvironmentVariable("CMOCFLAGS") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Null if an error was reported.</summary>
    /// <exception cref="HostFileException">The compiler's output cannot be read.</exception>
    public CmocOutput? Compile(string path)
    {
        // CMOC hands these to a shell between single quotes.
        if ((flags.FirstOrDefault(flag => flag.Contains('\'')) ?? (path.AsSpan().ContainsAny("\"\n") ? path : null))
            is { } unsafeText)
        {
            diagnostics.Error(new(path, 0), $"CMOC cannot be given `{unsafeText}`, which has a quote or a new line");
            return null;
        }
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("coco-");
            using var cleaning = Interruptions.OnTermination(() => folder.Delete(recursive: true));
            return Compile(path, folder.FullName);
        }
        catch (Win32Exception failure)
        {
            diagnostics.Error(
                new(path, 0),
                $"C needs the CMOC compiler, and `{Program}` cannot be run: "
                + $"{new Win32Exception(failure.NativeErrorCode).Message}",
                "install CMOC, and put `cmoc` on the path or name it in the CMOC environment variable");
        }
        catch (TimeoutException)
        {
            diagnostics.Error(new(path, 0), $"`{Program}` was stopped after {Patience.TotalSeconds} seconds");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            diagnostics.Error(new(path, 0), $"cannot write a temporary file for CMOC: {failure.Message}");
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
        return null;
    }

    /// <summary>
    /// CMOC hands its input's name to a shell unquoted, so any but a plain one is reached by an include.
    /// </summary>
    static string PlainlyNamed(string path, string folder)
    {
        if (path[0] != '-' && path.EndsWith(".c", StringComparison.Ordinal)
            && path.All(each => char.IsAsciiLetterOrDigit(each) || "_./+-".Contains(each)))
        {
            return path;
        }
        string stand = Path.Join(folder, "unit.c");
        File.WriteAllText(stand, $"#include \"{Path.GetFullPath(path)}\"\n");
        return stand;
    }

    CmocOutput? Compile(string path, string folder)
    {
        string input = PlainlyNamed(path, folder);
        using var compiling = new ChildProcess(Program, [.. flags, .. UsersFlags, "-S", $"--intdir={folder}", input]);
        using var preprocessing = new ChildProcess(Program, [.. flags, .. UsersFlags, "-E", input]);
        using var asking = new ChildProcess(Program, ["--help"]);
        var (status, output, errors) = compiling.Wait(Patience, cancellation);
        int errorsBefore = diagnostics.ErrorCount;
        List<string> said = [.. SourceText.Lines(errors), .. SourceText.Lines(output)];
        said.ForEach(Pass);
        string assembly = Path.Join(folder, Path.GetFileNameWithoutExtension(input) + ".s");
        if (status != 0 || !File.Exists(assembly))
        {
            if (diagnostics.ErrorCount == errorsBefore)
            {
                diagnostics.Error(
                    new(path, 0), $"`{Program}` made no assembly, and ended with status {status}",
                        said.FirstOrDefault());
            }
            return null;
        }
        string? libraries = SourceText.Lines(asking.Wait(Patience, cancellation).Output)
            .Find(line => line.StartsWith(LibraryLine, StringComparison.Ordinal))?[LibraryLine.Length..];
        if (libraries is null)
            diagnostics.Error(new(path, 0), $"`{Program} --help` does not say where CMOC's libraries are");
        return libraries is null
            ? null
            : new(InputFile.Read(assembly), SourceText.Lines(preprocessing.Wait(Patience, cancellation).Output),
                libraries);
    }

    /// <summary>Reports a message of CMOC's or of its preprocessor's, such as <c>f.c:3: error: ...</c>.</summary>
    void Pass(string line)
    {
        if (line.Split([": error: ", ": fatal error: "], 2, StringSplitOptions.None) is [var place, var error])
            diagnostics.Error(CmocComments.Place(place), error);
        else if (line.Split(": warning: ", 2) is [var at, var warning])
            diagnostics.Warn("cmoc", CmocComments.Place(at), warning);
    }
}
