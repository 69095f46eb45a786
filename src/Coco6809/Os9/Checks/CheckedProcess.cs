using Coco6809.Debugging.Calls;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <summary>
/// OS-9's rules for a process: it has its data and the modules that it has linked, and may be anywhere.
/// </summary>
sealed class CheckedProcess : CheckedThread
{
    readonly List<Range> granted = [];
    readonly SystemCallCheck systemCalls;

    /// <summary>When the signal's handler that was last noticed began.</summary>
    long handlerBegan = -1;

    public CheckedProcess(Checker checker) : base(checker, checker.Target.Thread)
    {
        var info = Describe(Target.Thread);
        Info = info with { DataEnd = info.DataStart, Modules = [], MappedBlocks = [] };
        (Stacks, VariableMark, systemCalls) = (new(Sources, info, Cpu.S), ShadowMemory.Variable, new(this));
        Shadow.Fill(MemoryMap.IoPage, 0x10000, ShadowMemory.Owned);
        Update(info);
        if (IsData(Cpu.S))
            Shadow.Fill(Cpu.S, info.DataEnd, ShadowMemory.Owned);
    }

    public ProcessInfo Info { get; private set; }

    /// <summary>A real Level 1 keeps no record of who has linked these.</summary>
    public HashSet<MappedImage> LinkedSystemModules { get; } = [];

    public override CodeImage? Program => Info.Program;

    public override string UnsetHint => "OS-9 clears neither a new process's data nor its stack";

    public override string WayToEnd => "RTS, branch or F$Exit";

    public override string? Doing => systemCalls.Current is { } call ? Definitions.CallName((int)call) : null;

    AddressFaults Addresses => new(this);

    public override bool IsData(int address) => address >= DataStart && address < DataEnd;

    public override CodePlace Locate(int address) => CodePlace.In(Info.Modules, address);

    public override (string Name, int Distance)? VariableAt(int address) =>
        Sources.VariableAt(Info.Program, address - DataStart);

    public override void Grant(int start, int end)
    {
        base.Grant(start, end);
        if (!IsData(start) || !IsData(end - 1))
            granted.Add(start..end);
    }

    public override void Resume(int address)
    {
        systemCalls.End(address);
        base.Resume(address);
    }

    public override void BeginCall()
    {
        systemCalls.Forget();
        base.BeginCall();
    }

    public override void Inspect(Step step)
    {
        int address = step.Address;
        if (Shadow[address] == 0 && IsOn(CheckKinds.Outside))
            UpdateLayout();
        var place = step.Place = Locate(address);
        if (Sources.LineAt(place) is { Operand: { } operand } line && line.Offset == place.Offset)
            Name(step, operand);
        if (place.Image is null && (Shadow[address] == 0 || (ushort)Shadow[address] != 0))
            Addresses.RanOutsideCode(address);
        Code.Inspect(step);
    }

    public override bool Allows(int address, long access)
    {
        if (Fault is not null || !IsOn(Shadow[address] == 0 ? CheckKinds.Outside : CheckKinds.ModuleWrite))
            return false;
        // A driver can map a screen into the process, in a call that is not known here.
        UpdateLayout();
        if ((Shadow[address] & access) != 0)
            return true;
        if (Shadow[address] == 0)
            Addresses.Outside(access == ShadowMemory.Writable ? "write to" : "read of", address);
        else
            Addresses.WroteModule(address);
        return false;
    }

    public override void Watch(Step step) => systemCalls.Watch(step);

    public override void SoftwareInterrupt(Step step) => systemCalls.Begin(step);

    public override void ReachSignalHandler()
    {
        if (Calls.Frames is [.., { Kind: FrameKind.Signal } frame] && frame.Cycle != handlerBegan)
            EnterHandler();
    }

    /// <summary>
    /// The kernel has stacked the registers that RTI will restore, and entered a routine of the program's.
    /// </summary>
    public void EnterHandler()
    {
        Checker.Calls.EnterHandler();
        new StackFlow(this).Interrupted();
        (Taints, UnsetFlags, handlerBegan) = (default, 0, Calls.Frames[^1].Cycle);
    }

    public override void JumpedOutside(int target)
    {
        if (IsOn(CheckKinds.Outside))
            Addresses.Outside("jump to", target);
    }

    public override void Missed(Step step, int address) => Addresses.Missed(step, address);

    public override void AbsoluteAddress(int address) => Addresses.AbsoluteAddress(address);

    /// <summary>Follows a change in what the process owns or has linked.</summary>
    public void UpdateLayout() => Update(Describe(Info.Id));

    ProcessInfo Describe(int id) => Target.Os!.Processes().First(each => each.Id == id);

    void Name(Step step, DebugOperand operand)
    {
        // The variables of a subroutine module are wherever its caller puts them.
        var (place, isLabel) = (step.Place, operand.Space == AddressSpace.Image);
        if (!isLabel && (operand.Space != AddressSpace.Data || place.Image != Info.Program))
            return;
        step.Operand = operand;
        if (step is { Operation: Operation.Load, HasAddress: false, Width: 2 } && NamesPlace(place.Image!, operand))
            step.Named = Taint.Naming(isLabel ? Taint.LabelOffset : Taint.VariableOffset, step.Address);
        else if (step is { Operation: Operation.Lea, IsIndirect: false })
            step.Named = Taint.Naming(Taint.Pointer, step.Address);
        if (step is { HasAddress: true, Base: Holder.Dp or Holder.Zero })
            step.Meant = (ushort)(operand.Value + (isLabel ? place.Address - place.Offset : DataStart));
    }

    /// <summary>As against a length, which is the difference of two labels.</summary>
    bool NamesPlace(CodeImage module, DebugOperand operand) => operand.Space == AddressSpace.Data
        || Sources.Of(module)!.ByName[operand.Symbol].Any(each => operand.Value >= each.Value - 1);

    void Update(ProcessInfo now)
    {
        var before = Info;
        Info = now = now with { Modules = [.. now.Modules.Union(LinkedSystemModules)] };
        (DataStart, DataEnd) = (now.DataStart, now.DataEnd);
        foreach (var (module, address) in before.Modules.Except(now.Modules))
        {
            Shadow.Fill(address, address + module.Size, 0);
            Steps.Forget();
        }
        foreach (var block in before.MappedBlocks.Except(now.MappedBlocks))
            Shadow.Fill(block.Start.Value, Math.Min(block.End.Value, MemoryMap.IoPage), 0);
        Shadow.Fill(now.DataEnd, before.DataEnd, 0);
        Shadow.Fill(before.DataEnd, now.DataEnd, ShadowMemory.Owned | Taint.NeverSet.Bits);
        foreach (var mapped in now.Modules.Except(before.Modules))
        {
            bool isShared = mapped.Module is { IsReentrant: true, Type: not ModuleType.Data };
            Shadow.Fill(
                mapped.Address, mapped.Address + mapped.Image.Size, isShared
                    ? ShadowMemory.Readable
                    : ShadowMemory.Owned);
        }
        foreach (var range in now.MappedBlocks.Except(before.MappedBlocks).Concat(granted))
            Shadow.Fill(range.Start.Value, range.End.Value, ShadowMemory.Owned);
    }
}
