using System.Text;
using System.Text.Json.Nodes;
using Coco6809.Cli.Dap;

namespace Coco6809.Tests.Cli;

/// <summary>
/// Talks to a debug adapter in this process. Like a real client, it hangs up only once it has its answers.
/// </summary>
sealed class DapClient(byte[] input) : MemoryStream(input)
{
    Connection? connection;

    public static byte[] Framed(IEnumerable<string> bodies) => Encoding.Latin1.GetBytes(
        string.Concat(bodies.Select(body => $"Content-Length: {body.Length}\r\n\r\n{body}")));

    /// <summary>All that the adapter sends, which must be well formed, and its complaint about the stream.</summary>
    public (List<JsonNode> Messages, string? Fault) Converse()
    {
        var output = new MemoryStream();
        using (connection = new(this, output))
        {
            using var adapter = new DebugAdapter(connection);
            adapter.Serve();
        }
        List<JsonNode> messages = [];
        for (var rest = output.ToArray().AsSpan(); !rest.IsEmpty;)
        {
            int end = rest.IndexOf("\r\n\r\n"u8), length = int.Parse(rest["Content-Length:".Length..end]);
            messages.Add(JsonNode.Parse(rest.Slice(end + 4, length))!);
            rest = rest[(end + 4 + length)..];
        }
        return (messages, connection.Fault);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (Position == Length)
            SpinWait.SpinUntil(() => connection?.Waiting.Any() == false, TimeSpan.FromMilliseconds(500));
        return base.Read(buffer, offset, count);
    }
}
