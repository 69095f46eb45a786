using System.CommandLine;
using Coco6809.Cli.Test;
using Coco6809.Debugging.Checks;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>What <c>run</c> and <c>debug</c> share: which program, built how, on what system.</summary>
sealed class ProgramOptions
{
    readonly BuildOptions build = new();
    readonly Option<string[]> modules = Options.List("--module", "FILE", "Load these modules first.");

    public Argument<string[]> Inputs { get; } = new("INPUT")
    {
        Description = "Sources, objects and archives, or one module file or name. The program's arguments follow `--`.",
        Arity = ArgumentArity.OneOrMore,
    };

    public SystemOptions System { get; } = new();

    public Command CommandWith(string name, string description, params Option[] own)
    {
        var command = new Command(name, description) { Inputs };
        foreach (var option in build.All.Concat(System.All).Append(modules).Concat(own))
            command.Add(option);
        return command;
    }

    /// <summary>The test that <c>FILE:NAME</c> means, built; null if the diagnostics hold an error.</summary>
    public (TestCase? Test, Diagnostics Diagnostics) BuildTest(
        ParseResult parsed, string fileAndName, CheckKinds checks)
    {
        var diagnostics = build.Diagnostics(parsed);
        var systems = System.Choice(parsed) with { Checks = checks };
        return (TestLookup.Find(fileAndName, systems, build.Request(parsed, [], default), diagnostics), diagnostics);
    }

    public Diagnostics Diagnostics(ParseResult parsed) => build.Diagnostics(parsed);

    public BuildRequest Request(ParseResult parsed, CpuModel cpu) =>
        build.Request(parsed, parsed.GetValue(Inputs)!, cpu);

    public string[] Modules(ParseResult parsed) => parsed.GetValue(modules) ?? [];
}
