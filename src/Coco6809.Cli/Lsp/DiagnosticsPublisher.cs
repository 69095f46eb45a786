using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Host;

namespace Coco6809.Cli.Lsp;

/// <summary>Keeps the client's diagnostics in step with the programs that it has a file of open.</summary>
sealed class DiagnosticsPublisher(Workspace workspace, RpcConnection connection)
{
    /// <summary>What the client was last sent for each file that has any, and under which name.</summary>
    readonly Dictionary<string, (string Uri, string Json)> shown = new(SameFile.Comparer);

    /// <summary>Files that get an answer even if it is the same as before.</summary>
    readonly HashSet<string> edited = new(SameFile.Comparer);

    public bool IsDue { get; set; }

    public void Edited(string path)
    {
        edited.Add(path);
        IsDue = true;
    }

    /// <summary>A file of several programs has each of its problems once.</summary>
    public IEnumerable<Problem> Problems(List<ProgramView> programs) =>
        programs.SelectMany(program => Problem.Of(program, workspace.Documents))
            .DistinctBy(problem => (problem.Span, problem.Diagnostic.Message));

    public void Publish(CancellationToken cancellation)
    {
        var documents = workspace.Documents;
        var programs = workspace.OpenPrograms(cancellation);
        workspace.KeepOnly(programs);
        var problems = Problems(programs).ToLookup(problem => problem.Span.File, SameFile.Comparer);
        cancellation.ThrowIfCancellationRequested();
        foreach (string path in edited.Union(shown.Keys).Union(problems.Select(file => file.Key)).ToList())
        {
            var list = Frames.List(problems[path], problem => problem.ToJson(documents));
            var now = (Uri: documents.UriOf(path), Json: list.ToJsonString());
            if (shown.Remove(path, out var before) && before.Uri != now.Uri)
                connection.Tell("textDocument/publishDiagnostics",
                    new() { ["uri"] = before.Uri, ["diagnostics"] = new JsonArray() });
            if (list.Count > 0)
                shown[path] = now;
            if (now == before && !edited.Contains(path))
                continue;
            var message = new JsonObject { ["uri"] = now.Uri, ["diagnostics"] = list };
            if (documents.VersionOf(path) is { } version)
                message["version"] = version;
            connection.Tell("textDocument/publishDiagnostics", message);
        }
        edited.Clear();
        IsDue = false;
    }
}
