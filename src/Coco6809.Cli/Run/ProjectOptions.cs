using System.CommandLine;
using Coco6809.Running;
using Coco6809.Testing.Files;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>
/// Which program a command is about: its inputs, or with none the one that <c>coco.toml</c> describes.
/// </summary>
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

    /// <summary>
    /// Gives the command the inputs, and makes it a mistake to have neither those nor a project file.
    /// </summary>
    /// <param name="instead">Options that name the program in another way, or need none.</param>
    public void AddTo(Command command, params Option[] instead)
    {
        command.Add(Inputs);
        command.Validators.Add(result =>
        {
            if (result.GetResult(Inputs) is not { Tokens.Count: > 0 }
                && instead.All(option => result.GetResult(option) is not { Implicit: false })
                && ProjectFile.PathFrom(".") is null)
            {
                result.AddError($"no INPUT is given, and there is no {Project.FileName} in this folder or above it");
            }
        });
    }

    /// <summary>Inputs make a project with no file. Null after an error.</summary>
    /// <param name="diagnostics">It takes on the project's choice of warnings.</param>
    public Project? Find(ParseResult parsed, Diagnostics diagnostics)
    {
        if (parsed.GetValue(Inputs) is [_, ..] inputs)
            return new("", new(inputs));
        var project = ProjectFile.Find(".", diagnostics);
        diagnostics.Strict |= project?.Strict ?? false;
        diagnostics.Silenced.UnionWith(project?.Silenced ?? []);
        return project;
    }
}
