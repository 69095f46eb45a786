using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary>The command line of <c>coco ar</c>.</summary>
/// <param name="Operation">The long name of the last option that says what to do.</param>
sealed record ArOptions(string Operation, string Archive, List<string> Files, bool Merge, bool NoPaths)
{
    public static ToolSyntax Syntax() => new("lwar", "ARCHIVE [FILE...]", "Makes, lists and unpacks archives.",
    [
        new('c', "create", null, "Make a new archive of the files, in place of any old one"),
        new('a', "add", null, "Add the files to the end, making the archive if need be"),
        new('r', "replace", null, "As --add, but first remove members of the same names"),
        new('l', "list", null, "List the members"),
        new('x', "extract", null, "Write out the named members, or all of them"),
        new('m', "merge", null, "Add the members of a file that is an archive, not the file"),
        new('n', "nopaths", null, "Leave folders out of members' names"),
        new('d', "debug", null, "Accepted, and does nothing"),
        .. WarningOptions.All,
    ]);

    /// <summary>Null after an error.</summary>
    public static ArOptions? Read(string tool, ToolArguments arguments, Diagnostics diagnostics)
    {
        string? operation = arguments.Options
            .FindLast(option => option.Name is "add" or "create" or "extract" or "list" or "replace")?.Name;
        if (arguments.Operands is [] or ["", ..])
            diagnostics.Error(null, "no archive is named", $"see `{tool} --help`");
        else if (operation is null)
            diagnostics.Error(null, "say what to do: -c, -a, -r, -l or -x", $"see `{tool} --help`");
        else
            return new(operation, arguments.Operands[0], arguments.Operands[1..], Has("merge"), Has("nopaths"));
        return null;

        bool Has(string name) => arguments.Options.Exists(option => option.Name == name);
    }
}
