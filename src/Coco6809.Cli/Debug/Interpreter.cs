using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary>Carries out the debugger's commands, which are gdb's where gdb has one.</summary>
sealed partial class Interpreter
{
    const int DeepestScripts = 16;

    /// <param name="Names">The full name, then the short ones.</param>
    /// <param name="Repeats">An empty line does it again.</param>
    sealed record Command(string[] Names, string Arguments, string Help, Action<string> Run, bool Repeats = false)
    {
        public bool Moves { get; init; }
    }

    readonly DebugSession session;
    readonly Views views;
    readonly Action<string> print;
    readonly Action<Diagnostic> report;
    readonly Command[] commands;
    readonly (string Name, Action Show)[] topics;
    string lastRepeatable = "";
    int scriptDepth;

    /// <summary>The breakpoint whose commands are being read, and those so far.</summary>
    (Breakpoint Breakpoint, List<string> Lines)? recording;

    /// <summary>What is left of the commands of the breakpoint that has been hit.</summary>
    Queue<string> owed = [];
    bool isPayingOwed;

    public Interpreter(DebugSession session, string program, Action<string> print, Action<Diagnostic> report)
    {
        (this.session, this.print, this.report, views) = (session, print, report, new(session, program, print));
        var (points, data) = (new BreakpointCommands(session, views), new DataCommands(session, views));
        var machine = new MachineViews(session, print);
        (commands, topics) =
            (Commands(points, data, new(session, views), machine), Topics(points, data, new(session, views), machine));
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
        if (recording is var (breakpoint, lines))
        {
            if (line == "end")
                (breakpoint.Commands, recording) = (lines, null);
            else
                lines.Add(line);
            return true;
        }
        try
        {
            int end = NameEnd(line);
            var command = Find(line[..end]);
            lastRepeatable = !command.Repeats ? "" : command.Names[0] == "list" ? "list" : line;
            command.Run(line[end..].Trim());
            return isPayingOwed || RunOwed(location);
        }
        catch (Exception failure) when (failure is DebuggerException or HostFileException)
        {
            string message = SourceText.FindPasted(line) is var (name, hint)
                ? $"this line has {name}; {hint}"
                : failure.Message;
            report(new(Severity.Error, location, message));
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
            ["catch"] => ["syscall", "error", "load", "signal"],
            ["catch", "syscall" or "error"] => Definitions.CallNames,
            _ => session.Inspector.SymbolNames().Concat(session.Target.Images().Select(each => each.Image.Name))
                .Concat(session.Sources.Images.SelectMany(session.Sources.Lines)
                    .Select(each => Path.GetFileName(each.Location.File) + ":")),
        };
        return words.Where(word => word.StartsWith(start, StringComparison.OrdinalIgnoreCase)).Select(Visible.Text)
            .Distinct().Order();
    }

    /// <summary>Whether the line may run the program; null if it starts with no command.</summary>
    public bool? Moves(string line)
    {
        try
        {
            return Find(line[..NameEnd(line)]) is { Moves: true } or { Names: ["run" or "until" or "source", ..] };
        }
        catch (DebuggerException)
        {
            return null;
        }
    }

    static int NameEnd(string line) => line.AsSpan().IndexOfAny(" \t/") is >= 0 and var found ? found : line.Length;

    static T Choose<T>(string typed, string kind, IEnumerable<(string Name, T Item)> choices)
    {
        var exact = choices.Where(each => each.Name == typed);
        var fitting = choices.Where(each => each.Name.StartsWith(typed, StringComparison.Ordinal));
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
        new(names, "[COUNT]", help, count => Move(count, move), Repeats: true) { Moves = true };

    void Move(string countText, Func<DebugStop> move)
    {
        int count = countText == "" ? 1 : Expression.ParseNumber(countText) is > 0 and var number
            ? number
            : throw new DebuggerException($"`{countText}` is not a count");
        int pauses = session.PauseRequests;
        DebugStop stop;
        session.StartLap();
        do
        {
            stop = move();
        }
        while (--count > 0 && stop.Reason == StopReason.Step && session.PauseRequests == pauses);
        var own = stop.Hit?.Breakpoint.Commands ?? [];
        // As in gdb, a command that moves ends the list that it is in.
        owed = new(session.PauseRequests == pauses && !session.IsInPast ? own.Where(line => line != "silent") : []);
        if (own is not ["silent", ..] || session.IsInPast)
            views.Stop(stop);
    }

    void Record(string number, BreakpointCommands points) => recording =
        (number != "" ? points.Numbered(number)
            : session.Breakpoints is [.., var last] ? last
            : throw new DebuggerException("there are no breakpoints"), []);

    /// <summary>In a loop, since a list that ends in <c>continue</c> may be hit without end.</summary>
    bool RunOwed(SourceLocation? location)
    {
        bool fine = isPayingOwed = true;
        while (fine && owed.TryDequeue(out string? line))
            fine = Run(line, location);
        (isPayingOwed, owed) = (false, []);
        return fine;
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
        Choose(
            topic switch { "b" => "break", "v" => "var", "r" => "reg", "s" => "stack", _ => topic }, "topic", topics)();

    void Help(string name)
    {
        foreach (var command in name == "" ? commands : [Find(name)])
        {
            string usage = $"{string.Join(", ", command.Names)} {command.Arguments}".TrimEnd();
            print(usage.Length > 32 ? $"{usage}\n{"",34}{command.Help}\n" : $"{usage,-34}{command.Help}\n");
        }
    }
}
