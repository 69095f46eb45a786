using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Os9;

namespace Coco6809.Debugging.Checks;

/// <param name="Slot">Where on the stack the return address was put.</param>
readonly record struct Frame(int Site, int ReturnAddress, int Slot);

/// <summary>A system call that has yet to return, and the registers that it was given.</summary>
readonly record struct PendingCall(Step Step, SystemCall Code, Registers Registers);

[InlineArray((int)Holder.Q + 1)]
struct RegisterTaints
{
    Taint first;
}

/// <summary>All that the checks know of one process.</summary>
sealed class CheckedProcess
{
    /// <summary>D and W are kept as their halves, and CC in <see cref="UnsetFlags"/>.</summary>
    public RegisterTaints Registers;

    public int UnsetFlags;
    public Taint CarryOrigin, FlagsOrigin;

    /// <summary>The latest instruction, and S before it.</summary>
    public int Previous, PreviousStack;

    public int InterceptRoutine = -1;

    /// <summary>The calls under way are the first <see cref="Depth"/>, outermost first.</summary>
    public Frame[] Frames = new Frame[16];

    public int Depth;

    readonly List<Range> granted = [];
    ByByte<StepPage?> steps;

    public CheckedProcess(SourceMap sources, ProcessInfo info, int stack)
    {
        Info = info with { DataEnd = info.DataStart, Modules = [], MappedBlocks = [] };
        Stacks = new(sources, info, stack);
        Memory.Fill(MemoryMap.IoPage, 0x10000, ShadowMemory.Owned);
        Update(info);
        if (IsData(stack))
            Memory.Fill(stack, info.DataEnd, ShadowMemory.Owned);
    }

    public ProcessInfo Info { get; private set; }

    public ShadowMemory Memory { get; } = new();

    public Stacks Stacks { get; }

    public PendingCall? Call { get; set; }

    /// <summary>S has been loaded, and <see cref="Stacks"/> has yet to be told.</summary>
    public bool StackMoved { get; set; }

    /// <summary>How many forks and chains there had been when it last ran.</summary>
    public int ForksSeen { get; set; }

    /// <summary>By the address of a variable, the instruction that pushed over it.</summary>
    public Dictionary<int, int> Overruns { get; } = [];

    /// <summary>A real Level 1 keeps no record of who has linked these.</summary>
    public HashSet<MappedModule> LinkedSystemModules { get; } = [];

    public Os9Module? Program => Info.Program;

    public bool IsData(int address) => address >= Info.DataStart && address < Info.DataEnd;

    public CodePlace Locate(int address) => CodePlace.In(Info.Modules, address);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Step? StepAt(int address) => steps[(byte)(address >> 8)]?.Steps[(byte)address];

    public void Keep(Step step) => (steps[step.Address >> 8] ??= new()).Steps[(byte)step.Address] = step;

    /// <summary>Makes memory set and accessible for good.</summary>
    public void Grant(int start, int end)
    {
        Memory.Fill(start, end, ShadowMemory.Owned);
        if (!IsData(start) || !IsData(end - 1))
            granted.Add(start..end);
    }

    /// <summary>Forgets the calls whose return addresses are no longer on the stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unwind(int stack)
    {
        while (Depth > 0 && Frames[Depth - 1].Slot < stack)
            Depth--;
    }

    public void Enter(int site, int returnAddress, int slot)
    {
        Unwind(slot + 1);
        if (Depth == Frames.Length)
            Array.Resize(ref Frames, 2 * Depth);
        Frames[Depth++] = new(site, returnAddress, slot);
    }

    /// <summary>Follows a change in what the process owns or has linked.</summary>
    public void Update(ProcessInfo now)
    {
        var before = Info;
        Info = now = now with { Modules = [.. now.Modules.Union(LinkedSystemModules)] };
        foreach (var mapped in before.Modules.Except(now.Modules))
        {
            Memory.Fill(mapped.Address, mapped.Address + mapped.Module.Size, 0);
            steps = default;
        }
        foreach (var block in before.MappedBlocks.Except(now.MappedBlocks))
            Memory.Fill(block.Start.Value, Math.Min(block.End.Value, MemoryMap.IoPage), 0);
        Memory.Fill(now.DataEnd, before.DataEnd, 0);
        Memory.Fill(before.DataEnd, now.DataEnd, ShadowMemory.Owned | Taint.NeverSet.Bits);
        foreach (var (module, address) in now.Modules.Except(before.Modules))
        {
            bool isShared = module.IsReentrant && module.Type != ModuleType.Data;
            Memory.Fill(address, address + module.Size, isShared ? ShadowMemory.Readable : ShadowMemory.Owned);
        }
        foreach (var range in now.MappedBlocks.Except(before.MappedBlocks).Concat(granted))
            Memory.Fill(range.Start.Value, range.End.Value, ShadowMemory.Owned);
    }

    sealed class StepPage
    {
        public ByByte<Step?> Steps;
    }
}
