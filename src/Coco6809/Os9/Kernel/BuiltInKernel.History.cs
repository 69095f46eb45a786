using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

// Going back, and forward again to the present.
sealed partial class BuiltInKernel
{
    readonly List<(int, byte[])> turnsWrites = [];
    Journal<KernelTurn>? journal;

    /// <summary>How the run ended, kept while it is in the past.</summary>
    RunOutcome? endingInPresent;

    /// <summary>When the CPU stopped for the turn that the kernel is taking; -1 while it takes none.</summary>
    long turnBegan = -1;

    /// <summary>The turn may have changed what a debugger shows of processes and modules.</summary>
    bool viewIsStale;

    /// <summary>In the past, what stands in for the kernel's own tables.</summary>
    KernelView? pastView;

    public override long JournalWeight => journal?.Weight ?? 0;

    public override void Save(Stream stream)
    {
        if (journal is null)
        {
            journal = new();
            Record(Cpu.Cycles, CurrentView());
        }
        var writer = new BinaryWriter(stream);
        stream.Write(Memory.Hardware.Ram);
        writer.Write(journal.Position);
        Cpu.Save(writer);
    }

    public override void Load(Stream stream)
    {
        var reader = new BinaryReader(stream);
        stream.ReadExactly(Memory.Hardware.Ram);
        journal!.Position = reader.ReadInt64();
        Cpu.Load(reader);
        (bus.Vector, pastView, endingInPresent, Ending) = (0, null, endingInPresent ?? Ending, null);
        Show(journal.Latest!.View);
    }

    public override void ForgetBefore(long cycle) => journal?.ForgetBefore(cycle);

    void Wrote(int physicalAddress, ReadOnlySpan<byte> bytes)
    {
        if (journal is not null)
            turnsWrites.Add((physicalAddress, bytes.ToArray()));
        observer?.SystemWrote(physicalAddress, bytes.Length);
    }

    void EndTurn()
    {
        if (turnBegan < 0)
            return;
        if (journal is not null)
            Record(turnBegan, viewIsStale || Scheduler.All.Count > 1 ? CurrentView() : journal.Latest!.View);
        (turnBegan, viewIsStale) = (-1, false);
    }

    void Record(long began, KernelView view)
    {
        var turn = new KernelTurn(began, [.. turnsWrites], Cpu.Registers, Cpu.Activity, Cpu.Cycles, view);
        journal!.Add(turn.Resumed, turn, turn.WeightAfter(journal.Latest));
        turnsWrites.Clear();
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
        (pastView, Ending, KnownThread) = (null, endingInPresent, Running?.Id ?? SystemThread);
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
        (pastView, KnownThread) = (view, view.Process == 0 ? SystemThread : view.Process);
    }

    KernelView CurrentView() =>
        new(CurrentProcess, [.. mapped!.Blocks], executable, Processes(), Images());
}
