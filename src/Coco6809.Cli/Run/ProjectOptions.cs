using System.CommandLine;
using Coco6809.Running;
using Coco6809.Testing.Files;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>Which program a command is about: its inputs, or with none the one that <c>coco.toml</c> describes.</summary>
sealed class ProjectOptions
{
    public Argument<string[]> Inputs { get; } = new("INPUT")
    {
        Description = "Sources, objects and archives; or one program's file, a module's name, or IMAGE,FILE.BIN. "
            + $"Default: what {Project.FileName} says.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public BuildOptions Build { get; } = new();

    public IEnumerable<Option> All => [Build.Target, .. Build.All];

    /// <summary>Inputs make a project with no file. Null after an error.</summary>
    /// <param name="diagnostics">It takes on the project's choice of warnings.</param>
    public Project? Find(ParseResult parsed, Diagnostics diagnostics)
    {
        if (parsed.GetValue(Inputs) is [_, ..] inputs)
            return new("", new(inputs));
        if (ProjectFile.PathFrom(".") is not { } path)
        {
            diagnostics.Error(
                null,
                $"no INPUT is given, and there is no {Project.FileName} in this folder or above it",
                $"name a source or a program; see `coco {parsed.CommandResult.Command.Name} --help`");
            return null;
        }
        var project = ProjectFile.Read(path, diagnostics);
        diagnostics.Strict |= project?.Strict ?? false;
        diagnostics.Silenced.UnionWith(project?.Silenced ?? []);
        return project;
    }
}
