using Coco6809.Assembler;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Testing.Files;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>A project, or a source that is in none, as it was last assembled.</summary>
sealed class ProgramView
{
    readonly Dictionary<string, string> realPaths = [];

    /// <param name="root">A project's file, or a source.</param>
    public ProgramView(string root, UnsavedFiles unsaved, CancellationToken cancellation)
    {
        (Root, IsProject) = (root, Path.GetFileName(root) == Project.FileName);
        Survey = new(new());
        // A source that a project does not build still takes its include folders, defines and CPU.
        var project = IsProject ? ProjectFile.Read(root, Survey.Diagnostics) : ProjectFile.Find(Folder, new());
        Survey.Diagnostics.Silenced.UnionWith(project?.Silenced ?? []);
        Cpu = project?.Cpu ?? default;
        var request = (project?.Build ?? new([])) with
        {
            Cpu = Cpu,
            Unsaved = unsaved,
            Cancellation = cancellation,
        };
        if (!IsProject)
        {
            Survey.AddSource(request, root);
        }
        else if (project is not null)
        {
            Survey.AddProgram(request);
            foreach (string module in project.Modules.Where(ProgramBuilder.HasSourceName))
                Survey.AddProgram(request with { Inputs = [module], Script = null });
        }
        Files = new(Survey.Sources.SelectMany(each => each.Result.Files).Append(root).Select(Real), SameFile.Comparer);
    }

    public string Root { get; }

    public bool IsProject { get; }

    public CpuModel Cpu { get; }

    public Survey Survey { get; }

    /// <summary>The real path of each file that was read.</summary>
    public HashSet<string> Files { get; }

    public IEnumerable<SourceName> Names => Survey.Sources.SelectMany(source => source.Result.Names);

    string Folder => Path.GetDirectoryName(Root) ?? Root;

    public string Real(string path) =>
        realPaths.TryGetValue(path, out string? real) ? real : realPaths[path] = SameFile.Resolve(path);

    public SourceSpan Real(SourceSpan span) => span with { File = Real(span.File) };

    public bool IsFile(string path, string real) => SameFile.Comparer.Equals(Real(path), real);

    /// <summary>Where a name stands, in lines that are assembled or not.</summary>
    public IEnumerable<SourceSpan> Spans(SourceName name) =>
        name.Occurrences.Select(each => each.Span).Concat(name.Unassembled).Select(Real);

    public IEnumerable<SourceSpan> Definitions(SourceName name) =>
        name.Occurrences.Where(each => each.Role == NameRole.Definition).Select(each => Real(each.Span));

    /// <summary>The shortest there, which in <c>point.x</c> is the variable or the field.</summary>
    public (SourceName Name, SourceSpan Span)? NameAt(Cursor cursor) =>
        Names.SelectMany(name => Spans(name).Where(cursor.IsOn).Select(span => ((SourceName, SourceSpan)?)(name, span)))
            .MinBy(found => found!.Value.Item2.Columns.End - found.Value.Item2.Columns.Start);

    /// <summary>What some lines of a file made, by line. A macro's call has all that it expands to.</summary>
    public ILookup<int, PlacedStatement> StatementsOf(string file, int first, int last)
    {
        var source = Survey.Sources.Find(each => each.Result.Files.Any(path => IsFile(path, file)));
        // A file that is included twice is shown as it was the first time.
        SourceFrame? frame = null;
        return (source?.Result.Statements ?? [])
            .Where(statement => statement.Origin is var line && line.Number >= first && line.Number <= last
                && IsFile(line.Frame.Path, file) && (frame ??= line.Frame) == line.Frame)
            .ToLookup(statement => statement.Origin.Number);
    }
}
