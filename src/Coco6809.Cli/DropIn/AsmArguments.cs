using Coco6809.Assembler;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary>What lwasm's command line asks for.</summary>
sealed class AsmArguments
{
    const string FormatNames = "decb, raw, os9, obj, rawrel, abs, dragon, basic, hex, srec, ihex, flex";
    const int WidestTab = 255;

    readonly Diagnostics diagnostics;
    readonly List<string> folders = [], defines = [], pragmas = [];
    OutputFormat format;
    bool allowsMissing, keepsDebugInfo;

    public AsmArguments(ToolArguments arguments, Diagnostics diagnostics)
    {
        this.diagnostics = diagnostics;
        foreach (var (name, value) in arguments.Options)
            Apply(name, value);
        if (Lwtools.Problem(Lwtools.Chosen) is { } problem)
            diagnostics.Error(null, problem);
        Options = new()
        {
            Format = format,
            IncludeFolders = folders,
            Defines = defines,
            Pragmas = pragmas,
            WithDebugInfo = keepsDebugInfo,
            WithReports = Preprocesses || (ListingPath ?? MapPath ?? DumpPath) is not null,
            ReadOnly = Preprocesses || ListsDependencies,
            AllowMissingIncludes = allowsMissing,
            BuildTime = FixedTime(),
        };
    }

    public AssemblyOptions Options { get; }

    public string OutputPath { get; private set; } = "a.out";

    public bool WritesOutput { get; private set; } = true;

    public string? ListingPath { get; private set; }

    public string? MapPath { get; private set; }

    public string? DumpPath { get; private set; }

    public ListingOptions Listing { get; private set; } = new();

    /// <summary>Null unless <c>--error-format</c> is given.</summary>
    public MessageStyle? Style { get; private set; }

    public bool Preprocesses { get; private set; }

    public bool ListsDependencies { get; private set; }

    public static ToolSyntax Syntax() => new("lwasm", "SOURCE...", "Assembles 6809 and 6309 code.",
    [
        new('o', "output", "FILE", "Write to FILE, not a.out"),
        new('f', "format", "TYPE", $"One of {FormatNames}"),
        new('b', "decb", null, "Make a Disk BASIC binary (the default)"),
        new('r', "raw", null, "Make a binary with no header"),
        new('\0', "obj", null, "Make an object for the linker"),
        new('\0', "abs", null, "Make an image of memory from the first byte to the last"),
        new('\0', "dragon", null, "Make a Dragon DOS binary"),
        new('F', "flex", null, "Make a FLEX binary"),
        new('\0', "no-output", null, "Assemble, but write only the reports"),
        new('g', "debug-info", null, "Also write lines and symbols to FILE.dbg"),
        new('3', "6309", null, "Accept 6309 instructions (the default)"),
        new('9', "6809", null, "Accept only 6809 instructions"),
        new('\0', "6800compat", null, "Accept 6800 mnemonics too"),
        new('p', "pragma", "NAME[,NAME]", "Start with these pragmas in force"),
        new('I', "includedir", "FOLDER", "Look for includes in FOLDER too"),
        new('D', "define", "SYMBOL[=VALUE]", "Define a symbol, by default as 1"),
        new('l', "list", "FILE", "Write a listing", IsValueOptional: true),
        new('\0', "list-nofiles", null, "Leave file names out of the listing"),
        new('s', "symbols", null, "End the listing with the symbols"),
        new('\0', "symbols-nolocals", null, "End the listing with the global symbols"),
        new('t', "tabs", "WIDTH", "Expand tabs in the listing to WIDTH; 0 keeps them"),
        new('\0', "listcol", "L,M,O,C", "List the label, mnemonic, operand and comment in these columns"),
        new('m', "map", "FILE", "Write the symbols for a debugger", IsValueOptional: true),
        new('\0', "symbol-dump", "FILE", "Write the global symbols as source", IsValueOptional: true),
        new('\0', "depend", null, "Only print the files that the source needs"),
        new('\0', "dependnoerr", null, "As --depend, with missing files too"),
        new('P', "preprocess", null, "Only print the source with macros and conditionals expanded"),
        new('d', "debug", "LEVEL", "Accepted, and does nothing", IsValueOptional: true),
        new('\0', "error-format", "STYLE", "Start messages as lwasm, gcc or vs (Visual Studio) does"),
        .. WarningOptions.All,
    ]);

    void Apply(string name, string? value)
    {
        switch (name)
        {
            case "output":
                OutputPath = value!;
                break;
            case "format" or "decb" or "raw" or "obj" or "abs" or "dragon" or "flex":
                ChooseFormat(name == "format" ? value! : name);
                break;
            case "no-output":
                WritesOutput = false;
                break;
            case "debug-info":
                keepsDebugInfo = true;
                break;
            case "pragma" or "6309" or "6809" or "6800compat":
                pragmas.Add(name == "pragma" ? value! : name);
                break;
            case "includedir":
                folders.Add(value!);
                break;
            case "define":
                defines.Add(value!);
                break;
            case "depend" or "dependnoerr":
                (ListsDependencies, allowsMissing) = (true, allowsMissing || name == "dependnoerr");
                break;
            case "preprocess":
                Preprocesses = true;
                break;
            case "error-format":
                ChooseStyle(value!);
                break;
            default:
                ApplyToReports(name, value);
                break;
        }
    }

    void ApplyToReports(string name, string? value)
    {
        switch (name)
        {
            case "list":
                ListingPath = value ?? "-";
                break;
            case "map":
                MapPath = value ?? "-";
                break;
            case "symbol-dump":
                DumpPath = value ?? "-";
                break;
            case "list-nofiles":
                Listing = Listing with { ShowsFileNames = false };
                break;
            case "symbols":
                Listing = Listing with { ShowsSymbols = true };
                break;
            case "symbols-nolocals":
                Listing = Listing with { ShowsSymbols = true, ShowsLocalSymbols = false };
                break;
            case "listcol":
                ChooseColumns(value!);
                break;
            case "tabs" when int.TryParse(value, out int width) && width is >= 0 and <= WidestTab:
                Listing = Listing with { TabWidth = width };
                break;
            case "tabs":
                diagnostics.Error(null, $"--tabs takes a number from 0 to {WidestTab}, not `{value}`");
                break;
        }
    }

    void ChooseStyle(string name)
    {
        Style = name switch
        {
            "lwasm" => MessageStyle.Lwasm,
            "gcc" => MessageStyle.Gcc,
            "vs" => MessageStyle.VisualStudio,
            _ => null,
        };
        if (Style is null)
            diagnostics.Error(null, $"`{name}` is not a style of message", "the styles are lwasm, gcc and vs");
    }

    /// <summary>As in lwasm, a column that is left out is 0, and a mnemonic in column 0 turns the layout off.</summary>
    void ChooseColumns(string list)
    {
        int[] columns = [.. list.Split(',').Select(text => byte.TryParse(text, out byte column) ? column : -1)];
        if (columns.Length > 4 || columns.Contains(-1))
            diagnostics.Error(null, $"--listcol takes up to four numbers from 0 to 255, as in 0,8,16,32, not `{list}`");
        Array.Resize(ref columns, 4);
        Listing = Listing with { Columns = columns[1] > 0 ? columns : null };
    }

    void ChooseFormat(string name)
    {
        OutputFormat? chosen = name.ToLowerInvariant() switch
        {
            "decb" => OutputFormat.Decb,
            "raw" => OutputFormat.Raw,
            "os9" => OutputFormat.Os9,
            "obj" => OutputFormat.Object,
            "rawrel" => OutputFormat.RawRelative,
            "abs" => OutputFormat.Absolute,
            "dragon" => OutputFormat.Dragon,
            "basic" => OutputFormat.Basic,
            "hex" => OutputFormat.Hex,
            "srec" => OutputFormat.SRecords,
            "ihex" => OutputFormat.IntelHex,
            "flex" => OutputFormat.Flex,
            _ => null,
        };
        if (chosen is null)
            diagnostics.Error(null, $"`{name}` is not an output format", $"the formats are {FormatNames}");
        format = chosen ?? format;
    }

    /// <summary>The time that a reproducible build asks for, which is in UTC.</summary>
    DateTime? FixedTime()
    {
        if (Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH") is not { Length: > 0 } text)
            return null;
        if (uint.TryParse(text, out uint seconds))
            return DateTime.UnixEpoch.AddSeconds(seconds);
        diagnostics.Error(null, $"SOURCE_DATE_EPOCH is `{text}`, not a number of seconds since 1970");
        return null;
    }
}
