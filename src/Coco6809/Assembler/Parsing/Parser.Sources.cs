using System.Buffers;
using System.Runtime.InteropServices;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Assembler;

// Where lines come from: the inputs, includes and macros.
sealed partial class Parser
{
    readonly NameTable<Macro> macros = new();
    readonly ArrayBufferWriter<byte> expansion = new();
    SourceFrame? frame;
    Macro? openMacro;
    bool hasEnded;
    int linesRead;
    long textRead;

    public void Read(IReadOnlyList<SourceFile> sources)
    {
        SetInitialPragmas();
        foreach (string definition in unit.Options.Defines)
            DefineFromCommandLine(definition);
        if (sources.Count == 0)
            reporter.Warn(Warnings.NoInput, default, "no source file is named, so the output is empty");
        foreach (var source in sources)
        {
            if (hasEnded || reporter.HasGivenUp || Open(source) is not { } text)
                continue;
            unit.SourcePaths.Add(source.Path);
            frame = new(source.Path, text) { Folder = SourceFiles.FolderOf(source.Path) };
            ReadFrames();
        }
        WarnOfOpenBlocks();
    }

    static ArraySegment<byte> Decode(byte[] file) =>
        MemoryMarshal.TryGetArray(SourceText.Decode(file), out var text) && text.Array is not null ? text : new([]);

    /// <summary>Why a file cannot be a source, if that is plain from its start.</summary>
    static string? Unreadable(ReadOnlySpan<byte> text) => text switch
    {
        [0x87, 0xCD, ..] => "this is an OS-9 module, not a source",
        _ when text.StartsWith("LWOBJ16\0"u8) => "this is an object, not a source",
        [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..] =>
            "this looks like UTF-16 with no byte-order mark; save it as UTF-8",
        _ => null,
    };

    ArraySegment<byte>? Open(SourceFile source)
    {
        try
        {
            var text = Decode(source.Contents ?? files.ReadInput(source.Path));
            if (Unreadable(text) is not { } problem)
                return text;
            reporter.Error(default, $"{source.Path}: {problem}");
        }
        catch (HostFileException failure)
        {
            reporter.Error(default, failure.Message);
        }
        return null;
    }

    void ReadFrames()
    {
        while (frame is not null && !hasEnded && !reporter.HasGivenUp)
        {
            if (!frame.TryRead(linesRead + 1, out var line))
            {
                if (frame.Macro is not null)
                    scope = frame.OuterScope;
                frame = frame.Parent;
            }
            else if (++linesRead > Limits.Lines)
            {
                reporter.GiveUp(
                    line, $"the source is over the limit of {Limits.Lines} lines, with its macros and includes");
            }
            else
            {
                ReadLine(line);
            }
        }
    }

    /// <summary>Counts text that the source has generated or included against the limit.</summary>
    bool Spend(long bytes)
    {
        if ((textRead += bytes) > Limits.TextBytes)
            reporter.GiveUp(
                Line, $"the source is over the limit of {Limits.TextBytes >> 20} MB, with its macros and includes");
        return !reporter.HasGivenUp;
    }

    /// <summary>Goes on with other text after this line.</summary>
    /// <param name="folder">The folder of an included file; null for a macro or a generated string.</param>
    void Enter(string name, ArraySegment<byte> text, string? folder, Macro? macro = null, string? path = null)
    {
        var outer = Line.Frame;
        bool isGenerated = folder is null && macro is null;
        listed?.IsExpandedAway = !isGenerated;
        if (folder is not null && outer.IncludeDepth == Limits.IncludeDepth)
            reporter.GiveUp(
                Line, $"includes are nested more than {Limits.IncludeDepth} deep", $"does {name} include itself?");
        else if (outer.MacroDepth == Limits.MacroDepth)
            reporter.GiveUp(
                Line,
                $"macros are nested more than {Limits.MacroDepth} deep",
                $"does `{name}` call itself without end?");
        if (!Spend(text.Count))
            return;
        frame = new(name, text)
        {
            Parent = outer,
            Caller = Line.Location,
            Folder = folder ?? outer.Folder,
            Path = path ?? name,
            Macro = macro,
            IsGenerated = isGenerated,
            OuterScope = scope,
            ListedFrom = folder is null && name == outer.Name ? outer.ListedFrom + Line.Number : 0,
            IncludeDepth = outer.IncludeDepth + (folder is null ? 0 : 1),
            MacroDepth = outer.MacroDepth + (folder is null ? 1 : 0),
            FoldedInto = outer.FoldedInto ?? (macro is { IsFolded: true } && !pragmas.Has(Hiding) ? listed : null),
        };
    }

    void StartMacro()
    {
        var name = TakeLabel("macro");
        // lwasm misses the flag if anything follows it, even a comment.
        bool isFolded = scanner.Take("noexpand") && scanner.AtEnd;
        scanner.SkipRest();
        listed?.IsExpandedAway = true;
        if (macros.Find(name.Span) is { } earlier)
            scanner.Fail($"macro `{earlier}` is already defined at {earlier.Definition.Location}");
        else if (!name.IsEmpty)
            macros.Add(openMacro = new(name, Line, isFolded));
    }

    void EndMacro()
    {
        openMacro = null;
        scope = ++scopesMade;
    }

    void Call(Macro macro, ReadOnlySpan<byte> spelling)
    {
        if (!label.IsEmpty && openStructure is null)
            DefineLabel(Here, Symbols.AddressSpace.Image);
        expansion.ResetWrittenCount();
        if (!macro.Expand(scanner, expansion, (int)(Limits.TextBytes - textRead)))
            Spend(Limits.TextBytes);
        // References to empty arguments take time although they leave no text.
        Spend(Math.Max(macro.Length - expansion.WrittenCount, 0));
        Enter(SourceText.ToText(spelling), expansion.WrittenSpan.ToArray(), null, macro);
        scope = ++scopesMade;
    }
}
