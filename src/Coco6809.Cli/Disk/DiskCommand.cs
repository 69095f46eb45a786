using System.Text;
using Coco6809.Cli.DropIn;
using Coco6809.Cli.Help;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Transactions;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <param name="Options">Each as help shows it, then two spaces or more, then what it does.</param>
sealed record Verb(string Name, string Operands, string Summary, Action<VerbCall> Run, params string[] Options);

/// <summary><c>coco disk</c>, <c>os9</c>, <c>decb</c> and <c>cecb</c>.</summary>
static class DiskCommand
{
    const string ToolShedVersion = "2.6";

    public static int RunOs9(string tool, string[] args) => args switch
    {
        ["--decb", .. var rest] => RunDecb($"{tool} --decb", rest),
        ["--cecb", .. var rest] => RunCecb($"{tool} --cecb", rest),
        _ => Run(tool, "os9", args, VerbTables.Os9(), new Workspace(prefersBasic: false)),
    };

    public static int RunCecb(string tool, string[] args) =>
        Run(tool, "cecb", args, VerbTables.Cecb(), new Workspace(prefersBasic: true));

    public static int RunDecb(string tool, string[] args)
    {
        var workspace = new Workspace(prefersBasic: true);
        if (args is [['-', 'g', .. var count], ..])
        {
            if (!int.TryParse(count, out int granules) || granules is < 1 or > BasicVolume.MostGranules)
                return Refuse(tool, $"-g takes a count of granules from 1 to {BasicVolume.MostGranules}");
            (workspace.Granules, args) = (granules, args[1..]);
        }
        return Run(tool, "decb", args, VerbTables.Decb(), workspace);
    }

    static int Run(string tool, string original, string[] args, Verb[] verbs, Workspace workspace)
    {
        if (args.Length == 0 || IsHelp(args[0]) || args[0] == "-h")
            return Show($"{Overview(tool, verbs, original)}\n{UsageExamples.Section(original, tool)}");
        if (args[0] == "--version")
            return Show($"{ToolSyntax.Product}, in place of {original} from ToolShed {ToolShedVersion}\n");
        if (Array.Find(verbs, each => each.Name == args[0]) is not { } verb)
        {
            string? near = NearMiss.Find(args[0], verbs.Select(each => each.Name));
            return Refuse(tool, $"unknown command `{args[0]}`{(near is null ? "" : $"; did you mean `{near}`?")}");
        }
        var call = new VerbCall(args[1..], workspace, Messages.ToStandardOutput)
        {
            IsAlias = !tool.StartsWith("coco ", StringComparison.Ordinal),
        };
        // A Makefile's list of files may be empty, and ToolShed then succeeds.
        if (args.TakeWhile(word => word != VerbCall.EndOfOptions).Any(IsHelp) || call.Operands.Count == 0)
        {
            string examples = UsageExamples.Section($"{original} {verb.Name}", $"{tool} {verb.Name}");
            return Show($"{Help(tool, verb)}\n{examples}");
        }
        return Perform($"{tool} {verb.Name}", verb, call);
    }

    static int Perform(string tool, Verb verb, VerbCall call)
    {
        try
        {
            call.Attempt(null, () => verb.Run(call));
            // Before the output, whose reader may be slow or may want to change the image.
            call.Workspace.StopReading();
            call.FinishOutput();
            if (call.ExitCode == ExitCode.Success)
                call.Attempt(null, call.Workspace.Commit);
        }
        catch (UsageException mistake)
        {
            return Refuse(tool, mistake.Message);
        }
        finally
        {
            call.Workspace.Dispose();
        }
        Messages.Print(call.Diagnostics.Items, tool);
        if (call.ExitCode != ExitCode.Success && call.Workspace.HasChanges)
        {
            string state = call.Workspace.IsPartlyWritten ? "some of the changes were made" : "nothing was changed";
            Messages.ToStandardError($"      = {state}\n");
        }
        return call.ExitCode;
    }

    static bool IsHelp(string word) => word is "-?" or "--help";

    static int Show(string text)
    {
        Messages.ToStandardOutput(text);
        return ExitCode.Success;
    }

    static int Refuse(string tool, string message)
    {
        Messages.Error(message, $"see `{tool} --help`", tool);
        return ToolSyntax.Failure;
    }

    static string Overview(string tool, Verb[] verbs, string original)
    {
        bool isBasic = original == "decb";
        var text = new StringBuilder($"Usage: {tool} {(isBasic ? "[-gGRANULES] " : "")}COMMAND [OPTION...] PATH...\n");
        text.Append($"Works on {(original == "cecb" ? "tape" : isBasic ? "Disk BASIC disk" : "OS-9 disk")} images. ");
        text.Append("IMAGE,NAME is a file on an image, and IMAGE, is its root.\n\n");
        foreach (var verb in verbs)
            text.Append($"  {verb.Name,-8} {verb.Summary}\n");
        text.Append($"\n`{tool} COMMAND --help` lists a command's options.\n");
        return original == "os9"
            ? $"{text}`{tool} --decb` works on Disk BASIC images, and `{tool} --cecb` on tapes.\n"
            : $"{text}";
    }

    static string Help(string tool, Verb verb) =>
        $"Usage: {tool} {verb.Name} {(verb.Options.Length > 0 ? "[OPTION...] " : "")}{verb.Operands}\n{verb.Summary}.\n"
        + (verb.Options.Length > 0 ? "\n" : "") + string.Concat(verb.Options.Select(option => $"  {option}\n"));
}
