using System.Text;
using Coco6809.Cli.Run;
using Coco6809.Debugging.Sessions;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Dap;

/// <summary>The run that a <c>launch</c> request asks for.</summary>
sealed class Launch : IDisposable
{
    readonly Connection connection;
    readonly ProgramRun run;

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
        var description = options.Describe(parsed, diagnostics) ?? throw Failure(diagnostics);
        run = new(description with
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
        if (!run.Build(diagnostics))
            throw Failure(diagnostics);
        run.Warn = text => connection.Output("stderr", text);
        var (session, refusal) = run.Debug(diagnostics, History.DefaultLimit);
        Tell(diagnostics.Items);
        run.Sources.Texts.Warn = warning => Tell([warning]);
        Session = session
            ?? throw new DebuggerException($"{run.Launcher.Subject}: {refusal!.Message} (OS-9 error {refusal.Status})");
    }

    public DebugSession Session { get; }

    /// <summary>Ends the run, and writes the files that it was to leave.</summary>
    public void Dispose()
    {
        Session.Dispose();
        Tell(run.Launcher.Session?.Finish(text => connection.Output("stdout", text), mayRunOn: false) ?? []);
        run.Dispose();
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
