using System.Text;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;

namespace Coco6809.Hardware.Machines;

/// <summary>
/// The state of a machine's chips in words, for a debugger. Each text is whole lines, and changes nothing.
/// </summary>
static class MachineInfo
{
    const int SlotSize = GimeMemoryMap.BlockSize, Slots = GimeMemoryMap.SlotsPerTask;

    /// <summary>What each 8K of the CPU's addresses reaches.</summary>
    public static string Mmu(Computer computer)
    {
        var text = new StringBuilder();
        var (memory, sam) = (computer.Memory, computer.Chipset.Sam);
        string map = sam.Ty ? "all RAM" : "ROM and RAM";
        if (computer.Chipset is GimeChipset { Gime: var gime } && memory is GimeMemoryMap mmu)
        {
            text.Append($"MMU {OnOrOff(gime[Gime.Init0] & GimeMemoryMap.MmuEnable)}, task {mmu.Task}, {map}, ");
            text.Append($"constant page {OnOrOff(gime[Gime.Init0] & GimeMemoryMap.ConstantPageEnable)}\n");
            for (int task = 0; task < 2; task++)
                text.Append($"task {task}: {Hex(mmu.Blocks.Slice(task * Slots, Slots).ToArray())}\n");
        }
        else
            text.Append($"SAM: {map}, page {(sam.P1 ? 1 : 0)}\n");
        for (int address = 0; address < 0x10000; address += SlotSize)
        {
            int last = Math.Min(address + SlotSize, MemoryMap.IoPage) - 1;
            text.Append($"${address:X4}-${last:X4}  {Place(memory, memory.Translate(address))}\n");
        }
        return text.ToString();
    }

    /// <summary>The mode, the start address, the palette and the beam's place.</summary>
    public static string Video(Computer computer)
    {
        var (chip, layout, (line, tick)) = (computer.Raster.Chip, computer.Raster.Layout, computer.Raster.Position);
        int start = chip.StartAddress & (computer.Memory.RamSize - 1);
        string seen = Enumerable.Range(0, Slots).Select(slot => slot * SlotSize + start % SlotSize)
            .Where(address => address < MemoryMap.IoPage && computer.Memory.Translate(address) == start)
            .Select(address => $"which the CPU sees at ${address:X4}")
            .FirstOrDefault("which the CPU does not see");
        string palette = computer.Chipset is GimeChipset { Gime: var gime }
            ? $"palette  {Hex(Enumerable.Range(Gime.Palette, 16).Select(at => (byte)gime.Peek(at)))}\n"
                + $"border   ${gime[Gime.Brdr] & 0x3F:X2}\n"
            : "";
        string region = line < layout.SyncLines ? "field sync"
            : line < layout.Top ? "above the picture"
            : line < layout.Bottom ? $"line {line - layout.Top} of the picture"
            : "below the picture";
        return $"mode     {chip.Mode}\nstart    ${start:X5}, {seen}\n{palette}"
            + $"beam     line {line} of {layout.Lines} ({region}), "
            + $"cycle {tick / Ticks.PerSlowCycle} of {Ticks.PerLine / Ticks.PerSlowCycle}\n";
    }

    /// <summary>The CPU's lines with their handlers, and each source that can pull them.</summary>
    public static string Interrupts(Computer computer)
    {
        var (board, cc) = (computer.Board, computer.Cpu.Cc);
        var text = new StringBuilder();
        Line("IRQ", Vectors.Irq, (cc & ConditionCodes.IrqMask) != 0, board.Irq);
        Line("FIRQ", Vectors.Firq, (cc & ConditionCodes.FirqMask) != 0, board.Firq);
        Line("NMI", Vectors.Nmi, !computer.Cpu.NmiArmed, board.Nmi);
        PiaSource("line sync", 0xFF01, "IRQ");
        PiaSource("field sync", 0xFF03, "IRQ");
        PiaSource("cartridge", 0xFF23, "FIRQ");
        if (computer.Chipset is GimeChipset { Gime: var gime })
        {
            GimeSources(gime, "IRQ", Gime.Irqenr, 0x20);
            GimeSources(gime, "FIRQ", Gime.Firqenr, 0x10);
            int count = (gime[Gime.TimerHigh] & 0x0F) << 8 | gime[Gime.TimerLow];
            string unit = (gime[Gime.Init1] & 0x20) != 0 ? "counts of 279 ns" : "lines";
            text.Append(gime.Timer.Expiry == Ticks.Never ? "GIME timer: stopped\n" : $"GIME timer: {count} {unit}\n");
        }
        return text.ToString();

        void Line(string name, int vector, bool masked, WiredOr line) => text.Append(
            $"{name,-4}  {(masked ? "masked" : "unmasked")}, {(line.IsPulled ? "asserted" : "quiet")}, "
            + $"goes to {string.Join(" > ", Jumps(computer, Word(computer, vector)).Select(to => $"${to:X4}"))}\n");

        void PiaSource(string name, int control, string line) => text.Append(
            $"PIA {name} (${control:X4}, {line}): {OnOrOff(computer.Peek(control) & 1)}"
            + $"{((computer.Peek(control) & 0x80) != 0 ? ", flag set" : "")}\n");

        void GimeSources(Gime gime, string line, int register, int master) => text.Append(
            $"GIME {line} (${register:X4}): {OnOrOff(gime[Gime.Init0] & master)}, "
            + $"enabled: {Sources(gime[register])}, pending: {Sources(computer.Peek(register))}\n");
    }

    /// <summary>An address, and those to which the JMPs and LBRAs there lead.</summary>
    static IEnumerable<int> Jumps(Computer computer, int address)
    {
        const int Jmp = 0x7E, Lbra = 0x16, MostHops = 4;
        for (int hop = 0; hop < MostHops; hop++)
        {
            yield return address;
            int opcode = computer.Peek(address), operand = Word(computer, address + 1);
            if (opcode is not (Jmp or Lbra))
                break;
            address = opcode == Jmp ? operand : (address + 3 + operand) & 0xFFFF;
        }
    }

    static int Word(Computer computer, int address) =>
        computer.Peek(address & 0xFFFF) << 8 | computer.Peek((address + 1) & 0xFFFF);

    static string Sources(int bits)
    {
        string[] names = ["cartridge", "keyboard", "serial", "vertical border", "horizontal border", "timer"];
        return string.Join(" + ", names.Where((_, bit) => (bits >> bit & 1) != 0).DefaultIfEmpty("none"));
    }

    static string Place(MemoryMap memory, int physical) =>
        physical < memory.RamSize ? $"RAM ${physical:X5}"
        : physical < memory.CartridgeStart ? $"ROM ${physical - memory.RamSize:X4}"
        : $"cartridge ${physical - memory.CartridgeStart:X4}{(memory.Banks > 0 ? $", bank {memory.Bank}" : "")}";

    static string Hex(IEnumerable<byte> values) => string.Join(' ', values.Select(value => $"${value:X2}"));

    static string OnOrOff(int bit) => bit != 0 ? "on" : "off";
}
