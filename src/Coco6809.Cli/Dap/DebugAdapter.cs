using System.CommandLine;
using System.Text.Json.Nodes;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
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

    readonly BreakpointRequests breakpoints = new();
    Launch? launch;
    DebugSession? session;
    StateRequests? state;
    bool owesInitialized, isConfigured, stopsOnEntry, hasStarted, isOver, ignoresBreakpoints;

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
            "evaluate" => State.Evaluate(arguments),
            "setVariable" => State.SetVariable(arguments),
            "setExpression" => State.SetExpression(arguments),
            "modules" => State.Modules(),
            "exceptionInfo" => new()
            {
                ["exceptionId"] = Session.LastStop.Outcome?.Kind.ToString() ?? "System call",
                ["description"] = Explain(Session.LastStop),
                ["breakMode"] = "always",
            },
            "readMemory" => Memory.Read(arguments),
            "writeMemory" => Memory.Write(arguments),
            "disassemble" => Memory.Disassemble(arguments),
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
        owesInitialized = true;
        return capabilities;
    }

    JsonObject? Start(Arguments arguments)
    {
        if (session is not null)
            throw new DebuggerException("a program has been launched already");
        ignoresBreakpoints = arguments.Flag("noDebug") == true;
        stopsOnEntry = arguments.Flag("stopOnEntry") == true && !ignoresBreakpoints;
        launch = new(arguments, connection);
        session = launch.Session;
        session.PauseWhen = () => connection.IsClosed || !connection.CanSend
            || connection.Waiting.Any(
                request => isContinuing || request.Command is "pause" or "terminate" or "disconnect");
        state = new(session, breakpoints.Places);
        return Then(() =>
        {
            foreach (var changed in breakpoints.Attach(session))
                connection.Tell("breakpoint", new() { ["reason"] = "changed", ["breakpoint"] = changed });
            AskForBreakpoints();
            Begin(isConfigured);
        });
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
        if (!configured || session is null || hasStarted)
            return;
        isContinuing = !stopsOnEntry;
        foreach (var breakpoint in ignoresBreakpoints ? session.Breakpoints : [])
            breakpoint.IsEnabled = false;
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
        if (!backwards || session is null)
            RequireLive();
        isContinuing = false;
        Session.StartLap();
        return Then(() => Move(move));
    }

    void RequireLive()
    {
        if (Session.HasEnded)
            throw new DebuggerException("the program has ended");
    }

    void Pause()
    {
        if (!isContinuing)
            return;
        isContinuing = false;
        Announce(new(StopReason.Pause));
    }

    void Terminate()
    {
        isContinuing = false;
        connection.Tell("terminated");
    }

    void Move(Func<DebugStop> move)
    {
        // A client may step before it says that it is configured, and the program must not then be started again.
        hasStarted = true;
        State.Forget();
        try
        {
            var stop = move();
            if (stop.Reason == StopReason.Pause && isContinuing)
                return;
            isContinuing = false;
            Announce(stop);
        }
        catch (HostFileException failure)
        {
            connection.Output("stderr", failure.Message + "\n");
            Terminate();
        }
    }

    void Announce(DebugStop stop)
    {
        if (stop.Outcome is { Message: not null } fault && (stop.Reason == StopReason.Fault || fault.Stop is null))
            connection.Output("stderr", OutcomeText.Format(fault, Session.Sources, "coco"));
        if (stop.Reason == StopReason.Ended)
        {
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
        if (stop.Hit is { } hit)
            body["hitBreakpointIds"] = new JsonArray(breakpoints.IdOf(hit.Breakpoint));
        if (Explain(stop) is { Length: > 0 } text)
            body["text"] = text;
        connection.Tell("stopped", body);
    }

    string Explain(DebugStop stop) =>
        stop.Outcome?.Message
            ?? (stop.Hit?.Breakpoint.Trigger is CallTrigger call ? Session.Inspector.DescribeCall(call.OnFailure) : "");
}
