using System.CommandLine;
using System.Text;
using Coco6809.Cli.Run;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary><c>coco debug</c>: the debugger in the terminal.</summary>
sealed class DebugCommand
{
    const int LongestLine = 1 << 16;

    readonly ProgramOptions options = new();
    readonly Option<string[]> scripts = Options.List("-x", "FILE", "Run the commands in this file first.", "--command");
    readonly Option<string[]> commands = Options.List(
        "-ex", "COMMAND", "Run this command after those files.", "--eval-command");
    readonly Option<bool> batch = Options.Flag("--batch", "Quit after those commands.");
    readonly Option<string> input = Options.Text(
        "--input", "FILE", "The program's standard input. Default: the terminal, or nothing.");

    readonly Option<long?> history = Options.Value(
        "--history", "MB", "Memory for going back. Default: 256.", Options.Count);

    readonly Option<string> test =
        Options.Text("--test", "FILE:NAME", "In place of INPUT: debug this test of `coco test`.");

    DebugSession? session;
    int lastRead;

    public static Command Create(IReadOnlyList<string> guestArguments)
    {
        var debug = new DebugCommand();
        var command = debug.options.CommandWith(
            "debug", "Debug a program at source level, forwards and backwards.",
            debug.scripts, debug.commands, debug.batch, debug.input, debug.history, debug.options.FromReset,
                debug.test);
        command.Validators.Add(result =>
        {
            bool hasInputs = result.GetResult(debug.options.Inputs) is { Tokens.Count: > 0 };
            if (hasInputs && result.GetResult(debug.test) is not null)
                result.AddError("give either the program's inputs or --test FILE:NAME");
        });
        command.SetAction(parsed => debug.Run(parsed, guestArguments));
        return command;
    }

    int Run(ParseResult parsed, IReadOnlyList<string> guestArguments)
    {
        using var console = new GuestConsole { Pause = () => session?.RequestPause() };
        if (parsed.GetValue(test) is { } fileAndName)
            return RunTest(parsed, fileAndName, console);
        var diagnostics = options.Diagnostics(parsed);
        if (options.Describe(parsed, diagnostics) is not { } description)
            return Refuse(diagnostics);
        var settings = console.Connect(description.Settings with { Arguments = guestArguments });
        // Standard input that is no terminal has the debugger's own commands on it.
        if (parsed.GetValue(input) is { } path)
            settings = settings with { Input = new MemoryStream(InputFile.Read(path)) };
        else if (settings.Input is not null)
            settings = settings with { Input = Stream.Null };
        using var run = new ProgramRun(description with { Settings = settings });
        if (!run.Build(diagnostics))
            return Refuse(diagnostics);
        run.Warn = Messages.ToStandardError;
        (session, var refusal) = run.Debug(diagnostics, HistoryLimit(parsed));
        using var window =
            description.HasWindow && session is not null ? new DebugWindow(session, run.Program.Name) : null;
        int status = Attend(run.Launcher, refusal, diagnostics, parsed, console, window);
        var errors = run.Launcher.Session?.Finish(Messages.ToStandardOutput, mayRunOn: false) ?? [];
        Messages.Print(errors);
        return errors.Count > 0 ? ExitCode.Usage : status;
    }

    static int Refuse(Diagnostics diagnostics)
    {
        Messages.Print(diagnostics.Items);
        return ExitCode.Usage;
    }

    int RunTest(ParseResult parsed, string fileAndName, GuestConsole console)
    {
        var (found, diagnostics) = options.BuildTest(parsed, fileAndName, options.Checks.Unskipped(parsed));
        if (found is null)
            return Refuse(diagnostics);
        using var trial =
            found.NewTrial(text => Messages.ToStandardOutput(string.Join('\n', text.Split('\n').Select(Visible.Text))));
        var (launcher, observer) = trial.ForDebugger(HistoryLimit(parsed), new Judge(found.Spec, trial).LatestStep);
        session = launcher.Start(trial.Program, trial.Subject.Preloaded, observer, diagnostics);
        return Attend(launcher.Launcher, launcher.Refusal, diagnostics, parsed, console, null);
    }

    long HistoryLimit(ParseResult parsed) =>
        parsed.GetValue(history) is { } megabytes ? Math.Min(megabytes, 1 << 20) << 20 : History.DefaultLimit;

    int Attend(
        Launcher launcher, RunOutcome? refused, Diagnostics diagnostics, ParseResult parsed, GuestConsole console,
        DebugWindow? window)
    {
        using var started = session;
        Messages.Print(diagnostics.Items);
        if (refused is not null)
        {
            Messages.ToStandardError(
                OutcomeText.Format(refused, launcher.Sources, launcher.Subject, Messages.UseColour));
            return ExitCode.For(refused);
        }
        if (started is null)
            return ExitCode.Usage;
        console.CatchInterrupts();
        launcher.Sources.Texts.Warn = Report;
        return Converse(new(started, launcher.Subject, Messages.ToStandardOutput, Report), parsed, window);

        static void Report(Diagnostic mistake) => Messages.Print([mistake]);
    }

    /// <summary>
    /// A script stops at its first mistake. Where no user is there to see that, so does the debugger.
    /// </summary>
    int Converse(Interpreter interpreter, ParseResult parsed, DebugWindow? window)
    {
        bool isAttended = !Console.IsInputRedirected && !parsed.GetValue(batch);
        interpreter.ShowStop();
        bool fine = (parsed.GetValue(scripts) ?? []).All(interpreter.RunScript)
            && (parsed.GetValue(commands) ?? []).All(line => interpreter.Run(line));
        if (!fine && !isAttended)
            return ExitCode.Usage;
        if (parsed.GetValue(batch))
            return ExitCode.Success;
        var prompt = isAttended && !Console.IsOutputRedirected ? new CommandPrompt(interpreter.Complete) : null;
        // The reader takes a byte-order mark for what it is.
        using var reader = new StreamReader(Console.OpenStandardInput());
        Func<string?> read = prompt is null ? () => ReadLine(reader) : prompt.ReadLine;
        while (!interpreter.HasQuit && (window is null ? read() : window.ShowWhile(read)) is { } line)
            fine &= interpreter.Run(line, repeats: isAttended);
        return fine || isAttended ? ExitCode.Success : ExitCode.Usage;
    }

    /// <summary>Null at the end of the input, which may be any file and need have no line ends.</summary>
    string? ReadLine(StreamReader reader)
    {
        var line = new StringBuilder();
        for (int next; (next = reader.Read()) >= 0;)
        {
            bool endsCrLf = lastRead == '\r' && next == '\n';
            lastRead = next;
            if (endsCrLf)
                continue;
            if (next is '\r' or '\n')
                return line.ToString();
            if (line.Append((char)next).Length > LongestLine)
                throw new HostFileException($"a command is longer than the limit of {LongestLine} characters");
        }
        return line.Length == 0 ? null : line.ToString();
    }
}
