using Coco6809.Cli.Disk;
using Coco6809.Disks.Transactions;

namespace Coco6809.Tests.Support;

/// <summary>Runs disk commands in this process, which is quicker than starting <c>coco</c>.</summary>
static class DiskVerbs
{
    /// <summary>
    /// Runs it and writes its changes. Returns the exit code. A first word <c>decb</c> chooses that tool.
    /// </summary>
    public static int Run(Scratch scratch, string command)
    {
        using var workspace = new Workspace(command.StartsWith("decb ", StringComparison.Ordinal));
        var call = Prepare(scratch, command, workspace);
        if (call.ExitCode == 0)
            call.Attempt(null, workspace.Commit);
        return call.ExitCode;
    }

    /// <summary>Runs it up to where it would write. In the command, <c>§</c> is the scratch folder.</summary>
    public static VerbCall Prepare(Scratch scratch, string command, Workspace workspace)
    {
        string folder = scratch.Folder + Path.DirectorySeparatorChar;
        string[] words =
            [.. command.Split(' ').Skip(workspace.PrefersBasic ? 1 : 0).Select(word => word.Replace("§", folder))];
        var call = new VerbCall(words[1..], workspace, _ => { });
        var verb =
            (workspace.PrefersBasic ? VerbTables.Decb() : VerbTables.Os9()).Single(each => each.Name == words[0]);
        call.Attempt(null, () => verb.Run(call));
        return call;
    }
}
