using System.Text;

namespace Coco6809.Cli.Disk;

/// <summary>Translates text between the host's line ends and the CR of both kinds of disk.</summary>
static class LineEnds
{
    public static byte[] ToHost(ReadOnlySpan<byte> text) => With(text, Environment.NewLine);

    /// <summary>A file whose first line ends in a bare CR is OS-9's already, and any LF in it is meant.</summary>
    public static byte[] ToDisk(ReadOnlySpan<byte> text) =>
        text[Math.Max(text.IndexOfAny("\r\n"u8), 0)..] is [13, not 10, ..] ? [.. text] : With(text, "\r");

    static byte[] With(ReadOnlySpan<byte> text, string end) =>
        Encoding.Latin1.GetBytes(
            Encoding.Latin1.GetString(text).Replace("\r\n", "\r").Replace('\n', '\r').Replace("\r", end));
}
