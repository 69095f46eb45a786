using System.Text;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Text as a test writes it, with LF, and as the guest has it, with CR.</summary>
static class GuestText
{
    public static byte[] ToBytes(string text) => Encoding.UTF8.GetBytes(text.Replace('\n', '\r'));

    public static string From(ReadOnlySpan<byte> bytes) => SourceText.ToText(bytes).Replace('\r', '\n');
}
