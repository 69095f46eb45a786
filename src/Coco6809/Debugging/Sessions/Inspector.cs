using Coco6809.Debugging.Calls;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Debugging.Sessions;

/// <summary>A routine or macro that is under way.</summary>
/// <param name="Place">Its current instruction, or its call of the frame before.</param>
sealed record StackFrame(string Name, CodePlace Place, SourceLocation? Location)
{
    /// <summary>How the frame before it began.</summary>
    public FrameKind LeftBy { get; init; }

    /// <summary>Where its return address is, if it was called.</summary>
    public int? ReturnSlot { get; init; }
}

/// <summary>
/// Looks at a stopped session by the program's own names. Only <see cref="Assign"/> changes anything.
/// </summary>
/// <param name="frame">Whose names come first, if not the current instruction's.</param>
/// <param name="waiting">Whose registers and memory are seen, if not the running process's.</param>
sealed class Inspector(DebugSession session, StackFrame? frame = null, ProcessInfo? waiting = null)
{
    (long Cycle, int Number) chosenFrame;

    public bool SeesRunningProcess => waiting is null;

    /// <summary>The frame whose variables are seen. It is the innermost again once the program has moved.</summary>
    public int Frame
    {
        get => chosenFrame.Cycle == Target.Cpu.Cycles ? chosenFrame.Number : 0;
        set => chosenFrame = (Target.Cpu.Cycles, value);
    }

    /// <summary>The chosen frame is a compiled function's.</summary>
    public bool IsInFunction => CompiledFrame is { } chosen && Sources.FunctionAt(chosen.Place) is not null;

    public TypedValues Typed => new(this);

    Scopes Scopes => new(this, Sources, DataStart);

    /// <summary>The chosen frame, if it is in a program that has compiled code.</summary>
    StackFrame? CompiledFrame => (Frame > 0 || Sources.Of(Here.Image)?.IsCompiled == true)
        && (frame ?? Stack(Target.Thread).ElementAtOrDefault(Frame)) is { } chosen
        && Sources.Of(chosen.Place.Image)?.IsCompiled == true ? chosen : null;

    Target Target => session.Target;

    SourceMap Sources => session.Sources;

    CodePlace Here => frame?.Place ?? session.Here;

    IEnumerable<MappedImage> AllMapped => waiting?.Modules ?? Target.Mapped();

    /// <summary>The running image first.</summary>
    IEnumerable<MappedImage> Mapped => Here is { Image: { } image } here
        ? AllMapped.Where(each => !CodeImage.AreSame(each.Image, image))
            .Prepend(new(image, here.Address - here.Offset))
        : AllMapped;

    /// <summary>
    /// U and Y as the running module of the system was given them, whatever it has done with them since.
    /// </summary>
    (int U, int Y) EntryRegisters
    {
        get
        {
            var image = session.Here.Image;
            return session.Calls.Current.Callers(Target.Cpu.S)
                .Where(frame => !CodeImage.AreSame(frame.Place.Image, image))
                .Select(frame => ((int)frame.U, (int)frame.Y)).DefaultIfEmpty((Target.Cpu.U, Target.Cpu.Y)).First();
        }
    }

    int DataStart => waiting?.DataStart ?? (Target.IsInSystem ? EntryRegisters.U : Target.DataStart);

    /// <summary>Those that the system's running code is working on.</summary>
    public IEnumerable<Structure> Structures =>
        Target.IsInSystem && EntryRegisters is var (u, y) ? Target.Os!.Structures(u, y) : [];

    public IEnumerable<(string Name, Value Value)> Fields(Structure structure) =>
        structure.Fields.Select(each => (each.Name, Memory(structure.Address + each.Offset, each.Size)));

    public Value Evaluate(string text) => new Expression(text).Evaluate(this);

    /// <summary>A symbol of the program hides a register of the same name, which is then <c>$x</c>.</summary>
    public Value Lookup(string name)
    {
        if (name is "$cycles" or "$lap")
            return new(
                (int)Math.Clamp(name == "$lap" ? session.LapCycles : session.Cycles, int.MinValue, int.MaxValue));
        if (CompiledVariable(name) is { } variable)
            return variable;
        StringComparison[] comparisons = [StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase];
        foreach (var comparison in name[0] == '$' ? [] : comparisons)
        {
            if (Structures.SelectMany(Fields)
                .FirstOrDefault(each => each.Name.Equals(name, comparison)) is (not null, var member))
                return member;
            if (FindSymbol(name, comparison) is { } symbol)
                return symbol;
            if (Register(name) is { } register)
                return register;
        }
        return Register(name)
            ?? (Mapped.FirstOrDefault(each => !each.Image.IsFixed && each.Image.IsNamed(name))
                is { Image: not null } module
                ? new(module.Address)
                : (Value?)null)
            ?? throw new DebuggerException($"there is no symbol or register `{name}` here"
                + (NearMiss.Find(name, SymbolNames()) is { } near ? $"; did you mean `{near}`?" : ""));
    }

    public Value? Register(string name) =>
        RegisterNames.Read(name, waiting?.Registers ?? Target.Cpu.Registers, Target.Cpu.Model);

    /// <exception cref="DebuggerException">There is such a variable, but its place is not known.</exception>
    public Value? CompiledVariable(string name) =>
        CompiledFrame is { } frame && Scopes.Locals(frame).Concat(Scopes.Globals(frame))
            .FirstOrDefault(each => each.Variable.Name == name) is (not null, var value)
            ? value.IsUnknown ? throw new DebuggerException($"the compiler does not say where this `{name}` is") : value
            : null;

    /// <summary>Those of the chosen frame, if it is a compiled function's; otherwise all the variables.</summary>
    public IEnumerable<(string Name, Value Value)> Locals() =>
        IsInFunction ? Scopes.Locals(CompiledFrame!).Select(each => (each.Variable.Name, each.Value)) : Variables();

    /// <summary>The frame's name, and for a compiled function its arguments.</summary>
    public string Title(StackFrame frame)
    {
        if (Sources.FunctionAt(frame.Place) is null)
            return frame.Name;
        var arguments = Scopes.Locals(frame).Where(each => each.Variable.IsParameter)
            .Select(each => $"{each.Variable.Name}={Describe(each.Value)}");
        return $"{frame.Name} ({string.Join(", ", arguments)})";
    }

    public Value Memory(int address, int size)
    {
        address = Reached(address, 0);
        return new(
            size == 1 ? Peek(address) : size == 2
                ? Peek(address) << 8 | Peek(Reached(address, 1))
                : address, size, address);
    }

    /// <summary>What the CPU would read. No device notices.</summary>
    public int Peek(int address) => address > 0xFFFF ? Physical(address)
        : waiting is null ? Target.Peek(address)
        : Target.Os!.Peek(waiting, address & 0xFFFF);

    /// <summary>
    /// The address so many bytes on. A CPU address wraps round. One above $FFFF is physical, and does not.
    /// </summary>
    public static int Reached(int start, int distance) =>
        start <= 0xFFFF ? (start + distance) & 0xFFFF : start + distance;

    public byte[] Read(int address, int length) =>
        [.. Enumerable.Range(0, length).Select(at => (byte)Peek(Reached(address, at)))];

    /// <summary>A string ends as OS-9's do: at a NUL, a CR, or a character with bit 7 set.</summary>
    public (IEnumerable<byte> Text, int Length) StringAt(int address, int longest)
    {
        byte[] bytes = Read(address, longest);
        int length =
            Array.FindIndex(bytes, each => each is 0 or 0x0D or >= 0x80) is >= 0 and var last ? last + 1 : longest;
        return (bytes[..length].Where(each => each is not (0 or 0x0D)).Select(each => (byte)(each & 0x7F)), length);
    }

    public void Write(int address, IReadOnlyList<byte> bytes) => session.Edit(() =>
    {
        if (address > 0xFFFF && (long)address + bytes.Count > Target.Map.RamSize)
            throw new DebuggerException($"${address:X} is not in the RAM");
        for (int i = 0; i < bytes.Count; i++)
        {
            if (address > 0xFFFF)
                Target.Map.Ram[address + i] = bytes[i];
            else
                Target.Poke(address + i, bytes[i]);
        }
    });

    public void Assign(Value target, int number)
    {
        RequireRunningProcess();
        int bits = target.Size * 8;
        if (target is { Register: null, Address: null } or { Size: > 2, Type: null } or { Type.IsNumber: false })
            throw new DebuggerException("only a register, a flag, or a byte or word of memory can be set");
        if (number < -(1L << (bits - 1)) || number >= 1L << bits)
            throw new DebuggerException($"{number} does not fit in {bits} bits");
        if (target.Register is { } name)
            session.Edit(() => Target.Cpu.Registers = RegisterNames.With(Target.Cpu.Registers, name, number));
        else
            Write(target.Address!.Value,
                [.. Enumerable.Range(1, target.Size).Select(at => (byte)(number >> (bits - 8 * at)))]);
    }

    /// <summary>
    /// The memory behind a value that is in memory, or else behind the byte that it is the address of.
    /// </summary>
    public PhysicalAddress[] PhysicalAddresses(Value value)
    {
        RequireRunningProcess();
        if (value.Register is not null)
            throw new DebuggerException(
                $"`{value.Register}` is a register; for the byte that it points at, write `*{value.Register}`");
        int[] addresses =
            [.. Enumerable.Range(0, value.Address is null ? 1 : value.Size)
                .Select(at => Reached(value.Address ?? value.Number, at))];
        if (addresses[0] > 0xFFFF)
            return Array.ConvertAll(addresses, at =>
                at < Target.Map.PhysicalSize ? new PhysicalAddress(at) : throw NoMemory(at));
        return Target is { Os: not null, Machine: null }
            && Array.Exists(addresses, address => address >= MemoryMap.IoPage)
            ? throw new DebuggerException("the I/O page is not memory")
            : Array.ConvertAll(addresses, Target.Translate);
    }

    /// <summary>Those of the running module, in the order of the data area.</summary>
    public IEnumerable<(string Name, Value Value)> Variables() => CompiledFrame is { } frame
        ? Scopes.Globals(frame).Select(each => (each.Variable.Name, each.Value))
        : from mapped in Mapped.Take(1)
          let start = DataStart
          from each in Sources.Symbols(mapped.Image)
          where StructureOf(each.Symbol.Name) is null && (!Target.IsInSystem || IsUsed(mapped.Image, each.Symbol.Name))
          where each.Symbol.Size > 0 && (each.Section.Space == AddressSpace.Data || IsFixedVariable(mapped.Image, each))
          orderby each.Value
          select (each.Symbol.Name, Memory(start + each.Value, each.Symbol.Size));

    public IEnumerable<string> SymbolNames() =>
        Sources.Images.SelectMany(Sources.Symbols).Select(each => each.Symbol.Name).Distinct();

    /// <summary>
    /// Innermost first, with a frame for each macro that an instruction is in. Under the system's frames are those of
    /// the process that it is serving. Empty for a thread that does not exist.
    /// </summary>
    public List<StackFrame> Stack(int thread)
    {
        var calls = session.Calls.Of(Math.Clamp(thread, 0, 2 * Target.SystemThread - 1));
        int stack = Target.Cpu.S;
        List<StackFrame> frames;
        if (thread == Target.Thread)
        {
            frames = Frames(session.Here, session.MacroDepth);
        }
        else if (Target.Os?.Processes()
            .FirstOrDefault(each => each.Id == thread) is { State: not ProcessState.Dead } other)
        {
            stack = other.Registers.S;
            frames = Frames(
                calls.SystemCall is { Place: var call } && call.Address + IOsView.CallLength == other.Registers.Pc
                ? call
                : CodePlace.In(other.Modules, other.Registers.Pc));
        }
        else
        {
            return [];
        }
        foreach (var frame in calls.Callers(stack))
        {
            if (frame.Kind == FrameKind.Call)
                frames[^1] = frames[^1] with { ReturnSlot = frame.Slot };
            frames.AddRange(Frames(frame.Place).Select(each => each with { LeftBy = frame.Kind }));
        }
        return thread > Target.SystemThread ? [.. frames, .. Stack(thread - Target.SystemThread)] : frames;
    }

    /// <summary>
    /// With labels for its targets, and an <c>os9</c> call as the one instruction that it is in source.
    /// </summary>
    public DisassembledInstruction Disassemble(int address)
    {
        if (address > 0xFFFF)
            return Disassembler.Decode(at =>
                Peek(address + (ushort)(at - address)), address & 0xFFFF, Target.Cpu.Model);
        address &= 0xFFFF;
        var instruction = Disassembler.Decode(Peek, address, Target.Cpu.Model, target =>
            Target.Locate(target) is var place && Sources.LabelAt(place) is (var name, 0) ? name : null);
        return Target.Os?.CallAt(address) is { } call
            ? instruction with
            {
                Length = IOsView.CallLength,
                Opcode = instruction.Opcode! with { Mnemonic = "os9" },
                Operand = Target.Os.CallName(call),
            }
            : instruction;
    }

    /// <summary>Such as <c>loop+3</c> or <c>buffer+16</c>; null if the address has no name.</summary>
    public string? NameOf(int address)
    {
        if (address > 0xFFFF)
            return null;
        var place = waiting is null ? Target.Locate(address) : CodePlace.In(waiting.Modules, address);
        if (place.Image is not null)
            return NameOf(place);
        return Mapped.FirstOrDefault().Image is { } module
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
        if (value.Type is not null)
            return Typed.Describe(value);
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
        ? $"{Target.Os!.CallName(Peek(Target.Cpu.Pc - 1))} failed with {Target.Os.ErrorText(Target.Cpu.B)}"
        : Target.Os!.DescribeRequest(Peek(Target.Cpu.Pc + 2));

    public static string Printable(IEnumerable<byte> bytes) =>
        string.Concat(bytes.Select(each => each is >= 0x20 and < 0x7F ? (char)each : '.'));

    DebuggerException NoMemory(int address) =>
        new($"there is no memory at the physical address ${address:X}; the last is ${Target.Map.PhysicalSize - 1:X}");

    int Physical(int address) => address < Target.Map.RamSize ? Target.Map.Ram[address]
        : address < Target.Map.PhysicalSize ? Target.Map.Rom[address - Target.Map.RamSize]
        : throw NoMemory(address);

    Structure? StructureOf(string symbol) =>
        Structures.FirstOrDefault(each =>
            each.Prefix is { } prefix && symbol.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    int StartOf(DebugSymbol variable) => StructureOf(variable.Name)?.Address ?? DataStart;

    /// <summary>
    /// A system's source takes in all of the system's definitions, of which few are its own variables.
    /// </summary>
    bool IsUsed(CodeImage image, string symbol) => Sources.Lines(image).All(line => line.Operand is null)
        || Sources.Lines(image).Any(line => line.Operand?.Symbol == symbol);

    /// <summary>At a fixed address, a variable is as often declared with <c>fcb</c> as with <c>rmb</c>.</summary>
    static bool IsFixedVariable(CodeImage image, PlacedSymbol each) =>
        image.IsFixed && each.Section.Space == AddressSpace.Image && each.Symbol.Size > 0;

    void RequireRunningProcess()
    {
        if (waiting is not null)
            throw new DebuggerException($"process {waiting.Id} is not running, so it can only be looked at");
    }

    /// <summary>Of several with one name, as local labels are, the nearest to the current instruction.</summary>
    Value? FindSymbol(string name, StringComparison comparison)
    {
        foreach (var (module, address) in Mapped)
        {
            var found = Sources.Symbols(module).Where(each => each.Symbol.Name.Equals(name, comparison))
                .OrderBy(each => each.Section.Space == AddressSpace.Image
                    ? Math.Abs(address + each.Value - Here.Address)
                    : 0);
            foreach (var (section, symbol, value) in found)
            {
                return section.Space switch
                {
                    AddressSpace.Image when IsFixedVariable(module, new(section, symbol, value)) =>
                        Memory(address + value, symbol.Size),
                    AddressSpace.Image => new(address + value),
                    AddressSpace.Data when symbol.Size > 0 => Memory(StartOf(symbol) + value, symbol.Size),
                    AddressSpace.Data => new(StartOf(symbol) + value),
                    _ => new(symbol.Offset),
                };
            }
        }
        return null;
    }

    List<StackFrame> Frames(CodePlace place, int deepestMacro = int.MaxValue)
    {
        string routine = Sources.LabelAt(place)?.Name ?? place.ToString();
        var chain = Expansions.Chain(place, Sources);
        return chain.Count == 0
            ? [new(routine, place, null)]
            : [.. chain.Where((_, depth) => depth <= deepestMacro).Reverse()
                .Select(line => new StackFrame(line.Macro is { } macro ? $"macro {macro}" : routine, place, line))];
    }
}
