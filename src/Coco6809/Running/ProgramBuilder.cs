using Coco6809.Assembler;
using Coco6809.Disks.Tapes;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Linker;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Running.Machine;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>What to make a program from. The lists are as lwasm's and lwlink's flags give them.</summary>
/// <param name="Inputs">Sources, objects and archives, or one file that is already built.</param>
sealed record BuildRequest(IReadOnlyList<string> Inputs)
{
    public IReadOnlyList<string> IncludeFolders { get; init; } = [];

    public IReadOnlyList<string> Defines { get; init; } = [];

    public IReadOnlyList<string> Pragmas { get; init; } = [];

    public IReadOnlyList<string> LibraryFolders { get; init; } = [];

    public IReadOnlyList<string> Libraries { get; init; } = [];

    public string? Script { get; init; }

    public CpuModel Cpu { get; init; }

    /// <summary>Null to go by the inputs.</summary>
    public TargetKind? Target { get; init; }

    /// <summary>Only its routines will be called, so it need have no <c>__start</c>.</summary>
    public bool EntryIsOptional { get; init; }

    /// <summary>Asked for a lone input that is no host file, such as a command on a mounted disk.</summary>
    public Func<string, byte[]?>? FindModule { get; init; }

    /// <summary>An editor's text, which is read in place of the files that it belongs to.</summary>
    public UnsavedFiles? Unsaved { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Is given each source's path and what it assembled to, with its names.</summary>
    public Action<string, AssemblyResult>? Assembled { get; init; }

    /// <summary>
    /// Is given each path at which an include or a library is looked for, even by a build that fails.
    /// </summary>
    public HashSet<string>? Sought { get; init; }

    /// <inheritdoc cref="AssemblyOptions.Listings"/>
    public FolderListings? Listings { get; init; }
}

/// <summary>A program's file. One of OS-9 modules has not yet been checked.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Files">Every host file that went into it.</param>
sealed record BuiltProgram(string Name, byte[] Bytes, DebugInfo? Debug, IReadOnlyList<string> Files)
{
    public TargetKind Target { get; init; }

    /// <summary>The machine is only switched on, to start whatever is in it.</summary>
    public bool IsNone => Name == "";

    /// <summary>For any target but OS-9, its bytes by their addresses.</summary>
    public LoadImage? Image { get; init; }

    /// <summary>The disk image that it is on, which it may go on to read.</summary>
    public string? Disk { get; init; }

    public static BuiltProgram None(bool onBareMachine) =>
        new("", [], null, []) { Target = onBareMachine ? TargetKind.Decb : TargetKind.Os9, Image = new([], 0) };
}

/// <summary>Takes whatever the user names to a program, in memory.</summary>
static class ProgramBuilder
{
    const string DataHint = "if it is data for the program, put its name after `--`";

    public static readonly string[] SourceExtensions = [".asm", ".s", ".a", ".as", ".src", ".a09", ".s09"];

    /// <summary>
    /// A program and the modules to load before it, any of which may be named as the guest would name it.
    /// </summary>
    /// <exception cref="HostFileException">An input cannot be read.</exception>
    public static (BuiltProgram? Program, List<BuiltProgram> Preloaded) BuildAll(
        BuildRequest request, IEnumerable<string> modules, RunSettings settings, FileTree files,
        Diagnostics diagnostics)
    {
        request = request with { FindModule = name => files.ReadProgram(name) ?? settings.Boot?.ReadCommand(name) };
        var program = request.Inputs.Count > 0 ? Build(request, diagnostics) : BuiltProgram.None(settings.Boot is null);
        List<BuiltProgram> preloaded =
            [.. modules.Select(path => Build(request with { Inputs = [path], Script = null }, diagnostics))
                .OfType<BuiltProgram>()];
        return (diagnostics.HasErrors ? null : program, preloaded);
    }

    /// <summary>Null if an error was reported.</summary>
    /// <exception cref="HostFileException">An input cannot be read.</exception>
    public static BuiltProgram? Build(BuildRequest request, Diagnostics diagnostics)
    {
        if (request.Inputs is [var name] && !File.Exists(name) && request.FindModule?.Invoke(name) is { } found)
            return new(name, found, null, []);
        if (request is { Inputs: [var only], Target: not TargetKind.Os9 }
            && (GuestProgram.OnImage(only)?.Image ?? (Tape.IsTapeName(only) ? only : null)) is { } image)
        {
            return BinaryInputs.FromImage(only, image, request.Target, diagnostics);
        }
        List<LinkInput> parts = [];
        List<string> files = [.. request.Inputs];
        var compiler = new CBuilder(request, diagnostics);
        foreach (string path in request.Inputs)
        {
            byte[] bytes = request.Unsaved?.Find(path) ?? InputFile.Read(path);
            if (ObjectReader.IsObject(bytes) || Archive.IsArchive(bytes))
            {
                if (LinkInput.Load(path, diagnostics) is { } input)
                    parts.Add(input);
            }
            else if (CBuilder.IsC(path))
            {
                if (compiler.Compile(path, files) is { } input)
                    parts.Add(input);
            }
            else if (!IsSource(path, bytes))
            {
                var built = new BuiltProgram(path, bytes, DebugFile.Load(path, bytes, diagnostics), files);
                return Alone(request, BinaryInputs.FromFile(built, request.Target, diagnostics), diagnostics);
            }
            else if (Assemble(request, path, bytes, diagnostics) is { } result)
            {
                files.AddRange(result.Dependencies);
                if (result.Object is null)
                {
                    var whole = Whole(request, new(path, result.Bytes, result.Debug, files), result, diagnostics);
                    return Alone(request, whole, diagnostics);
                }
                if (result.Object.Sections.Count == 0 && MayBeData(request, path))
                    diagnostics.Warn(
                        "empty-input", new(path, 0), "read as a source, this has no code or data", DataHint);
                parts.Add(new(path, result.Object));
            }
            else if (MayBeData(request, path))
            {
                diagnostics.Error(new(path, 0), "this was read as a source, and does not assemble", DataHint);
            }
        }
        return diagnostics.HasErrors ? null : Link(request, parts, files, compiler, diagnostics);
    }

    /// <summary>
    /// Whatever is not plainly source goes to the loader, so that a damaged module gets OS-9's error rather than the
    /// assembler's.
    /// </summary>
    public static bool IsSource(string path, byte[] bytes)
    {
        if (bytes is [0x87, ..] or [_, 0xCD, ..] || BootPart.StartsTrack(bytes) || TextImageReader.Recognises(bytes))
            return false;
        if (HasSourceName(path))
            return true;
        var text = SourceText.Decode(bytes).Span;
        return Path.HasExtension(path) && !text.IsEmpty && !text.ContainsAnyInRange((byte)0, (byte)8);
    }

    static bool MayBeData(BuildRequest request, string path) => path != request.Inputs[0] && !HasSourceName(path);

    public static bool HasSourceName(string path) =>
        SourceExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public static AssemblyOutput? Assemble(BuildRequest request, string path, byte[] source, Diagnostics diagnostics)
    {
        var options = new AssemblyOptions
        {
            Format = OutputFormat.ModuleOrObject,
            IncludeFolders = request.IncludeFolders,
            Listings = request.Listings,
            Defines = request.Defines,
            Pragmas = ["dollarnotlocal", request.Cpu == CpuModel.Hd6309 ? "6309" : "6809", .. request.Pragmas],
            WithDebugInfo = true,
            WithNames = request.Assembled is not null,
            Unsaved = request.Unsaved,
            Cancellation = request.Cancellation,
        };
        // Only reading a source tells its kind, and what was said of it as another kind must not be shown.
        var trial = Assembly.Assemble(path, source, options, diagnostics.Alike());
        request.Sought?.UnionWith(trial.Sought);
        bool isFixed = trial.HasNoSections && request is { Inputs.Count: 1, Target: not TargetKind.Os9 }
            && (trial.HasOrigin || request.Target is not null);
        if (!isFixed)
        {
            diagnostics.AddAll(trial.Messages);
            request.Assembled?.Invoke(path, trial);
            return trial.Output;
        }
        var format = request.Target == TargetKind.Cart ? OutputFormat.Raw : OutputFormat.Decb;
        options = options with { Format = format, Pragmas = [.. options.Pragmas.Skip(1)] };
        // A survey needs debug info only for the linker's messages.
        options = options with { WithDebugInfo = request.Assembled is null };
        var result = Assembly.Assemble(path, source, options, diagnostics);
        request.Assembled?.Invoke(path, result);
        request.Sought?.UnionWith(result.Sought);
        return result.Output;
    }

    /// <summary>A source that needs no linking.</summary>
    static BuiltProgram? Whole(BuildRequest request, BuiltProgram file, AssemblyOutput output, Diagnostics diagnostics)
    {
        bool isModule = output.Format == OutputFormat.Os9;
        if (isModule && request.Target is { } asked and not TargetKind.Os9)
            diagnostics.Error(new(file.Name, 0), $"this source has `mod`, so it is for os9, not for {asked.Word()}");
        else if (output.Image is { } image && !isModule && image.Blocks.All(block => block.Bytes.IsEmpty))
            diagnostics.Error(new(file.Name, 0), "this source makes no bytes, so there is nothing to run");
        return isModule ? file : file with { Target = request.Target ?? TargetKind.Decb, Image = output.Image };
    }

    static BuiltProgram? Alone(BuildRequest request, BuiltProgram? module, Diagnostics diagnostics)
    {
        if (module is not null && request.Inputs.Count > 1)
        {
            diagnostics.Error(
                new(module.Name, 0),
                $"this is a whole {(module.Target == TargetKind.Os9 ? "module" : "program")}, "
                + "which cannot be linked with other inputs",
                "put the program's arguments after `--`, and load other modules with --module");
        }
        return diagnostics.HasErrors ? null : module;
    }

    static BuiltProgram? Link(
        BuildRequest request, List<LinkInput> parts, List<string> files, CBuilder compiler, Diagnostics diagnostics)
    {
        request.Sought?.UnionWith(
            request.Libraries.SelectMany(spec => LinkInput.PlacesOfLibrary(spec, request.LibraryFolders)));
        LinkInput[] libraries =
        [
            .. request.Libraries.Select(spec => LinkInput.FindLibrary(spec, request.LibraryFolders, diagnostics))
                .OfType<LinkInput>(),
        ];
        var target = request.Target ?? TargetKind.Os9;
        var link = new LinkRequest(parts)
        {
            Format = target switch
            {
                TargetKind.Os9 => LinkFormat.Os9,
                TargetKind.Cart => LinkFormat.Raw,
                _ => LinkFormat.Decb,
            },
            Libraries = request.EntryIsOptional && target == TargetKind.Os9 ? [.. libraries, BareEntry()] : libraries,
            Script = request.Script is null ? null : LinkScript.Load(request.Script, diagnostics),
            OutputName = ModuleName(request.Inputs[0]),
            Unsaved = request.Unsaved,
        };
        link = compiler.WithRuntime(link);
        files.AddRange(libraries.Select(library => library.Path).Append(request.Script).OfType<string>());
        return !diagnostics.HasErrors && Linking.Link(link, diagnostics) is { } result && !diagnostics.HasErrors
            ? BinaryInputs.For(target, new(request.Inputs[0], result.Bytes, result.Debug, files), diagnostics)
            : null;
    }

    /// <summary>A library whose one member, an entry that exits, is linked only if there is no other.</summary>
    static LinkInput BareEntry()
    {
        const string Name = "(entry)";
        byte[] source = [.. " section code\n export __start\n__start clrb\n os9 6\n"u8];
        return new(Name, null, [new(Name, Assemble(new([]), Name, source, new())!.Object! with { Debug = null })]);
    }

    /// <summary>The file's name without its extension, made legal at both levels.</summary>
    static string ModuleName(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        char Legal(char character, int index) =>
            char.IsAsciiLetterOrDigit(character) || (index > 0 && character is '.' or '-') ? character : '_';
        return stem.Length == 0 ? "program" : string.Concat(stem.Take(Names.LongestFileName).Select(Legal));
    }
}
