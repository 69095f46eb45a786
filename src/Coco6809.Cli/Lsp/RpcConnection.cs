using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Host;

namespace Coco6809.Cli.Lsp;

enum RpcError
{
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    Cancelled = -32800,
    Failed = -32803,
}

sealed class RpcException(RpcError code, string message) : Exception(message)
{
    public RpcError Code => code;
}

/// <param name="Id">As JSON; null for a notification.</param>
sealed record RpcMessage(string? Id, string Method, Arguments Params, CancellationToken Cancellation);

/// <summary>JSON-RPC on a pair of streams. A thread reads ahead, so that a message can cancel work under way.</summary>
sealed class RpcConnection(Stream output) : IDisposable
{
    readonly BlockingCollection<RpcMessage> messages = [];
    readonly ConcurrentDictionary<string, CancellationTokenSource> unanswered = [];
    readonly Lock gate = new(), arrival = new();
    CancellationTokenSource untilEdit = new();

    public bool CanSend { get; private set; } = true;

    public bool IsIdle => messages.Count == 0;

    /// <summary>Is cancelled by the next message that makes background work useless.</summary>
    public CancellationToken UntilEdit
    {
        get
        {
            lock (arrival)
                return untilEdit.Token;
        }
    }

    public void Listen(Stream input) =>
        new Thread(() => ReadAll(new BufferedStream(input))) { IsBackground = true }.Start();

    /// <summary>Null at the end of the input.</summary>
    public RpcMessage? Take() => messages.TryTake(out var message, Timeout.Infinite) ? message : null;

    public void Respond(string id, JsonNode? result) => Answer(id, new() { ["result"] = result });

    public void Refuse(string id, RpcError code, string message) =>
        Answer(id, new() { ["error"] = new JsonObject { ["code"] = (int)code, ["message"] = message } });

    public void Tell(string method, JsonObject parameters) =>
        Send(new() { ["method"] = method, ["params"] = parameters });

    /// <summary>A request whose answer does not matter.</summary>
    public void Ask(string method, JsonObject? parameters = null) => Send(parameters is null
        ? new() { ["id"] = Guid.NewGuid().ToString(), ["method"] = method }
        : new() { ["id"] = Guid.NewGuid().ToString(), ["method"] = method, ["params"] = parameters });

    // The reading thread may still be blocked on the input, and the process is about to end.
    public void Dispose() => output.Dispose();

    void Answer(string id, JsonObject response)
    {
        unanswered.TryRemove(id, out _);
        response["id"] = JsonNode.Parse(id);
        Send(response);
    }

    void Send(JsonObject message)
    {
        message["jsonrpc"] = "2.0";
        lock (gate)
            CanSend &= Frames.Write(output, message) is null;
    }

    void ReadAll(Stream input)
    {
        while (true)
        {
            try
            {
                if (Frames.Read(input) is not { } bytes)
                    break;
                Receive(JsonElement.Parse(bytes));
            }
            catch (Exception failure) when (failure is JsonException or FormatException or InvalidOperationException)
            {
                Refuse("null", RpcError.Parse, failure.Message);
            }
            catch (Exception failure) when (HostFileException.IsFileFailure(failure))
            {
                break;
            }
        }
        messages.CompleteAdding();
        untilEdit.Cancel();
    }

    void Receive(JsonElement message)
    {
        static JsonElement Field(JsonElement of, string name) =>
            of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var value) ? value : default;
        static string? IdOf(JsonElement of) =>
            Field(of, "id") is { ValueKind: JsonValueKind.Number or JsonValueKind.String } id ? id.GetRawText() : null;

        string? id = IdOf(message);
        var parameters = Field(message, "params");
        if (Field(message, "method") is not { ValueKind: JsonValueKind.String } name)
        {
            bool isResponse =
                Field(message, "result").ValueKind != default || Field(message, "error").ValueKind != default;
            if (!isResponse)
                Refuse(id ?? "null", RpcError.InvalidRequest, "a message needs a `method`");
            return;
        }
        string method = name.GetString()!;
        if (method == "$/cancelRequest")
        {
            unanswered.GetValueOrDefault(IdOf(parameters) ?? "")?.Cancel();
            return;
        }
        // Whoever has seen an edit must get the new token, or would drop the work that is for that very edit.
        lock (arrival)
        {
            messages.Add(new(id, method, new(parameters), id is null ? default : (unanswered[id] = new()).Token));
            if (method is "textDocument/didChange" or "textDocument/didClose" or "shutdown" or "exit")
            {
                untilEdit.Cancel();
                untilEdit = new();
            }
        }
    }
}
