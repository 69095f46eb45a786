using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;

namespace Coco6809.Cli.Dap;

sealed record Request(int Sequence, string Command, Arguments Arguments);

/// <summary>
/// The Debug Adapter Protocol's messages on a pair of streams. Requests are read ahead on a thread of their own.
/// </summary>
sealed class Connection : IDisposable
{
    const int MostWaiting = 64;

    readonly BlockingCollection<Request> requests = new(MostWaiting);
    readonly Stream output;
    int sequence;

    public Connection(Stream input, Stream output)
    {
        this.output = output;
        new Thread(() => ReadAll(new BufferedStream(input))) { IsBackground = true }.Start();
    }

    /// <summary>Why the input could not be read on, or the output could not be written.</summary>
    public string? Fault { get; private set; }

    public bool CanSend { get; private set; } = true;

    public bool IsClosed => requests.IsAddingCompleted;

    public IEnumerable<Request> Waiting => requests.Count == 0 ? [] : requests;

    /// <summary>Null at the end of the input, or when the time is up.</summary>
    public Request? Take(TimeSpan time) => requests.TryTake(out var request, time) ? request : null;

    public void Respond(Request request, JsonObject? body, string? failure = null)
    {
        var response = new JsonObject
        {
            ["request_seq"] = request.Sequence,
            ["command"] = request.Command,
            ["success"] = failure is null,
        };
        if (failure is not null)
        {
            // The format has placeholders in braces, so the text goes in through one.
            var error = new JsonObject
            {
                ["id"] = 1,
                ["format"] = "{_text}",
                ["variables"] = new JsonObject { ["_text"] = failure },
            };
            (response["message"], body) = (failure, new() { ["error"] = error });
        }
        Send("response", response, body);
    }

    public void Tell(string name, JsonObject? body = null) => Send("event", new() { ["event"] = name }, body);

    public void Output(string category, string text) =>
        Tell("output", new() { ["category"] = category, ["output"] = text });

    // The reading thread may still be blocked on the input, and the process is about to end.
    public void Dispose() => output.Dispose();

    void Send(string type, JsonObject message, JsonObject? body)
    {
        (message["seq"], message["type"]) = (++sequence, type);
        if (body is not null)
            message["body"] = body;
        if (Frames.Write(output, message) is { } fault)
            (Fault, CanSend) = (fault, false);
    }

    void ReadAll(Stream input)
    {
        try
        {
            while (Frames.Read(input) is { } bytes)
            {
                var message = new Arguments(JsonDocument.Parse(bytes).RootElement);
                if (message.Text("type") == "request")
                    requests.Add(
                        new(message.Number("seq") ?? 0, message.RequiredText("command"), message.Part("arguments")));
            }
        }
        catch (Exception failure)
            when (failure is JsonException or DebuggerException or InvalidOperationException or OutOfMemoryException
                or FormatException || HostFileException.IsFileFailure(failure))
        {
            Fault = "the input is not the Debug Adapter Protocol: "
                + (failure is EndOfStreamException ? "a message is shorter than its Content-Length" : failure.Message);
        }
        requests.CompleteAdding();
    }
}
