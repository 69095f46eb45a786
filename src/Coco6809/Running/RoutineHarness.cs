using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>
/// Turns a program that is about to start into a call of one routine, and ends the run when that returns. The buffers
/// and the return address are above the stack: under OS-9, where the program's arguments would be.
/// </summary>
sealed class RoutineHarness(RoutineCall call, TrialSubject subject) : TargetObserver(Interest.Execute)
{
    public const int GuardSize = 16;

    const int StackPages = 4, ExitSize = 4, BasicEnd = 0x600, RomStart = 0x8000;
    const int Masks = ConditionCodes.IrqMask | ConditionCodes.FirqMask;

    static readonly RunOutcome Returned = new(OutcomeKind.Exited);

    readonly Dictionary<Formula, long?> predictions = [];
    Registers unnamed;
    int returnAddress;

    public ProgramView View { get; private set; } = null!;

    /// <summary>As the routine got them, but with S as it was before the call.</summary>
    public Registers Before { get; private set; }

    /// <summary>Null unless the routine has returned.</summary>
    public Registers? After { get; private set; }

    /// <summary>The ranges of addresses that have been given values.</summary>
    public List<(int Address, int Length)> Filled { get; } = [];

    /// <summary>The routine will be called again, so the view is not frozen at its return.</summary>
    public bool Repeats { get; set; }

    public bool HasBuffers => call.Memory.Any(IsBuffer);

    int Room => ExitSize + call.Memory.Where(IsBuffer).Sum(block => Math.Max(block.Bytes.Length, 2) + 2 * GuardSize);

    /// <summary>Test files of version 1 count on a number being a word in an OS-9 routine's larger variables.</summary>
    public static int WidestNumber(TrialSubject subject) => subject.Program.Target == TargetKind.Os9 ? 2 : sizeof(int);

    /// <summary>Makes room for the buffers, and for a stack even in a library that asks for none.</summary>
    public RunSettings Adjust(RunSettings settings) => subject.Program.Target != TargetKind.Os9 ? settings
        : settings with
        {
            Arguments = [new string('-', Room)],
            SparePages = StackPages + (Room + 2 * call.Stack.Count + 0xFF >> 8),
        };

    public void Enter(Target target)
    {
        Attach(target);
        View = new(target, subject.Symbols) { WidestNumber = WidestNumber(subject) };
        var entry = target.Cpu.Registers;
        returnAddress = target.Os is not null ? entry.X
            : (target.Machine is null ? entry.S : subject.FreeTop(BasicEnd, Math.Min(target.Map.RamSize, RomStart)))
                - Room & 0xFFFF;
        int free = returnAddress + ExitSize;
        foreach (var block in call.Memory.Where(IsBuffer))
        {
            View.Buffers[block.Name] = (free + GuardSize, block.Number is null ? block.Bytes.Length : 2);
            free += View.Buffers[block.Name].Size + 2 * GuardSize;
        }

        // Registers that are not given hold values that a routine is unlikely to leave in them by chance.
        unnamed = entry with { A = 0xA5, B = 0xB6, X = 0xC7D8, Y = 0xD9EA, Pc = View.AddressOf(call.Symbol) };
        if (target.Cpu.Model == CpuModel.Hd6309)
            unnamed = unnamed with { E = 0xEB, F = 0xFC };
        if (target.Os is null)
            unnamed = unnamed with { U = 0xE9FA, S = returnAddress };
        // An interrupt would add its cycles to the routine's.
        if (target.Machine is not null && (target.Os is null || Repeats))
            unnamed.Cc |= Masks;
        Store(returnAddress, Exit());
        Call(call.Combination);
    }

    /// <summary>Sets the memory and the registers for one combination of the ranges.</summary>
    public void Call(long combination)
    {
        (View.Combination, After) = (combination, null);
        if (Filled.Count > 1)
            Filled.RemoveRange(1, Filled.Count - 1);
        for (int index = 0; index < call.Memory.Count; index++)
        {
            var (name, bytes, number) = call.Memory[index];
            Store(View.AddressOf(name), number is { } given ? View.BytesOf(name, View.Value(given)) : bytes);
        }
        var registers = unnamed;
        for (int index = call.Stack.Count - 1; index >= -1; index--)
        {
            int word = index < 0 ? returnAddress : View.Value(call.Stack[index]);
            Store(registers.S -= 2, [(byte)(word >> 8), (byte)word]);
        }
        for (int index = 0; index < call.Registers.Count; index++)
        {
            var (register, value) = call.Registers[index];
            registers = RegisterNames.With(registers, register, View.Value(value) & 0xFFFF);
        }
        Target.Cpu.Registers = registers;
        View.Registers = Before = Target.Cpu.Registers with { S = registers.S + 2 };
        for (int index = 0; index < call.Predictions.Count; index++)
            predictions[call.Predictions[index]] = call.Predictions[index].Evaluate(View);
    }

    /// <summary>What one of the call's predictions came to; null if it divides by zero.</summary>
    public long? Predicted(Formula formula) => predictions[formula];

    public override bool Executing(int address, long cycle)
    {
        if (address != returnAddress || Target.Thread != Target.MainThread)
            return true;
        View = Repeats ? View : View.Freeze();
        (After, Verdict) = (View.Registers = Target.Cpu.Registers with { Pc = address }, Returned);
        return false;
    }

    /// <summary>The code at the return address, which ends a run that this does not watch.</summary>
    byte[] Exit() => Target switch
    {
        { Os: not null } => [0x5F, 0x10, 0x3F, (byte)SystemCall.Exit], // clrb; os9 F$Exit
        { Machine: null, EntryCall.ReturnAddress: var end } => [0x7E, (byte)(end >> 8), (byte)end], // jmp end
        _ => [0x1A, Masks, 0x20, 0xFE], // orcc #Masks; bra *
    };

    bool IsBuffer(MemoryBlock block) => !subject.Symbols.GetValueOrDefault(block.Name).IsVariable;

    void Store(int address, ReadOnlySpan<byte> bytes)
    {
        for (int index = 0; index < bytes.Length; index++)
            Target.Map.Write((address + index) & 0xFFFF, bytes[index]);
        Filled.Add((address, bytes.Length));
    }
}
