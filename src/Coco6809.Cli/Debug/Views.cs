using Coco6809.Debugging;
using Coco6809.Debugging.Calls;
using Coco6809.Debugging.Sessions;
using Coco6809.Hardware.Board;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary>Shows where the session stands: each stop, the source around it, and the call stack.</summary>
sealed class Views(DebugSession session, string program, Action<string> print)
{
    const int LinesListed = 10, MostFrames = 100;

    readonly List<Expression> displayed = [];
    SourceLocation? nextListed;
    (int Process, string Routine, string? File) lastPlace;

    Inspector Inspector => session.Inspector;

    List<StackFrame> Stack => session.HasEnded
        ? throw new DebuggerException("the program has ended; go back into its run with reverse-step")
        : Inspector.Stack(session.Target.Thread);

    public void Line(string text) => print(Visible.Text(text) + "\n");

    public void Table(params IEnumerable<string[]> rows) => print(Messages.Table(rows));

    public void Stop(DebugStop stop)
    {
        (Inspector.Frame, nextListed) = (0, null);
        if (stop.Outcome is { } outcome)
        {
            bool isNews = stop.Reason == StopReason.Fault || outcome.Stop is null;
            print(outcome.Kind == OutcomeKind.Exited ? $"The program exited with status {outcome.Status}.\n"
                : isNews ? OutcomeText.Format(outcome, session.Sources, program)
                : "The program cannot go on.\n");
        }
        if (stop.Reason == StopReason.Ended)
            return;
        var (here, process) = (Stack[0], session.Target.Thread);
        string? heading = stop switch
        {
            { Reason: StopReason.Entry } => session.Target.FirstCycle == 0 && session.Target.Machine is not null
                ? "At reset"
                : "At the entry",
            { Reason: StopReason.Pause } => "Paused",
            { Reason: StopReason.Fault } => "Stopped before the instruction at fault",
            { Reason: StopReason.StartOfHistory } => "No more history",
            { Hit: { } hit } => Heading(hit),
            _ => null,
        };
        string owner = process == session.Target.MainThread ? "" : Owner(process);
        if (heading is not null || lastPlace != (process, here.Name, here.Location?.File))
            Line($"{(heading is null ? "" : heading + ", ")}{Describe(here)}{owner}");
        lastPlace = (process, here.Name, here.Location?.File);
        ShowLine(here);
        displayed.ForEach(Show);
    }

    /// <summary>Such as ", in process 3"; empty where there is no operating system.</summary>
    public static string Owner(int thread) =>
        thread == 0 ? "" : thread >= Target.SystemThread ? ", in the system" : $", in process {thread}";

    public void Display(string text)
    {
        displayed.Add(new(text));
        Show(displayed[^1]);
    }

    public void Undisplay() => displayed.Clear();

    public void Backtrace(string process)
    {
        var stack = process == "" ? Stack : Inspector.Stack(Inspector.Evaluate(process).Number);
        if (stack.Count == 0)
            throw new DebuggerException($"there is no live process {process}");
        foreach (var (number, each) in stack.Take(MostFrames).Index())
            Line($"#{number,-2} {Describe(each)}{Interruption(each)}");
        if (stack.Count > MostFrames)
            Line($"and {stack.Count - MostFrames} more");
    }

    public void Frame(string number) =>
        MoveFrame(number == "" ? 0 : Inspector.Evaluate(number).Number - Inspector.Frame);

    public void MoveFrame(int by)
    {
        int frame = Inspector.Frame + by;
        var chosen = Stack.ElementAtOrDefault(frame) ?? throw new DebuggerException("there is no such frame");
        (Inspector.Frame, nextListed) = (frame, null);
        Line($"#{frame,-2} {Describe(chosen)}");
        ShowLine(chosen);
    }

    public void List(string place)
    {
        var current = session.HasEnded ? null : Stack[Inspector.Frame].Location;
        var centre = place == "" ? current : Find(place, current);
        var first = (place == "" ? nextListed : null) ?? (centre is null
            ? throw new DebuggerException("there is no source here; try `disassemble`")
            : new SourceLocation(centre.File, Math.Max(centre.Line - LinesListed / 2, 1)));
        if (session.Sources.Text(first) is null)
        {
            bool isUnreadable = first.Line == 1 || !File.Exists(first.File);
            throw new DebuggerException(isUnreadable ? $"cannot read {first.File}" : $"{first.File} has no more lines");
        }
        for (int line = first.Line; line < first.Line + LinesListed; line++)
        {
            string mark = first.File == current?.File && line == current.Line ? "=>" : "  ";
            if (session.Sources.Text(first with { Line = line }) is { } text)
                Line(mark + DiagnosticText.Excerpt(line, text));
        }
        nextListed = first with { Line = first.Line + LinesListed };
    }

    /// <summary>Where a trigger would stop, in the first module that has such a place.</summary>
    public CodePlace? PlaceOf(Trigger trigger) => session.Sources.Images
        .SelectMany(module => trigger.OffsetsIn(module, session.Sources)
            .Select(offset => (CodePlace?)new CodePlace(0, module, offset))).FirstOrDefault();

    public string Describe(CodePlace place) =>
        session.Sources.LineAt(place) is { } line
            ? $"{Inspector.NameOf(place)} at {line.Location}"
            : Inspector.NameOf(place);

    string Describe(StackFrame frame) =>
        frame.Location is { } location ? $"{Inspector.Title(frame)} at {location}"
        : frame.Name == frame.Place.ToString() ? frame.Name
        : $"{frame.Name} ({frame.Place})";

    static string Interruption(StackFrame frame) =>
        frame.LeftBy switch { FrameKind.Interrupt => ", interrupted", FrameKind.Signal => ", sent a signal", _ => "" };

    /// <summary>What is there now, whether or not the CPU sees it.</summary>
    byte Content(PhysicalAddress at) => session.Target is var target && at.Value < target.Map.RamSize
        ? target.Map.Ram[at.Value]
        : target.Translate(MemoryMap.IoPage | (byte)at.Value) == at
            ? (byte)target.Peek(MemoryMap.IoPage | (byte)at.Value)
        : target.Map.Rom[at.Value - target.Map.RamSize];

    string Heading(Hit hit)
    {
        var (cpu, number) = (session.Target.Cpu, hit.Breakpoint.Number);
        switch (hit.Breakpoint.Trigger)
        {
            case WatchTrigger watch:
                string bytes = Convert.ToHexString([.. watch.Bytes.Take(16).Select(Content)]);
                Line($"Watchpoint {number}: {watch} by {Describe(hit.By.Place)}; it "
                    + $"{(hit.By.Cycle < cpu.Cycles ? "now" : "still")} holds ${bytes}");
                return "Stopped";
            case CallTrigger call:
                return $"Breakpoint {number}, {Inspector.DescribeCall(call.OnFailure)}";
            case SignalTrigger signal:
                return $"Breakpoint {number}, {(session.Target.Os is null ? signal : $"signal {cpu.B}")}";
            default:
                return $"Breakpoint {number}";
        }
    }

    SourceLocation? Find(string place, SourceLocation? current)
    {
        if (current is not null && int.TryParse(place, out int number))
            return new(current.File, number);
        var trigger = Triggers.Place(place, session);
        return PlaceOf(trigger) is { } found && Expansions.Chain(found, session.Sources) is [var outermost, ..] chain
            ? trigger is LineTrigger line ? chain.Find(each => each.Line == line.Line) : outermost
            : null;
    }

    void ShowLine(StackFrame shown)
    {
        if (shown.Location is { } location && session.Sources.Text(location) is { } text)
            Line(DiagnosticText.Excerpt(location.Line, text));
        else
            Line($"${shown.Place.Address:X4} | {Inspector.Disassemble(shown.Place.Address).Text}");
    }

    void Show(Expression expression)
    {
        try
        {
            Line($"{expression.Text} = {Inspector.Describe(expression.Evaluate(Inspector))}");
        }
        catch (DebuggerException failure)
        {
            Line($"{expression.Text}: {failure.Message}");
        }
    }
}
