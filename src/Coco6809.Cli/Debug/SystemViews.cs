using Coco6809.Debugging.Sessions;
using Coco6809.Os9;

namespace Coco6809.Cli.Debug;

/// <summary>Shows the kernel's tables.</summary>
sealed class SystemViews(DebugSession session, Views views)
{
    IGuestSystem System => session.System;

    /// <summary>In a driver, the program's own.</summary>
    ProcessInfo Current =>
        System.Processes().FirstOrDefault(
            each => each.Id == (System.CurrentProcess == 0 ? System.MainProcess : System.CurrentProcess))
        ?? throw new DebuggerException("no process is running");

    public void Processes() => views.Table(System.Processes().Select(process => new[]
    {
        $"{(process.Id == System.CurrentProcess ? "*" : " ")} {process.Id}", $"{process.ParentId}",
        $"{process.State}".ToLowerInvariant(),
        $"{process.Priority}", process.Program?.Name ?? "",
        session.Inspector.Stack(process.Id) is [var top, ..] ? views.Describe(top.Place) : "",
    }).Prepend(["  Id", "Parent", "State", "Priority", "Module", "Where"]));

    public void Modules() => views.Table(System.Modules().Select(each => new[]
    {
        each.Module.Name, each.Module.TypeName, $"{each.Module.Size}", $"${each.PhysicalAddress:X5}",
        $"{each.LinkCount}",
        session.Sources.Sections(each.Module).Count > 0 ? "yes" : "",
    }).Prepend(["Name", "Type", "Size", "Physical", "Links", "Symbols"]));

    public void Paths() => views.Table(Current.Paths.Select(path => new[]
    {
        $"{path.Number}", string.Concat("rwe".Select((letter, bit) => (path.Mode >> bit & 1) != 0 ? letter : '-')),
        path.Name,
    }).Prepend(["Path", "Mode", "Name"]));

    public void Memory()
    {
        var process = Current;
        (int Start, int End, string What)[] parts =
        [
            (process.DataStart, process.DataEnd, $"data, with the stack at ${process.Registers.S:X4}"),
            .. process.Modules.Select(
                each => (each.Address, each.Address + each.Module.Size, $"module {each.Module.Name}")),
            .. process.MappedBlocks.Select(range => (range.Start.Value, range.End.Value, "mapped blocks")),
        ];
        views.Table(parts.OrderBy(part => part.Start).Select(part => new[]
        {
            $"${part.Start:X4}",
            $"${part.End - 1:X4}",
            process.Id == System.CurrentProcess ? $"${System.Memory.Translate(part.Start):X5}" : "",
            part.What,
        }).Prepend(["From", "To", "Physical", $"In process {process.Id}"]));
    }

    public void History()
    {
        var history = session.History;
        views.Line($"At cycle {session.Cycles}{(session.IsInPast ? ", in the past" : "")}. History goes back to cycle "
            + $"{history.Checkpoints[0].Cycle - System.FirstCycle}, and takes {history.Weight >> 10} KB of "
            + $"{history.Limit >> 20} MB.");
    }
}
