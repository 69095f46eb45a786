using Coco6809.Formats;
using Coco6809.Linker;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary>The command line of <c>coco link</c>.</summary>
sealed class LinkOptions
{
    const string FormatNames = "decb, raw, raw2, os9, srec, ihex, lwex, flex or uniflex";

    public LinkOptions(ToolArguments arguments, Diagnostics diagnostics)
    {
        Inputs = arguments.Operands;
        string sysroot = arguments.Options.FindLast(option => option.Name == "sysroot")?.Value ?? "";
        foreach (var (name, given) in arguments.Options)
        {
            string value = given ?? "";
            switch (name)
            {
                case "output": Output = value; break;
                case "map": Map = value; break;
                case "script": Script = value; break;
                case "entry": Entry = value; break;
                case "library": Libraries.Add(value); break;
                case "library-path": Folders.Add(value.StartsWith('=') ? sysroot + value[1..] : value); break;
                case "section-base": AddSectionBase(value, diagnostics); break;
                case "format": SetFormat(value, diagnostics); break;
                case "decb" or "raw" or "flex": SetFormat(name, diagnostics); break;
                case "debug-info": WantsDebugInfo = true; break;
                case "verify": Verify = true; break;
            }
        }
        if (Verify && Format != LinkFormat.Os9)
            diagnostics.Error(null, "--verify checks OS-9 modules only", "add --format=os9");
    }

    public List<string> Inputs { get; }

    public List<string> Libraries { get; } = [];

    public List<string> Folders { get; } = [];

    public List<SectionBase> SectionBases { get; } = [];

    public LinkFormat Format { get; private set; }

    public string Output { get; } = "a.out";

    public string? Map { get; }

    public string? Script { get; }

    public string? Entry { get; }

    public bool WantsDebugInfo { get; }

    public bool Verify { get; }

    public static ToolSyntax Syntax() => new("lwlink", "FILE...", "Links objects and archives into a program.",
    [
        new('o', "output", "FILE", "Write the program to FILE, not a.out"),
        new('f', "format", "TYPE", FormatNames + "; decb unless given"),
        new('b', "decb", null, "The same as --format=decb"),
        new('r', "raw", null, "The same as --format=raw"),
        new('F', "flex", null, "The same as --format=flex"),
        new('l', "library", "NAME", "Link what is needed from libNAME.a, or from FILE for :FILE"),
        new('L', "library-path", "DIR", "Look for libraries in DIR"),
        new('\0', "sysroot", "DIR", "What a leading = in a library folder stands for"),
        new('s', "script", "FILE", "Place the sections as FILE says"),
        new('\0', "section-base", "NAME=HEX", "Load a section at an address, under the built-in script"),
        new('e', "entry", "SYMBOL", "Start there, or at a hex address that begins with a digit"),
        new('m', "map", "FILE", "List the sections and symbols in FILE; - is standard output"),
        new('g', "debug-info", null, "Write debug info beside the program, adding .dbg to its name"),
        new('\0', "verify", null, "Check the OS-9 module and try it, as `coco verify` does"),
        .. WarningOptions.All,
        new('d', "debug", null, "Accepted, and does nothing"),
    ]);

    void SetFormat(string name, Diagnostics diagnostics)
    {
        LinkFormat? format = name.ToLowerInvariant() switch
        {
            "decb" => LinkFormat.Decb,
            "raw" => LinkFormat.Raw,
            "raw2" => LinkFormat.Raw2,
            "os9" => LinkFormat.Os9,
            "srec" => LinkFormat.SRecord,
            "ihex" => LinkFormat.IntelHex,
            "lwex" or "lwex0" => LinkFormat.Lwex,
            "flex" => LinkFormat.Flex,
            "uniflex" => LinkFormat.UniFlex,
            _ => null,
        };
        if (format is null)
            diagnostics.Error(null, $"unknown format `{name}`", $"choose {FormatNames}");
        Format = format ?? Format;
    }

    void AddSectionBase(string value, Diagnostics diagnostics)
    {
        if (value.Split('=') is [{ Length: > 0 } name, var hex]
            && ScriptParser.ParseHex(hex) is <= 0xFFFF and { } address)
            SectionBases.Add(new(Archive.NameOf(name), address));
        else
            diagnostics.Error(null, $"`{value}` is not a section and its address", "write --section-base=code=4000");
    }
}
