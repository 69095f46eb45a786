using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Debugging.Calls;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Checks;

[InlineArray((int)Holder.Q + 1)]
struct RegisterTaints
{
    Taint first;
}

/// <summary>
/// All that the checks know of one thread. The flows, such as <see cref="ValueFlow"/>, work on its fields. A subclass
/// adds the rules of one kind of target: what memory the thread may use, and what its system does for it.
/// </summary>
abstract class CheckedThread(Checker checker, int id, CodeSites<Step> steps)
{
    public readonly Target Target = checker.Target;
    public readonly Processor Cpu = checker.Target.Cpu;
    public readonly PageTables Pages = checker.Target.Map.Pages;
    public readonly CallStack Calls = checker.Calls.Of(id);
    public readonly CodeSites<Step> Steps = steps;
    public readonly ShadowMemory Shadow = new();

    public readonly Trail Trail = new(steps);

    /// <summary>By the number that a pointer's taint holds.</summary>
    public readonly List<Bounds> Bounds = [];

    /// <summary>How many of its next instructions are to be shown to <see cref="Watch"/>.</summary>
    public int Alert;

    /// <summary>D and W are kept as their halves, and CC in <see cref="UnsetFlags"/>.</summary>
    public RegisterTaints Taints;
    public int UnsetFlags;
    public Taint CarryOrigin, FlagsOrigin;

    /// <summary>What is known of the latest address, to explain it if it is wrong.</summary>
    public Taint Pointer;

    /// <summary>The address of the instruction to blame, and of the one before it.</summary>
    public int Here = checker.Target.Cpu.Pc, Previous = checker.Target.Cpu.Pc;

    /// <summary>
    /// The thread's number while its next instruction needs no <see cref="Resume"/> first; otherwise -1.
    /// </summary>
    public int SettledAs = -1;

    /// <summary>The first fault of the instruction that is being checked.</summary>
    public RunOutcome? Fault;

    protected CheckedThread(Checker checker, int id) : this(checker, id, new(checker.Target))
    {
    }

    public CheckKinds Kinds { get; protected init; } = checker.Kinds;

    /// <summary>The module whose variables it has, where there is an operating system.</summary>
    public virtual CodeImage? Program => null;

    public Checker Checker => checker;

    public SourceMap Sources => checker.Sources;

    public Stacks Stacks { get; protected init; } = null!;

    /// <summary>S has been loaded, and <see cref="Stacks"/> has yet to be told.</summary>
    public bool StackMoved { get; set; }

    public bool HasRun { get; private set; }

    /// <summary>By the address of a variable, the instruction that pushed over it.</summary>
    public Dictionary<int, int> Overruns { get; } = [];

    /// <summary>The range of addresses that hold its variables and its stack.</summary>
    public int DataStart { get; protected set; }

    public int DataEnd { get; protected set; } = 0x10000;

    /// <summary>From this address up, what is written goes to devices.</summary>
    public int IoStart { get; protected init; } = MemoryMap.IoPage;

    /// <summary>
    /// <see cref="ShadowMemory.Variable"/> if a store below S shows that a variable is there; else 0.
    /// </summary>
    public long VariableMark { get; protected init; }

    public Faults Faults => new(this);

    public CodeCheck Code => new(this);

    /// <summary>Why memory that nothing has set holds nothing of use.</summary>
    public abstract string UnsetHint { get; }

    /// <summary>What ends a program in good order, for a hint.</summary>
    public abstract string WayToEnd { get; }

    /// <summary>What the system is doing for the thread, if that is where a fault shows.</summary>
    public virtual string? Doing => null;

    public bool IsOn(CheckKinds kind) => (Kinds & kind) != 0;

    [MethodImpl(Inlining.Inline)]
    public int Word(int address) => Pages.Read(address) << 8 | Pages.Read(address + 1);

    public void Unsettle() => SettledAs = -1;

    public virtual CodePlace Locate(int address) => Target.Locate(address);

    /// <summary>The variable at that address, and how far into it the address is.</summary>
    public abstract (string Name, int Distance)? VariableAt(int address);

    /// <summary>Whether that address is where variables and stacks may be, as against in an image.</summary>
    public abstract bool IsData(int address);

    /// <summary>Makes memory set and accessible for good.</summary>
    public virtual void Grant(int start, int end) => Shadow.Fill(start, end, ShadowMemory.Owned);

    /// <summary>Catches up on what has happened since its last instruction. The next is at that address.</summary>
    public virtual void Resume(int address)
    {
        if (StackMoved)
            Stacks.Moved(Cpu.S, inRoutine: Stacks.Current.Low < Stacks.Current.Top);
        (StackMoved, HasRun, SettledAs) = (false, true, id);
    }

    /// <summary>Forgets its registers and what its stack has held, for a call with its return address at S.</summary>
    public virtual void BeginCall()
    {
        (Taints, UnsetFlags, StackMoved) = (default, 0, false);
        Grant(Cpu.S, Cpu.S + 2);
        Stacks.Restart(Cpu.S + 2);
        Stacks.Current.Low = Cpu.S;
    }

    /// <summary>
    /// Called when an instruction is first met, to check that it is code and to read its source line.
    /// </summary>
    public abstract void Inspect(Step step);

    /// <summary>Called for an access that the shadow memory does not allow. It may report a fault.</summary>
    public abstract bool Allows(int address, long access);

    /// <summary>Whether a return to that address, which is in no image, may be meant.</summary>
    public virtual bool MayHoldCode(int address) => false;

    /// <summary>Which instruction to blame for a fault at that address; null to let it pass.</summary>
    public virtual int? Blame(int address, CheckKinds kind, CheckCause? cause) => address;

    public virtual void Raise(CheckKinds kind, RunOutcome fault) =>
        Fault = (kind & CheckKinds.Warnings) == 0 ? fault : checker.Warnings.Raise(kind, fault, Sources);

    /// <summary>Called before an instruction while <see cref="Alert"/> lasts.</summary>
    public virtual void Watch(Step step)
    {
    }

    public virtual void SoftwareInterrupt(Step step)
    {
    }

    /// <summary>The CPU has stacked its registers while the thread was running.</summary>
    public virtual void Vectoring()
    {
    }

    /// <summary>
    /// Called before the first instruction of the thread's handler of signals, however it was reached.
    /// </summary>
    public virtual void ReachSignalHandler()
    {
    }

    /// <summary>A jump or a call leads to memory that the thread does not have.</summary>
    public virtual void JumpedOutside(int target)
    {
    }

    /// <summary>The operand does not reach <see cref="Step.Meant"/>.</summary>
    public virtual void Missed(Step step, int address)
    {
    }

    /// <summary>A label's offset in its image is used as an address.</summary>
    public virtual void AbsoluteAddress(int address)
    {
    }
}
