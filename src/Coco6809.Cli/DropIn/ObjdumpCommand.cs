using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Cli.DropIn;

/// <summary><c>coco objdump</c> and <c>lwobjdump</c>.</summary>
static class ObjdumpCommand
{
    public static ToolSyntax Syntax() =>
        new("lwobjdump", "OBJECT", "Shows an object's sections, symbols and relocations.", []);

    public static int Run(string tool, string[] args)
    {
        if (Syntax().Parse(tool, args, out int exitCode) is not { } arguments)
            return exitCode;
        if (arguments.Operands is not [string path])
        {
            Messages.Error("name exactly one object file", $"see `{tool} --help`", tool);
            return ToolSyntax.Failure;
        }
        byte[] bytes = InputFile.Read(path);
        try
        {
            Messages.ToStandardOutput(ObjectListing.Write(ObjectReader.Read(bytes)));
            return ExitCode.Success;
        }
        catch (InvalidDataException damage)
        {
            string? hint = Archive.IsArchive(bytes) ? "it is an archive; unpack it with `coco ar -x`" : null;
            Messages.Error($"{path} is not a valid object: {damage.Message}", hint, tool);
            return ToolSyntax.Failure;
        }
    }
}
