using Coco6809.Cpu;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary>Carries out the debugger's commands, which are gdb's where gdb has one.</summary>
sealed class Interpreter
{
    const int DeepestScripts = 16;

    /// <param name="Names">The full name, then the short ones.</param>
    /// <param name="Repeats">An empty line does it again.</param>
    sealed record Command(string[] Names, string Arguments, string Help, Action<string> Run, bool Repeats = false);

    readonly DebugSession session;
    readonly Views views;
    readonly Action<string> print;
    readonly Command[] commands;
    readonly (string Name, Action Show)[] topics;
    string lastRepeatable = "";
    int scriptDepth;

    public Interpreter(DebugSession session, string program, Action<string> print)
    {
        (this.session, this.print, views) = (session, print, new(session, program, print));
        var (points, data, tables) =
            (new BreakpointCommands(session, views), new DataCommands(session, views), new SystemViews(session, views));
        topics =
        [
            ("breakpoints", points.List), ("watchpoints", points.List), ("registers", data.Registers),
            ("variables", data.Variables),
            ("locals", data.Variables), ("processes", tables.Processes), ("threads", tables.Processes),
            ("modules", tables.Modules),
            ("paths", tables.Paths), ("memory", tables.Memory), ("history", tables.History),
            ("stack", () => views.Backtrace("")),
        ];
        commands =
        [
            new(["run", "r"], "", "Go back to the start, and continue", _ => Move("", () => Restart())),
            Moving(["continue", "c"], "Run on to a breakpoint", () => session.Continue()),
            Moving(["step", "s"], "Run one line, into macros and routines", () => session.StepLine(over: false)),
            Moving(["next", "n"], "Run one line, over macros and calls", () => session.StepLine(over: true)),
            Moving(["stepi", "si"], "Run one instruction", () => session.StepInstruction(over: false)),
            Moving(["nexti", "ni"], "Run one instruction, over a call", () => session.StepInstruction(over: true)),
            Moving(["finish", "fin"], "Run until the routine returns", session.StepOut),
            new(["until", "u", "advance"], "PLACE", "Run to a place", text => Move("", () => Until(text))),
            Moving(["reverse-continue", "rc"], "Go back to a breakpoint", session.ReverseContinue),
            Moving(["reverse-step", "rs"], "Go back one line", () => session.ReverseStepLine(over: false)),
            Moving(
                ["reverse-next", "rn"],
                "Go back one line, over macros and calls",
                () => session.ReverseStepLine(over: true)),
            Moving(
                ["reverse-stepi", "rsi"], "Go back one instruction", () => session.ReverseStepInstruction(over: false)),
            Moving(
                ["reverse-nexti", "rni"],
                "Go back one instruction, over a call",
                () => session.ReverseStepInstruction(over: true)),
            Moving(["reverse-finish"], "Go back to the routine's call", session.ReverseStepOut),
            new(["who"], "VARIABLE|ADDRESS", "Say what last wrote there", data.Who),
            new(
                ["break", "b"],
                "[PLACE] [if CONDITION]",
                "Stop at FILE:LINE, a label, MODULE[+OFFSET], *ADDRESS or a system call",
                text => points.Break(text, false)),
            new(["tbreak"], "[PLACE] [if CONDITION]", "The same, once", text => points.Break(text, true)),
            new(
                ["catch"],
                "syscall|error [CALL], load MODULE",
                "Stop at a system call, after a failed one, or at a module's entry",
                points.Catch),
            new(
                ["watch"],
                "VARIABLE|ADDRESS [if CONDITION]",
                "Stop after a write",
                text => points.Watch(text, Interest.Write)),
            new(
                ["rwatch"],
                "VARIABLE|ADDRESS [if CONDITION]",
                "Stop after a read",
                text => points.Watch(text, Interest.Read)),
            new(
                ["awatch"],
                "VARIABLE|ADDRESS [if CONDITION]",
                "Stop after either",
                text => points.Watch(text, Interest.Read | Interest.Write)),
            new(["condition"], "N [CONDITION]", "Set or remove a breakpoint's condition", points.Condition),
            new(["ignore"], "N COUNT", "Pass a breakpoint so many times", points.Ignore),
            new(["delete", "d"], "[N...]", "Delete breakpoints, or all", text => points.Each(text, session.Remove)),
            new(
                ["disable"],
                "[N...]",
                "Turn breakpoints off",
                text => points.Each(text, point => point.IsEnabled = false)),
            new(["enable"], "[N...]", "Turn them on again", text => points.Each(text, point => point.IsEnabled = true)),
            new(
                ["print", "p"],
                "[/x|d|t|c] EXPRESSION",
                "Show a value: a, $x, cc.z, total, buffer[3], *x, [s+2], &total",
                data.Print),
            new(
                ["x"],
                "[/NUMBER b|w|s|i] ADDRESS",
                "Show memory as bytes, words, strings or instructions",
                data.Examine),
            new(["set"], "TARGET = VALUE", "Change a register, a flag, a variable or memory", data.Set),
            new(["display"], "EXPRESSION", "Show a value at every stop", views.Display),
            new(["undisplay"], "", "Stop showing them", _ => views.Undisplay()),
            new(["list", "l"], "[PLACE]", "Show source", views.List, Repeats: true),
            new(
                ["disassemble", "disas"],
                "[ADDRESS]",
                "Show instructions",
                text => data.Examine("/10i " + (text == "" ? "$pc" : text))),
            new(["backtrace", "bt", "where"], "[PROCESS]", "Show the call stack", views.Backtrace),
            new(["frame", "f"], "[N]", "Show a frame's line, for `list`", views.Frame),
            new(["up"], "", "The frame that called this one", _ => views.MoveFrame(1), Repeats: true),
            new(["down"], "", "The frame that this one called", _ => views.MoveFrame(-1), Repeats: true),
            new(
                ["info", "i"],
                "breakpoints|registers|variables|processes|modules|paths|memory|history",
                "Show those",
                Info),
            new(["source"], "FILE", "Run the commands in a file", path => RunScript(path)),
            new(["echo"], "TEXT", "Print a line", views.Line),
            new(["help", "h"], "[COMMAND]", "List the commands", Help),
            new(["quit", "q", "exit"], "", "Leave the debugger", _ => HasQuit = true),
        ];
    }

    public bool HasQuit { get; private set; }

    public void ShowStop() => views.Stop(session.LastStop);

    /// <summary>False if it failed; the mistake has been reported.</summary>
    /// <param name="repeats">An empty line repeats the last step.</param>
    public bool Run(string line, SourceLocation? location = null, bool repeats = false)
    {
        line = line.Trim() is "" && repeats ? lastRepeatable : line.Trim();
        if (line is "" or ['#', ..] || HasQuit)
            return true;
        try
        {
            int end = line.AsSpan().IndexOfAny(" \t/") is >= 0 and var found ? found : line.Length;
            var command = Find(line[..end]);
            lastRepeatable = !command.Repeats ? "" : command.Names[0] == "list" ? "list" : line;
            command.Run(line[end..].Trim());
            return true;
        }
        catch (Exception failure) when (failure is DebuggerException or HostFileException)
        {
            string message = SourceText.FindPasted(line) is var (name, hint)
                ? $"this line has {name}; {hint}"
                : failure.Message;
            Messages.Print([new(Severity.Error, location, message)]);
            return false;
        }
    }

    /// <exception cref="HostFileException">The file cannot be read.</exception>
    public bool RunScript(string path)
    {
        if (scriptDepth == DeepestScripts)
            throw new DebuggerException($"scripts may call each other {DeepestScripts} deep at most");
        var lines = SourceText.Lines(InputFile.Read(path));
        scriptDepth++;
        bool fine = lines.Index().All(line => Run(line.Item, new(path, line.Index + 1)));
        scriptDepth--;
        return fine || (scriptDepth > 0 ? throw new DebuggerException($"{path} stopped at its mistake") : false);
    }

    /// <summary>The words that could stand where <paramref name="start"/> has been typed.</summary>
    public IEnumerable<string> Complete(string before, string start)
    {
        var words = before.Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [] or ["help" or "h"] => commands.Select(command => command.Names[0]),
            ["info" or "i"] => topics.Select(topic => topic.Name),
            ["catch"] => ["syscall", "error", "load"],
            ["catch", "syscall" or "error"] => Definitions.CallNames,
            _ => session.Inspector.SymbolNames().Concat(session.System.Modules().Select(each => each.Module.Name))
                .Concat(session.Sources.Modules.SelectMany(session.Sources.Lines)
                    .Select(each => Path.GetFileName(each.Location.File) + ":")),
        };
        return words.Where(word => word.StartsWith(start, StringComparison.OrdinalIgnoreCase)).Select(Visible.Text)
            .Distinct().Order();
    }

    static T Choose<T>(string typed, string kind, IEnumerable<(string Name, T Item)> choices)
    {
        var (exact, fitting) = (choices.Where(each => each.Name == typed), choices.Where(
            each => each.Name.StartsWith(typed, StringComparison.Ordinal)));
        var found = (exact.Any() ? exact : fitting).DistinctBy(each => each.Item).ToList();
        return found.Count == 1 ? found[0].Item : throw new DebuggerException(found.Count > 1
            ? $"`{typed}` could be any of {string.Join(", ", found.Select(each => each.Name))}"
            : $"there is no {kind} `{typed}`; " + (NearMiss.Find(typed, choices.Select(each => each.Name)) is { } near
                ? $"did you mean `{near}`?"
                : "try `help`"));
    }

    Command Find(string name) =>
        Choose(name, "command", commands.SelectMany(command => command.Names.Select(each => (each, command))));

    Command Moving(string[] names, string help, Func<DebugStop> move) =>
        new(names, "[COUNT]", help, count => Move(count, move), Repeats: true);

    void Move(string countText, Func<DebugStop> move)
    {
        int count = countText == "" ? 1 : Expression.ParseNumber(countText) is > 0 and var number
            ? number
            : throw new DebuggerException($"`{countText}` is not a count");
        DebugStop stop;
        do
        {
            stop = move();
        }
        while (--count > 0 && stop.Reason == StopReason.Step);
        views.Stop(stop);
    }

    DebugStop Restart()
    {
        if (session.Cycles > 0 || session.HasEnded)
        {
            session.Rewind();
            views.Line("Playing the run again; what it has printed or written is not repeated.");
        }
        return session.Continue(fromHere: true);
    }

    DebugStop Until(string place)
    {
        var goal = session.Add(
            Triggers.Place(place.Length > 0 ? place : throw new DebuggerException("until where?"), session),
            isTemporary: true);
        try
        {
            return session.Continue() is var stop && stop.Hit?.Breakpoint == goal ? new(StopReason.Step) : stop;
        }
        finally
        {
            session.Remove(goal);
        }
    }

    void Info(string topic) =>
        Choose(topic switch { "b" => "break", "r" => "reg", "s" => "stack", _ => topic }, "topic", topics)();

    void Help(string name)
    {
        foreach (var command in name == "" ? commands : [Find(name)])
        {
            string usage = $"{string.Join(", ", command.Names)} {command.Arguments}".TrimEnd();
            print(usage.Length > 32 ? $"{usage}\n{"",34}{command.Help}\n" : $"{usage,-34}{command.Help}\n");
        }
    }
}
