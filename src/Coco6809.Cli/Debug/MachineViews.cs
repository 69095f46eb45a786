using Coco6809.Debugging.Sessions;
using Coco6809.Hardware.Machines;
using Coco6809.Host;
using Coco6809.Text;
using Pictures = Coco6809.Hardware.Video.Screenshot;

namespace Coco6809.Cli.Debug;

/// <summary>Shows the machine's chips, its picture and its clock.</summary>
sealed class MachineViews(DebugSession session, Action<string> print)
{
    Computer Machine => session.Target.Machine ?? throw new DebuggerException(session.Target.Os is null
        ? "a bare CPU has no machine around it; use --target decb"
        : "the built-in kernel has no machine under it; use --boot DISK");

    public void Mmu() => print(MachineInfo.Mmu(Machine));

    public void Video() => print(MachineInfo.Video(Machine));

    public void Interrupts() => print(MachineInfo.Interrupts(Machine));

    public void Cycles() =>
        print($"{session.LapCycles} cycles since the last stop, {session.Cycles} since the start\n");

    /// <summary>Asking for the extension keeps a slip from writing over a source or a disk.</summary>
    public void Screenshot(string path)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new DebuggerException("write `screenshot FILE.png`");
        OutputFile.Write(path, Pictures.ToPng(Pictures.Still(Machine)));
        print($"Saved {Visible.Text(path)}.\n");
    }
}
