namespace Coco6809.Text;

enum Severity
{
    Warning,
    Error,
}

/// <summary>Something to tell the user. It stays data until the command line prints it.</summary>
/// <param name="Name">What <c>--no-warn=</c> calls it. Every warning has one.</param>
/// <param name="Hint">What to do about it.</param>
/// <param name="LineText">The source line to show.</param>
sealed record Diagnostic(
    Severity Severity,
    SourceLocation? Location,
    string Message,
    string? Name = null,
    string? Hint = null,
    string? LineText = null)
{
    /// <summary>The part of <see cref="LineText"/> that the message is about.</summary>
    public Columns? Marked { get; init; }

    /// <summary>
    /// Where the marked text was typed. In a macro, <see cref="LineText"/> is the expanded line, and this is in the
    /// macro's body or at the call's argument.
    /// </summary>
    public SourceSpan? Span { get; init; }
}
