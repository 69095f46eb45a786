using System.Text;
using Coco6809.Assembler;
using Coco6809.Cli.Help;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary>An option of one of the LWTOOLS programs.</summary>
/// <param name="Letter">Its short form, or <c>'\0'</c>.</param>
/// <param name="Value">What help calls its value; null if it takes none.</param>
/// <param name="IsValueOptional">The value counts only when attached, as in <c>-lFILE</c>.</param>
sealed record ToolOption(char Letter, string Name, string? Value, string Help, bool IsValueOptional = false);

/// <summary>An option as it was given, under its long name.</summary>
sealed record GivenOption(string Name, string? Value);

/// <param name="Options">In the order given.</param>
sealed record ToolArguments(List<GivenOption> Options, List<string> Operands);

/// <summary>The command line of an LWTOOLS program, with <c>--help</c>, <c>--usage</c> and <c>--version</c>.</summary>
/// <param name="original">The program that this one stands in for, such as <c>lwlink</c>.</param>
/// <param name="operands">How the usage line shows what follows the options.</param>
sealed class ToolSyntax(string original, string operands, string summary, ToolOption[] ownOptions)
{
    public const int Failure = 1;

    readonly ToolOption[] options =
    [
        .. ownOptions,
        new('?', "help", null, "Show this help"),
        new('\0', "usage", null, "Show the options in brief"),
        new('V', "version", null, "Show the version"),
    ];

    public static string Product => $"Coco6809 {typeof(ToolSyntax).Assembly.GetName().Version!.ToString(3)}";

    public ToolOption[] Options => options;

    /// <summary>The arguments, or null once help or an error is printed and the program should exit.</summary>
    /// <param name="tool">What the user called the program: <c>lwlink</c> or <c>coco link</c>.</param>
    public ToolArguments? Parse(string tool, string[] args, out int exitCode)
    {
        var arguments = new ToolArguments([], []);
        exitCode = ExitCode.Success;
        if (Scan(args, arguments) is { } problem)
        {
            Messages.Error(problem, $"see `{tool} --help`", tool);
            exitCode = Failure;
            return null;
        }
        foreach (var option in arguments.Options)
        {
            if (Answer(tool, option.Name) is not { } text)
                continue;
            Messages.ToStandardOutput(text);
            return null;
        }
        return arguments;
    }

    /// <summary>Fills in <paramref name="found"/>, and returns what is wrong, if anything.</summary>
    public string? Scan(string[] args, ToolArguments found)
    {
        // As in LWTOOLS, other options may come between an option and its detached value.
        var waiting = new Queue<int>();
        bool optionsEnded = false;
        foreach (string word in args)
        {
            if (optionsEnded || word.Length < 2 || word[0] != '-')
            {
                if (waiting.TryDequeue(out int index))
                    found.Options[index] = found.Options[index] with { Value = word };
                else
                    found.Operands.Add(word);
            }
            else if (word == "--")
            {
                optionsEnded = true;
            }
            else if ((word[1] == '-' ? ScanLong(word) : ScanLetters(word)) is { } problem)
            {
                return problem;
            }
        }
        return waiting.TryPeek(out int unmet) ? $"--{found.Options[unmet].Name} needs a value" : null;

        string? ScanLong(string word)
        {
            int equals = word.IndexOf('=');
            string name = equals < 0 ? word[2..] : word[2..equals];
            if (Array.Find(options, option => option.Name == name) is not { } known)
                return UnknownLong(name);
            Add(known, equals < 0 ? null : word[(equals + 1)..]);
            return null;
        }

        string? ScanLetters(string word)
        {
            for (int i = 1; i < word.Length; i++)
            {
                char letter = word[i];
                if (Array.Find(options, option => option.Letter == letter) is not { } known)
                    return $"unknown option `-{letter}`";
                Add(known, i + 1 < word.Length && known.Value is not null ? word[(i + 1)..] : null);
                if (known.Value is not null)
                    break;
            }
            return null;
        }

        void Add(ToolOption option, string? value)
        {
            if (value is null && option is { Value: not null, IsValueOptional: false })
                waiting.Enqueue(found.Options.Count);
            found.Options.Add(new(option.Name, value));
        }
    }

    string UnknownLong(string name) => NearMiss.Find(name, options.Select(option => option.Name)) is { } near
        ? $"unknown option `--{name}`; did you mean `--{near}`?"
        : $"unknown option `--{name}`";

    string? Answer(string tool, string option) => option switch
    {
        "help" => Help(tool),
        "usage" => $"Usage: {tool} {string.Join(' ', options.Select(each => $"[{Spelling(each)}]"))} {operands}\n",
        // Build scripts look for LWTOOLS's own wording, and take the last word as the version.
        "version" => $"{Product}, in place of {original} from lwtools {Lwtools.Chosen}\n",
        _ => null,
    };

    string Help(string tool)
    {
        var text = new StringBuilder($"Usage: {tool} [OPTION...] {operands}\n{summary}\n\n");
        int width = options.Max(option => Spelling(option).Length);
        foreach (var option in options)
        {
            text.Append(option.Letter == '\0' ? "      " : $"  -{option.Letter}, ");
            text.Append($"{Spelling(option).PadRight(width)}  {option.Help}\n");
        }
        return $"{text}\n{UsageExamples.Section(original, tool)}";
    }

    static string Spelling(ToolOption option) => option switch
    {
        { Value: null } => $"--{option.Name}",
        { IsValueOptional: true } => $"--{option.Name}[={option.Value}]",
        _ => $"--{option.Name}={option.Value}",
    };
}
