using Coco6809.Cli.Disk;

namespace Coco6809.Cli.DropIn;

/// <summary>A command that keeps another program's flags, and also answers to that program's name.</summary>
/// <param name="Command">Its name after <c>coco</c>; null if only the alias leads to it.</param>
/// <param name="Main">Takes the name to show in messages and the arguments; returns the exit code.</param>
sealed record DropInTool(string? Command, string Alias, string Summary, Func<string, string[], int> Main);

/// <summary>
/// Runs the drop-in tools without System.CommandLine, whose start-up a build would pay at every call.
/// </summary>
static class DropInTools
{
    public static readonly string[] Aliases = ["lwasm", "lwlink", "lwar", "lwobjdump", "os9", "decb", "cecb"];

    public static readonly DropInTool[] All =
    [
        new("link", "lwlink", "Link objects into a program or an OS-9 module, as lwlink does.", LinkCommand.Run),
        new("asm", "lwasm", "Assemble a source, as lwasm does.", AsmCommand.Run),
        new("ar", "lwar", "Make, list or unpack an archive of objects, as lwar does.", ArCommand.Run),
        new("objdump", "lwobjdump", "Show what is in an object, as lwobjdump does.", ObjdumpCommand.Run),
        new("disk", "os9", "Make, read and change disk images, as ToolShed's os9 and decb do.", DiskCommand.RunOs9),
        new(null, "decb", "", DiskCommand.RunDecb),
        new(null, "cecb", "", DiskCommand.RunCecb),
    ];

    /// <summary>The exit code, or null if neither the program's name nor its first argument names a tool.</summary>
    public static int? TryRun(string[] args)
    {
        string called = CalledName();
        foreach (var tool in All)
        {
            if (string.Equals(called, tool.Alias, StringComparison.OrdinalIgnoreCase))
                return Run(tool, tool.Alias, args);
        }
        foreach (var tool in All)
        {
            if (args.Length > 0 && (args[0] == tool.Command || args[0] == tool.Alias))
                return Run(tool, args[0] == tool.Alias ? tool.Alias : "coco " + args[0], args[1..]);
        }
        return null;
    }

    static int Run(DropInTool tool, string name, string[] args)
    {
        try
        {
            return tool.Main(name, args);
        }
        catch (IOException failure)
        {
            Messages.Error(failure, name);
            return ToolSyntax.Failure;
        }
    }

    static string CalledName()
    {
        string program = Environment.GetCommandLineArgs()[0];
        // Under the .NET host that is the assembly's path, and only the system knows the name that was used.
        if (program.EndsWith(".dll", StringComparison.Ordinal))
        {
            program = AliasesCommand.HostKeepsName
                ? File.ReadAllText(AliasesCommand.OwnCommandLine).Split('\0')[0]
                : "";
        }
        return Path.GetFileNameWithoutExtension(program);
    }
}
