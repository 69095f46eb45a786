using System.CommandLine;
using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>
/// <c>coco lsp</c>: the Language Server Protocol. Messages are handled in order on one thread, and diagnostics are
/// made whenever none is waiting.
/// </summary>
sealed class LanguageServer
{
    const string Capabilities = """
        {
          "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "definitionProvider": true, "referencesProvider": true, "documentHighlightProvider": true,
            "documentSymbolProvider": true, "workspaceSymbolProvider": true, "hoverProvider": true,
            "renameProvider": true, "inlayHintProvider": true,
            "completionProvider": { "triggerCharacters": ["$"] },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] }
          },
          "serverInfo": { "name": "coco" }
        }
        """;

    const string FileWatch = """
        {
          "registrations": [{
            "id": "files", "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [{ "globPattern": "**/*" }] }
          }]
        }
        """;

    readonly RpcConnection connection;
    readonly Documents documents = new();
    readonly Workspace workspace;
    readonly DiagnosticsPublisher publisher;
    Arguments? client;
    bool isShutDown;

    public LanguageServer(RpcConnection connection)
    {
        (this.connection, workspace) = (connection, new(documents));
        publisher = new(workspace, connection);
    }

    public static Command Create()
    {
        var command = new Command("lsp", "Serve the Language Server Protocol on standard input and output.")
        {
            // Clients pass these by convention.
            new Option<bool>("--stdio") { Hidden = true }, new Option<string>("--clientProcessId") { Hidden = true },
        };
        command.SetAction(_ =>
        {
            using var connection = new RpcConnection(Console.OpenStandardOutput());
            connection.Listen(Console.OpenStandardInput());
            return new LanguageServer(connection).Serve();
        });
        return command;
    }

    /// <summary>The exit status, which the protocol fixes: 0 after <c>shutdown</c>, and otherwise 1.</summary>
    public int Serve()
    {
        while (connection.CanSend)
        {
            // Taken first, so that an edit which comes after the look at the queue still cancels the work.
            var untilEdit = connection.UntilEdit;
            if (publisher.IsDue && connection.IsIdle && !isShutDown)
                Guarded(null, () => publisher.Publish(untilEdit));
            if (connection.Take() is not { Method: not "exit" } message)
                break;
            Guarded(message.Id, () => Handle(message));
        }
        return isShutDown ? 0 : 1;
    }

    /// <summary>Whatever goes wrong with one message, the session goes on.</summary>
    void Guarded(string? id, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure)
        {
            var code = failure switch
            {
                RpcException refusal => refusal.Code,
                OperationCanceledException => RpcError.Cancelled,
                DebuggerException or ArgumentException => RpcError.InvalidParams,
                _ => RpcError.Internal,
            };
            if (id is not null)
                connection.Refuse(id, code, failure.Message);
            else if (code != RpcError.Cancelled)
                connection.Tell("window/logMessage", new() { ["type"] = 1, ["message"] = failure.Message });
        }
    }

    void Handle(RpcMessage message)
    {
        if (message.Id is null)
        {
            if (client is not null && !isShutDown)
                Notice(message.Method, message.Params);
            return;
        }
        if (client is null && message.Method != "initialize")
            throw new RpcException(RpcError.NotInitialized, "`initialize` must come first");
        if (isShutDown || (client is not null && message.Method == "initialize"))
            throw new RpcException(RpcError.InvalidRequest, $"it is too late for `{message.Method}`");
        message.Cancellation.ThrowIfCancellationRequested();
        connection.Respond(message.Id, Answer(message.Method, message.Params, message.Cancellation));
    }

    void Notice(string method, Arguments parameters)
    {
        if (method == "initialized" && Supports("workspace", "didChangeWatchedFiles", "dynamicRegistration"))
            connection.Ask("client/registerCapability", JsonNode.Parse(FileWatch)!.AsObject());
        if (method is "textDocument/didSave" or "workspace/didChangeWatchedFiles")
        {
            workspace.Reload();
            publisher.IsDue = true;
        }
        if (method is not ("textDocument/didOpen" or "textDocument/didChange" or "textDocument/didClose"))
            return;
        string path = Documents.PathOf(parameters);
        if (method == "textDocument/didChange")
        {
            documents.Change(path, parameters);
            workspace.Edited(path);
            publisher.Edited(path);
            return;
        }
        workspace.Reload();
        publisher.Edited(path);
        if (method == "textDocument/didOpen")
            documents.Open(path, parameters.Part("textDocument"));
        else
            documents.Close(path);
    }

    JsonNode? Answer(string method, Arguments parameters, CancellationToken cancellation)
    {
        var (navigation, renaming) = (new Navigation(workspace, cancellation), new Renaming(workspace, cancellation));
        Cursor Cursor() => Documents.CursorOf(parameters);
        isShutDown = method == "shutdown";
        return method switch
        {
            "initialize" => Initialize(parameters),
            "shutdown" => null,
            "textDocument/definition" => navigation.Definition(Cursor()),
            "textDocument/references" =>
                navigation.References(Cursor(), parameters.Part("context").Flag("includeDeclaration") == true),
            "textDocument/documentHighlight" => navigation.Highlights(Cursor()),
            "textDocument/documentSymbol" => navigation.DocumentSymbols(Documents.PathOf(parameters)),
            "workspace/symbol" => navigation.WorkspaceSymbols(parameters.Text("query") ?? ""),
            "textDocument/prepareRename" => renaming.Prepare(Cursor()),
            "textDocument/rename" => renaming.Rename(Cursor(), parameters.RequiredText("newName")),
            "textDocument/hover" => new Hovers(workspace, cancellation).At(
                Cursor(), client!.Value.Part("textDocument").Part("hover").Texts("contentFormat").Contains("markdown")),
            "textDocument/completion" => new Completions(workspace, cancellation).At(Cursor()),
            "textDocument/inlayHint" => InlayHints(parameters, cancellation),
            "textDocument/codeAction" => CodeActions(parameters, cancellation),
            _ => throw new RpcException(RpcError.MethodNotFound, $"`{method}` is not supported"),
        };
    }

    bool Supports(string area, string feature, string flag) => client?.Part(area).Part(feature).Flag(flag) == true;

    JsonNode Initialize(Arguments parameters)
    {
        var uris = parameters.List("workspaceFolders").Select(each => each.Text("uri"))
            .Append(parameters.Text("rootUri"));
        foreach (string folder in uris.OfType<string>().Select(Documents.NamedPath).Distinct())
            documents.Folders.Add((folder, SameFile.Resolve(folder)));
        client = parameters.Part("capabilities");
        var result = JsonNode.Parse(Capabilities)!;
        if (Supports("textDocument", "rename", "prepareSupport"))
            result["capabilities"]!["renameProvider"] = new JsonObject { ["prepareProvider"] = true };
        return result;
    }

    /// <summary>Each line's cycles, after its code.</summary>
    JsonArray InlayHints(Arguments parameters, CancellationToken cancellation)
    {
        string path = Documents.PathOf(parameters);
        var (first, last) = Documents.LinesOf(parameters);
        return Frames.List(
            from line in workspace.ProgramOf(path, cancellation).StatementsOf(path, first, last)
            let cycles = Hovers.Cycles(line)
            where cycles is not null
            select (line.Key, new TypedLine(SourceText.ToText(line.First().Origin.Span)).CodeEnd, cycles),
            hint => new JsonObject
            {
                ["position"] = Documents.Position(hint.Key, hint.CodeEnd),
                ["label"] = $"{hint.cycles}~",
                ["tooltip"] = $"{hint.cycles} cycles",
                ["paddingLeft"] = true,
            });
    }

    JsonNode CodeActions(Arguments parameters, CancellationToken cancellation)
    {
        string path = Documents.PathOf(parameters);
        var (first, last) = Documents.LinesOf(parameters);
        string[] kinds = parameters.Part("context").Texts("only");
        bool isWanted = kinds is [] || kinds.Contains("quickfix");
        return QuickFixes.For(
            publisher.Problems([workspace.ProgramOf(path, cancellation)])
                .Where(each => isWanted && each.Span.File == path && each.Span.Line >= first && each.Span.Line <= last),
            documents);
    }
}
