namespace Coco6809.Text;

/// <summary>Collects the diagnostics of one build, applying <c>--no-warn</c> and <c>--strict</c>.</summary>
sealed class Diagnostics
{
    /// <summary>More warnings of one name would only bury the others, so they are counted.</summary>
    public const int MostOfOneName = 100;

    readonly List<Diagnostic> items = [];
    readonly Dictionary<string, int> counts = [];
    readonly Dictionary<string, (int Index, int Count)> omitted = [];

    /// <summary>Warnings become errors.</summary>
    public bool Strict { get; set; }

    /// <summary>Names of warnings to drop.</summary>
    public HashSet<string> Silenced { get; } = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>The items that came after the first <paramref name="count"/>.</summary>
    public IReadOnlyList<Diagnostic> Since(int count) => items[count..];

    public void Error(SourceLocation? location, string message, string? hint = null, string? lineText = null) =>
        Add(new(Severity.Error, location, message, null, hint, lineText));

    public void Warn(
        string name, SourceLocation? location, string message, string? hint = null, string? lineText = null) =>
        Report(new(Severity.Warning, location, message, name, hint, lineText));

    /// <summary>Adds an error, or a warning as the options have it.</summary>
    public void Report(Diagnostic diagnostic)
    {
        if (diagnostic.Name is not { } name)
            Add(diagnostic);
        else if (Silenced.Contains(name))
            return;
        else if ((counts[name] = counts.GetValueOrDefault(name) + 1) > MostOfOneName)
            Omit(name, 1);
        else
            Add(Strict ? diagnostic with { Severity = Severity.Error } : diagnostic);
    }

    /// <summary>Counts warnings that are past <see cref="MostOfOneName"/>, in one item for their name.</summary>
    public void Omit(string name, int count)
    {
        var (index, before) = omitted.GetValueOrDefault(name, (items.Count, 0));
        omitted[name] = (index, before + count);
        string message = $"{before + count} more of these warnings {(before + count == 1 ? "is" : "are")} not shown";
        var summary = new Diagnostic(Strict ? Severity.Error : Severity.Warning, null, message, name);
        if (index == items.Count)
            items.Add(summary);
        else
            items[index] = summary;
        ErrorCount += Strict ? 1 : 0;
    }

    /// <summary>An empty one with the same options.</summary>
    public Diagnostics Alike()
    {
        var other = new Diagnostics { Strict = Strict };
        other.Silenced.UnionWith(Silenced);
        return other;
    }

    public void AddAll(IEnumerable<Diagnostic> more)
    {
        foreach (var diagnostic in more)
            Add(diagnostic);
    }

    public void Add(Diagnostic diagnostic)
    {
        items.Add(diagnostic);
        if (diagnostic.Severity == Severity.Error)
            ErrorCount++;
    }
}
