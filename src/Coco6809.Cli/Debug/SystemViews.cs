using Coco6809.Debugging.Sessions;
using Coco6809.Targets;

namespace Coco6809.Cli.Debug;

/// <summary>Shows the kernel's tables.</summary>
sealed class SystemViews(DebugSession session, Views views)
{
    Target Target => session.Target;

    IOsView Os => Target.Os ?? throw new DebuggerException("this program does not run under OS-9; try `info mmu`");

    /// <summary>In a driver, the one that it is serving. With none, the program's own.</summary>
    ProcessInfo Current => Os.Processes().FirstOrDefault(each => each.Id == Target.Thread % Target.SystemThread)
        ?? Os.Processes().FirstOrDefault(each => each.Id == Target.MainThread)
        ?? throw new DebuggerException("no process is running");

    public void Processes() => views.Table(Os.Processes().Select(process => new[]
    {
        $"{(process.Id == Target.Thread ? "*" : " ")} {process.Id}", $"{process.ParentId}",
        $"{process.State}".ToLowerInvariant(),
        $"{process.Priority}", process.Program?.Name ?? "",
        session.Inspector.Stack(process.Id) is [var top, ..] ? views.Describe(top.Place) : "",
    }).Prepend(["  Id", "Parent", "State", "Priority", "Module", "Where"]));

    public void Modules() => views.Table(Target.Images().Select(each => new[]
    {
        each.Image.Name, each.Image.TypeName, $"{each.Image.Size}", $"${each.PhysicalAddress:X5}",
        $"{each.LinkCount}",
        session.Sources.Sections(each.Image).Count > 0 ? "yes" : "",
    }).Prepend(["Name", "Type", "Size", "Physical", "Links", "Symbols"]));

    public void Paths() => views.Table(Current.Paths.Select(path => new[]
    {
        $"{path.Number}", string.Concat("rwe".Select((letter, bit) => (path.Mode >> bit & 1) != 0 ? letter : '-')),
        path.Name,
    }).Prepend(["Path", "Mode", "Name"]));

    IOsView Booted => Target.Machine is null && Target.Os is not null
        ? throw new DebuggerException("the built-in kernel has no drivers; use --boot DISK")
        : Os;

    public void Devices() => views.Table(Booted.Devices().Select(device => new[]
    {
        device.Name, device.Driver, device.Manager, $"${device.Port:X4}", $"${device.Storage:X4}", $"{device.Users}",
    }).Prepend(["Device", "Driver", "Manager", "Port", "Storage", "Users"]));

    public void Irqs() => views.Table(Booted.Interrupts().Select(entry => new[]
    {
        $"${entry.Status:X4}", $"${entry.Flip:X2}", $"${entry.Mask:X2}", $"{entry.Priority}", $"${entry.Storage:X4}",
        views.Describe(entry.Routine),
    }).Prepend(["Status", "Flip", "Mask", "Priority", "Storage", "Routine"]));

    public void Memory()
    {
        var process = Current;
        (int Start, int End, string What)[] parts =
        [
            (process.DataStart, process.DataEnd, $"data, with the stack at ${process.Registers.S:X4}"),
            .. process.Modules.Select(
                each => (each.Address, each.Address + each.Image.Size, $"module {each.Image.Name}")),
            .. process.MappedBlocks.Select(range => (range.Start.Value, range.End.Value, "mapped blocks")),
        ];
        views.Table(parts.OrderBy(part => part.Start).Select(part => new[]
        {
            $"${part.Start:X4}",
            $"${part.End - 1:X4}",
            process.Id == Target.Thread ? $"${Target.Map.Translate(part.Start):X5}" : "",
            part.What,
        }).Prepend(["From", "To", "Physical", $"In process {process.Id}"]));
    }

    public void History()
    {
        var history = session.History;
        views.Line($"At cycle {session.Cycles}{(session.IsInPast ? ", in the past" : "")}. History goes back to cycle "
            + $"{history.Checkpoints[0].Cycle - Target.FirstCycle}, and takes {history.Weight >> 10} KB of "
            + $"{history.Limit >> 20} MB.");
    }
}
