using System.CommandLine;
using Coco6809.Cli.Protocol;
using Coco6809.Cli.Run;
using Coco6809.Debugging.Sessions;
using Coco6809.Testing.Files;

namespace Coco6809.Cli.Dap;

/// <summary>
/// Reads the keys of a <c>launch</c> request as the options of <c>run</c>, so the two cannot drift apart.
/// </summary>
static class LaunchKeys
{
    /// <summary>The key of any other option is its name in camel case, such as <c>execDir</c>.</summary>
    static readonly Dictionary<string, string> Plurals = new()
    {
        ["-I"] = "includeDirs",
        ["-D"] = "defines",
        ["-L"] = "libraryDirs",
        ["-l"] = "libraries",
        ["--pragma"] = "pragmas",
        ["--module"] = "modules",
        ["--mount"] = "mounts",
        ["--disk"] = "disks",
    };

    /// <summary>
    /// Each option with its key. The editor has its own view of the screen, so there is none for a window.
    /// </summary>
    public static IEnumerable<(Option Option, string Key)> Of(Command command, ProgramOptions options) =>
        command.Options.Where(option => option != options.Window).Select(option => (option, KeyOf(option.Name)));

    /// <exception cref="DebuggerException">A key has the wrong type or value.</exception>
    public static ParseResult Parse(Arguments arguments, ProgramOptions options)
    {
        var command = options.CommandWith("run", "", options.FromReset);
        List<string> words = [];
        foreach (var (option, key) in Of(command, options))
        {
            if (option.ValueType == typeof(bool))
            {
                words.AddRange(arguments.Flag(key) == true ? [option.Name] : []);
                continue;
            }
            string[] values = option.ValueType.IsArray ? arguments.Texts(key)
                : [(option.ValueType == typeof(string) ? arguments.Text(key) : arguments.Word(key)) ?? ""];
            string[] own = [.. values.Where(value => value != "").Select(value => $"{option.Name}={value}")];
            if (own.Length > 0 && Parse(command, [.. own, "program"]).Errors is [var error, ..])
                throw new DebuggerException($"`{key}`: {error.Message.Replace($"{option.Name}: ", "")}");
            words.AddRange(own);
        }
        string[] inputs = arguments.Texts("program");
        return inputs.Length == 0 && arguments.Flag("fromReset") != true && arguments.Text("test") is null
            && ProjectFile.PathFrom(".") is null
            ? throw new DebuggerException("`program` must be given")
            : Parse(command, [.. words, "--", .. inputs]);
    }

    static ParseResult Parse(Command command, string[] words) =>
        command.Parse(words, new() { ResponseFileTokenReplacer = null });

    static string KeyOf(string option) => Plurals.GetValueOrDefault(option) ?? string.Concat(
        option.TrimStart('-').Split('-').Select((word, index) =>
            index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
