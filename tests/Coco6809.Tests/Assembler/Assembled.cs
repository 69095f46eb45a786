using System.Text;
using System.Text.RegularExpressions;
using Coco6809.Assembler;
using Coco6809.Text;

namespace Coco6809.Tests.Assembler;

/// <summary>A source assembled in memory as <c>a.s</c>.</summary>
sealed partial record Assembled(AssemblyOutput? Result, IReadOnlyList<Diagnostic> Messages)
{
    public string Text => string.Concat(Messages.Select(message => DiagnosticText.Format(message)));

    /// <param name="flags">A format, and then perhaps a space and pragmas. A last word of 4.25 asks for that
    /// release.</param>
    public static Assembled From(string flags, string source, Dictionary<string, string>? files = null)
    {
        string[] words = flags.Split(' ');
        var options = new AssemblyOptions
        {
            Format = words[0] switch
            {
                "obj" => OutputFormat.Object,
                "auto" => OutputFormat.ModuleOrObject,
                var name => Enum.Parse<OutputFormat>(name, ignoreCase: true),
            },
            Pragmas = words[^1] == Lwtools.Newer ? words[1..^1] : words[1..],
            Release = words[^1] == Lwtools.Newer ? Lwtools.Newer : Lwtools.Older,
            WithDebugInfo = true,
            WithReports = true,
            ReadFile = path => files?.GetValueOrDefault(path) is { } text ? Encoding.UTF8.GetBytes(text) : null,
        };
        var result = Assembly.Assemble("a.s", Encoding.UTF8.GetBytes(source), options, new());
        return new(result.Output, result.Messages);
    }

    /// <summary>The output, or the messages if there is none.</summary>
    public static string Hex(string flags, string source) =>
        From(flags, source) is var assembled && assembled.Result is { } result
            ? Convert.ToHexString(result.Bytes)
            : assembled.Text;

    /// <summary>Hex in which <c>&lt;20&gt;</c> stands for twenty zero bytes.</summary>
    public static string Expand(string hex) =>
        Zeros().Replace(hex, run => new('0', 2 * int.Parse(run.Groups[1].Value)));

    [GeneratedRegex(@"<(\d+)>")]
    private static partial Regex Zeros();
}
