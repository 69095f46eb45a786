using System.Text;
using Coco6809.Assembler;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Tests.Support;

/// <summary>Small OS-9 programs written in a test, with <c>|</c> between lines, and run in this process.</summary>
static class Os9Program
{
    /// <summary>
    /// The code runs from its first line, which is line 5 of the source, and has 1K of data at U. After it come the
    /// labels <c>ok</c>, which exits with 0, and <c>exit</c>, which exits with B.
    /// </summary>
    public static string Source(
        string code, string name = "main", int typeAndLanguage = 0x11, int attributes = 0x80, int data = 1024) =>
        $" use os9.d\n mod eom,name,{typeAndLanguage},{attributes},start,{data}\nname fcs /{name}/\nstart equ *\n"
        + string.Join('\n', code.Split('|').Select(line => line.Contains(':') ? line : " " + line))
        + "\nok clrb\nexit os9 F$Exit\n emod\neom equ *\n";

    public static byte[] Module(
        string code, string name = "main", int typeAndLanguage = 0x11, int attributes = 0x80, int data = 1024) =>
        Build(Source(code, name, typeAndLanguage, attributes, data)).Bytes;

    public static BuiltProgram Build(string source)
    {
        var diagnostics = new Diagnostics();
        var options =
            new AssemblyOptions { Format = OutputFormat.Os9, Pragmas = ["dollarnotlocal"], WithDebugInfo = true };
        var result = Assembly.Assemble("main.asm", Encoding.Latin1.GetBytes(source), options, diagnostics).Output;
        Assert.True(result is not null, string.Concat(diagnostics.Items.Select(item => DiagnosticText.Format(item))));
        return new("main.asm", result.Bytes, result.Debug, []);
    }

    public static (RunOutcome Outcome, string Output) Run(
        string code, RunSettings? settings = null, params byte[][] preloaded) =>
        Run(Module(code), settings, preloaded);

    public static (RunOutcome Outcome, string Output) Run(
        byte[] file, RunSettings? settings = null, params byte[][] preloaded)
    {
        using var output = new MemoryStream();
        settings ??= new();
        settings = settings with
        {
            Output = settings.Terminal is null ? output : null,
            MaxCycles = Math.Min(settings.MaxCycles, 20_000_000),
        };
        using var files = new FileTree(settings);
        var outcome = new Launcher(settings, files).Run(
            new("main", file, null, []), [.. preloaded.Select(bytes => new BuiltProgram("extra", bytes, null, []))],
            null);
        return (outcome, Encoding.Latin1.GetString(output.ToArray()));
    }

    /// <summary>The exit status of a program that must exit.</summary>
    public static int Status(string code, RunSettings? settings = null, params byte[][] preloaded)
    {
        var (outcome, _) = Run(code, settings, preloaded);
        Assert.True(outcome.Kind == OutcomeKind.Exited, outcome.Message);
        return outcome.Status;
    }
}
