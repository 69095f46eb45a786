using System.CommandLine;
using System.CommandLine.Parsing;
using Coco6809.Text;

namespace Coco6809.Cli.Help;

/// <summary>Says what is wrong with a command line, and what may have been meant.</summary>
static class UsageMistakes
{
    /// <param name="args">As typed, since the parser's tokens do not show where an <c>=</c> was.</param>
    public static string? Find(ParseResult parsed, string[] args) =>
        FlagWithValue(parsed, args)
        ?? UnknownOption(parsed)
        ?? (parsed.Errors.Count > 0 ? Unmatched(parsed) ?? Describe(parsed.Errors[0]) : null);

    /// <summary>The parser would take the <c>no</c> of <c>--check=no</c> for a file.</summary>
    static string? FlagWithValue(ParseResult parsed, string[] args)
    {
        foreach (string word in args.TakeWhile(word => word != "--"))
        {
            if (word.Split('=') is [var name, _, ..] && parsed.CommandResult.Command.Options.Any(
                option => option.Name == name && option.Arity.MaximumNumberOfValues == 0))
            {
                return $"`{name}` takes no value";
            }
        }
        return null;
    }

    /// <summary>The parser would take a mistyped option for a file.</summary>
    static string? UnknownOption(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        foreach (var argument in command.Arguments)
        {
            foreach (var token in parsed.GetResult(argument)?.Tokens ?? [])
            {
                if (token.Value is ['-', _, ..] && !File.Exists(token.Value))
                    return NoOption(token.Value, command);
            }
        }
        return null;
    }

    static string? Unmatched(ParseResult parsed) => parsed.UnmatchedTokens switch
    {
        [] => null,
        [['-', _, ..] word, ..] => NoOption(word, parsed.CommandResult.Command),
        [var word, ..] when parsed.Tokens[0] is { Type: not TokenType.Command } first && first.Value == word =>
            NoCommand(word, parsed.RootCommandResult.Command),
        [var word, ..] => $"`{word}` is not expected here",
    };

    static string NoOption(string word, Command command)
    {
        string? near = NearMiss.Find(word.Split('=')[0], command.Options.Select(option => option.Name));
        return $"there is no option `{word}`" + (near is not null ? $"; did you mean `{near}`?"
            : command.Name is "run" or "debug" ? "; put the program's own arguments after `--`" : "");
    }

    static string NoCommand(string word, Command root)
    {
        string? meant = word is "help" or "version" ? $"--{word}"
            : NearMiss.Find(word, root.Subcommands.Select(command => command.Name))
            ?? (File.Exists(word) ? $"coco run {word}" : null);
        return $"there is no command `{word}`" + (meant is null ? "" : $"; did you mean `{meant}`?");
    }

    static string Describe(ParseError error) =>
        error.SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } missing
            ? $"no {missing.Argument.Name} is given"
            : error.Message;
}
