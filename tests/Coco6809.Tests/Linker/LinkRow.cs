using System.Text;
using Coco6809.Assembler;
using Coco6809.Linker;
using Coco6809.Text;

namespace Coco6809.Tests.Linker;

/// <summary>Links what a test's row describes. In its sources and scripts, <c>;</c> ends a line.</summary>
static class LinkRow
{
    public const string Start = " section code; export __start;__start";

    /// <param name="sources">One for each object, with <c>|</c> between. One that starts with + is in a
    /// library.</param>
    public static LinkRequest Request(string format, string sources, string? script = null, bool debug = false)
    {
        var objects = sources.Split('|').Select((text, i) =>
            (InLibrary: text[0] == '+', Input: Assemble($"{(char)('a' + i)}", text.TrimStart('+'), debug))).ToList();
        return new([.. objects.Where(each => !each.InLibrary).Select(each => each.Input)])
        {
            Format = Enum.Parse<LinkFormat>(format, ignoreCase: true),
            Libraries = [new("libx.a", null, [.. objects.Where(each => each.InLibrary).Select(each => each.Input)])],
            Script = script is null ? null : ScriptParser.Parse("link.scr", Lines(script), new()),
            OutputName = "prog",
        };
    }

    public static string Hex(LinkRequest request) => Convert.ToHexString(Linking.Link(request, new())!.Bytes);

    public static byte[] Lines(string text) => Encoding.UTF8.GetBytes(text.Replace(';', '\n') + "\n");

    static LinkInput Assemble(string name, string source, bool debug)
    {
        var diagnostics = new Diagnostics();
        var options = new AssemblyOptions { Format = OutputFormat.Object, WithDebugInfo = debug };
        var result = Assembly.Assemble(name + ".s", Lines(source), options, diagnostics).Output;
        Assert.True(result is not null, string.Concat(diagnostics.Items.Select(item => item.Message)));
        return new(name + ".o", result.Object);
    }
}
