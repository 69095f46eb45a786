using Coco6809.Cpu;
using Coco6809.Debugging.Sessions;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>A program's registers and memory by name. It shows the target as it is, until it is frozen.</summary>
sealed class ProgramView
{
    const int PageSize = MemoryMap.PageSize;

    /// <summary>A test file's name for each flag, and the debugger's.</summary>
    public static readonly Dictionary<string, string> Flags = new()
    {
        ["carry"] = "cc.c",
        ["overflow"] = "cc.v",
        ["zero"] = "cc.z",
        ["negative"] = "cc.n",
        ["half_carry"] = "cc.h",
    };

    readonly IReadOnlyDictionary<string, ProgramSymbol> symbols;
    readonly int imageStart, dataStart;
    Target? target;
    int[] pages;
    byte[] memory = [];

    /// <param name="target">It stands at the program's first instruction.</param>
    public ProgramView(Target target, IReadOnlyDictionary<string, ProgramSymbol> symbols)
    {
        (this.target, this.symbols, Registers, pages) = (target, symbols, target.Cpu.Registers, PagesOf(target));
        if (target.Os is not null)
            (imageStart, dataStart) = (Registers.Pc - target.Locate(Registers.Pc).Offset, Registers.U);
    }

    public Registers Registers { get; set; }

    /// <summary>The memory that a routine's test has made, by name.</summary>
    public Dictionary<string, (int Address, int Size)> Buffers { get; } = [];

    /// <summary>Which value each range has.</summary>
    public long Combination { get; set; }

    /// <summary>The most bytes that a number fills.</summary>
    public int WidestNumber { get; init; } = sizeof(int);

    /// <summary>In data of any other size, a number is the first word.</summary>
    public static int SizeOfNumber(int declared, int widest) => declared > 0 && declared <= widest ? declared : 2;

    public static bool IsRegister(string name) => Register(name, default) is not null;

    public static Value? Register(string name, Registers registers) =>
        RegisterNames.Read(Flags.GetValueOrDefault(name, name), registers, CpuModel.Hd6309);

    public bool Knows(string name) => Buffers.ContainsKey(name) || symbols.ContainsKey(name);

    public Value? Register(string name) => Register(name, Registers);

    public int AddressOf(string name) => Buffers.TryGetValue(name, out var buffer) ? buffer.Address
        : symbols[name].Value + symbols[name].Space switch
        {
            AddressSpace.Image => imageStart,
            AddressSpace.Data => dataStart,
            _ => 0,
        };

    public int SizeOf(string name) => Buffers.TryGetValue(name, out var buffer) ? buffer.Size : symbols[name].Size;

    /// <summary>As in the debugger: a register's or a small variable's value, or else an address.</summary>
    public int Lookup(string name) => Register(name)?.Number ?? SizeOf(name) switch
    {
        1 => Read(AddressOf(name)),
        2 => ReadWord(AddressOf(name)),
        _ => AddressOf(name),
    };

    /// <summary>For any operand but a formula.</summary>
    public int Value(Operand operand) =>
        operand.Range?.At(Combination) ?? operand.Number + (operand.Symbol is { } name ? AddressOf(name) : 0);

    /// <summary>That number as the variable would hold it.</summary>
    public byte[] BytesOf(string name, int number)
    {
        byte[] bytes = new byte[SizeOfNumber(SizeOf(name), WidestNumber)];
        for (int index = bytes.Length - 1; index >= 0; index--, number >>= 8)
            bytes[index] = (byte)number;
        return bytes;
    }

    public int Read(int address) => target?.Map.Read(address & 0xFFFF) ?? memory[address & 0xFFFF];

    public int ReadWord(int address) => Read(address) << 8 | Read(address + 1);

    public byte[] Read(string name, int length)
    {
        byte[] bytes = new byte[length];
        for (int index = 0, start = AddressOf(name); index < length; index++)
            bytes[index] = (byte)Read(start + index);
        return bytes;
    }

    public int PhysicalAddress(int address) => pages[(address & 0xFFFF) / PageSize] + address % PageSize;

    /// <summary>A copy of it as it is now, which outlives the target.</summary>
    public ProgramView Freeze()
    {
        var (copy, map) = ((ProgramView)MemberwiseClone(), target!.Map);
        (copy.target, copy.Registers, copy.memory) = (null, target.Cpu.Registers, new byte[0x10000]);
        // While the system or another process runs, the program's memory is where it was last seen.
        copy.pages = pages = target.Thread == target.MainThread ? PagesOf(target) : pages;
        for (int page = 0; page < pages.Length; page++)
        {
            int at = pages[page];
            if (at >= 0 && at < map.PhysicalSize)
            {
                (at < map.RamSize ? map.Ram.Slice(at, PageSize) : map.Rom.Slice(at - map.RamSize, PageSize))
                    .CopyTo(copy.memory.AsSpan(page * PageSize));
            }
        }
        return copy;
    }

    static int[] PagesOf(Target target)
    {
        int[] pages = new int[0x10000 / PageSize];
        for (int page = 0; page < pages.Length; page++)
            pages[page] = target.Map.Translate(page * PageSize);
        return pages;
    }
}
