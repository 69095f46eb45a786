using Coco6809.Cpu;
using Coco6809.Hardware.Board;

namespace Coco6809.Targets;

/// <summary>The words for the ways in which a CPU can die, on any target.</summary>
static class CpuFaults
{
    public const string MaskedWait = "CWAI waits with IRQ masked, so nothing can end the wait";

    /// <summary>Null unless the CPU is locked up.</summary>
    public static string? LockUp(Processor cpu, MemoryMap memory) =>
        cpu.Activity == Activity.LockedUp ? $"opcode ${memory.Read(cpu.Pc - 1):X2} locked the CPU up" : null;

    /// <summary>For a vector that no documented instruction leads to.</summary>
    public static string OfVector(Processor cpu, int vector) =>
        vector == Vectors.Reset ? "an undocumented opcode took the CPU through the reset vector"
        : vector != Vectors.Trap ? $"an undocumented opcode took the CPU through the vector at ${vector:X4}"
        : (cpu.Md & Processor.DivisionByZeroTrapped) != 0 ? "the 6309 trapped a division by zero"
        : "the 6309 trapped an illegal instruction";
}
