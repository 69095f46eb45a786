using System.CommandLine;
using System.Text;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.New;

/// <summary><c>coco new</c>: a small project that runs.</summary>
static class NewCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The folder to make. The program is named after it." };
        var target = Options.Choice(
            "--target", "An OS-9 command, or a game for Disk BASIC. Default: os9.", TargetKinds.Words[..2]);
        var command = new Command("new", "Make a small project that runs.") { name, target };
        command.SetAction(parsed => Run(
            parsed.GetValue(name)!,
            parsed.GetValue(target) == TargetKind.Decb ? ProjectTemplate.Game : ProjectTemplate.Os9Command));
        return command;
    }

    static string Template(string name)
    {
        using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Or none, since half a project would stand in the way of the next try.</summary>
    static void WriteAll((string Path, string Text)[] files)
    {
        static IEnumerable<string> Missing(string? path) =>
            path is null || Path.Exists(path) ? [] : Missing(Path.GetDirectoryName(path)).Append(path);
        string[] made = [.. files.SelectMany(file => Missing(Path.GetFullPath(file.Path))).Distinct().Reverse()];
        try
        {
            foreach (var (path, text) in files)
                OutputFile.WriteWithFolders(path, Encoding.UTF8.GetBytes(text));
        }
        catch (HostFileException)
        {
            foreach (string path in made.Where(Path.Exists))
                (Directory.Exists(path) ? Directory.Delete : (Action<string>)File.Delete)(path);
            throw;
        }
    }

    static int Run(string folder, ProjectTemplate template)
    {
        string name = folder.Length == 0 ? "" : new DirectoryInfo(folder).Name;
        if (name.Length > Names.LongestFileName || !Names.IsLegal(name) || !char.IsAsciiLetter(name[0]))
        {
            Messages.Error(
                $"`{name}` cannot be the name of an OS-9 program",
                $"start with a letter, and use up to {Names.LongestFileName} letters, digits, dots and dashes");
            return ExitCode.Usage;
        }
        string Filled(string text) => text.Replace("{name}", name)
            .Replace("{version}", typeof(NewCommand).Assembly.GetName().Version!.ToString(3));
        var files =
            Array.ConvertAll(template.Files, file => (file.Template, Path: Path.Join(folder, Filled(file.Path))));
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
        {
            Messages.Error($"{taken} already exists, so nothing was written", "choose another name");
            return ExitCode.Usage;
        }
        WriteAll(Array.ConvertAll(files, file => (file.Path, Filled(Template(file.Template)))));
        Messages.ToStandardOutput(
            string.Concat(files.Select(file => $"wrote {Visible.Text(file.Path)}\n"))
            + $"\nIn {Visible.Text(folder)}, try:\n"
            + string.Concat(template.Commands.Select(line => $"    {Filled(line)}\n")));
        return ExitCode.Success;
    }
}
