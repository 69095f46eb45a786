using Coco6809.Host;
using Coco6809.Testing.Files;

namespace Coco6809.Cli.Lsp;

/// <summary>Says which program a file is part of, and keeps each program until one of its files changes.</summary>
sealed class Workspace(Documents documents)
{
    /// <summary>How many sources that seem to include a file are tried.</summary>
    const int MostIncluders = 8;

    readonly Dictionary<string, ProgramView> programs = new(SameFile.Comparer);
    readonly SourceIndex index = new(documents);

    public Documents Documents => documents;

    public void Edited(string path)
    {
        foreach (var stale in programs.Values.Where(each => each.Files.Contains(path)).ToList())
            programs.Remove(stale.Root);
        index.Forget(path);
    }

    /// <summary>Any file may have changed, come or gone.</summary>
    public void Reload()
    {
        programs.Clear();
        index.ForgetAll();
    }

    /// <summary>Its project if that builds it; else a source that includes it; else the file alone.</summary>
    public ProgramView ProgramOf(string path, CancellationToken cancellation)
    {
        if (ProjectAt(Path.GetDirectoryName(path) ?? path, cancellation) is { } project && project.Files.Contains(path))
            return project;
        return documents.Folders.Select(folder => ProjectAt(folder.Real, cancellation))
            .Concat(index.RootsOf(path).Take(MostIncluders).Select(root => Load(root, cancellation)))
            .FirstOrDefault(program => program?.Files.Contains(path) == true) ?? Load(path, cancellation);
    }

    /// <summary>Those of the open files. A project counts even if it is too broken to say what its files are.</summary>
    public List<ProgramView> OpenPrograms(CancellationToken cancellation) =>
    [
        .. documents.Paths.SelectMany(path =>
                new[] { ProgramOf(path, cancellation), ProjectAt(Path.GetDirectoryName(path) ?? path, cancellation) })
            .OfType<ProgramView>().Distinct(),
    ];

    /// <summary>Every program of the workspace that has a file in which the text stands.</summary>
    public IEnumerable<ProgramView> Mentioning(string text, string near, CancellationToken cancellation) =>
        index.Containing(text, near).Select(path => ProgramOf(path, cancellation)).Distinct();

    /// <summary>Keeps the memory from growing with each program that a search has looked at.</summary>
    public void KeepOnly(List<ProgramView> wanted)
    {
        foreach (var other in programs.Values.Except(wanted).ToList())
            programs.Remove(other.Root);
    }

    ProgramView? ProjectAt(string folder, CancellationToken cancellation) =>
        ProjectFile.PathFrom(folder) is { } path ? Load(Path.GetFullPath(path), cancellation) : null;

    ProgramView Load(string root, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return programs.GetValueOrDefault(root) ?? (programs[root] = new(root, documents.Unsaved(), cancellation));
    }
}
