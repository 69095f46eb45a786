using System.Text.RegularExpressions;

namespace Coco6809.Tests.Support;

/// <summary>Splits the command lines that the help and the manual show, which quote only with apostrophes.</summary>
static partial class ShellWords
{
    public static string[] Split(string line) => [.. Word().Matches(line).Select(word => word.Value.Replace("'", ""))];

    [GeneratedRegex(@"('[^']*'|\S)+")]
    private static partial Regex Word();
}
