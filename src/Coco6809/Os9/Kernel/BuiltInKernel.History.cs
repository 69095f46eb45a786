namespace Coco6809.Os9.Kernel;

// Going back, and forward again to the present.
sealed partial class BuiltInKernel
{
    Journal? journal;

    /// <summary>When the CPU stopped for the turn that the kernel is taking; -1 while it takes none.</summary>
    long turnBegan = -1;

    /// <summary>The turn may have changed what a debugger shows of processes and modules.</summary>
    bool viewIsStale;

    /// <summary>In the past, what stands in for the kernel's own tables.</summary>
    KernelView? pastView;

    public long PauseAt { get; set; } = long.MaxValue;

    public long JournalWeight => journal?.Weight ?? 0;

    public void Save(Stream stream)
    {
        if (journal is null)
            (journal = new()).Record(Cpu.Cycles, Cpu, CurrentView());
        var writer = new BinaryWriter(stream);
        stream.Write(Memory.Hardware.Ram);
        writer.Write(journal.Position);
        Cpu.Save(writer);
    }

    public void Load(Stream stream)
    {
        var reader = new BinaryReader(stream);
        stream.ReadExactly(Memory.Hardware.Ram);
        journal!.Position = reader.ReadInt64();
        Cpu.Load(reader);
        (bus.Vector, pastView) = (0, null);
        Show(journal.View);
    }

    public void ForgetBefore(long cycle) => journal?.ForgetBefore(cycle);

    void Wrote(int physicalAddress, ReadOnlySpan<byte> bytes)
    {
        journal?.Wrote(physicalAddress, bytes);
        observer?.SystemWrote(physicalAddress, bytes.Length);
    }

    void EndTurn()
    {
        if (turnBegan < 0)
            return;
        journal?.Record(turnBegan, Cpu, viewIsStale || Scheduler.All.Count > 1 ? CurrentView() : journal.View);
        (turnBegan, viewIsStale) = (-1, false);
    }

    /// <summary>
    /// Plays the journal back; true once it has reached the present, and false if it was stopped before.
    /// </summary>
    bool Replay()
    {
        while (journal!.Next is { } turn)
        {
            if (Cpu.Cycles >= PauseAt)
                return false;
            if (Cpu.Cycles < turn.Cycle)
                Cpu.Run(Math.Min(turn.Cycle, PauseAt));
            if (Cpu.Cycles < turn.Cycle)
                return false;
            foreach (var (address, bytes) in turn.Writes)
            {
                bytes.CopyTo(Memory.Hardware.Ram[address..]);
                observer?.SystemWrote(address, bytes.Length);
            }
            (Cpu.Registers, Cpu.Activity, Cpu.Cycles, bus.Vector) = (turn.Registers, turn.Activity, turn.Resumed, 0);
            journal.Position++;
            Show(turn.View);
        }
        pastView = null;
        return true;
    }

    void Show(KernelView view)
    {
        if (ReferenceEquals(view, pastView))
            return;
        var standIn = new Process(view.Process);
        view.Blocks.CopyTo(standIn.Blocks, 0);
        Memory.Activate(standIn);
        AllowExecution(view.Executable);
        pastView = view;
    }

    KernelView CurrentView() =>
        new(CurrentProcess, [.. mapped!.Blocks], executable, Processes(), ((IGuestSystem)this).Modules());
}
