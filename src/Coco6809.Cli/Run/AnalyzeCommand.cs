using System.CommandLine;
using Coco6809.Isa;
using Coco6809.Running;

namespace Coco6809.Cli.Run;

/// <summary><c>coco analyze</c>: finds mistakes in sources without running them.</summary>
sealed class AnalyzeCommand
{
    readonly ProjectOptions program = new();
    readonly Option<CpuModel?> cpu = Options.Choice("--cpu", "Default: 6809.", Options.Cpus);
    readonly Option<bool> routines = Options.Flag("--routines", "List each routine's deepest stack and its cycles.");

    public static Command Create()
    {
        var analyze = new AnalyzeCommand();
        var command = new Command("analyze", "Find mistakes in a program without running it.");
        analyze.program.AddTo(command);
        foreach (var option in analyze.program.All.Concat([analyze.cpu, analyze.routines]))
            command.Add(option);
        command.SetAction(analyze.Run);
        return command;
    }

    static IEnumerable<string[]> Rows(Survey survey) =>
        from source in survey.Sources
        from routine in source.Analysis?.Routines ?? []
        select new[]
        {
            routine.Entry.Label ?? "-", $"{routine.Entry}", routine.StackText,
            source.Analysis!.CyclesOf(routine)?.ToString() ?? "-",
        };

    int Run(ParseResult parsed)
    {
        var survey = new Survey(program.Build.Diagnostics(parsed));
        if (program.Find(parsed, survey.Diagnostics) is { } project)
        {
            var request = program.Build.Request(parsed, project.Build, parsed.GetValue(cpu) ?? project.Cpu ?? default);
            var inputs = request.Inputs.Where(path => !CBuilder.IsC(path) || request.Inputs.All(CBuilder.IsC));
            foreach (string path in inputs.Concat(project.Modules.Where(ProgramBuilder.HasSourceName)))
                survey.AddSource(request, path);
        }
        Messages.Print([.. survey.Diagnostics.Items.DistinctBy(each => (each.Location?.ToString(), each.Message))]);
        if (parsed.GetValue(routines))
            Messages.ToStandardOutput(Messages.Table(Rows(survey).Prepend(["routine", "place", "stack", "cycles"])));
        return survey.Diagnostics.HasErrors ? ExitCode.Usage : ExitCode.Success;
    }
}
