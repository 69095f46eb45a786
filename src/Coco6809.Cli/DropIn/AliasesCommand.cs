using System.CommandLine;
using System.Diagnostics;
using System.Text;
using Coco6809.Host;

namespace Coco6809.Cli.DropIn;

/// <summary><c>coco aliases DIR</c>: makes this program answer to the names of the tools that it replaces.</summary>
static class AliasesCommand
{
    public const string OwnCommandLine = "/proc/self/cmdline";

    const string ScriptMark = "Written by coco aliases";
    const int LongestScript = 4096;

    /// <summary>Whether a program under the .NET host can learn the name of the link that started it.</summary>
    public static bool HostKeepsName => OperatingSystem.IsLinux() && File.Exists(OwnCommandLine);

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write into; put it on the PATH." };
        var command = new Command("aliases", $"Write {string.Join(", ", DropInTools.Aliases)} into a folder.")
        {
            folder,
        };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder)));
        return command;
    }

    static int Run(string folder)
    {
        string program = Environment.ProcessPath!;
        string assembly = Environment.GetCommandLineArgs()[0];
        bool isNative = !assembly.EndsWith(".dll", StringComparison.Ordinal);
        bool isDotnet = !isNative && Path.GetFileNameWithoutExtension(program) == "dotnet";
        string extension = !OperatingSystem.IsWindows() ? "" : isNative ? ".exe" : ".cmd";
        string path = folder;
        try
        {
            HostNames.RequireUtf8(folder);
            Directory.CreateDirectory(folder);
            if (DropInTools.Aliases.Select(PathOf).FirstOrDefault(IsForeign) is { } taken)
                throw new HostFileException($"{taken} is another program; move it away, or choose another folder");
            foreach (string alias in DropInTools.Aliases)
            {
                path = PathOf(alias);
                File.Delete(path);
                // Windows lets few users make symbolic links.
                if (isNative && OperatingSystem.IsWindows())
                    OutputFile.Write(path, InputFile.Read(program));
                else if (isNative || (!isDotnet && HostKeepsName))
                    File.CreateSymbolicLink(path, program);
                else
                    WriteScript(path, isDotnet ? [program, assembly, alias] : [program, alias]);
            }
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("write", path, failure);
        }
        return ExitCode.Success;

        string PathOf(string alias) => Path.Join(folder, alias + extension);
    }

    static bool IsForeign(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists || file.LinkTarget is not null)
            return false;
        return file.Length <= LongestScript
            ? !File.ReadAllText(path).Contains(ScriptMark, StringComparison.Ordinal)
            : !OperatingSystem.IsWindows() || FileVersionInfo.GetVersionInfo(path).ProductName != "coco";
    }

    static void WriteScript(string path, string[] words)
    {
        if (OperatingSystem.IsWindows())
        {
            string command = string.Join(' ', words.Select(word => $"\"{word.Replace("%", "%%")}\""));
            OutputFile.Write(path, Encoding.UTF8.GetBytes($"@rem {ScriptMark}\r\n@{command} %*\r\n"));
            return;
        }
        string quoted = string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''")}'"));
        OutputFile.Write(path, Encoding.UTF8.GetBytes($"#!/bin/sh\n# {ScriptMark}\nexec {quoted} \"$@\"\n"));
        const UnixFileMode Execute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        File.SetUnixFileMode(path, File.GetUnixFileMode(path) | Execute);
    }
}
