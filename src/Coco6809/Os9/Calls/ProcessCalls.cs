using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Calls;

static class ProcessCalls
{
    public static Os9Error Fork(Call call)
    {
        var (kernel, parent) = (call.Kernel, call.Process);
        int name = call.X;
        if (kernel.Scheduler.IsFull)
            return Os9Error.ProcessTableFull;
        var entry = FindProgram(call, leaving: null, out var error);
        if (entry is null || (call.Level == 1 && !entry.Module.CanBeForked))
            call.X = name;
        if (entry is null)
            return error;
        var child = kernel.Scheduler.Create();
        (child.User, child.Priority) = (parent.User, parent.Priority);
        (child.DataDirectory, child.ExecutionDirectory) = (parent.DataDirectory, parent.ExecutionDirectory);
        for (int number = 0; number < 3; number++)
            child.Paths[number] = parent.Paths[number]?.Share();
        if ((error = Become(call, child, entry, call.Read(call.U, call.Y))) != Os9Error.None)
        {
            Lifecycle.Release(kernel, child);
            kernel.Scheduler.Remove(child);
            return error;
        }
        (child.Parent, call.A) = (parent, child.Id);
        parent.Children.Insert(0, child);
        kernel.Scheduler.Activate(child);
        return Os9Error.None;
    }

    /// <summary>It never returns: an error becomes the exit status.</summary>
    public static Os9Error Chain(Call call)
    {
        var (kernel, process) = (call.Kernel, call.Process);
        byte[] parameters = call.Read(call.U, call.Y);
        var entry = FindProgram(call, leaving: process.Module, out var error);
        call.NeverReturns = true;
        if (entry is not null)
        {
            // The new module may be the old one, or share its group, so it is held while that is let go.
            entry.LinkCount++;
            kernel.Modules.Unlink(process.Module!, process);
            entry.LinkCount--;
            ForgetProgram(kernel, process);
            error = Become(call, process, entry, parameters);
            if (error == Os9Error.None && call.Level == 1 && entry is { LinkCount: 1, Group.IsPermanent: false })
            {
                kernel.Notice(
                    $"NitrOS-9 Level 1's F$Chain unlinks the new program, so there `{entry.Module.Name}` would run "
                    + "in free memory; F$Load it before the F$Chain");
            }
        }
        if (error != Os9Error.None)
            Lifecycle.Exit(kernel, process, (int)error);
        return Os9Error.None;
    }

    /// <summary>B is the status whether or not carry is set.</summary>
    public static Os9Error Exit(Call call)
    {
        call.NeverReturns = true;
        Lifecycle.Exit(call.Kernel, call.Process, call.B);
        return Os9Error.None;
    }

    public static Os9Error Wait(Call call)
    {
        var process = call.Process;
        if (process.Children.Count == 0)
            return Os9Error.NoChildren;
        if (process.Children.Find(child => child.State == ProcessState.Dead) is { } dead)
        {
            (call.A, call.B) = (dead.Id, dead.Signal);
            call.Kernel.Scheduler.Remove(dead);
            return Os9Error.None;
        }
        // A signal ends the wait with no child to report.
        (call.A, call.B) = (0, call.Level == 1 ? call.B : 0);
        if (call.IsResumed)
            return Os9Error.None;
        process.State = ProcessState.Waiting;
        return Os9Error.Blocked;
    }

    /// <summary>Process 0 stands for every process but the sender.</summary>
    public static Os9Error Send(Call call)
    {
        var scheduler = call.Kernel.Scheduler;
        Os9Error SendTo(Process? target) =>
            target is null || (call.B == Scheduler.Kill && call.Process.User != 0 && call.Process.User != target.User)
                ? Os9Error.BadProcessId
                : scheduler.Send(target, call.B);
        if (call.A != 0)
            return SendTo(scheduler.Find(call.A));
        foreach (var target in scheduler.All.Where(each => each != call.Process && each.State != ProcessState.Dead))
            SendTo(target);
        return Os9Error.None;
    }

    public static Os9Error Icpt(Call call)
    {
        (call.Process.InterceptRoutine, call.Process.InterceptData) = (call.X, call.U);
        call.Kernel.Streams.Terminal?.Listen();
        return Os9Error.None;
    }

    public static Os9Error Id(Call call)
    {
        (call.A, call.Y) = (call.Process.Id, call.Process.User);
        return Os9Error.None;
    }

    /// <summary>Only at Level 2 may user 0 set the priority of another user's process.</summary>
    public static Os9Error SPrior(Call call)
    {
        int user = call.Process.User;
        if (call.Kernel.Scheduler.Find(call.A) is not { } target
            || (target.User != user && (user != 0 || call.Level == 1)))
        {
            return Os9Error.BadProcessId;
        }
        target.Priority = call.B;
        return Os9Error.None;
    }

    public static Os9Error SSwi(Call call)
    {
        if (call.A is < 1 or > 3)
            return Os9Error.BadSwiCode;
        call.Process.SwiHandlers[call.A - 1] = call.X;
        return Os9Error.None;
    }

    public static Os9Error SUser(Call call)
    {
        call.Process.User = call.Y;
        return Os9Error.None;
    }

    public static Os9Error GPrDsc(Call call)
    {
        if (call.Kernel.Scheduler.Find(call.A) is not { } process)
            return Os9Error.BadProcessId;
        call.Write(call.X, ProcessDescriptor.Level2(process));
        return Os9Error.None;
    }

    /// <summary>In memory, or else from the execution directory, whose error is then the one reported.</summary>
    static ResidentModule? FindProgram(Call call, ResidentModule? leaving, out Os9Error error)
    {
        int name = call.X;
        var entry = ModuleCalls.Find(call, call.A, out error);
        if (entry is not null && (!entry.IsBusy || entry == leaving))
            return entry;
        // A busy module is looked for as a file too: by its name at Level 1, and at Level 2 by the text after that.
        if (call.Level == 1)
            call.X = name;
        return ModuleCalls.LoadFile(call, out error) ?? FromBootFile(call, ref error);
    }

    /// <summary>A real system would have had it in memory all along.</summary>
    static ResidentModule? FromBootFile(Call call, ref Os9Error error)
    {
        byte[] text = call.TextAtX();
        var name = Names.Parse(text, Names.SkipSpaces(text, 0), call.Level);
        if (error != Os9Error.PathNotFound || !name.IsValid
            || call.Kernel.Files.BootProgram(name.Text(text)) is not { } module)
        {
            return null;
        }
        return (error = call.Kernel.Modules.Enter([module], out _)) == Os9Error.None
            ? ModuleCalls.Find(call, 0, out error)
            : null;
    }

    static Os9Error Become(Call call, Process process, ResidentModule entry, byte[] parameters) =>
        call.Kernel.Modules.Link(entry, process, out int address) is not Os9Error.None and var error
            ? error
            : Lifecycle.Start(call.Kernel, process, entry, address, call.B, parameters);

    /// <summary>The paths and the data area stay.</summary>
    static void ForgetProgram(BuiltInKernel kernel, Process process)
    {
        foreach (var mapping in process.Mappings)
            kernel.Memory.Unmap(process, mapping);
        process.Mappings.Clear();
        for (int slot = 0; slot < process.Blocks.Length; slot++)
            Level2Memory.ClearSlots(process, slot, process.MappedSlots >> slot & 1);
        Array.Clear(process.SwiHandlers);
        (process.Module, process.Signal, process.InterceptRoutine) = (null, 0, 0);
    }
}
