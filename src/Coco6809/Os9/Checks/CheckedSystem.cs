using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Calls;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;
using static Coco6809.Debugging.Checks.ShadowMemory;

namespace Coco6809.Os9.Checks;

/// <summary>
/// The rules for the system's thread while it is in a module that was given. The rest of the system is not followed,
/// so whatever that may have set counts as set.
/// </summary>
sealed class CheckedSystem : CheckedThread
{
    /// <summary>How far below the S that it was given a module's own stack may reach.</summary>
    const int StackRoom = 0x100;

    /// <summary>The kernel's variables and the interrupts' jumps, which drivers share by name.</summary>
    const int SharedEnd = 0x200;

    readonly SystemModuleRules rules;
    readonly List<Visit> visits = [];
    readonly EntryPointCheck entries;

    /// <summary>Cells that have been made writable for the visits under way.</summary>
    readonly List<Range> opened = [];
    readonly List<Range> requested = [];
    (Step Step, Registers Registers)? pending;
    bool wasInterrupted;

    public CheckedSystem(Checker checker, SystemModuleRules rules) : base(checker, checker.Target.Thread)
    {
        (this.rules, entries, Stacks) = (rules, new(this, rules), new(Sources, [], 0));
        Kinds = (Kinds & CheckKinds.Warnings & ~CheckKinds.Mistakes)
            | (IsOn(CheckKinds.SystemUnset) ? CheckKinds.Unset : 0);
        foreach (var (index, page) in rules.ShadowPages.Index())
            Shadow.Map(index * MemoryMap.PageSize, page);
    }

    /// <summary>Its latest instruction was one of a given module.</summary>
    public bool IsInside { get; private set; }

    public override string UnsetHint => "the system clears neither a stack nor the memory that F$SRqMem gives";

    public override string WayToEnd => "RTS";

    public override bool IsData(int address) => false;

    public override (string Name, int Distance)? VariableAt(int address) => null;

    /// <summary>Called before each instruction of a given module.</summary>
    public void Reach(Site site, bool isFromOutside)
    {
        if (isFromOutside)
        {
            (Taints, UnsetFlags, IsInside, wasInterrupted) = (default, 0, true, false);
            EndSystemCall(site.Address);
        }
        if (isFromOutside || visits.Count == 0 || !CodeImage.AreSame(visits[^1].Module, site.Place.Image))
            Enter(site);
        if (entries.Returns(visits[^1], site))
            End(visits.Count - 1);
    }

    /// <summary>
    /// Called before each other instruction of the system, until another thread enters a given module.
    /// </summary>
    public void RunOutside(Site site)
    {
        // What it has called may fill any buffer.
        if (IsInside && !wasInterrupted && pending is null && Steps.Latest(Previous) is { Flow: not Flow.Return })
            TakeAllAsSet();
        IsInside = false;
        entries.FollowCaller(site);
    }

    public void Interrupted()
    {
        (IsInside, wasInterrupted) = (false, true);
        entries.ForgetCaller();
    }

    /// <summary>Its process has run its own code since, so no visit is under way.</summary>
    public void Restart()
    {
        pending = null;
        End(0);
    }

    public void Warn(CheckKinds kind, CodePlace place, string message, string? hint = null, CheckCause? cause = null)
    {
        if (Fault is null && IsOn(kind) && Checker.Warnings.IsNew(kind, place))
            Raise(kind, Faults.Outcome(kind, place, message, hint, cause));
    }

    public override void Raise(CheckKinds kind, RunOutcome fault) => base.Raise(
        kind == CheckKinds.Unset ? CheckKinds.SystemUnset : kind,
        kind == CheckKinds.Unset
            ? fault with { Check = fault.Check! with { Name = CheckNames.Of(CheckKinds.SystemUnset) } }
            : fault);

    public override void Inspect(Step step)
    {
        if (Sources.LineAt(step.Place) is { } line && line.Offset == step.Place.Offset)
            step.Operand = line.Operand;
    }

    public override void SoftwareInterrupt(Step step)
    {
        pending = (step, Cpu.Registers);
        if (visits.Count > 0)
            entries.Calling(visits[^1], step);
        if (step.SystemCall is not (DriverResources.RequestMemory or (int)SystemCall.Sleep))
            TakeAllAsSet();
    }

    public override bool Allows(int address, long access)
    {
        if (address >= MemoryMap.IoPage)
        {
            rules.DeviceWriter = Steps.Latest(Here)!.Place;
            return false;
        }
        if (visits is not [.., { Module.Type: ModuleType.Driver, HasStorage: true } visit])
            return false;
        var step = Steps.Latest(Here)!;
        bool namesShared = address < SharedEnd && step is { HasAddress: true, Base: Holder.Dp or Holder.Zero }
            && (step.Operand is not { Space: AddressSpace.Data, Symbol: var name }
            || name.StartsWith("D.", StringComparison.OrdinalIgnoreCase));
        if (namesShared || step.Base == Holder.S || step is { Operation: Operation.Push or Operation.Call }
            || rules.Resources.MayWrite(address, visit.Module, visit.Registers))
        {
            return false;
        }
        int offset = address - visit.Registers.U;
        Warn(
            CheckKinds.StrayWrite,
            step.Place,
            $"write to {Locate(address)}, which is not the driver's",
            step is { Base: Holder.Dp or Holder.Zero, Operand: { Space: AddressSpace.Data } operand }
                ? $"write `{operand.Symbol},u`"
                : $"its static storage is the {visit.Module.DataSize} bytes from ${visit.Registers.U:X4}"
                    + (offset is >= 0 and < 0x1000 ? $", and this is at offset {offset}" : ""));
        return false;
    }

    /// <summary>The thread has come to a given module: to begin a visit, or to go on with one.</summary>
    void Enter(Site site)
    {
        var module = (Os9Module)site.Place.Image!;
        var live = Calls.At(Cpu.S);
        bool isCalled = live is [.., { Kind: FrameKind.Call } top] && top.Slot == Cpu.S;
        string? name = module.EntryPointAt(site.Place.Offset);
        // A visit whose frame is gone has ended unseen, as by a jump to another module.
        for (int index = visits.Count - 1; index >= 0; index--)
        {
            if (visits[index].Depth > live.Length
                || (visits[index].Depth > 0 && live[visits[index].Depth - 1].Cycle != visits[index].Began))
                End(index);
        }
        if (visits is [.., var last] && last.Module.Identity == module.Identity && name is null
            && !(isCalled && live.Length > last.Depth && !CodeImage.AreSame(live[^1].Place.Image, module)))
        {
            return;
        }
        bool isPolled = isCalled && rules.System.Interrupts().Any(each => each.Routine.Address == site.Address);
        if (isPolled || live.ToArray().Any(frame => frame.Kind == FrameKind.Interrupt) || Calls.Count == 0)
            rules.Handler = (site.Place, Cpu.Cycles);
        visits.Add(new(module, site.Place, isPolled ? Visit.Interrupt : name, Cpu.Registers, live.Length, live.IsEmpty
            ? 0
            : live[^1].Cycle));
        if (name == "Init")
            rules.Resources.Start(Cpu.U);
        if (visits[^1].Name is not null)
            Open(Math.Max(Cpu.S - StackRoom, 0)..Cpu.S, Owned);
    }

    void End(int depth)
    {
        visits.RemoveRange(depth, visits.Count - depth);
        foreach (var range in opened)
            Shadow.Fill(range.Start.Value, range.End.Value, depth == 0 ? Readable : Owned);
        if (depth == 0)
            opened.Clear();
    }

    void Open(Range range, long cell)
    {
        opened.Add(range);
        Shadow.Fill(range.Start.Value, range.End.Value, cell);
    }

    void TakeAllAsSet()
    {
        foreach (var range in opened)
            Shadow.Fill(range.Start.Value, range.End.Value, Owned);
        foreach (var range in requested)
            Shadow.Fill(range.Start.Value, range.End.Value, Readable);
        requested.Clear();
    }

    void EndSystemCall(int address)
    {
        if (pending is not var (step, before) || address != step.Next + 1)
            return;
        pending = null;
        if ((Cpu.Cc & ConditionCodes.Carry) != 0 || step.SystemCall is not { } call || visits.Count == 0)
            return;
        rules.Resources.Granted(visits[^1].Registers.U, step.Place, call, before, Cpu.Registers);
        if (call != DriverResources.RequestMemory || visits[^1].Module.Type != ModuleType.Driver)
            return;
        requested.Add(Cpu.U..Math.Min(Cpu.U + Cpu.D, MemoryMap.IoPage));
        Shadow.Fill(Cpu.U, requested[^1].End.Value, Owned | Taint.NeverSet.Bits);
    }
}
