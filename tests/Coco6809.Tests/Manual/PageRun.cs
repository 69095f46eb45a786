using System.Text.RegularExpressions;

namespace Coco6809.Tests.Manual;

/// <summary>
/// Follows a page as its reader would, in an empty folder. A fenced block that names a file after its language is
/// that file, or for <c>diff</c> a change to it. A <c>console</c> block holds commands after <c>$</c>, their output,
/// in which <c>...</c> is any lines, and what is typed at the debugger's prompt.
/// </summary>
sealed partial class PageRun : IDisposable
{
    /// <summary>What the manual calls the Level 2 disk.</summary>
    public const string Disk = "nitros9.dsk";

    const string Prompt = "(coco) ";

    readonly Scratch scratch = new();
    readonly bool hasDisk;
    string folder = "";
    int status;

    /// <param name="disk">Without one, the page ends at the first block that names it.</param>
    public PageRun(string? disk)
    {
        scratch.Variables["COCO_CACHE"] = scratch["cache"];
        hasDisk = disk is not null;
        if (disk is not null)
            scratch.Write(Disk, File.ReadAllBytes(disk));
    }

    /// <returns>How many commands were run.</returns>
    public int Follow(string page)
    {
        int commands = 0;
        foreach (Match block in Block().Matches(page))
        {
            var (language, file, text) = (block.Groups[1].Value, block.Groups[2].Value, block.Groups[3].Value);
            if (language == "console" && !hasDisk && text.Contains(Disk))
                break;
            if (language == "console" && text.Contains(" examples/"))
                CopyExamples();
            if (language == "console")
                commands += Replay(text);
            else if (language == "diff")
                Change(file, text);
            else if (file != "")
                scratch.Write(file, text);
        }
        return commands;
    }

    public void Dispose() => scratch.Dispose();

    void CopyExamples()
    {
        string examples = Repository.File("examples");
        foreach (string file in Directory.EnumerateFiles(examples, "*", SearchOption.AllDirectories))
            scratch.Write(Path.Join("examples", Path.GetRelativePath(examples, file)), File.ReadAllBytes(file));
    }

    void Change(string file, string diff)
    {
        string Side(char mark) =>
            "\n" + string.Concat(Lines(diff).Where(line => line[0] == mark).Select(line => line[1..] + "\n"));
        string[] around = File.ReadAllText(scratch[file]).Split(Side('-'));
        Assert.True(around.Length == 2, $"{file} should hold these lines once:{Side('-')}");
        scratch.Write(file, string.Join(Side('+'), around));
    }

    int Replay(string transcript)
    {
        string[] steps = ("\n" + transcript).Split("\n$ ")[1..];
        foreach (string[] lines in steps.Select(Lines))
        {
            var shown = lines[1..].ToLookup(line => line.StartsWith(Prompt, StringComparison.Ordinal));
            string typed = string.Concat(shown[true].Select(line => line[Prompt.Length..] + "\n"));
            var (_, output, errors) = Run(ShellWords.Split(lines[0]), typed);
            string pattern =
                string.Concat(shown[false].Select(line => line == "..." ? @"(.*\n)*" : Regex.Escape(line) + @" *\n"));
            Assert.True(
                IsShown(output + errors) || IsShown(errors + output),
                $"the page shows\n$ {string.Join('\n', lines)}\nbut the command printed\n{output}{errors}");

            bool IsShown(string printed) => Regex.IsMatch(printed.ReplaceLineEndings("\n"), $@"\A{pattern}\z");
        }
        return steps.Length;
    }

    CocoResult Run(string[] words, string input)
    {
        switch (words)
        {
            case ["cd", var to]:
                folder = Path.Join(folder, to);
                return new(0, "", "");
            case ["echo", "$?"]:
                return new(0, $"{status}\n", "");
            case ["coco", .. var arguments]:
                var result = scratch.Run(Scratch.Program, arguments, input, folder);
                status = result.Status;
                return result;
            default:
                throw new NotSupportedException($"a console block cannot run `{string.Join(' ', words)}`");
        }
    }

    static string[] Lines(string text) => text.TrimEnd('\n').Split('\n');

    [GeneratedRegex(@"^```(\w*) ?(\S*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
