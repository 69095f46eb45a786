using Coco6809.Debugging.Coverage;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Tests.Testing;

/// <summary>
/// A program and its test file in a scratch folder, run in this process. In both, <c>|</c> is a line end.
/// </summary>
sealed class TestProject : IDisposable
{
    /// <summary>Copies lines from standard input to standard output.</summary>
    public const string Cat = "next: leax ,u|ldy #80|clra|os9 I$ReadLn|bcs ok|inca|os9 I$WritLn|bcc next|bra exit";

    /// <param name="code">As for <see cref="Os9Program.Source"/>.</param>
    /// <param name="toml">What follows the first line, which builds the code.</param>
    public TestProject(string code, string toml)
    {
        Scratch.Write("main.asm", Os9Program.Source(code));
        Scratch.Write("main.test.toml", $"build = 'main.asm'\n{toml.Replace('|', '\n')}\n");
    }

    public Scratch Scratch { get; } = new();

    public SystemChoice Systems { get; set; } = new(null, null, [], null);

    public SourceCoverage? Coverage { get; set; }

    public TestPlan Plan { get; private set; } = null!;

    /// <summary>The keys are those of one test, and start at line 4.</summary>
    public static CaseResult RunOne(string code, string keys)
    {
        using var project = new TestProject(code, $"[[test]]|name = 'it'|{keys}");
        return Assert.Single(project.Run());
    }

    /// <summary>A source of its own, in which a label ends with a colon, and the keys of one test.</summary>
    public static TestProject Fixed(string code, string keys)
    {
        var project = new TestProject("nop", $"[[test]]|name = 'it'|{keys}");
        project.Scratch.Write(
            "main.asm",
                string.Concat(code.Split('|').Select(line => line.Contains(": ") ? $"{line}\n" : $" {line}\n")));
        return project;
    }

    /// <summary>The messages from reading and building.</summary>
    public string Build()
    {
        var diagnostics = new Diagnostics();
        Plan = new(Systems, new([]), diagnostics);
        Plan.Read(Scratch["main.test.toml"]);
        Plan.Build(Plan.Cases);
        return string.Concat(diagnostics.Items.Select(each => DiagnosticText.Format(each)));
    }

    public CaseResult[] Run()
    {
        Assert.Equal("", Build());
        return TestRunner.Run(Plan.Cases, Coverage);
    }

    public void Dispose() => Scratch.Dispose();
}
