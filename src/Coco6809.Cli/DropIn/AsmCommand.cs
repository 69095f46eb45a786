using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary><c>coco asm</c> and <c>lwasm</c>.</summary>
static class AsmCommand
{
    const string StandardStream = "-";

    public static int Run(string tool, string[] args)
    {
        if (AsmArguments.Syntax().Parse(tool, args, out int exitCode) is not { } arguments)
            return exitCode;
        var diagnostics = WarningOptions.Apply(arguments);
        var request = new AsmArguments(arguments, diagnostics);
        try
        {
            if (!diagnostics.HasErrors
                && Assembly.Assemble(arguments.Operands.ConvertAll(Source), request.Options, diagnostics).Output
                    is { } result)
            {
                Write(request, result, diagnostics);
            }
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
        }
        Messages.Print(
            diagnostics.Items, tool, request.Style ?? (tool == "lwasm" ? MessageStyle.Lwasm : MessageStyle.Gcc));
        return diagnostics.HasErrors ? ToolSyntax.Failure : ExitCode.Success;
    }

    static SourceFile Source(string path)
    {
        if (path != StandardStream)
            return new(path);
        using var input = Console.OpenStandardInput();
        return new(path, InputFile.Read(input, "the standard input"));
    }

    static void Write(AsmArguments request, AssemblyOutput result, Diagnostics diagnostics)
    {
        List<(string Path, byte[] Bytes)> outputs = [];
        if (request.Preprocesses)
        {
            outputs.Add((StandardStream, result.Reports!.Preprocessed()));
        }
        else if (request.ListsDependencies)
        {
            string list = string.Concat(result.Dependencies.Select(path => path + "\n"));
            outputs.Add((StandardStream, Encoding.UTF8.GetBytes(list)));
        }
        else
        {
            if (request.DumpPath is { } dump)
                outputs.Add((dump, result.Reports!.SymbolDump()));
            if (request.ListingPath is { } listing)
                outputs.Add((listing, result.Reports!.Listing(request.Listing)));
            if (request.MapPath is { } map)
                outputs.Add((map, result.Reports!.Map(request.OutputPath)));
            // Last, so that make does not take a build for done when one of its reports failed.
            if (request.WritesOutput)
                outputs.Add((request.OutputPath, result.Bytes));
        }
        if (outputs.Find(output => IsAmong(output.Path, result.Dependencies)).Path is { } input)
        {
            diagnostics.Error(
                null, $"{input} is an input, so it is not overwritten", "name another file for the output");
            return;
        }
        foreach (var (path, bytes) in outputs)
            Save(path, bytes);
        if (request.WritesOutput && result.Debug is not null && request.OutputPath != StandardStream)
            DebugFile.Save(request.OutputPath, result.Bytes, result.Debug);
    }

    static bool IsAmong(string path, IReadOnlyList<string> inputs) =>
        path != StandardStream && InputFile.Exists(path) && inputs.Any(new SameFile(path).Is);

    static void Save(string path, byte[] bytes)
    {
        if (path == StandardStream)
            Messages.ToStandardOutput(bytes);
        else
            OutputFile.Write(path, bytes);
    }
}
