using System.Text;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// Holds an assembly's messages, which several passes find, and hands them on in the order of the source.
/// </summary>
sealed class Reporter(Diagnostics sink)
{
    const int LongestText = 2000;
    const int MostSuggestions = 30;

    readonly List<Message> messages = [];
    readonly Dictionary<string, int> counts = [], omitted = [];
    int suggestions;

    public int ErrorCount { get; private set; }

    /// <summary>A limit was reached, so nothing more is worth finding.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>Whether to search for what a mistyped name may mean, which is too slow to do for every error.</summary>
    public bool WantsSuggestion() => ++suggestions <= MostSuggestions;

    /// <param name="line">The default value stands for the command line.</param>
    /// <param name="marked">The part of the line that is wrong; by default its operand.</param>
    public void Error(in SourceLine line, string text, string? hint = null, Slice marked = default)
    {
        if (HasGivenUp || line.Frame?.ExpectsErrorAt(line) == true)
            return;
        Add(line, null, text, hint, null, marked);
        if (++ErrorCount == Limits.Errors)
            GiveUp(line, $"stopped after {Limits.Errors} errors");
    }

    /// <summary>Reports the first look-alike character in a part of a line. False if there is none.</summary>
    public bool ReportPasted(in SourceLine line, Slice part)
    {
        string text = SourceText.ToText(part.Span);
        for (int i = 0; i < text.Length; i++)
        {
            if (SourceText.FindPasted(text.AsSpan(i, 1)) is not var (name, hint))
                continue;
            var encoding = text.Length == part.Length ? Encoding.Latin1 : Encoding.UTF8;
            var marked = part.Part(encoding.GetByteCount(text.AsSpan(0, i)), encoding.GetByteCount(text.AsSpan(i, 1)));
            Error(line, $"this line has {name} in its code", hint, marked);
            return true;
        }
        return false;
    }

    public void GiveUp(in SourceLine line, string text, string? hint = null)
    {
        if (!HasGivenUp)
            Add(line, null, text, hint, null);
        ErrorCount++;
        HasGivenUp = true;
    }

    /// <param name="listed">What lwasm's listing says of it, if lwasm has this warning.</param>
    public void Warn(
        string name,
        in SourceLine line,
        string text,
        string? hint = null,
        string? listed = null,
        Slice marked = default)
    {
        if (HasGivenUp || sink.Silenced.Contains(name) || line.Frame?.ExpectsErrorAt(line) == true)
            return;
        if (messages is [.., var last] && last.Line.Order == line.Order && last.Text == text)
            return;
        // A listing shows its warnings however many there are.
        int count = counts[name] = counts.GetValueOrDefault(name) + 1;
        if (count <= (listed is null ? Diagnostics.MostOfOneName : Limits.Warnings))
            Add(line, name, text, hint, listed, marked);
        else
            omitted[name] = omitted.GetValueOrDefault(name) + 1;
    }

    /// <summary>The warnings that belong in a listing, by the order of their lines.</summary>
    public ILookup<int, string> ListedWarnings() =>
        messages.Where(message => message.Listed is not null).ToLookup(each => each.Line.Order, each => each.Listed!);

    public void Publish()
    {
        messages.Sort(static (a, b) => a.Line.Order != b.Line.Order ? a.Line.Order - b.Line.Order : a.Found - b.Found);
        Message? last = null;
        foreach (var message in messages)
        {
            if (message.Line.Order == last?.Line.Order && message.Text == last.Text)
                continue;
            last = message;
            sink.Report(ToDiagnostic(message));
        }
        foreach (var (name, count) in omitted)
            sink.Omit(name, count);
    }

    /// <summary>A number as messages show it.</summary>
    public static string Show(int value) => value < 10 ? $"{value}" : $"{value} (${value:X})";

    void Add(in SourceLine line, string? name, string text, string? hint, string? listed, Slice marked = default) =>
        messages.Add(
            new(line, messages.Count, name, Shortened(text), hint is null ? null : Shortened(hint), listed, marked));

    static Diagnostic ToDiagnostic(Message message)
    {
        var severity = message.Name is null ? Severity.Error : Severity.Warning;
        var line = message.Line;
        if (line.Frame is null)
            return new(severity, null, message.Text, message.Name, message.Hint);
        var part = message.Marked.IndexIn(line) is { } at
            ? new(line, at, message.Marked.Length)
            : LinePart.Subject(line);
        string shown = SourceText.ToText(line.Span, LongestText);
        return new(severity, line.Location, message.Text, message.Name, message.Hint, shown)
        {
            Marked = part.Columns,
            Span = part.Typed().InFile,
        };
    }

    /// <summary>A message may quote a word of any length. Its two ends say what is wrong.</summary>
    static string Shortened(string text) =>
        text.Length <= LongestText ? text : $"{text[..(LongestText / 2)]}...{text[^(LongestText / 2)..]}";

    sealed record Message(
        SourceLine Line, int Found, string? Name, string Text, string? Hint, string? Listed, Slice Marked);
}
