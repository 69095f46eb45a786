using Coco6809.Cpu;
using Coco6809.Text;

namespace Coco6809.Hardware.Machines;

/// <summary>A jump to an address where Tandy's ROMs have code and our firmware has none.</summary>
/// <param name="ReturnAddress">The word on top of the stack. After a JSR, it follows the calling instruction.</param>
readonly record struct StrayCall(int Address, int ReturnAddress)
{
    const int RomStart = 0x8000, CartridgeStart = 0xC000, RomEnd = 0xFE00;
    const int Jsr = 0xBD, LongestTable = 16;

    /// <summary>Where a CoCo 3 keeps its copy of the ROMs: the top 64K of 512K.</summary>
    const int RamCopy = 0x70000;

    public Diagnostic Error => new(
        Severity.Error,
        null,
        $"the program went to ${Address:X4} in BASIC's ROM, and the built-in firmware has no routine there",
        Hint: "to run it on Tandy's ROMs, give --rom with their files or their folder");

    /// <summary>
    /// Why the machine has stopped, if that is the reason. A stray call leaves either CPU locked up with its registers
    /// as they were, so <see cref="Computer.RunUntil"/> returns false.
    /// </summary>
    public static StrayCall? Of(Computer computer)
    {
        var cpu = computer.Cpu;
        int address = (cpu.Pc - 1) & 0xFFFF;
        if (cpu.Activity != Activity.LockedUp || !IsGap(computer, address))
            return null;
        // JSR $A002 for JSR [$A002] runs through a table of addresses before it meets a gap.
        int back = Word(cpu.S), called = Word(back - 2);
        bool ranThroughTable = computer.Peek((back - 3) & 0xFFFF) == Jsr && address - called is > 0 and <= LongestTable;
        return new(ranThroughTable ? called : address, back);

        int Word(int at) => computer.Peek(at & 0xFFFF) << 8 | computer.Peek((at + 1) & 0xFFFF);
    }

    /// <summary>Whether the CPU now sees our firmware at that address, and no routine is there.</summary>
    public static bool IsGap(Computer computer, int address)
    {
        var (spec, memory) = (computer.Spec, computer.Memory);
        if (spec.Rom is not null || address is < RomStart or >= RomEnd || memory.Read(address) != Firmware.Gap
            || (address >= CartridgeStart && spec.Cartridge is not null))
            return false;
        int physical = memory.Translate(address);
        return physical >= memory.RamSize
            || (spec.Model == MachineModel.Coco3 && physical == ((RamCopy + address) & (memory.RamSize - 1))
                && memory.Read(address + 1) == Firmware.Gap);
    }

    /// <summary>Takes back the trap with which a 6309 has just met a gap, and locks it up as a 6809 would be.</summary>
    public static void UndoTrap(Computer computer, int address)
    {
        var cpu = computer.Cpu;
        cpu.Cc = computer.Peek(cpu.S);
        cpu.S = (cpu.S + ((cpu.Md & Processor.NativeMode) != 0 ? 14 : 12)) & 0xFFFF;
        (cpu.Pc, cpu.Progress, cpu.Activity) = (address + 1, address + 1, Activity.LockedUp);
    }
}
