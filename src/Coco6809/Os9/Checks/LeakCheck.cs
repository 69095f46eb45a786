using Coco6809.Cpu;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Os9.Checks;

/// <summary>The paths, modules, memory and children that a process has taken and not given back.</summary>
sealed class LeakCheck(CheckedProcess process)
{
    /// <summary>So many from one line, with none given back, are piling up.</summary>
    const int Pile = 4, MostKept = 256;

    readonly Dictionary<int, Holding> paths = [];
    readonly List<Holding> links = [], blocks = [];
    Step? fork;
    bool hasWaited;

    public void Returned(Step step, SystemCall code, in Registers before, in Registers after, bool succeeded)
    {
        if (code is >= SystemCall.Seek and <= SystemCall.SetStt && paths.TryGetValue(before.A, out var used))
            (used.IsUsed, used.IsLeft) = (true, false);
        hasWaited |= code == SystemCall.Wait;
        if (!succeeded)
        {
            if (after.B == (int)Os9Error.PathTableFull && code is SystemCall.Open or SystemCall.Create)
                ReportPath(paths.Values.FirstOrDefault(each => each.IsLeft));
            return;
        }
        var (module, block, count) = (before.U, before.X, before.B);
        switch (code)
        {
            case SystemCall.Open or SystemCall.Create: Opened(step, after); break;
            case SystemCall.Close: paths.Remove(before.A); break;
            case SystemCall.Link or SystemCall.Load when (ModuleType)(after.A >> 4) < ModuleType.System:
                Take(links, new(step, after.U));
                process.Alert = ResultCheck.Watched;
                break;
            case SystemCall.UnLink: Give(links, each => each.Value == module); break;
            case SystemCall.UnLoad: links.Clear(); break;
            case SystemCall.AllRAM when blocks.Count < MostKept: blocks.Add(new(step, after.D)); break;
            case SystemCall.DelRAM: blocks.RemoveAll(each => (uint)(each.Value - block) < count); break;
            case SystemCall.Fork: fork = step; break;
        }
    }

    /// <summary>A command such as <c>load</c> leaves a module linked on purpose, and does not look into it.</summary>
    public void Follow(Step step)
    {
        if (links is [.., { IsUsed: false } link] && (step.Uses & (RegisterSet.Y | RegisterSet.U)) != 0
            && step.Operation != Operation.Push
            && process.Trail.LastWriter(step.Uses & (RegisterSet.Y | RegisterSet.U))?.Step == link.Step)
        {
            link.IsUsed = true;
        }
    }

    /// <summary>OS-9 closes the paths of a process that ends, but keeps its other modules and its blocks.</summary>
    public void Exiting()
    {
        if (process.Cpu.B != 0)
            return;
        ReportPath(paths.Values.FirstOrDefault(each => each.IsLeft));
        if (links.Find(each => each.IsUsed) is { } link)
            Report(link, $"{NameOf(link)} is still linked at the exit, and stays in memory", "F$UnLink");
        if (blocks is [var block, ..])
            Report(block, "these blocks are still allocated at the exit, and OS-9 does not free them", "F$DelRAM");
        ReadOnlySpan<byte> wait = [0x10, 0x3F, (byte)SystemCall.Wait];
        if (fork is not null && !hasWaited && fork.Place.Image!.Bytes.AsSpan().IndexOf(wait) < 0)
        {
            process.Faults.Fail(
                CheckKinds.UnwaitedChild, "nothing waits for this child, so its status is lost", "add an F$Wait",
                process.Faults.Cause(process.Here, "the parent exits here"), fork.Address);
        }
    }

    static void Give(List<Holding> held, Predicate<Holding> test)
    {
        if (held.FindLastIndex(test) is >= 0 and var at)
            held.RemoveAt(at);
    }

    /// <summary>
    /// A recursive walk keeps a path at each depth, and <c>tee</c> opens all of its own before it uses one.
    /// </summary>
    void Opened(Step step, in Registers after)
    {
        int stack = after.S;
        foreach (var earlier in paths.Values.Where(each => each.Step == step && each.Value == stack && each.IsUsed))
            earlier.IsLeft = true;
        paths[after.A] = new(step, stack);
    }

    void Take(List<Holding> held, Holding taken)
    {
        if (held.Count < MostKept)
            held.Add(taken);
        if (held.Count(each => each.Step == taken.Step && each.Value == taken.Value) == Pile)
            Report(taken, $"{NameOf(taken)} has been linked here {Pile} times, and not unlinked", "F$UnLink");
    }

    string NameOf(Holding link) => process.Locate(link.Value).Image is { } module ? $"`{module.Name}`" : "the module";

    void ReportPath(Holding? path)
    {
        if (path is not null)
            Report(path, "paths pile up: this opens another, and the last one is never closed", "I$Close");
    }

    void Report(Holding holding, string message, string call) =>
        process.Faults.Fail(CheckKinds.Leak, message, $"add the missing {call}", at: holding.Step.Address);

    /// <param name="Value">A module's address, a block's number, or for a path the S that it was opened with.</param>
    sealed record Holding(Step Step, int Value)
    {
        public bool IsUsed, IsLeft;
    }
}
