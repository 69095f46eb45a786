using Coco6809.Cpu;
using Coco6809.Debugging.Sessions;
using Coco6809.Text;

namespace Coco6809.Cli.Debug;

/// <summary>The commands that set, change and list breakpoints.</summary>
sealed class BreakpointCommands(DebugSession session, Views views)
{
    public void Break(string text, bool isTemporary) => Add(text, place => Triggers.Place(place, session), isTemporary);

    public void Watch(string text, Interest access) =>
        Add(text, expression => Triggers.Watch(expression, access, session));

    public void Catch(string text) => Add(text, what => what.Split(' ', 2, StringSplitOptions.TrimEntries) switch
    {
        ["syscall", .. var call] => Triggers.Call(string.Concat(call), onFailure: false, session),
        ["error", .. var call] => Triggers.Call(string.Concat(call), onFailure: true, session),
        ["load", var module] => new ModuleTrigger(module, null),
        ["signal", .. var code] => Triggers.Signal(string.Concat(code), session),
        _ => throw new DebuggerException("catch takes `syscall [CALL]`, `error [CALL]`, `load MODULE` or `signal [N]`"),
    });

    public void Condition(string text)
    {
        string[] words = text.Split(' ', 2, StringSplitOptions.TrimEntries);
        Numbered(words[0]).Condition = words.Length > 1 ? new(words[1]) : null;
    }

    public void Ignore(string text)
    {
        if (text.Split(' ', 2, StringSplitOptions.TrimEntries) is not [var number, var times]
            || Expression.ParseNumber(times) is not (>= 0 and var count))
        {
            throw new DebuggerException("ignore takes a breakpoint's number and a count");
        }
        Numbered(number).IgnoreCount = count;
    }

    /// <summary>Those of these numbers, or all.</summary>
    public void Each(string numbers, Action<Breakpoint> change) =>
        (numbers == ""
            ? session.Breakpoints
            : numbers.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Numbered)).ToList().ForEach(change);

    public void List()
    {
        if (session.Breakpoints.Count == 0)
        {
            views.Line("There are no breakpoints.");
            return;
        }
        views.Table(session.Breakpoints.Select(point => new[]
        {
            $"{point.Number}", point.IsEnabled ? point.IsTemporary ? "once" : "on" : "off", $"{point.Hits}",
            point.Trigger + (point.Condition is null ? "" : $" if {point.Condition.Text}")
                + (point.IgnoreCount > 0 ? $", after {point.IgnoreCount} more" : ""),
        }).Prepend(["Number", "State", "Hits", "Stops at"]));
    }

    void Add(string text, Func<string, Trigger> read, bool isTemporary = false)
    {
        string[] parts = $" {text}".Split(" if ", 2, StringSplitOptions.TrimEntries);
        var trigger = read(parts[0]);
        int number = session.Add(trigger, parts.Length > 1 ? new(parts[1]) : null, isTemporary).Number;
        var place = trigger is LineTrigger ? null : views.PlaceOf(trigger);
        string where = place is { } found && session.Sources.LineAt(found) is { } line ? $" ({line.Location})" : "";
        views.Line($"{(trigger is WatchTrigger ? "Watchpoint" : "Breakpoint")} {number} at {trigger}{where}");
        if (trigger is ModuleTrigger(var name, _) && !Triggers.IsKnownModule(name, session))
        {
            views.Line($"No label or module is called `{name}` yet; this waits for such a module to be loaded."
                + (NearMiss.Find(name, session.Inspector.SymbolNames()) is { } near ? $" Did you mean `{near}`?" : ""));
        }
    }

    /// <summary><c>dprintf PLACE,"FORMAT",VALUE...</c></summary>
    public void Log(string text, Action<string> print)
    {
        var parts = Printf.SplitAtCommas(text);
        var format = new Printf(parts.Count > 1
            ? parts[1..]
            : throw new DebuggerException(@"write `dprintf PLACE,""FORMAT"",VALUE...`"));
        Break(parts[0], isTemporary: false);
        session.Breakpoints[^1].Log = () => print(format.Text(session.Inspector));
    }

    public Breakpoint Numbered(string number) =>
        session.Breakpoints.FirstOrDefault(point => $"{point.Number}" == number)
            ?? throw new DebuggerException($"there is no breakpoint `{number}`");
}
