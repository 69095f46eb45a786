using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>A file, a macro's expansion or a generated string, and how far it has been read.</summary>
sealed class SourceFrame(string name, ArraySegment<byte> text)
{
    readonly int end = text.Offset + text.Count;
    int position = text.Offset;
    int linesRead;
    Dictionary<int, bool>? expectedErrors;

    /// <summary>What a listing calls it.</summary>
    public string Name { get; } = name;

    /// <summary>A file's path, as the include search found it.</summary>
    public string Path { get; init; } = name;

    public byte[] Text { get; } = text.Array!;

    /// <summary>The frame to go on with after this one.</summary>
    public SourceFrame? Parent { get; init; }

    /// <summary>The line that included or called this frame.</summary>
    public SourceLine CallingLine
    {
        get;
        init => (field, Caller) = (value, value.Location);
    }

    public SourceLocation? Caller { get; private init; }

    /// <summary>Where includes are sought first.</summary>
    public required string Folder { get; init; }

    public MacroCall? Call { get; init; }

    /// <summary>The built-in <c>os9.d</c>, whose names are global wherever they are used.</summary>
    public bool IsBuiltIn { get; init; }

    /// <summary>Made by <c>includestr</c>, so its lines are in no file.</summary>
    public bool IsGenerated { get; init; }

    /// <summary>The scope of local symbols to go back to after a macro.</summary>
    public int OuterScope { get; init; }

    /// <summary>Added to listed line numbers: lwasm counts on when a macro or a string enters itself.</summary>
    public int ListedFrom { get; init; }

    public int IncludeDepth { get; init; }

    public int MacroDepth { get; init; }

    /// <summary>The listed line that shows this frame's bytes in place of its own lines.</summary>
    public ListedLine? FoldedInto { get; init; }

    /// <summary>For each pragma, whether it was in force at each <c>*pragmapush</c>.</summary>
    public Dictionary<Pragmas, Stack<bool>>? PushedPragmas { get; set; }

    public bool TryRead(int order, out SourceLine line)
    {
        line = default;
        if (position >= end)
            return false;
        var (length, next) = SourceText.MeasureLine(new(Text, position, end - position));
        line = new(this, ++linesRead, order, position, length);
        position += next;
        return true;
    }

    public void Stop() => position = end;

    public SourceLocation Locate(int number) => this switch
    {
        { IsGenerated: true } => Caller!,
        { Call.Macro: { } macro } => macro.Line(number).Location with { Parent = Caller, Macro = Name },
        _ => new(Path, number, Caller),
    };

    /// <summary>For the <c>testmode</c> pragma: the line's messages are to be swallowed.</summary>
    public void ExpectErrorAt(in SourceLine line) => (expectedErrors ??= [])[line.Number] = false;

    /// <summary>Whether a message is expected here; if so, notes that it came.</summary>
    public bool ExpectsErrorAt(in SourceLine line)
    {
        if (expectedErrors?.ContainsKey(line.Number) != true)
            return false;
        expectedErrors[line.Number] = true;
        return true;
    }

    /// <summary>Ends the expectation, and says whether it was met.</summary>
    public bool TakeExpectedError(in SourceLine line) => expectedErrors!.Remove(line.Number, out bool came) && came;
}
