using System.Text;
using System.Text.Json.Nodes;
using Coco6809.Host;

namespace Coco6809.Cli.Protocol;

/// <summary>The framing that the debug adapter's and the language server's protocols share.</summary>
static class Frames
{
    public const int LongestMessage = 16 << 20;
    const int LongestHeader = 1000;
    const string LengthField = "Content-Length";

    /// <summary>Null at the end of the input.</summary>
    /// <exception cref="FormatException">The header is bad. Another read looks for the next one.</exception>
    /// <exception cref="EndOfStreamException">The input ends inside the message.</exception>
    public static byte[]? Read(Stream input)
    {
        if (ReadHeader(input) is not { } header)
            return null;
        int field = header.LastIndexOf(LengthField, StringComparison.OrdinalIgnoreCase);
        byte[] bytes = field >= 0
            && header[field..].Split('\n')[0].Split(':', 2, StringSplitOptions.TrimEntries) is [_, var digits]
            && int.TryParse(digits, out int length) && length is >= 0 and <= LongestMessage
                ? new byte[length]
                : throw new FormatException($"a message needs a {LengthField} of at most {LongestMessage}");
        input.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Null if it was written, or else why not.</summary>
    public static string? Write(Stream output, JsonObject message)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(message.ToJsonString());
        try
        {
            output.Write([.. Encoding.ASCII.GetBytes($"{LengthField}: {bytes.Length}\r\n\r\n"), .. bytes]);
            output.Flush();
            return null;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return HostFileException.From("write", "the standard output", failure.InnerException ?? failure).Message;
        }
    }

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> describe) =>
        new([.. items.Select(describe)]);

    static string? ReadHeader(Stream input)
    {
        var header = new StringBuilder();
        while (header is not [.., '\n', '\r', '\n'])
        {
            int next = input.ReadByte();
            if (next < 0 && string.IsNullOrWhiteSpace(header.ToString()))
                return null;
            if (next < 0 || header.Append((char)next).Length > LongestHeader)
                throw new FormatException("a message's header does not end");
        }
        return header.ToString();
    }
}
