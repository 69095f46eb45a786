using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>
/// Turns a process that is about to start into a call of one routine, and ends the run when that returns. The buffers
/// and the return address are where the program's arguments would be, above the stack.
/// </summary>
sealed class RoutineHarness(RoutineCall call, IReadOnlyDictionary<string, ProgramSymbol> symbols)
    : TargetObserver(Interest.Execute)
{
    const int StackPages = 4;

    /// <summary>CLRB and F$Exit, at the return address, for a run in which this does not watch.</summary>
    static readonly byte[] Exit = [0x5F, 0x10, 0x3F, (byte)SystemCall.Exit];

    readonly Dictionary<string, (int Address, int Size)> buffers = [];
    int moduleAddress, dataAddress, returnAddress;
    byte[] memoryAfter = [];
    int[] pages = [];

    /// <summary>As the routine got them, but with S as it was before the call.</summary>
    public Registers Before { get; private set; }

    /// <summary>Null unless the routine has returned.</summary>
    public Registers? After { get; private set; }

    /// <summary>The ranges of addresses that have been given values.</summary>
    public List<(int Address, int Length)> Filled { get; } = [];

    /// <summary>Makes room for the buffers, and for a stack even in a library that asks for none.</summary>
    public RunSettings Adjust(RunSettings settings)
    {
        int room = call.Memory.Where(IsBuffer).Sum(block => Math.Max(block.Bytes.Length, 2)) + Exit.Length;
        return settings with
        {
            Arguments = [new string('-', room)],
            SparePages = StackPages + (room + 2 * call.Stack.Count + 0xFF >> 8),
        };
    }

    public void Enter(Target system)
    {
        Attach(system);
        var entry = system.Cpu.Registers;
        (moduleAddress, dataAddress, returnAddress) = (entry.Pc - system.Locate(entry.Pc).Offset, entry.U, entry.X);
        Store(returnAddress, Exit);
        int free = returnAddress + Exit.Length, stack = entry.S;
        foreach (var block in call.Memory.Where(IsBuffer))
        {
            buffers[block.Name] = (free, block.Number is null ? block.Bytes.Length : 2);
            free += buffers[block.Name].Size;
        }
        foreach (var block in call.Memory)
            Store(Value(new(0, block.Name)), BytesOf(block));
        foreach (var word in call.Stack.Reverse().Append(new(returnAddress)))
            Store(stack -= 2, [(byte)(Value(word) >> 8), (byte)Value(word)]);

        // Registers that are not given hold values that a routine is unlikely to leave in them by chance.
        var registers =
            entry with { A = 0xA5, B = 0xB6, X = 0xC7D8, Y = 0xD9EA, S = stack, Pc = Value(new(0, call.Symbol)) };
        if (system.Cpu.Model == CpuModel.Hd6309)
            registers = registers with { E = 0xEB, F = 0xFC };
        system.Cpu.Registers = call.Registers.Aggregate(
            registers, (all, given) => RegisterNames.With(all, given.Register, Value(given.Value)));
        Before = system.Cpu.Registers with { S = stack + 2 };
    }

    public int Value(Operand operand) => 0xFFFF & operand.Number + (operand.Symbol is not { } name ? 0
        : buffers.TryGetValue(name, out var buffer) ? buffer.Address
        : symbols[name].Value + symbols[name].Space switch
        {
            AddressSpace.Image => moduleAddress,
            AddressSpace.Data => dataAddress,
            _ => 0,
        });

    public byte[] BytesOf(MemoryBlock block) => block.Number is not { } number ? block.Bytes
        : (IsBuffer(block) ? buffers[block.Name].Size : symbols[block.Name].Size) == 1 ? [(byte)Value(number)]
        : [(byte)(Value(number) >> 8), (byte)Value(number)];

    /// <summary>What the routine left in a variable or buffer.</summary>
    public byte[] Read(string name, int length) =>
        [.. Enumerable.Range(Value(new(0, name)) - dataAddress, length).Select(memoryAfter.ElementAtOrDefault)];

    /// <summary>Where a byte of a variable or buffer was in RAM.</summary>
    public int PhysicalAddress(string name, int offset) =>
        pages[Value(new(offset, name)) >> 8] + (Value(new(offset, name)) & 0xFF);

    public override bool Executing(int address, long cycle)
    {
        if (address != returnAddress || Target.Thread != Target.MainThread)
            return true;
        After = Target.Cpu.Registers with { Pc = address };
        memoryAfter = new byte[buffers.Values.Sum(buffer => buffer.Size) + returnAddress + Exit.Length - dataAddress];
        for (int offset = 0; offset < memoryAfter.Length; offset++)
            memoryAfter[offset] = (byte)Peek(dataAddress + offset);
        pages = [.. Enumerable.Range(0, 0x100).Select(page => Target.Map.Translate(page << 8))];
        Verdict = new(OutcomeKind.Exited);
        return false;
    }

    bool IsBuffer(MemoryBlock block) =>
        !symbols.TryGetValue(block.Name, out var symbol) || symbol.Space != AddressSpace.Data;

    void Store(int address, byte[] bytes)
    {
        for (int index = 0; index < bytes.Length; index++)
            Target.Map.Write((address + index) & 0xFFFF, bytes[index]);
        Filled.Add((address, bytes.Length));
    }
}
