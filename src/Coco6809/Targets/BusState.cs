using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Targets;

/// <summary>Whether the running process may run an instruction at an address, and how that is fetched.</summary>
enum CodeAccess : byte
{
    Denied,

    /// <summary>Its bytes lie together in the host's memory.</summary>
    InPlace,

    /// <summary>It may run over into memory that is mapped apart.</summary>
    AtSeam,
}

/// <summary>What a <see cref="PlainBus"/> keeps between instructions.</summary>
sealed unsafe class BusState(MemoryMap memory)
{
    public const int LongestInstruction = 5;

    // Offsets in the room behind the page tables: a CodeAccess for each address, the trail, and a copy of an
    // instruction that lies at a seam.
    public const int AccessAt = 0, TrailAt = 0x10000, GatheredAt = TrailAt + InstructionTrail.Size;

    /// <summary>Where either level's map can go on elsewhere: at the end of a block, and at the top pages.</summary>
    static ReadOnlySpan<int> Seams =>
    [
        0x2000, 0x4000, 0x6000, 0x8000, 0xA000, 0xC000, 0xE000, GimeMemoryMap.ConstantPage, MemoryMap.IoPage, 0x10000,
    ];

    public MemoryMap Memory => memory;

    public ref InstructionTrail Trail => ref *(InstructionTrail*)(memory.Pages.Room + TrailAt);

    /// <summary>The vector that ended the run, or 0.</summary>
    public int Vector { get; set; }

    public Processor? Cpu { get; set; }

    Span<CodeAccess> Access => new(memory.Pages.Room + AccessAt, 0x10000);

    public bool IsExecutable(int address) => Access[address] != CodeAccess.Denied;

    public void Deny(int address) => Access[address] = CodeAccess.Denied;

    public void AllowExecution(Range addresses, bool allowed)
    {
        Access[addresses].Fill(allowed ? CodeAccess.InPlace : CodeAccess.Denied);
        foreach (int seam in Seams)
            Access[(seam - LongestInstruction)..seam].Replace(CodeAccess.InPlace, CodeAccess.AtSeam);
    }
}
