namespace Coco6809.Text;

/// <summary>Collects the diagnostics of one build, applying <c>--no-warn</c> and <c>--strict</c>.</summary>
sealed class Diagnostics
{
    readonly List<Diagnostic> items = [];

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
        if (diagnostic.Name is null || !Silenced.Contains(diagnostic.Name))
            Add(Strict ? diagnostic with { Severity = Severity.Error } : diagnostic);
    }

    public void Add(Diagnostic diagnostic)
    {
        items.Add(diagnostic);
        if (diagnostic.Severity == Severity.Error)
            ErrorCount++;
    }
}
