using Coco6809.Cpu;
using Coco6809.Os9.Io;
using Coco6809.Targets;

namespace Coco6809.Os9.Kernel;

/// <summary>A group of modules in a process's address space, and how many of its links keep it there.</summary>
sealed class Mapping(ModuleGroup group, int address)
{
    public ModuleGroup Group => group;

    public int Address => address;

    public int Links { get; set; }
}

sealed class Process(int id)
{
    public const int PathCount = 16;

    public int Id => id;

    public Process? Parent { get; set; }

    /// <summary>Youngest first.</summary>
    public List<Process> Children { get; } = [];

    public ProcessState State { get; set; }

    public int User { get; set; }

    public int Priority { get; set; } = 128;

    public int Age { get; set; }

    /// <summary>As the program sees them: S is above any frame that a call or an interrupt has stacked.</summary>
    public Registers Registers;

    public ResidentModule? Module { get; set; }

    public List<Mapping> Mappings { get; } = [];

    public int DataStart { get; set; }

    public int DataPages { get; set; }

    public int DataEnd => DataStart + (DataPages << 8);

    /// <summary>Level 2: the block in each 8K slot of its address space.</summary>
    public int[] Blocks { get; } = [.. Enumerable.Repeat(Level2Memory.NoBlock, 8)];

    /// <summary>Level 2: a bit for each slot that F$MapBlk filled.</summary>
    public int MappedSlots { get; set; }

    /// <summary>Its address space has changed since the CPU was last shown it.</summary>
    public bool MemoryChanged { get; set; }

    public OpenPath?[] Paths { get; } = new OpenPath?[PathCount];

    public FileReference DataDirectory { get; set; }

    public FileReference ExecutionDirectory { get; set; }

    /// <summary>The signal that waits to be delivered, or a dead process's exit status.</summary>
    public int Signal { get; set; }

    /// <summary>It has been sent the kill signal.</summary>
    public bool Condemned { get; set; }

    public int InterceptRoutine { get; set; }

    public int InterceptData { get; set; }

    /// <summary>Its own handlers for SWI, SWI2 and SWI3; 0 where the instruction calls the kernel.</summary>
    public int[] SwiHandlers { get; } = new int[3];

    /// <summary>The call that it is in the middle of.</summary>
    public Call? Call { get; set; }

    /// <summary>The tick that ends a timed sleep.</summary>
    public long? WakeTick { get; set; }

    /// <summary>What it sleeps for in a read or a write.</summary>
    public object? BlockedOn { get; set; }
}
