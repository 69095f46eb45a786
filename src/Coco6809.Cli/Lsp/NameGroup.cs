using Coco6809.Assembler;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>
/// All that is one name to the user. Each source has its own symbols, and so has each call of a macro; they are the
/// same name if they were typed at the same place, or if one imports the other.
/// </summary>
sealed class NameGroup
{
    NameGroup(SourceName name, SourceSpan at) => (Name, At) = (name, at);

    public SourceName Name { get; }

    /// <summary>The word under the cursor.</summary>
    public SourceSpan At { get; }

    public List<(ProgramView Program, SourceName Name)> Members { get; } = [];

    public IEnumerable<SourceSpan> Spans => Ordered(Members.SelectMany(each => each.Program.Spans(each.Name)));

    public IEnumerable<SourceSpan> Definitions =>
        Ordered(Members.SelectMany(each => each.Program.Definitions(each.Name)));

    /// <summary>Null if no name is there.</summary>
    /// <param name="everywhere">Look in the workspace's other programs too, if they can see the name.</param>
    public static NameGroup? Find(Workspace workspace, Cursor cursor, bool everywhere, CancellationToken cancellation)
    {
        var program = workspace.ProgramOf(cursor.File, cancellation);
        if (program.NameAt(cursor) is not var (name, span))
            return null;
        var group = new NameGroup(name, span);
        group.Members.Add((program, name));
        group.Grow([program]);
        bool isShared = IsLinked(name)
            || group.Spans.Any(each =>
            !program.Survey.Sources.Exists(source => program.IsFile(source.Path, each.File)));
        if (everywhere ? isShared : IsImport(name) && !program.IsProject)
            group.Grow([.. workspace.Mentioning(name.Name, cursor.File, cancellation).Prepend(program).Distinct()]);
        return group;
    }

    static IEnumerable<SourceSpan> Ordered(IEnumerable<SourceSpan> spans) => spans.Distinct()
        .OrderBy(span => span.File, StringComparer.Ordinal).ThenBy(span => span.Line)
            .ThenBy(span => span.Columns.Start);

    static bool IsImport(SourceName name) => name.Kind == NameKind.Undefined;

    static bool IsLinked(SourceName name) => name.IsExported || IsImport(name);

    /// <summary>A project links only its own sources, but a source that is in none may be linked with any.</summary>
    static bool Links((ProgramView Program, SourceName Name) a, (ProgramView Program, SourceName Name) b) =>
        a.Name.Name == b.Name.Name && IsLinked(a.Name) && IsLinked(b.Name)
        && (a.Program == b.Program || (IsImport(a.Name) != IsImport(b.Name)
            && !(IsImport(a.Name) ? a : b).Program.IsProject
            && (IsImport(a.Name) ? a : b).Program.Survey.Sources.Exists(each => !each.Result.HasOrigin)));

    void Grow(List<ProgramView> programs)
    {
        var rest = programs.SelectMany(program => program.Names.Select(name => (Program: program, Name: name)))
            .Where(each => each.Name.Name.Equals(Name.Name, StringComparison.OrdinalIgnoreCase)
                && !Members.Exists(member => ReferenceEquals(member.Name, each.Name)))
            .ToList();
        for (int before = -1; before != Members.Count;)
        {
            before = Members.Count;
            var spans = Spans.ToHashSet();
            var linked = Members.FindAll(member => IsLinked(member.Name));
            var joins = rest.ToLookup(each =>
                each.Program.Spans(each.Name).Any(spans.Contains) || linked.Exists(member => Links(member, each)));
            Members.AddRange(joins[true]);
            rest = [.. joins[false]];
        }
    }
}
