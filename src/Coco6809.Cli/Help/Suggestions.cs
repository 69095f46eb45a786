using System.CommandLine;
using Coco6809.Cli.Disk;
using Coco6809.Cli.DropIn;

namespace Coco6809.Cli.Help;

/// <summary>
/// What may stand where a word is being typed. System.CommandLine's own suggestions take an unsplit line, match in
/// the middle of words, and know nothing of the drop-in tools. Where there is none, the shell offers file names.
/// </summary>
static class Suggestions
{
    /// <summary>
    /// The scripts call <c>coco __complete :TYPED EARLIER...</c>. The colon keeps an empty word from being dropped.
    /// </summary>
    public const string Request = "__complete";

    public static IEnumerable<string> For(Command root, string[] earlier, string typed) =>
        Candidates(root, earlier, typed).Where(word => word.StartsWith(typed, StringComparison.Ordinal))
            .Distinct().Order(StringComparer.Ordinal);

    static IEnumerable<string> Candidates(Command root, string[] earlier, string typed)
    {
        bool isOption = typed.StartsWith('-');
        return earlier switch
        {
            [] => isOption ? ["--help", "--version"] : root.Subcommands.Select(command => command.Name),
            _ when earlier.Contains("--") => [],
            ["completion"] when !isOption => CompletionCommand.Shells,
            ["disk", "--decb", .. var rest] => OfDisk(VerbTables.Decb(), rest, isOption),
            ["disk", "--cecb", .. var rest] => OfDisk(VerbTables.Cecb(), rest, isOption),
            ["disk"] when isOption => ["--cecb", "--decb", "--help"],
            ["disk", .. var rest] => OfDisk(VerbTables.Os9(), rest, isOption),
            [var name, ..] when SyntaxOf(name) is { } syntax =>
                isOption ? syntax.Options.Select(option => $"--{option.Name}") : [],
            [var name, ..] when root.Subcommands.FirstOrDefault(each => each.Name == name) is { } command =>
                OfCommand(command, earlier[^1], typed),
            _ => [],
        };
    }

    public static ToolSyntax? SyntaxOf(string command) => command switch
    {
        "asm" => AsmArguments.Syntax(),
        "link" => LinkOptions.Syntax(),
        "ar" => ArOptions.Syntax(),
        "objdump" => ObjdumpCommand.Syntax(),
        _ => null,
    };

    static IEnumerable<string> OfCommand(Command command, string previous, string typed)
    {
        if (TakingValue(previous) is { } waiting)
            return Choices(waiting.HelpName);
        if (typed.Split('=', 2) is [var name, _] && TakingValue(name) is { } attached)
            return Choices(attached.HelpName).Select(value => $"{name}={value}");
        return typed.StartsWith('-')
            ? [.. command.Options.Select(option => option.Name), .. command.Options.SelectMany(Long), "--help"]
            : [];

        Option? TakingValue(string word) => command.Options.FirstOrDefault(option =>
            option.Arity.MinimumNumberOfValues > 0 && (option.Name == word || option.Aliases.Contains(word)));

        static IEnumerable<string> Long(Option option) => option.Aliases.Where(alias => alias is ['-', '-', ..]);

        static string[] Choices(string? helpName) => helpName?.Split('|') is [_, _, ..] words ? words : [];
    }

    static IEnumerable<string> OfDisk(Verb[] verbs, string[] earlier, bool isOption) =>
        earlier.Length == 0 ? verbs.Select(verb => verb.Name)
        : isOption ? [.. verbs.Where(verb => verb.Name == earlier[0]).SelectMany(Flags), "--help"]
        : [];

    /// <summary>From lines of help such as <c>-ss -ds   One side</c>, less their placeholders in capitals.</summary>
    static IEnumerable<string> Flags(Verb verb) => verb.Options
        .SelectMany(line => line.Split("  ")[0].Split(' '))
        .Where(word => word.StartsWith('-'))
        .Select(word => string.Concat(word.TakeWhile(letter => !char.IsUpper(letter))));
}
