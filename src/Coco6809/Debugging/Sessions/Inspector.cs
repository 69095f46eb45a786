using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Sessions;

/// <summary>A routine or macro that is under way.</summary>
/// <param name="Place">Its current instruction, or its call of the frame before.</param>
sealed record StackFrame(string Name, CodePlace Place, SourceLocation? Location);

/// <summary>
/// Looks at a stopped session by the program's own names. Only <see cref="Assign"/> changes anything.
/// </summary>
sealed class Inspector(DebugSession session)
{
    IGuestSystem System => session.System;

    SourceMap Sources => session.Sources;

    ProcessInfo? Current => System.Processes().FirstOrDefault(process => process.Id == System.CurrentProcess);

    /// <summary>A process's variables count from its data area, and a driver's from U.</summary>
    int DataStart => System.CurrentProcess == 0
        ? System.Cpu.U
        : System.Processes().First(each => each.Id == System.CurrentProcess).DataStart;

    /// <summary>The running module first.</summary>
    IEnumerable<MappedModule> Mapped =>
        session.Here is { Module: { } module } here
            ? new[] { new MappedModule(module, here.Address - here.Offset) }.Concat(Others(module))
            : Others(null);

    public Value Evaluate(string text) => new Expression(text).Evaluate(this);

    /// <summary>A symbol of the program hides a register of the same name, which is then <c>$x</c>.</summary>
    public Value Lookup(string name)
    {
        StringComparison[] comparisons = [StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase];
        foreach (var comparison in name[0] == '$' ? [] : comparisons)
        {
            if (FindSymbol(name, comparison) is { } symbol)
                return symbol;
            if (RegisterNames.Read(name, System.Cpu.Registers, System.Cpu.Model) is { } register)
                return register;
        }
        return RegisterNames.Read(name, System.Cpu.Registers, System.Cpu.Model)
            ?? (Mapped.FirstOrDefault(each => Names.Match(each.Module.Name, name)) is { Module: not null } module
                ? new(module.Address)
                : (Value?)null)
            ?? throw new DebuggerException($"there is no symbol or register `{name}` here"
                + (NearMiss.Find(name, SymbolNames()) is { } near ? $"; did you mean `{near}`?" : ""));
    }

    public Value Memory(int address, int size)
    {
        address &= 0xFFFF;
        return new(
            size == 1 ? Peek(address) : size == 2 ? Peek(address) << 8 | Peek(address + 1) : address, size, address);
    }

    /// <summary>No device notices: the I/O page reads as the ROM under it.</summary>
    public int Peek(int address) => System.Memory.Read(address & 0xFFFF);

    public byte[] Read(int address, int length) => [.. Enumerable.Range(address, length).Select(at => (byte)Peek(at))];

    public void Write(int address, IReadOnlyList<byte> bytes) => session.Edit(() =>
    {
        for (int i = 0; i < bytes.Count; i++)
            System.Memory.Write((address + i) & 0xFFFF, bytes[i]);
    });

    public void Assign(Value target, int number)
    {
        int bits = target.Size * 8;
        if (target is { Register: null, Address: null } or { Size: > 2 })
            throw new DebuggerException("only a register, a flag, or a byte or word of memory can be set");
        if (number < -(1 << (bits - 1)) || number >= 1 << bits)
            throw new DebuggerException($"{number} does not fit in {bits} bits");
        if (target.Register is { } name)
            session.Edit(() => System.Cpu.Registers = RegisterNames.With(System.Cpu.Registers, name, number));
        else
            Write(target.Address!.Value, target.Size == 1 ? [(byte)number] : [(byte)(number >> 8), (byte)number]);
    }

    /// <summary>The RAM behind a value that is in memory, or else behind the byte that it is the address of.</summary>
    public int[] PhysicalAddresses(Value value)
    {
        if (value.Register is not null)
            throw new DebuggerException(
                $"`{value.Register}` is a register; for the byte that it points at, write `*{value.Register}`");
        int[] addresses = [.. Enumerable.Range(value.Address ?? value.Number, value.Address is null ? 1 : value.Size)
            .Select(at => at & 0xFFFF)];
        return Array.Exists(addresses, address => address >= MemoryMap.IoPage)
            ? throw new DebuggerException("the I/O page is not memory")
            : Array.ConvertAll(addresses, System.Memory.Translate);
    }

    /// <summary>Those of the running module, in the order of the data area.</summary>
    public IEnumerable<(string Name, Value Value)> Variables() =>
        Mapped.Take(1).SelectMany(mapped => Sources.Symbols(mapped.Module))
            .Where(each => each.Section.Space == AddressSpace.Data && each.Symbol.Size > 0).OrderBy(each => each.Value)
            .Select(each => (each.Symbol.Name, Memory(DataStart + each.Value, each.Symbol.Size)));

    public IEnumerable<string> SymbolNames() =>
        Sources.Modules.SelectMany(Sources.Symbols).Select(each => each.Symbol.Name).Distinct();

    /// <summary>Innermost first, with a frame for each macro that the current instruction is in.</summary>
    public List<StackFrame> Stack(int processId)
    {
        bool isCurrent = processId == System.CurrentProcess;
        var process = System.Processes().FirstOrDefault(each => each.Id == processId);
        if (!isCurrent && process is null or { State: ProcessState.Dead })
            return [];
        CodePlace Locate(int address) => isCurrent ? System.Locate(address) : CodePlace.In(process!.Modules, address);
        var registers = isCurrent ? System.Cpu.Registers : process!.Registers;
        bool isInCall = !isCurrent && session.Calls.Pending.TryGetValue(processId, out var site)
            && site.Address + 3 == registers.Pc;
        var frames = Frames(Locate(registers.Pc - (isInCall ? 3 : 0)), isCurrent ? session.MacroDepth : int.MaxValue);
        var calls = session.Calls.Of(processId, registers.S, isCurrent ? System.Memory : null);
        for (int i = calls.Length - 1; i >= 0; i--)
            frames.AddRange(Frames(Locate(calls[i].Site), int.MaxValue));
        return frames;
    }

    /// <summary>
    /// With labels for its targets, and an <c>os9</c> call as the one instruction that it is in source.
    /// </summary>
    public DisassembledInstruction Disassemble(int address)
    {
        address &= 0xFFFF;
        var instruction = Disassembler.Decode(Peek, address, System.Cpu.Model, target =>
            System.Locate(target) is var place && Sources.LabelAt(place) is (var name, 0) ? name : null);
        return instruction.Mnemonic == "swi2"
            ? instruction with
            {
                Length = 3,
                Opcode = instruction.Opcode! with { Mnemonic = "os9" },
                Operand = Definitions.CallName(Peek(address + 2)),
            }
            : instruction;
    }

    /// <summary>Such as <c>loop+3</c> or <c>buffer+16</c>; null if the address has no name.</summary>
    public string? NameOf(int address)
    {
        var place = System.Locate(address);
        if (place.Module is not null)
            return NameOf(place);
        return Mapped.FirstOrDefault().Module is { } module
            && Sources.VariableAt(module, address - DataStart) is var (name, distance)
            ? distance == 0 ? name : $"{name}+{distance}"
            : null;
    }

    public string NameOf(CodePlace place) =>
        Sources.LabelAt(place) is var (name, distance) ? distance == 0 ? name : $"{name}+{distance}" : place.ToString();

    /// <summary>Such as <c>$41 (65, 'A')</c>, or an array's first bytes.</summary>
    public string Describe(Value value)
    {
        const int MostShown = 16;
        if (value.Register is ['c', 'c', '.', _])
            return $"{value.Number}";
        if (value.Size > 2)
        {
            byte[] bytes = Read(value.Address!.Value, Math.Min(value.Size, MostShown));
            return $"{value.Size} bytes at ${value.Address:X4}: {string.Join(' ', bytes.Select(each => $"{each:X2}"))}"
                + $"{(value.Size > MostShown ? " ..." : "")} \"{Printable(bytes)}\"";
        }
        int number = value.Number;
        string hex = value.Size == 1 ? $"${number & 0xFF:X2}"
            : number is >= -0x8000 and <= 0xFFFF ? $"${number & 0xFFFF:X4}" : $"${number:X}";
        string? note = value switch
        {
            { Register: "cc" } => ConditionCodes.Letters(number),
            { Size: 1, Number: >= 0x20 and < 0x7F } => $"'{(char)number}'",
            { Register: "x" or "y" or "u" or "pc" } => NameOf(number),
            _ => null,
        };
        return note is null ? $"{hex} ({number})" : $"{hex} ({number}, {note})";
    }

    /// <summary>The system call that is next, or the one that has just failed.</summary>
    public string DescribeCall(bool hasFailed) => hasFailed
        ? $"{Definitions.CallName(Peek(System.Cpu.Pc - 1))} failed with {Definitions.ErrorText(System.Cpu.B)}"
        : CallText.Request((SystemCall)Peek(System.Cpu.Pc + 2), System.Cpu.Registers, Peek);

    public static string Printable(IEnumerable<byte> bytes) =>
        string.Concat(bytes.Select(each => each is >= 0x20 and < 0x7F ? (char)each : '.'));

    IEnumerable<MappedModule> Others(Os9Module? running)
    {
        foreach (var mapped in Current?.Modules ?? [])
        {
            if (!SourceMap.AreSame(mapped.Module, running))
                yield return mapped;
        }
    }

    /// <summary>Of several with one name, as local labels are, the nearest to the current instruction.</summary>
    Value? FindSymbol(string name, StringComparison comparison)
    {
        foreach (var (module, address) in Mapped)
        {
            var found = Sources.Symbols(module).Where(each => each.Symbol.Name.Equals(name, comparison))
                .OrderBy(each => each.Section.Space == AddressSpace.Image
                    ? Math.Abs(address + each.Value - System.Cpu.Pc)
                    : 0);
            foreach (var (section, symbol, value) in found)
            {
                return section.Space switch
                {
                    AddressSpace.Image => new(address + value),
                    AddressSpace.Data when symbol.Size > 0 => Memory(DataStart + value, symbol.Size),
                    AddressSpace.Data => new(DataStart + value),
                    _ => new(symbol.Offset),
                };
            }
        }
        return null;
    }

    List<StackFrame> Frames(CodePlace place, int deepestMacro)
    {
        string routine = Sources.LabelAt(place)?.Name ?? place.ToString();
        var chain = Expansions.Chain(place, Sources);
        return chain.Count == 0
            ? [new(routine, place, null)]
            : [.. chain.Where((_, depth) => depth <= deepestMacro).Reverse()
                .Select(line => new StackFrame(line.Macro is { } macro ? $"macro {macro}" : routine, place, line))];
    }
}
