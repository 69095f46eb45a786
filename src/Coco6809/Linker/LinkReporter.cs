using System.Text;
using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>A byte of an object.</summary>
readonly record struct SectionPlace(LinkedSection Section, int Offset);

/// <summary>Points the linker's messages at source lines where there is debug info, and at objects where not.</summary>
sealed class LinkReporter(Diagnostics diagnostics, UnsavedFiles? unsaved = null)
{
    /// <summary>Of errors, and of each warning; more would only bury the first.</summary>
    public const int MostMessages = Diagnostics.MostOfOneName;

    /// <summary>Counted beside the warnings, under a name that <c>--no-warn</c> cannot give.</summary>
    const string Errors = ",";

    readonly int errorsBefore = diagnostics.ErrorCount;
    readonly Dictionary<string, int> counts = [];
    readonly Dictionary<string, List<string>> sources = [];
    readonly Dictionary<DebugInfo, Dictionary<string, DebugLine[]>> lines = new(ReferenceEqualityComparer.Instance);

    public bool HasErrors => diagnostics.ErrorCount > errorsBefore;

    /// <summary>
    /// There is an error that is not just a warning under <c>--strict</c>, so later checks would mislead.
    /// </summary>
    public bool HasFailed { get; private set; }

    /// <summary>No further error would be shown.</summary>
    public bool HasSaidEnough => HasFailed && counts.GetValueOrDefault(Errors) > MostMessages;

    public void Error(string message, string? hint = null, ScriptLine? line = null)
    {
        HasFailed = true;
        if (Admit(Errors))
            diagnostics.Error(line?.Location, message, hint, line?.Text);
    }

    /// <param name="hint">Asked for only if the error is shown, since it may take a search.</param>
    public void Error(SectionPlace place, string message, Func<string?>? hint = null)
    {
        HasFailed = true;
        if (Admit(Errors))
            Report(null, place, message, hint?.Invoke());
    }

    public void Warn(string name, ScriptLine? line, string message, string? hint = null)
    {
        if (Admit(name))
            diagnostics.Warn(name, line?.Location, message, hint, line?.Text);
    }

    public void Warn(string name, SectionPlace place, string message, string? hint = null)
    {
        if (Admit(name))
            Report(name, place, message, hint);
    }

    /// <summary>Warns about an object as a whole.</summary>
    public void Warn(string name, LinkedObject owner, string message, string? hint = null)
    {
        if (Admit(name))
            diagnostics.Warn(name, new(owner.ShownName, 0), message, hint);
    }

    /// <summary>The source line that made a byte, if the object has debug info.</summary>
    public DebugLine? LineAt(SectionPlace place)
    {
        var (section, offset) = place;
        if (section.Owner.Debug is not { } debug)
            return null;
        if (!lines.TryGetValue(debug, out var bySection))
            lines[debug] = bySection = LinesBySection(debug);
        var sorted = bySection.GetValueOrDefault(section.Name, []);
        int index = sorted.AsSpan().BinarySearch(new Covering(offset));
        return index < 0 ? null : sorted[index];
    }

    static Dictionary<string, DebugLine[]> LinesBySection(DebugInfo debug) =>
        debug.Sections.GroupBy(section => section.Name, section => section.Lines).ToDictionary(
            parts => parts.Key,
            parts => parts.SelectMany(part => part).Where(line => line.Length > 0).OrderBy(line => line.Offset)
                .ToArray());

    bool Admit(string name)
    {
        if (diagnostics.Silenced.Contains(name))
            return false;
        int count = counts[name] = counts.GetValueOrDefault(name) + 1;
        if (count == MostMessages + 1 && name == Errors)
            diagnostics.Error(null, $"there are more errors than these {MostMessages}");
        else if (count > MostMessages && name != Errors)
            diagnostics.Omit(name, 1);
        return count <= MostMessages;
    }

    void Report(string? warning, SectionPlace place, string message, string? hint)
    {
        var location = LineAt(place)?.Location;
        string? text = location is null ? null : SourceLine(location);
        location ??= new($"{place.Section.Owner.ShownName}:{place.Section.Name}+${place.Offset:X4}", 0);
        var marked = text is null ? (Columns?)null : OperandOf(Encoding.UTF8.GetBytes(text));
        var severity = warning is null ? Severity.Error : Severity.Warning;
        diagnostics.Report(new(severity, location, message, warning, hint, text)
        {
            Marked = marked,
            Span = marked is { } columns ? new(location.File, location.Line, columns) : null,
        });
    }

    static Columns OperandOf(byte[] line)
    {
        var (start, length) = LineFields.Of(line).Subject(line).GetOffsetAndLength(line.Length);
        return Columns.Of(line, start, length);
    }

    string? SourceLine(SourceLocation location)
    {
        if (!sources.TryGetValue(location.File, out var text))
        {
            try
            {
                // A file of no length may be a pipe or a terminal, which would block.
                bool isPlain = new FileInfo(location.File) is { Exists: true, Length: > 0 };
                text = SourceText.Lines(unsaved?.Find(location.File) ?? (isPlain ? InputFile.Read(location.File) : []));
            }
            catch (Exception failure) when (HostFileException.IsFileFailure(failure))
            {
                text = [];
            }
            sources[location.File] = text;
        }
        return text.ElementAtOrDefault(location.Line - 1);
    }

    readonly struct Covering(int offset) : IComparable<DebugLine>
    {
        public int CompareTo(DebugLine line) => offset < line.Offset ? -1 : offset - line.Offset < line.Length ? 0 : 1;
    }
}
