using System.Runtime.InteropServices;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Where lines come from: an input, and the includes and macros that are open in it.</summary>
sealed class SourceStack(Unit unit, SourceFiles files, CurrentLine line, Labels labels)
{
    readonly Reporter reporter = unit.Reporter;
    SourceFrame? frame;
    int linesRead;
    long textRead;

    /// <summary>An <c>end</c> has been read.</summary>
    public bool HasEnded { get; set; }

    /// <summary>How many more bytes the source may generate or include.</summary>
    public int Room => (int)(Limits.TextBytes - textRead);

    public static ArraySegment<byte> Decode(byte[] file) =>
        MemoryMarshal.TryGetArray(SourceText.Decode(file), out var text) && text.Array is not null ? text : new([]);

    /// <summary>Why a file cannot be a source, if that is plain from its start.</summary>
    public static string? Unreadable(ReadOnlySpan<byte> text) => text switch
    {
        [0x87, 0xCD, ..] => "this is an OS-9 module, not a source",
        _ when text.StartsWith("LWOBJ16\0"u8) => "this is an object, not a source",
        [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..] =>
            "this looks like UTF-16 with no byte-order mark; save it as UTF-8",
        _ => null,
    };

    /// <summary>Goes on with the next input.</summary>
    public void Start(SourceFile source)
    {
        if (HasEnded || reporter.HasGivenUp || Open(source) is not { } text)
            return;
        unit.SourcePaths.Add(source.Path);
        frame = new(source.Path, text) { Folder = SourceFiles.FolderOf(source.Path) };
    }

    /// <summary>False at the end of the input.</summary>
    public bool TryRead(out SourceLine next)
    {
        while (frame is not null && !HasEnded && !reporter.HasGivenUp)
        {
            if (frame.TryRead(linesRead + 1, out next))
            {
                if ((++linesRead & 0x3FF) == 0)
                    unit.Options.Cancellation.ThrowIfCancellationRequested();
                if (linesRead <= Limits.Lines)
                    return true;
                reporter.GiveUp(
                    next, $"the source is over the limit of {Limits.Lines} lines, with its macros and includes");
                break;
            }
            if (frame.Call is not null)
                labels.Scope = frame.OuterScope;
            frame = frame.Parent;
        }
        next = default;
        return false;
    }

    /// <summary>Counts text that the source has generated or included against the limit.</summary>
    public bool Spend(long bytes)
    {
        if ((textRead += bytes) > Limits.TextBytes)
            reporter.GiveUp(
                line.Source,
                $"the source is over the limit of {Limits.TextBytes >> 20} MB, with its macros and includes");
        return !reporter.HasGivenUp;
    }

    /// <summary>Goes on with other text after this line.</summary>
    /// <param name="folder">The folder of an included file; null for a macro or a generated string.</param>
    /// <param name="path">The path of an included file; null for the built-in one.</param>
    public void Enter(string name, ArraySegment<byte> text, string? folder, MacroCall? call = null, string? path = null)
    {
        var outer = line.Source.Frame;
        bool isGenerated = folder is null && call is null;
        line.Listed?.IsExpandedAway = !isGenerated;
        if (folder is not null && outer.IncludeDepth == Limits.IncludeDepth)
            reporter.GiveUp(
                line.Source,
                $"includes are nested more than {Limits.IncludeDepth} deep",
                $"does {name} include itself?");
        else if (outer.MacroDepth == Limits.MacroDepth)
            reporter.GiveUp(
                line.Source,
                $"macros are nested more than {Limits.MacroDepth} deep",
                $"does `{name}` call itself without end?");
        if (!Spend(text.Count))
            return;
        bool isFolded = call is { Macro.IsFolded: true } && !line.Pragmas.Has(PragmaDirectives.Hiding);
        frame = new(name, text)
        {
            Parent = outer,
            CallingLine = line.Source,
            Folder = folder ?? outer.Folder,
            Path = path ?? name,
            IsBuiltIn = folder is not null && path is null,
            Call = call,
            IsGenerated = isGenerated,
            OuterScope = labels.Scope,
            ListedFrom = folder is null && name == outer.Name ? outer.ListedFrom + line.Source.Number : 0,
            IncludeDepth = outer.IncludeDepth + (folder is null ? 0 : 1),
            MacroDepth = outer.MacroDepth + (folder is null ? 1 : 0),
            FoldedInto = outer.FoldedInto ?? (isFolded ? line.Listed : null),
        };
    }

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
}
