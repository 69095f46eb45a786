using System.Text;
using Coco6809.Cli.Protocol;
using Coco6809.Cli.Run;
using Coco6809.Debugging.Sessions;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Cli.Dap;

/// <summary>The run that a <c>launch</c> request asks for.</summary>
sealed class Launch : IDisposable
{
    readonly Connection connection;
    readonly IDisposable run;
    readonly Launcher launcher;

    /// <exception cref="DebuggerException">The program cannot be built or is refused.</exception>
    public Launch(Arguments arguments, Connection connection)
    {
        this.connection = connection;
        if (arguments.Text("cwd") is { } folder)
            Directory.SetCurrentDirectory(
                Directory.Exists(folder) ? folder : throw new DebuggerException($"there is no folder {folder}"));
        var options = new ProgramOptions();
        var parsed = LaunchKeys.Parse(arguments, options);
        var diagnostics = options.Diagnostics(parsed);
        (DebugSession? Session, RunOutcome? Refusal) started;
        if (arguments.Text("test") is { } fileAndName)
        {
            (var test, diagnostics) = options.BuildTest(parsed, fileAndName, options.Checks.Unskipped(parsed));
            var trial = (test ?? throw Failure(diagnostics)).NewTrial(text => connection.Output("stdout", text));
            var (debugger, checks) = trial.ForDebugger(History.DefaultLimit, new Judge(test.Spec, trial).LatestStep);
            (run, launcher) = (trial, debugger.Launcher);
            started =
                (debugger.Start(trial.Program, trial.Subject.Preloaded, checks, diagnostics), debugger.Refusal);
        }
        else
        {
            var program = Build(options.Describe(parsed, diagnostics), arguments, diagnostics);
            started = program.Debug(diagnostics, History.DefaultLimit);
            (run, launcher) = (program, program.Launcher);
        }
        Tell(diagnostics.Items);
        launcher.Sources.Texts.Warn = warning => Tell([warning]);
        Session = started.Session ?? throw new DebuggerException(
            $"{Subject}: {started.Refusal!.Message} (OS-9 error {started.Refusal.Status})");
    }

    public DebugSession Session { get; }

    public string Subject => launcher.Subject;

    /// <summary>Ends the run, and writes the files that it was to leave.</summary>
    public void Dispose()
    {
        Session.Dispose();
        Tell(launcher.Session?.Finish(text => connection.Output("stdout", text), mayRunOn: false) ?? []);
        run.Dispose();
    }

    ProgramRun Build(RunDescription? description, Arguments arguments, Diagnostics diagnostics)
    {
        var program = new ProgramRun((description ?? throw Failure(diagnostics)) with
        {
            Settings = description.Settings with
            {
                Arguments = arguments.Texts("args"),
                Input = new MemoryStream(Encoding.UTF8.GetBytes(arguments.Text("stdin") ?? "")),
                Output = new OutputEvents(connection, "stdout"),
                Errors = new OutputEvents(connection, "stderr"),
                Notice = text => connection.Output("console", text + "\n"),
            },
        });
        return program.Build(diagnostics) ? program : throw Failure(diagnostics);
    }

    void Tell(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            connection.Output("stderr", DiagnosticText.Format(diagnostic));
    }

    DebuggerException Failure(Diagnostics diagnostics)
    {
        Tell(diagnostics.Items);
        return new(
            DiagnosticText.Format(diagnostics.Items.First(item => item.Severity == Severity.Error)).Split('\n')[0]);
    }

    /// <summary>Sends what the guest writes to the client, whenever it is flushed.</summary>
    sealed class OutputEvents(Connection connection, string category) : MemoryStream
    {
        public override void Flush()
        {
            if (Length > 0)
                connection.Output(category, SourceText.ToText(GetBuffer().AsSpan(0, (int)Length)));
            SetLength(0);
        }
    }
}
