using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>Turns a process into a program, and ends it.</summary>
static class Lifecycle
{
    /// <summary>
    /// Gives a process that has linked <paramref name="entry"/> its data area, parameters and first registers.
    /// The parameters are taken out of the area, not added to it.
    /// </summary>
    public static Os9Error Start(
        BuiltInKernel kernel, Process process, ResidentModule entry, int address, int leastPages, byte[] parameters)
    {
        var module = entry.Module;
        process.Module = entry;
        if (!module.CanBeForked)
            return Os9Error.NotExecutable;
        int pages = Math.Max(leastPages, (module.DataSize + 0xFF) >> 8);
        if (pages > 0 && SetDataSize(kernel, process, pages) is not Os9Error.None and var error)
            return error;

        // NitrOS-9 for the 6309 runs its programs in native mode.
        var registers = new Registers { Md = kernel.Settings.Cpu == CpuModel.Hd6309 ? Processor.NativeMode : 0 };
        int top = process.DataEnd - parameters.Length;
        if (top - InterruptFrame.Size(registers) < process.DataStart)
            return Os9Error.BadParameterArea;
        kernel.Memory.Write(process, top, parameters);
        process.Registers = registers with
        {
            Pc = (address + module.ExecutionOffset) & 0xFFFF,
            D = parameters.Length,
            Dp = process.DataStart >> 8,
            Cc = ConditionCodes.Entire,
            X = top,
            Y = process.DataEnd,
            U = process.DataStart,
            S = top,
        };
        StackFrame.Write(kernel.Memory, process);
        return Os9Error.None;
    }

    /// <summary>It will not give back the page that holds the frame of the call being made.</summary>
    public static Os9Error SetDataSize(BuiltInKernel kernel, Process process, int pages)
    {
        if (pages < process.DataPages && process.Registers.S > process.DataStart + (pages << 8) + Leeway())
            return Os9Error.StackInTheWay;
        return kernel.Memory.Resize(process, pages);

        // Level 1 looks only at the page that the frame starts in.
        int Leeway() => kernel.Settings.Level == 1 ? InterruptFrame.Size(process.Registers) - 1 : 0;
    }

    public static void Exit(BuiltInKernel kernel, Process process, int status)
    {
        Release(kernel, process);
        (process.State, process.Signal, process.BlockedOn, process.Call) = (ProcessState.Dead, status, null, null);
        foreach (var child in process.Children.ToArray())
        {
            if (child.State == ProcessState.Dead)
                kernel.Scheduler.Remove(child);
            child.Parent = null;
        }
        process.Children.Clear();
        if (process.Id == kernel.MainProcess)
            kernel.Finish(new(OutcomeKind.Exited, status));
        else if (process.Parent is null)
            kernel.Scheduler.Remove(process);
        else if (process.Parent.State == ProcessState.Waiting)
            kernel.Scheduler.Activate(process.Parent);
    }

    /// <summary>Its paths, its data and its own module. Other modules that it linked stay linked, as in OS-9.</summary>
    public static void Release(BuiltInKernel kernel, Process process)
    {
        for (int number = 0; number < Process.PathCount; number++)
            Calls.PathCalls.Close(kernel, process, number);
        if (process.DataPages > 0)
            kernel.Memory.Resize(process, 0);
        if (process.Module is { } module)
            kernel.Modules.Unlink(module, process);
        process.Module = null;
        process.Mappings.Clear();
    }
}
