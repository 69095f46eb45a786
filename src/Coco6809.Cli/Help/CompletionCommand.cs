using System.CommandLine;

namespace Coco6809.Cli.Help;

/// <summary><c>coco completion SHELL</c>: a script that asks <see cref="Suggestions"/> at each Tab.</summary>
static class CompletionCommand
{
    public static string[] Shells => ["bash", "zsh", "fish", "powershell"];

    public static Command Create()
    {
        var shell = new Argument<string>("SHELL")
        {
            Description = $"One of {string.Join(", ", Shells)}.",
            HelpName = "SHELL",
        };
        // The parser's own message for this runs over several lines.
        shell.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var word }] && !Shells.Contains(word))
                result.AddError($"`{word}` is not one of {string.Join(", ", Shells)}");
        });
        var command = new Command("completion", "Print a script that makes Tab complete coco's commands and options.")
        {
            shell,
        };
        command.SetAction(parsed =>
        {
            using var script = new StreamReader(
                typeof(CompletionCommand).Assembly.GetManifestResourceStream($"coco.{parsed.GetValue(shell)}")!);
            Messages.ToStandardOutput(script.ReadToEnd());
        });
        return command;
    }
}
