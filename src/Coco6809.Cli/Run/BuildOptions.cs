using System.CommandLine;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>The options that say how inputs become a module.</summary>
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

    public IEnumerable<Option> All => [includes, defines, folders, libraries, pragmas, script, strict, silenced];

    public BuildRequest Request(ParseResult parsed, IReadOnlyList<string> inputs, CpuModel cpu) => new(inputs)
    {
        IncludeFolders = parsed.GetValue(includes) ?? [],
        Defines = parsed.GetValue(defines) ?? [],
        Pragmas = parsed.GetValue(pragmas) ?? [],
        LibraryFolders = parsed.GetValue(folders) ?? [],
        Libraries = parsed.GetValue(libraries) ?? [],
        Script = parsed.GetValue(script),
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
