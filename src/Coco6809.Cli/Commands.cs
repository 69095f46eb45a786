using System.CommandLine;
using System.CommandLine.Help;
using Coco6809.Cli.Dap;
using Coco6809.Cli.Debug;
using Coco6809.Cli.DropIn;
using Coco6809.Cli.Emu;
using Coco6809.Cli.Help;
using Coco6809.Cli.Lsp;
using Coco6809.Cli.New;
using Coco6809.Cli.Run;
using Coco6809.Cli.Test;

namespace Coco6809.Cli;

/// <summary>The tree of commands.</summary>
static class Commands
{
    /// <summary>Each is made from the arguments that follow <c>--</c>, which are the guest's.</summary>
    static readonly (string Name, Func<string[], Command> Create)[] All =
    [
        ("run", RunCommand.Create),
        ("debug", DebugCommand.Create),
        ("dap", _ => DebugAdapter.Create()),
        ("lsp", _ => LanguageServer.Create()),
        ("build", _ => BuildCommand.Create()),
        ("analyze", _ => AnalyzeCommand.Create()),
        ("test", _ => TestCommand.Create()),
        ("new", _ => NewCommand.Create()),
        ("verify", _ => VerifyCommand.Create()),
        ("disasm", _ => DisasmCommand.Create()),
        ("emu", _ => EmuCommand.Create()),
    ];

    public static int Run(string[] args)
    {
        if (args is [Suggestions.Request, [':', ..], ..])
            return Suggest(args[1][1..], args[2..]);
        var parsed = Parse(args);
        if (UsageMistakes.Find(parsed, WithValuesJoined(parsed.RootCommandResult.Command, args)) is { } fault)
        {
            Messages.Error(fault, $"see `{Path(parsed)} --help`");
            return ExitCode.Usage;
        }
        if (parsed.Action is not HelpAction && FileClashes.Find(parsed) is var (clash, hint))
        {
            Messages.Error(clash, hint);
            return ExitCode.Usage;
        }
        return parsed.Action is HelpAction
            ? ShowHelp(parsed)
            : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    public static ParseResult Parse(string[] args)
    {
        int end = args is ["run" or "debug", ..] && Array.IndexOf(args, "--") is >= 0 and var at ? at : args.Length;
        var root = Root(args.FirstOrDefault(), args[Math.Min(end + 1, args.Length)..]);
        // A file's name may start with @.
        string[] words = args.Length == 0 ? ["--help"] : WithValuesJoined(root, args[..end]);
        return root.Parse(words, new() { ResponseFileTokenReplacer = null });
    }

    /// <summary>Without <c>/h</c> and <c>/?</c>, which are also a device and a path.</summary>
    static HelpOption Help() => new("--help", "-h", "-?");

    /// <summary>The parser would split the value in <c>--type -h:x</c>, and find an option in it.</summary>
    static string[] WithValuesJoined(Command root, string[] args)
    {
        var options = root.Subcommands.FirstOrDefault(command => command.Name == args.FirstOrDefault())?.Options ?? [];
        List<string> words = [];
        for (int i = 0; i < args.Length; i++)
        {
            string word = args[i];
            if (word == "--")
                return [.. words, .. args[i..]];
            bool isJoined = args.ElementAtOrDefault(i + 1) is ['-', _, ..]
                && options.FirstOrDefault(option => option.Name == word || option.Aliases.Contains(word)) is { } found
                && found.Arity.MinimumNumberOfValues > 0;
            words.Add(isJoined ? $"{word}={args[++i]}" : word);
        }
        return [.. words];
    }

    static int ShowHelp(ParseResult parsed)
    {
        string topic = parsed.CommandResult.Command.Name;
        // After `coco --help asm` the tree has only the tool's name, and none of its options.
        if (DropInTools.TryRun([topic, "--help"]) is { } status)
            return status;
        using var help = new StringWriter { NewLine = "\n" };
        parsed.Invoke(new() { Output = help });
        Messages.ToStandardOutput(help + UsageExamples.Section(topic, Path(parsed)));
        return ExitCode.Success;
    }

    static int Suggest(string typed, string[] earlier)
    {
        var words = Suggestions.For(Root(null, []), earlier, typed);
        Messages.ToStandardOutput(string.Concat(words.Select(word => word + "\n")));
        return ExitCode.Success;
    }

    /// <summary>Only the command that is asked for is made, to keep the start short.</summary>
    static Command Root(string? asked, string[] guestArguments)
    {
        // A RootCommand would take the name of the program's file, which may be that of one of the commands.
        var root = new Command("coco", "A 6809 toolchain with OS-9 and the Color Computer built in.")
        {
            Help(), new VersionOption(),
        };
        bool known = Array.Exists(All, command => command.Name == asked);
        foreach (var (name, create) in All)
        {
            if (!known || name == asked)
                root.Add(create(guestArguments));
        }
        return known ? root : WithDropInTools(root);
    }

    /// <summary>Lists them for help and completion; they have run before a command line gets this far.</summary>
    static Command WithDropInTools(Command root)
    {
        foreach (var tool in DropInTools.All.Where(tool => tool.Command is not null))
            root.Add(new Command(tool.Command!, tool.Summary));
        root.Add(AliasesCommand.Create());
        root.Add(CompletionCommand.Create());
        return root;
    }

    static string Path(ParseResult parsed) =>
        parsed.CommandResult.Parent is null ? "coco" : $"coco {parsed.CommandResult.Command.Name}";
}
