using System.Globalization;

namespace Coco6809.Disks.Transactions;

/// <summary>The command line is wrong.</summary>
sealed class UsageException(string message) : Exception(message);

/// <summary>Numbers as ToolShed's options and paths write them.</summary>
static class ToolShedNumber
{
    /// <summary>Decimal, or hex after <c>$</c> or <c>0x</c>; K after it multiplies by 1024.</summary>
    public static int Parse(string text, int lowest, int highest, string what)
    {
        var (digits, style, scale) = text switch
        {
            ['$', .. var hex] => (hex, NumberStyles.AllowHexSpecifier, 1),
            ['0', 'x' or 'X', .. var hex] => (hex, NumberStyles.AllowHexSpecifier, 1),
            ['%', .. var bits] => (bits, NumberStyles.AllowBinarySpecifier, 1),
            [.. var count, 'k' or 'K'] => (count, NumberStyles.None, 1024),
            _ => (text, NumberStyles.None, 1),
        };
        return uint.TryParse(digits, style, null, out uint value) && value * scale >= lowest && value * scale <= highest
            ? (int)(value * scale)
            : throw new UsageException($"{what} must be a number from {lowest} to {highest}, not `{text}`");
    }
}
