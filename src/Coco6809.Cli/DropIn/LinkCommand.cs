using Coco6809.Cli.Run;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Linker;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary><c>coco link</c> and <c>lwlink</c>.</summary>
static class LinkCommand
{
    public static int Run(string tool, string[] args)
    {
        if (LinkOptions.Syntax().Parse(tool, args, out int exitCode) is not { } arguments)
            return exitCode;
        var diagnostics = WarningOptions.Apply(arguments);
        var options = new LinkOptions(arguments, diagnostics);
        if (arguments.Operands.Count + options.Libraries.Count == 0)
            diagnostics.Error(null, "there is nothing to link", $"see `{tool} --help`");
        ProtectInputs(options, diagnostics);
        var result = diagnostics.HasErrors ? null : Build(options, diagnostics);
        Messages.Print(diagnostics.Items, tool);
        if (result is null)
            return ToolSyntax.Failure;
        return options.Verify ? VerifyCommand.Run(options.Output, result.Bytes, result.Debug) : ExitCode.Success;
    }

    static LinkResult? Build(LinkOptions options, Diagnostics diagnostics)
    {
        var request = Load(options, diagnostics);
        var result = diagnostics.HasErrors ? null : Linking.Link(request, diagnostics);
        try
        {
            if (result is not null)
            {
                Save(result, options);
                return result;
            }
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
        }
        RemoveOldOutput(options.Output);
        return null;
    }

    static LinkRequest Load(LinkOptions options, Diagnostics diagnostics) =>
        new([.. options.Inputs.Select(path => LinkInput.Load(path, diagnostics)).OfType<LinkInput>()])
        {
            Format = options.Format,
            Libraries =
            [
                .. options.Libraries.Select(spec => LinkInput.FindLibrary(spec, options.Folders, diagnostics))
                    .OfType<LinkInput>(),
            ],
            Script = options.Script is null ? null : LinkScript.Load(options.Script, diagnostics),
            SectionBases = options.SectionBases,
            Entry = options.Entry,
            OutputName = options.Output,
        };

    /// <summary>The program comes last, so that make never takes a half-finished link for a finished one.</summary>
    static void Save(LinkResult result, LinkOptions options)
    {
        if (options.Map == "-")
            Messages.ToStandardOutput(result.Map());
        else if (options.Map is not null)
            OutputFile.Write(options.Map, result.Map());
        if (options.WantsDebugInfo)
            DebugFile.Save(options.Output, result.Bytes, result.Debug);
        OutputFile.Write(options.Output, result.Bytes);
    }

    static void ProtectInputs(LinkOptions options, Diagnostics diagnostics)
    {
        foreach (string? output in (ReadOnlySpan<string?>)[options.Output, options.Map])
        {
            if (output is null || !InputFile.Exists(output))
                continue;
            var libraries = options.Libraries.Select(spec => LinkInput.LibraryPath(spec, options.Folders));
            var sameFile = new SameFile(output);
            // Following each input's links is slow, and an output that is no object can only be the script or a slip.
            bool isLinkable = IsLinkable(output);
            var suspects = options.Inputs.Concat(libraries)
                .Where(input => isLinkable || Path.GetFileName(input) == Path.GetFileName(output));
            if (suspects.Append(options.Script).Any(sameFile.Is))
                diagnostics.Error(null, $"{output} is both an input and an output", "name another output");
        }
    }

    static bool IsLinkable(string path)
    {
        try
        {
            // Devices and pipes have no length, and reading them could block.
            return new FileInfo(SameFile.Resolve(path)) is { Exists: true, Length: > 0 } file
                && InputFile.Read(file.FullName) is var bytes
                && (ObjectReader.IsObject(bytes) || Archive.IsArchive(bytes));
        }
        catch (HostFileException)
        {
            return false;
        }
    }

    /// <summary>
    /// As lwlink does, so that nobody runs an old program by mistake. An object or archive of that name stays: it is
    /// an input that was put after <c>-o</c> by a slip.
    /// </summary>
    static void RemoveOldOutput(string path)
    {
        try
        {
            if (RealPath.AsTheSystemSeesIt(path) is { } real
                && new FileInfo(real) is { Exists: true, Length: > 0, LinkTarget: null } file
                && !OutputFile.IsReadOnly(file) && !IsLinkable(path))
            {
                File.Delete(real);
            }
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            // The link has failed already, and has said why.
        }
    }
}
