using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;

namespace Coco6809.Cli.Dap;

sealed record Request(int Sequence, string Command, Arguments Arguments);

/// <summary>
/// The Debug Adapter Protocol's messages on a pair of streams. Requests are read ahead on a thread of their own.
/// </summary>
sealed class Connection : IDisposable
{
    public const int LongestMessage = 16 << 20;

    const int LongestHeader = 1000, MostWaiting = 64;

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
        byte[] bytes = Encoding.UTF8.GetBytes(message.ToJsonString());
        try
        {
            output.Write([.. Encoding.ASCII.GetBytes($"Content-Length: {bytes.Length}\r\n\r\n"), .. bytes]);
            output.Flush();
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            Fault = HostFileException.From("write", "the standard output", failure.InnerException ?? failure).Message;
            CanSend = false;
        }
    }

    void ReadAll(Stream input)
    {
        try
        {
            while (ReadLength(input) is { } length)
            {
                byte[] bytes = new byte[length];
                input.ReadExactly(bytes);
                var message = new Arguments(JsonDocument.Parse(bytes).RootElement);
                if (message.Text("type") == "request")
                    requests.Add(
                        new(message.Number("seq") ?? 0, message.RequiredText("command"), message.Part("arguments")));
            }
        }
        catch (Exception failure)
            when (failure is JsonException or DebuggerException or InvalidOperationException or OutOfMemoryException
                || HostFileException.IsFileFailure(failure))
        {
            Fault = "the input is not the Debug Adapter Protocol: "
                + (failure is EndOfStreamException ? "a message is shorter than its Content-Length" : failure.Message);
        }
        requests.CompleteAdding();
    }

    static int? ReadLength(Stream input)
    {
        var header = new StringBuilder();
        while (header is not [.., '\n', '\r', '\n'])
        {
            int next = input.ReadByte();
            if (next < 0 && string.IsNullOrWhiteSpace(header.ToString()))
                return null;
            if (next < 0 || header.Append((char)next).Length > LongestHeader)
                throw new DebuggerException("a message's header does not end");
        }
        return header.ToString().Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(field => field[0].Equals("Content-Length", StringComparison.OrdinalIgnoreCase))
                is [_, var digits]
            && int.TryParse(digits, out int length) && length is >= 0 and <= LongestMessage
                ? length
                : throw new DebuggerException($"a message needs a Content-Length of at most {LongestMessage}");
    }
}
