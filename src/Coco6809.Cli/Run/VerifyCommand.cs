using System.CommandLine;
using Coco6809.Debugging;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Checks;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>The findings for one file.</summary>
sealed record VerifiedFile(string Path, List<Verification> Modules, SourceMap Sources);

/// <summary><c>coco verify</c>, and <c>coco link --verify</c>.</summary>
static class VerifyCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("MODULE")
        {
            Description = "Files of one or more modules.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = Options.Flag("--json", "Print JSON in place of the table.");
        var system = new SystemOptions();
        var command =
            new Command("verify", "Check modules, and start each program in a scratch system.") { paths, json };
        foreach (var option in system.Basic)
            command.Add(option);
        command.SetAction(parsed =>
        {
            var settings = system.BasicSettings(parsed, Verifier.DefaultCycles);
            var diagnostics = new Diagnostics();
            var files = Array.ConvertAll(parsed.GetValue(paths)!, path =>
            {
                byte[] bytes = InputFile.Read(path);
                return Verify(path, bytes, DebugFile.Load(path, bytes, diagnostics), settings);
            });
            Messages.Print(diagnostics.Items);
            return Report(files, parsed.GetValue(json));
        });
        return command;
    }

    /// <summary>For a module that has just been linked.</summary>
    public static int Run(string path, byte[] bytes, DebugInfo debug) =>
        Report([Verify(path, bytes, debug, new() { MaxCycles = Verifier.DefaultCycles })], asJson: false);

    public static VerifiedFile Verify(string path, byte[] bytes, DebugInfo? debug, RunSettings settings)
    {
        var sources = new SourceMap();
        // A fixed clock gives the same verdict on every day.
        return new(path, Verifier.Verify(bytes, debug, settings with { Clock = new(2000, 1, 1) }, sources), sources);
    }

    static int Report(VerifiedFile[] files, bool asJson)
    {
        if (asJson)
            Messages.ToStandardOutput(VerifyReport.Json(files));
        else
            Messages.ToStandardOutput(VerifyReport.Table(files));
        int status = ExitCode.Success;
        foreach (var file in files)
        {
            foreach (var failed in file.Modules.Where(module => module.Failed))
            {
                string subject = file.Modules.Count == 1
                    ? file.Path
                    : $"{file.Path}, at offset {failed.Checked.Offset}";
                Messages.ToStandardError(
                    OutcomeText.Format(failed.Outcome!, file.Sources, subject, Messages.UseColour));
                status = status == ExitCode.Success ? ExitCode.For(failed.Outcome!) : status;
            }
        }
        return status;
    }
}
