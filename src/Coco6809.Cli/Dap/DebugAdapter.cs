using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Hardware.Video;
using Coco6809.Host;

namespace Coco6809.Cli.Dap;

/// <summary>
/// <c>coco dap</c>: the debugger over the Debug Adapter Protocol. This file has the session's life and its runs.
/// </summary>
sealed class DebugAdapter(Connection connection) : IDisposable
{
    static readonly string[] Capabilities =
    [
        "ConfigurationDoneRequest", "FunctionBreakpoints", "ConditionalBreakpoints", "HitConditionalBreakpoints",
        "EvaluateForHovers", "StepBack", "SetVariable", "SetExpression", "ModulesRequest", "ExceptionInfoRequest",
        "TerminateRequest", "DataBreakpoints", "ReadMemoryRequest", "WriteMemoryRequest", "DisassembleRequest",
        "SteppingGranularity", "InstructionBreakpoints",
    ];

    /// <summary>
    /// Breakpoints are best asked for after the launch, but a client may be waiting to be asked before it.
    /// </summary>
    static readonly TimeSpan WaitForLaunch = TimeSpan.FromMilliseconds(300);

    /// <summary>
    /// A client may send requests ahead that are meant for after a short step, so those wait this long.
    /// </summary>
    static readonly TimeSpan ShortStep = TimeSpan.FromMilliseconds(200);

    readonly BreakpointRequests breakpoints = new();
    Launch? launch;
    DebugSession? session;
    StateRequests? state;
    DebugConsole? console;
    bool owesInitialized, isConfigured, stopsOnEntry, hasStarted, isOver, isTerminated, takesInvalidation;

    /// <summary>When the step that is under way began.</summary>
    long? stepBegan;

    /// <summary>A <c>continue</c> is under way; it is broken off for each request, and taken up again.</summary>
    bool isContinuing;

    /// <summary>What is left to do once the response has gone, since its events must come after it.</summary>
    Action? afterwards;

    DebugSession Session => session ?? throw new DebuggerException("no program has been launched");

    StateRequests State => state ?? throw new DebuggerException("no program has been launched");

    MemoryRequests Memory => new(Session, breakpoints.Places);

    public static Command Create()
    {
        var command = new Command("dap", "Serve the Debug Adapter Protocol on standard input and output.");
        command.SetAction(_ =>
        {
            using var termination = Cli.Run.ConsoleTerminal.RestoreOnTermination();
            using var connection = new Connection(Console.OpenStandardInput(), Console.OpenStandardOutput());
            using (var adapter = new DebugAdapter(connection))
                adapter.Serve();
            if (connection.Fault is not null)
                Messages.Error(connection.Fault);
            return connection.Fault is null ? ExitCode.Success : ExitCode.Usage;
        });
        return command;
    }

    public void Serve()
    {
        while (!isOver && connection.CanSend)
        {
            var patience = isContinuing ? TimeSpan.Zero : owesInitialized ? WaitForLaunch : Timeout.InfiniteTimeSpan;
            if (connection.Take(patience) is { } request)
                Handle(request);
            else if (connection.IsClosed && !connection.Waiting.Any())
                break;
            else if (isContinuing)
                Move(() => Session.Continue());
            else
                AskForBreakpoints();
        }
    }

    public void Dispose() => launch?.Dispose();

    void Handle(Request request)
    {
        try
        {
            connection.Respond(request, Answer(request.Command, request.Arguments));
        }
        catch (Exception failure) when (failure is DebuggerException or FormatException or InvalidOperationException
            || HostFileException.IsFileFailure(failure))
        {
            connection.Respond(request, null, failure.Message);
        }
        var next = afterwards;
        afterwards = null;
        next?.Invoke();
    }

    JsonObject? Answer(string command, Arguments arguments)
    {
        bool byInstruction = arguments.Text("granularity") == "instruction";
        if (stepBegan is not null && command is "continue" or "next" or "stepIn" or "stepOut" or "stepBack"
            or "reverseContinue" or "setVariable" or "setExpression" or "writeMemory")
        {
            throw Running();
        }
        if (command is "next" or "stepIn" or "stepOut" or "stepBack")
            RequireRunningThread(arguments);
        return command switch
        {
            "initialize" => Initialize(arguments),
            "launch" => Start(arguments),
            "configurationDone" => Then(() => Begin(isConfigured = true)),
            "disconnect" => Then(() => isOver = true),
            "terminate" => Then(Terminate),
            "setBreakpoints" => breakpoints.Lines(arguments),
            "setFunctionBreakpoints" => breakpoints.Functions(arguments),
            "setInstructionBreakpoints" => breakpoints.Instructions(arguments),
            "setExceptionBreakpoints" => breakpoints.Exceptions(arguments),
            "setDataBreakpoints" => breakpoints.Data(arguments),
            "dataBreakpointInfo" when State is var known =>
                breakpoints.DataInfo(arguments.RequiredText("name"), () => known.Find(arguments)),
            "continue" => Continue(),
            "pause" => Then(Pause),
            "next" => Run(() => byInstruction ? Session.StepInstruction(over: true) : Session.StepLine(over: true)),
            "stepIn" => Run(() => byInstruction ? Session.StepInstruction(over: false) : Session.StepLine(over: false)),
            "stepOut" => Run(() => Session.CanStepOut ? Session.StepOut() : Session.Continue()),
            "stepBack" => Run(
                () => byInstruction ? Session.ReverseStepInstruction(over: false) : Session.ReverseStepLine(over: true),
                backwards: true),
            "reverseContinue" => Run(Session.ReverseContinue, backwards: true),
            "threads" => state?.Threads() ?? new() { ["threads"] = new JsonArray() },
            "stackTrace" => State.StackTrace(arguments),
            "scopes" => State.Scopes(arguments),
            "variables" => State.Variables(arguments),
            "evaluate" => arguments.Text("context") == "repl" ? Converse(arguments) : State.Evaluate(arguments),
            "setVariable" => State.SetVariable(arguments),
            "setExpression" => State.SetExpression(arguments),
            "modules" => State.Modules(arguments),
            "exceptionInfo" => new()
            {
                ["exceptionId"] = Session.LastStop.Outcome?.Kind.ToString() ?? "System call",
                ["description"] = Explain(Session.LastStop),
                ["breakMode"] = "always",
            },
            "readMemory" => Memory.Read(arguments),
            "writeMemory" => Memory.Write(arguments),
            "disassemble" => Memory.Disassemble(arguments),
            "cocoScreen" => new()
            {
                ["png"] = Session.Target.Machine is { } machine
                    ? Convert.ToBase64String(Screenshot.ToPng(Screenshot.Still(machine)))
                    : null,
            },
            _ => throw new DebuggerException($"`{command}` is not supported"),
        };
    }

    JsonObject Initialize(Arguments arguments)
    {
        breakpoints.Places = new(
            FirstLine: arguments.Flag("linesStartAt1") == false ? 0 : 1,
            FirstColumn: arguments.Flag("columnsStartAt1") == false ? 0 : 1,
            UsesUris: arguments.Text("pathFormat") == "uri");
        var capabilities = new JsonObject { ["exceptionBreakpointFilters"] = BreakpointRequests.Filters() };
        foreach (string name in Capabilities)
            capabilities["supports" + name] = true;
        (owesInitialized, takesInvalidation) = (true, arguments.Flag("supportsInvalidatedEvent") == true);
        return capabilities;
    }

    JsonObject? Start(Arguments arguments)
    {
        if (session is not null)
            throw new DebuggerException("a program has been launched already");
        breakpoints.AreIgnored = arguments.Flag("noDebug") == true;
        foreach (string path in arguments.Texts("program").Prepend(arguments.Text("cwd") ?? ""))
            breakpoints.Places.Remember(path);
        stopsOnEntry = arguments.Flag("stopOnEntry") == true && !breakpoints.AreIgnored;
        launch = new(arguments, connection);
        session = launch.Session;
        session.PauseWhen = WantsPause;
        (state, console) = (new(session, breakpoints.Places), new(session, launch.Subject));
        return Then(() =>
        {
            foreach (var changed in breakpoints.Attach(session))
                connection.Tell("breakpoint", new() { ["reason"] = "changed", ["breakpoint"] = changed });
            AskForBreakpoints();
            Begin(isConfigured);
        });
    }

    static DebuggerException Running() => new("the program is running; pause it first");

    /// <summary>A step cannot be broken off and taken up again, so requests are answered from inside it.</summary>
    bool WantsPause()
    {
        while (!isContinuing && stepBegan is { } began && Stopwatch.GetElapsedTime(began) > ShortStep
            && connection.Waiting.FirstOrDefault() is { Command: not ("pause" or "terminate" or "disconnect") })
        {
            Handle(connection.Take(TimeSpan.Zero)!);
            Session.RefreshBreakpoints();
        }
        return connection.IsClosed || !connection.CanSend || connection.Waiting.Any(
            request => isContinuing || request.Command is "pause" or "terminate" or "disconnect");
    }

    /// <summary>
    /// What is typed is an expression if it can be, so <c>x</c> is the register and <c>x/4b x</c> a command.
    /// </summary>
    JsonObject Converse(Arguments arguments)
    {
        string line = arguments.RequiredText("expression").Trim();
        try
        {
            return State.Evaluate(arguments);
        }
        catch (DebuggerException) when (console?.Interpreter.Moves(line) is { } moves)
        {
            if (stepBegan is not null)
                throw Running();
            if (moves)
                Run(() => MoveByCommand(line), backwards: true);
            else
                afterwards = AfterCommand;
            return DebugConsole.Result(moves ? "" : console.Run(line));
        }
    }

    DebugStop MoveByCommand(string line)
    {
        connection.Tell("continued", new() { ["threadId"] = State.CurrentThread, ["allThreadsContinued"] = true });
        try
        {
            connection.Output("console", console!.Run(line) + "\n");
        }
        catch (DebuggerException failure)
        {
            connection.Output("stderr", failure.Message + "\n");
        }
        return Session.LastStop;
    }

    void AfterCommand()
    {
        if (console!.Interpreter.HasQuit)
            Terminate();
        else if (takesInvalidation)
            connection.Tell("invalidated", new() { ["areas"] = new JsonArray("variables") });
    }

    void RequireRunningThread(Arguments arguments)
    {
        if (arguments.Number("threadId") is { } thread && !Session.HasEnded && thread != State.CurrentThread)
        {
            throw new DebuggerException(
                $"only thread {State.CurrentThread} is running and can step; use a breakpoint to stop in {thread}");
        }
    }

    void AskForBreakpoints()
    {
        if (owesInitialized)
            connection.Tell("initialized");
        owesInitialized = false;
    }

    /// <summary>The program starts once it has been both launched and configured, in either order.</summary>
    void Begin(bool configured)
    {
        if (!configured || session is null || hasStarted || isTerminated)
            return;
        isContinuing = !stopsOnEntry;
        Move(() => stopsOnEntry ? session.LastStop : session.Continue(fromHere: true));
    }

    JsonObject? Then(Action action)
    {
        afterwards = action;
        return null;
    }

    JsonObject Continue()
    {
        RequireLive();
        isContinuing = true;
        Session.StartLap();
        return new() { ["allThreadsContinued"] = true };
    }

    JsonObject? Run(Func<DebugStop> move, bool backwards = false)
    {
        if (!backwards || session is null || isTerminated)
            RequireLive();
        isContinuing = false;
        Session.StartLap();
        return Then(() => Move(move));
    }

    void RequireLive()
    {
        if (Session.HasEnded || isTerminated)
            throw new DebuggerException("the program has ended");
    }

    void Pause()
    {
        if (!isContinuing || breakpoints.AreIgnored)
            return;
        isContinuing = false;
        Announce(new(StopReason.Pause));
    }

    void Terminate()
    {
        if (!isTerminated)
            connection.Tell("terminated");
        (isContinuing, isTerminated) = (false, true);
    }

    void Move(Func<DebugStop> move)
    {
        // A client may step before it says that it is configured, and the program must not then be started again.
        hasStarted = true;
        State.Forget();
        try
        {
            stepBegan = Stopwatch.GetTimestamp();
            var stop = move();
            if (stop.Reason == StopReason.Pause
                && (isContinuing || connection.Waiting.FirstOrDefault() is { Command: "terminate" or "disconnect" }))
            {
                return;
            }
            isContinuing = false;
            Announce(stop);
        }
        catch (HostFileException failure)
        {
            connection.Output("stderr", failure.Message + "\n");
            Terminate();
        }
        finally
        {
            stepBegan = null;
        }
    }

    void Announce(DebugStop stop)
    {
        if (stop.Outcome is { Message: not null } fault && (stop.Reason == StopReason.Fault || fault.Stop is null))
            connection.Output("stderr", OutcomeText.Format(fault, Session.Sources, "coco"));
        if (stop.Reason == StopReason.Ended || (stop.Reason == StopReason.Fault && breakpoints.AreIgnored))
        {
            isTerminated = breakpoints.AreIgnored;
            connection.Tell("exited", new() { ["exitCode"] = ExitCode.For(stop.Outcome!) });
            connection.Tell("terminated");
            return;
        }
        var body = new JsonObject
        {
            ["reason"] = stop switch
            {
                { Hit: { } reached } => breakpoints.ReasonOf(reached.Breakpoint),
                { Reason: StopReason.Entry or StopReason.StartOfHistory } => "entry",
                { Reason: StopReason.Pause } => "pause",
                { Reason: StopReason.Fault } => "exception",
                _ => "step",
            },
            ["threadId"] = State.CurrentThread,
            ["allThreadsStopped"] = true,
        };
        if (stop.Hit is { } hit && breakpoints.IdOf(hit.Breakpoint) is { } id)
            body["hitBreakpointIds"] = new JsonArray(id);
        if (Explain(stop) is { Length: > 0 } text)
            body["text"] = text;
        connection.Tell("stopped", body);
    }

    string Explain(DebugStop stop) =>
        stop.Outcome?.Message
            ?? (stop.Hit?.Breakpoint.Trigger is CallTrigger call ? Session.Inspector.DescribeCall(call.OnFailure) : "");
}
