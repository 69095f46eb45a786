using System.CommandLine;
using Coco6809.Cli.Test;
using Coco6809.Debugging.Checks;
using Coco6809.Running;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>What <c>run</c>, <c>debug</c> and <c>dap</c> share: the options that describe a run.</summary>
sealed class ProgramOptions
{
    readonly ProjectOptions program = new();
    readonly SystemOptions system = new();
    readonly Option<string[]> modules = Options.List("--module", "FILE", "Load these modules or binaries first.");
    readonly Option<string[]> symbols = Options.List(
        "--symbols", "[MODULE=]FILE", "An lwasm listing or lwlink map, for code that was built elsewhere.");
    readonly Option<bool> writeBack = Options.Flag("--write-back", "Save the guest's changes to --disk and --vhd.");

    public Argument<string[]> Inputs => program.Inputs;

    public CheckOptions Checks { get; } = new();

    public Option<bool> Window { get; } =
        Options.Flag("--window", "Show the machine's screen and take its keys, at its own speed.");

    /// <summary>For a command that can stop there.</summary>
    public Option<bool> FromReset { get; } =
        Options.Flag("--from-reset", "Stop at the machine's first instruction. No INPUT is needed.");

    public Command CommandWith(string name, string description, params Option[] own)
    {
        var command = new Command(name, description);
        program.AddTo(command, instead: Array.FindAll(own, option => option.Name == "--test" || option == FromReset));
        Option[] all =
            [.. program.All, .. system.All, writeBack, modules, symbols, Window, Checks.Check, Checks.Skip, .. own];
        foreach (var option in all)
            command.Add(option);
        return command;
    }

    /// <summary>The test that <c>FILE:NAME</c> means, built; null if the diagnostics hold an error.</summary>
    public (TestCase? Test, Diagnostics Diagnostics) BuildTest(
        ParseResult parsed, string fileAndName, CheckKinds checks)
    {
        var (diagnostics, common) = (Diagnostics(parsed), program.Build.Request(parsed, new([]), default));
        return (TestLookup.Find(fileAndName, system.Choice(parsed) with { Checks = checks }, common, diagnostics),
            diagnostics);
    }

    public Diagnostics Diagnostics(ParseResult parsed) => program.Build.Diagnostics(parsed);

    /// <summary>The run has no streams yet. Null after an error, which is in the diagnostics.</summary>
    /// <exception cref="Host.HostFileException">The disk to boot is unusable.</exception>
    public RunDescription? Describe(ParseResult parsed, Diagnostics diagnostics)
    {
        bool fromReset = parsed.GetValue(FromReset);
        if ((program.Find(parsed, diagnostics) ?? (fromReset && !diagnostics.HasErrors ? new("", new([])) : null))
            is not { } project)
            return null;
        var settings = system.Settings(parsed, project);
        var (request, machine) =
            (program.Build.Request(parsed, project.Build, settings.Cpu), system.Computer.Setup(parsed));
        return new(request)
        {
            Modules = [.. project.Modules, .. parsed.GetValue(modules) ?? []],
            Settings = settings with { FromReset = fromReset },
            IsStrict = diagnostics.Strict,
            Machine = machine with { WriteBack = parsed.GetValue(writeBack) },
            UsualMachine = project.Machine,
            SymbolFiles = parsed.GetValue(symbols) ?? [],
            HasWindow = parsed.GetValue(Window),
            Checks = Checks.Asked(parsed),
        };
    }
}
