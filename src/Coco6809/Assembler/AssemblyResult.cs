using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>What every assembly gives, whatever is wrong with its source.</summary>
/// <param name="Output">Null if any of the messages is an error.</param>
/// <param name="Messages">This assembly's errors and warnings, in the order of the source.</param>
/// <param name="Files">Each file that was read, in the order of lwasm's <c>--depend</c>.</param>
sealed record AssemblyResult(AssemblyOutput? Output, IReadOnlyList<Diagnostic> Messages, IReadOnlyList<string> Files)
{
    /// <summary>Each name with its definitions and uses, if <see cref="AssemblyOptions.WithNames"/> asked.</summary>
    public IReadOnlyList<SourceName> Names => LazyNames?.Value ?? [];

    /// <summary>What each line made, if names were asked for. After an error some bytes are wrong or missing.</summary>
    public IReadOnlyList<PlacedStatement> Statements => LazyStatements?.Value ?? [];

    // Most edits are followed by another before anything is asked about them.
    public Lazy<List<SourceName>>? LazyNames { private get; init; }

    public Lazy<List<PlacedStatement>>? LazyStatements { private get; init; }

    /// <summary>Each path at which a file was looked for, found or not.</summary>
    public IReadOnlyList<string> Sought { get; init; } = [];

    /// <summary>It was read as an object, but has no section.</summary>
    public bool HasNoSections { get; init; }

    public bool HasOrigin { get; init; }
}
