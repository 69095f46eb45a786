using System.Text;

namespace Coco6809.Text;

/// <summary>How a message's first line starts, which is what an editor's problem matcher reads.</summary>
enum MessageStyle
{
    /// <summary><c>a.s:3: error: </c>, which is also ours.</summary>
    Gcc,

    /// <summary><c>a.s(3) : ERROR : </c></summary>
    Lwasm,

    /// <summary><c>/full/a.s(3): error LW0001: </c></summary>
    VisualStudio,
}

/// <summary>Lays a diagnostic out for people: the place, the line, the hint, and the include and macro chain.</summary>
static class DiagnosticText
{
    const int LongestShownLine = 200;
    const int LongestShownChain = 10;

    /// <summary>The text, ending in a newline. Without a location it starts with the tool's name.</summary>
    public static string Format(
        Diagnostic diagnostic, string tool = "coco", bool colour = false, MessageStyle style = MessageStyle.Gcc)
    {
        var text = new StringBuilder(Heading(diagnostic, tool, colour, style));
        text.Append(Visible.Text(diagnostic.Message));
        text.Append(diagnostic.Name is null ? "\n" : $" [{diagnostic.Name}]\n");
        if (diagnostic is { LineText: { } line, Location: { } location })
        {
            text.Append(Excerpt(location.Line, line)).Append('\n');
            if (diagnostic.Marked is { } marked)
                AppendMarks(text, location.Line, line, marked);
        }
        if (diagnostic.Hint is not null)
            text.Append($"      = {Visible.Text(diagnostic.Hint)}\n");
        AppendChain(text, diagnostic.Location);
        return text.ToString();
    }

    static string Heading(Diagnostic diagnostic, string tool, bool colour, MessageStyle style)
    {
        bool isError = diagnostic.Severity == Severity.Error;
        string severity = isError ? "error" : "warning";
        return (style, diagnostic.Location) switch
        {
            (MessageStyle.Lwasm, { Line: > 0 } at) =>
                $"{Visible.Text(at.File)}({at.Line}) : {Coloured(severity.ToUpperInvariant())} : ",
            (MessageStyle.VisualStudio, { Line: > 0 } at) =>
                $"{Visible.Text(Path.GetFullPath(at.File))}({at.Line}): "
                    + $"{Coloured(severity)} LW000{(isError ? 1 : 2)}: ",
            (_, var at) => $"{Visible.Text(at?.ToString() ?? tool)}: {Coloured(severity)}: ",
        };

        string Coloured(string word) => colour ? $"\e[1;{(isError ? 31 : 33)}m{word}\e[0m" : word;
    }

    /// <summary>A source line behind its number.</summary>
    public static string Excerpt(int number, string line) =>
        $"{number,5} | {Visible.Text(line.Length > LongestShownLine ? line[..LongestShownLine] + "..." : line)}";

    static void AppendMarks(StringBuilder text, int number, string line, Columns marked)
    {
        int shown = Math.Min(line.Length, LongestShownLine);
        if (marked.Start > shown)
            return;
        text.Append(' ', $"{number,5}".Length).Append(" | ");
        // Tabs are kept, so that the marks line up however wide the terminal makes them.
        foreach (var character in Visible.Text(line[..marked.Start]).EnumerateRunes())
            text.Append(character.Value == '\t' ? '\t' : ' ');
        int width = Visible.Text(line[marked.Start..Math.Min(marked.End, shown)]).EnumerateRunes().Count();
        text.Append('^', Math.Max(width, 1)).Append('\n');
    }

    static void AppendChain(StringBuilder text, SourceLocation? location)
    {
        for (int depth = 0; location?.Parent is { } parent; location = parent, depth++)
        {
            if (depth == LongestShownChain)
                text.Append("      = ...\n");
            if (depth >= LongestShownChain && parent.Parent is not null)
                continue;
            string how = location.Macro is null ? "included from" : $"in macro `{location.Macro}`, called from";
            text.Append($"      = {Visible.Text($"{how} {parent}")}\n");
        }
    }
}
