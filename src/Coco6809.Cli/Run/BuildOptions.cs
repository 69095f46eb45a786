using System.CommandLine;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>The options that say how inputs become a program.</summary>
sealed class BuildOptions
{
    readonly Option<string[]> includes = Options.List("-I", "DIR", "Look for included files here too.", "--includedir");
    readonly Option<string[]> defines = Options.List("-D", "NAME[=VALUE]", "Define a symbol.", "--define");
    readonly Option<string[]> folders = Options.List("-L", "DIR", "Look for libraries here.", "--library-path");
    readonly Option<string[]> libraries = Options.List(
        "-l", "NAME", "Link what is needed from libNAME.a.", "--library");
    readonly Option<string[]> pragmas = Options.List(
        "--pragma", "NAME[,NAME]", "Assemble with these, besides dollarnotlocal.");
    readonly Option<string> script = Options.Text("--script", "FILE", "Link by this script.");
    readonly Option<bool> strict = Options.Flag("--strict", "Treat warnings as errors.");
    readonly Option<string[]> silenced = Options.List("--no-warn", "NAME[,NAME]", "Drop the warnings of these names.");

    readonly Option<TargetKind?> target = Options.Choice(
        "--target", "What to build for. Default: decb for `org` and .bin, cart for .ccc and .rom, else os9.",
        TargetKinds.Words);

    public Option Target => target;

    public IEnumerable<Option> All => [includes, defines, folders, libraries, pragmas, script, strict, silenced];

    /// <summary>The request with what the options add to it.</summary>
    public BuildRequest Request(ParseResult parsed, BuildRequest basis, CpuModel cpu) => basis with
    {
        IncludeFolders = [.. basis.IncludeFolders, .. parsed.GetValue(includes) ?? []],
        Defines = [.. basis.Defines, .. parsed.GetValue(defines) ?? []],
        Pragmas = [.. basis.Pragmas, .. parsed.GetValue(pragmas) ?? []],
        LibraryFolders = [.. basis.LibraryFolders, .. parsed.GetValue(folders) ?? []],
        Libraries = [.. basis.Libraries, .. parsed.GetValue(libraries) ?? []],
        Script = parsed.GetValue(script) ?? basis.Script,
        Target = parsed.GetValue(target) ?? basis.Target,
        Cpu = cpu,
    };

    public Diagnostics Diagnostics(ParseResult parsed)
    {
        var diagnostics = new Diagnostics { Strict = parsed.GetValue(strict) };
        foreach (string names in parsed.GetValue(silenced) ?? [])
            diagnostics.Silenced.UnionWith(names.Split(','));
        return diagnostics;
    }
}
