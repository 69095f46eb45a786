using System.CommandLine;
using System.CommandLine.Parsing;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Cli.Help;

/// <summary>
/// Finds an output that the command line also names as an input, a mount, a disk or another output. Files that only a
/// build comes to, such as includes, are for the command to check.
/// </summary>
static class FileClashes
{
    /// <summary>The options of every command whose value is a file to write.</summary>
    static readonly string[] Outputs =
    [
        "-o", "--output", "--report", "--coverage", "--profile", "--junit", "--screenshot", "--record-audio",
        "--save-state", "--record-tape", "--printer",
    ];

    /// <summary>What help calls the value of an option that names a file.</summary>
    static readonly string[] FileWords = ["FILE", "DISK", "IMAGE", "ROM"];

    public static (string Message, string Hint)? Find(ParseResult parsed)
    {
        var given = parsed.CommandResult.Children.ToList();
        List<(string Option, string Path)> outputs =
        [
            .. given.OfType<OptionResult>().Where(each => IsOutput(each.Option) && each.Tokens.Count > 0)
                .Select(each => (each.Option.Name, each.Tokens[^1].Value)),
        ];
        if (outputs.Find(each => each.Option == "-o").Path is { } program
            && given.Exists(each => each is OptionResult { Option.Name: "-g", Implicit: false }))
        {
            outputs.Add(("-g", DebugFile.PathFor(program)));
        }
        outputs.RemoveAll(each => each.Path is "" or "-" || IsDevice(each.Path));
        foreach (var (index, (option, path)) in outputs.Index())
        {
            var output = new SameFile(path);
            if (HostNames.IsGarbled(path))
                return ($"cannot write {path}: {HostNames.NotUtf8}", "name another output");
            // A state is meant to be carried forward under one name.
            var inputs = given.Where(each =>
                !(option == "--save-state" && each is OptionResult { Option.Name: "--load-state" }));
            if (inputs.SelectMany(InputsOf).Any(output.Is))
                return ($"{path} is both an input and an output", $"{path} is named twice; name another output");
            if (outputs.Skip(index + 1).FirstOrDefault(other => output.Is(other.Path)).Option is { } second)
                return ($"{path} is named twice, by {option} and by {second}", "give each output a file of its own");
        }
        return null;
    }

    static bool IsOutput(Option option) => Outputs.Contains(option.Name);

    static bool IsDevice(string path) => !path.Contains('\0') && OutputFile.IsDevice(Path.GetFullPath(path));

    /// <summary>A mount is <c>/NAME=PATH</c>, and a file on a disk is <c>IMAGE,NAME</c>.</summary>
    static IEnumerable<string> InputsOf(SymbolResult result)
    {
        bool namesFiles =
            result is ArgumentResult || (result is OptionResult { Option: var option } && !IsOutput(option)
            && FileWords.Any(word => option.HelpName?.Contains(word, StringComparison.Ordinal) == true));
        return (namesFiles ? result.Tokens : [])
            .SelectMany(token => new[] { token.Value, token.Value.Split('=', 2)[^1], token.Value.Split(',')[0] })
            .Distinct().Where(File.Exists);
    }
}
