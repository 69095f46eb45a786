using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;
using static Coco6809.Debugging.Checks.Inlining;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// Stops a run at the first fault. It works out what each instruction is about to do, and does the same to a shadow
/// of the registers and memory. So it needs no reads or writes from the bus, and stops before the harm.
/// </summary>
/// <param name="begin">Makes what is known of the running thread, with its target's rules, when it is first
/// met.</param>
sealed class Checker(SourceMap sources, CheckKinds kinds, Func<Checker, CheckedThread> begin)
    : TargetObserver(Interest.Execute)
{
    readonly Dictionary<int, CheckedThread> threads = [];
    readonly Dictionary<ImageSymbols, ImageFacts> facts = [];
    CheckedThread? current;
    SystemRules? system;

    public SourceMap Sources => sources;

    public CheckKinds Kinds => kinds;

    public RunWarnings Warnings { get; init; } = new();

    /// <summary>Gives the rules for the system's own code, if any of that is to be checked.</summary>
    public Func<Checker, SystemRules?>? SystemRules { get; init; }

    public override CallsNeeded CallsNeeded => CallsNeeded.InPrograms;

    /// <summary>Of the main thread.</summary>
    public StackUse Stack => threads.GetValueOrDefault(Target.MainThread)?.Stacks.Use ?? default;

    /// <summary>What is known of the running thread's memory.</summary>
    public ShadowMemory Shadow => Select().Shadow;

    /// <summary>Makes memory of the running thread set and accessible, for a caller who has filled it.</summary>
    public void MarkSet(int address, int length) => Select().Grant(address, address + length);

    /// <summary>For a caller who has set every register of the running thread, and pushed a return address.</summary>
    public void BeginCall()
    {
        var thread = Select();
        thread.BeginCall();
        Calls.Begin(new(thread.Word(thread.Cpu.S), thread.Cpu.S));
    }

    /// <summary>Null for an image that has no debug info.</summary>
    public ImageFacts? FactsOf(CodeImage? image) => sources.Of(image) is { } symbols
        ? facts.GetValueOrDefault(symbols) ?? (facts[symbols] = new(symbols, Target.Cpu.Model))
        : null;

    public override bool Executing(int address, long cycle)
    {
        var thread = current;
        if (thread is null || Target.Thread != thread.SettledAs)
        {
            thread = !Target.IsInSystem ? Resume(address) : system?.Select(address, cycle, LeadsCalls);
            if (thread is null)
                return system?.Fault is null || RefuseInSystem(system);
        }
        thread.Here = address;
        var step = thread.Steps.Find(address) ?? Meet(thread, address);
        if (step.IsEntry || address == thread.Calls.SignalHandler)
            Land(thread, step);
        if ((step.Looks | thread.Alert) != 0)
            Look(thread, step);
        // A quarter of all instructions are branches, which matter only while a flag is unset.
        int operand = step.Operation != Operation.Branch || thread.UnsetFlags != 0 ? Perform(thread, step) : 0;
        thread.Previous = address;
        if (thread.Fault is not null)
            return Refuse(thread);
        thread.Trail.Add(address, thread.Cpu.S, operand);
        if (LeadsCalls)
            Calls.Follow(step, cycle);
        return true;
    }

    public override void Vectoring(int vector)
    {
        base.Vectoring(vector);
        system?.Vectoring(vector);
        if (!Target.IsInSystem)
            threads.GetValueOrDefault(Target.Thread)?.Vectoring();
    }

    protected override void Attached() => system = SystemRules?.Invoke(this);

    /// <summary>Returns the address of its operand.</summary>
    [MethodImpl(Inline)]
    static int Perform(CheckedThread thread, Step step)
    {
        var (memory, values, stack) = (new MemoryFlow(thread), new ValueFlow(thread), new StackFlow(thread));
        int address = step.HasAddress ? memory.AddressOf(step) : 0;
        if (step.WalksPointer && thread.Pointer.Is(Taint.Bounded))
            new BoundsCheck(thread).Access(step, address);
        switch (step.Operation)
        {
            case Operation.None or Operation.SetFlags or Operation.ClearFlags:
                thread.UnsetFlags &= ~step.FlagsWritten;
                break;
            case Operation.Load: values.Load(step, address); break;
            case Operation.Store: values.Store(step, address); break;
            case Operation.Clear: values.Clear(step, address); break;
            case Operation.Lea: values.Lea(step, address); break;
            case Operation.Branch: values.Branch(step); break;
            case Operation.Push: stack.Push(step.Subject, step.Value); break;
            case Operation.Pull: stack.Pull(step.Subject, step.Value); break;
            case Operation.Jump: stack.Jump(step, address); break;
            case Operation.Call: stack.Call(step, address); break;
            case Operation.Mix: values.Mix(step, address); break;
            case Operation.Extend: values.Extend(step); break;
            case Operation.Transfer or Operation.Exchange: values.Transfer(step); break;
            case Operation.BlockTransfer: memory.TransferBlock(step); break;
            case Operation.BitTransfer: values.TransferBit(step, address); break;
            case Operation.SoftwareInterrupt: thread.SoftwareInterrupt(step); break;
            case Operation.ReturnFromInterrupt: stack.ReturnFromInterrupt(); break;
            default: values.Calculate(step, address); break;
        }
        return address;
    }

    [MethodImpl(Rare)]
    static void Look(CheckedThread thread, Step step)
    {
        if (thread.Alert > 0)
        {
            thread.Watch(step);
            thread.Alert--;
        }
        new MistakeFinder(thread).Look(step);
    }

    [MethodImpl(Rare)]
    static Step Meet(CheckedThread thread, int address)
    {
        var step = thread.Steps.Resolve(address, out bool isNew);
        if (!isNew)
            return step;
        (step.Uses, step.Changes) = (step.Reads, step.Writes);
        thread.Inspect(step);
        if (thread.IsOn(CheckKinds.Mistakes))
            new MistakeFinder(thread).Prepare(step);
        return step;
    }

    /// <summary>A process may be killed without a word, and its number given to another.</summary>
    [MethodImpl(Rare)]
    CheckedThread Resume(int address)
    {
        if (threads.GetValueOrDefault(Target.Thread) is { HasRun: true } && Target.Os?.IsStarting(address) == true)
            threads.Remove(Target.Thread);
        var thread = Select();
        thread.Resume(address);
        return thread;
    }

    [MethodImpl(Rare)]
    void Land(CheckedThread thread, Step step)
    {
        Calls.Reach(step);
        if (step.Address == thread.Calls.SignalHandler)
            thread.ReachSignalHandler();
    }

    [MethodImpl(Rare)]
    bool Refuse(CheckedThread thread)
    {
        (Verdict, thread.Fault) = (thread.Fault, null);
        return false;
    }

    bool RefuseInSystem(SystemRules rules)
    {
        (Verdict, rules.Fault) = (rules.Fault, null);
        return false;
    }

    CheckedThread Select() =>
        current = threads.GetValueOrDefault(Target.Thread) ?? (threads[Target.Thread] = begin(this));
}
