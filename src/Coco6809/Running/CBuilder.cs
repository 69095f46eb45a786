using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Formats.C;
using Coco6809.Linker;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>The C in one build: makes an object of each file, and says how CMOC would have them linked.</summary>
sealed class CBuilder(BuildRequest request, Diagnostics diagnostics)
{
    /// <summary>With CMOC's own default, an OS-9 program's stack is what is left of a page.</summary>
    const int Os9Stack = 2048;

    const int DecbStart = 0x2800, BasicFloatSize = 5;

    static readonly string[] CodeSections =
    [
        "code", "constructors_start", "constructors", "constructors_end", "destructors_start", "destructors",
        "destructors_end", "initgl_start", "initgl", "initgl_end", "rodata",
    ];

    string? libraryFolder;

    bool IsOs9 => request.Target is null or TargetKind.Os9;

    public static bool IsC(string path) => Path.GetExtension(path).Equals(".c", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if an error was reported.</summary>
    /// <param name="files">Is given the headers that were read.</param>
    public LinkInput? Compile(string path, List<string> files)
    {
        if (!IsOs9 && request.Target != TargetKind.Decb)
        {
            diagnostics.Error(new(path, 0), $"C can be built for os9 and decb, not for {request.Target?.Word()}");
            return null;
        }
        string[] flags =
        [
            .. IsOs9 ? ["--os9", $"--add-os9-stack-space={Os9Stack}"] : new[] { "--coco" },
            .. request.Defines.Select(each => $"-D{each}"), .. request.IncludeFolders.Select(each => $"-I{each}"),
        ];
        if (new Cmoc(flags, diagnostics, request.Cancellation).Compile(path) is not { } compiled)
            return null;
        libraryFolder = compiled.LibraryFolder;
        var comments = new CmocComments(SourceText.Lines(compiled.Assembly));
        var declarations = new CDeclarations(compiled.Preprocessed, IsOs9 ? 0 : BasicFloatSize);
        files.AddRange(declarations.Files.Where(file => file != path && File.Exists(file)));
        string name = Path.ChangeExtension(path, ".s");
        return Assemble(path, name, compiled.Assembly, comments) is { Debug: { } debug } assembled
            ? new(path, assembled with { Debug = new CDebugInfo(path, name, comments, declarations).From(debug) })
            : null;
    }

    /// <summary>Adds CMOC's script and run-time libraries, if any C was compiled.</summary>
    public LinkRequest WithRuntime(LinkRequest link)
    {
        if (libraryFolder is null)
            return link;
        string[] names = IsOs9 ? ["cmoc-crt-os9", "cmoc-std-os9"] : ["cmoc-crt-ecb", "cmoc-std-ecb", "cmoc-float-ecb"];
        LinkInput?[] first = IsOs9 ? [] : [LinkInput.Load(Path.Join(libraryFolder, "float-ctor.ecb_o"), diagnostics)];
        Placement[] data = IsOs9
            ? [new("program_end"), new("rwdata", 1), new("bss", IsBss: true)]
            : [new("rwdata"), new("bss", IsBss: true), new("program_end")];
        Placement start = new("start", IsOs9 ? Os9Module.ExecutableHeaderSize : DecbStart);
        return link with
        {
            Inputs = [.. first.OfType<LinkInput>(), .. link.Inputs],
            Libraries =
            [
                .. names.Select(name => LinkInput.FindLibrary(name, [libraryFolder], diagnostics)).OfType<LinkInput>(),
                .. link.Libraries,
            ],
            Script = link.Script ?? new([start, .. CodeSections.Select(name => new Placement(name)), .. data])
            {
                Entry = "program_start",
                BasePattern = "s_%s",
                LengthPattern = "l_%s",
            },
        };
    }

    /// <summary>Only inline assembly can fail, and its errors are given at their C lines.</summary>
    ObjectFile? Assemble(string path, string name, byte[] assembly, CmocComments comments)
    {
        var options = new AssemblyOptions
        {
            Format = OutputFormat.Object,
            IncludeFolders = request.IncludeFolders,
            Defines = [IsOs9 ? "OS9" : "_COCO_BASIC_"],
            Pragmas = ["forwardrefmax"],
            WithDebugInfo = true,
            Cancellation = request.Cancellation,
        };
        var result = Assembly.Assemble(name, assembly, options, new());
        diagnostics.AddAll(result.Messages.Where(each => each.Severity == Severity.Error).Select(
            each => each.Location is { } place && place.File == name
                ? each with { Location = comments.PlaceOf(place.Line) ?? new(path, 0), Span = null }
                : each));
        return result.Output?.Object;
    }
}
