using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>Bytes at one address, and which of them are instructions.</summary>
/// <param name="isModule">The bytes can load anywhere, so only relative operands name places in them.</param>
sealed class CodeMap(ReadOnlyMemory<byte> bytes, int origin, bool isModule, CpuModel cpu)
{
    /// <summary>
    /// Fewer instructions than this in a row, with nothing that leads to them, are likelier to be data.
    /// </summary>
    const int ShortestRoutine = 4;

    const int LongestGuess = 200;
    const int ShortestText = 5;
    const int LongBranch = 0x16;

    readonly DisassembledInstruction?[] instructions = new DisassembledInstruction?[bytes.Length];
    readonly bool[] isTaken = new bool[bytes.Length];
    readonly bool[] isLabelled = new bool[bytes.Length];
    bool has6309Code;

    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public int Origin => origin;

    public bool Contains(int address) => (uint)(address - origin) < bytes.Length;

    public DisassembledInstruction? InstructionAt(int address) => instructions[address - origin];

    public bool IsLabelled(int address) => isLabelled[address - origin];

    public static bool IsPrintable(int value) => value is >= ' ' and <= '~';

    /// <summary>Keeps instructions out of bytes that are known to be something else.</summary>
    public void Exclude(int address, int length) => isTaken.AsSpan(address - origin, length).Fill(true);

    /// <summary>The start of the instruction that holds an address, or else the address itself.</summary>
    public int StartOf(int address)
    {
        for (int start = address; start > address - 6 && Contains(start); start--)
        {
            if (InstructionAt(start) is { } instruction && start + LengthOf(instruction) > address)
                return start;
        }
        return address;
    }

    public void Label(int address) => isLabelled[StartOf(address) - origin] = true;

    /// <summary>In OS-9 the byte after SWI2 is the number of a system call.</summary>
    public bool IsSystemCall(DecodedInstruction instruction) =>
        isModule && instruction.Mnemonic == "swi2" && Contains(instruction.Address + 2);

    public int LengthOf(DecodedInstruction instruction) => instruction.Length + (IsSystemCall(instruction) ? 1 : 0);

    /// <summary>The place in these bytes that an instruction names, if it names one.</summary>
    public int? TargetOf(DecodedInstruction instruction) => instruction.Target is { } target && Contains(target)
        && (!isModule || IsBranch(instruction) || instruction.Base == Holder.Pc)
            ? target
            : null;

    public DisassembledInstruction Decode(int address, Func<int, string?>? nameOf = null) =>
        Disassembler.Decode(at => Contains(at) ? Bytes[at - origin] : 0, address, cpu, nameOf);

    /// <summary>
    /// Takes as instructions all that can run from an address. Returns the jumps that lead elsewhere.
    /// </summary>
    public List<int> Trace(int entry)
    {
        List<int> elsewhere = [];
        var pending = new Stack<int>([entry]);
        while (pending.TryPop(out int address))
        {
            if (!Contains(address) || Candidate(address) is not { } instruction)
                continue;
            instructions[address - origin] = instruction;
            Exclude(address, LengthOf(instruction));
            has6309Code |= Is6309(instruction);
            int next = address + LengthOf(instruction);
            // A driver's or file manager's entry is a table of long branches.
            if (!instruction.EndsFlow
                || (instruction.Mnemonic == "lbra" && Contains(next) && Bytes[next - origin] == LongBranch))
            {
                pending.Push(next);
            }
            if (instruction.Destination is null)
                continue;
            if (TargetOf(instruction) is { } target)
                pending.Push(target);
            else if (instruction.Target is { } outside && !isModule)
                elsewhere.Add(outside);
        }
        return elsewhere;
    }

    /// <summary>Finds the routines that only a table or a computed jump leads to, and labels every target.</summary>
    public void Finish()
    {
        var named = instructions.OfType<DisassembledInstruction>().Select(TargetOf).ToHashSet();
        for (int at = 0; at < bytes.Length; at++)
        {
            if (!isTaken[at] && (at == 0 || isTaken[at - 1] || named.Contains(origin + at))
                && LooksLikeRoutine(origin + at))
            {
                Trace(origin + at);
            }
        }
        foreach (var instruction in instructions.OfType<DisassembledInstruction>())
        {
            if (TargetOf(instruction) is { } target)
                Label(target);
        }
    }

    static bool IsBranch(DecodedInstruction instruction) =>
        instruction.Mode is AddressingMode.Relative8 or AddressingMode.Relative16;

    bool Is6309(DisassembledInstruction instruction) => !InstructionDecoder.Decode(
        at => Contains(at) ? Bytes[at - origin] : 0, instruction.Address, CpuModel.Mc6809).IsDocumented;

    DisassembledInstruction? Candidate(int address)
    {
        if (isTaken[address - origin] || Decode(address) is not { IsDocumented: true, Reassembles: true } instruction)
            return null;
        int length = LengthOf(instruction);
        return Contains(address + length - 1) && !isTaken.AsSpan(address - origin, length).Contains(true)
            ? instruction
            : null;
    }

    bool LooksLikeRoutine(int address)
    {
        var start = Bytes[(address - origin)..];
        if (start.Length < ShortestText || start[0] == 0
            || !start[..ShortestText].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
        {
            return false;
        }
        for (int count = 1; count <= LongestGuess && Contains(address); count++)
        {
            if (InstructionAt(address) is not null)
                return count > ShortestRoutine;
            if (Candidate(address) is not { } instruction || (Is6309(instruction) && !has6309Code)
                || (IsBranch(instruction) && !Contains(instruction.Target!.Value)))
            {
                return false;
            }
            if (instruction.EndsFlow)
                return count >= ShortestRoutine;
            address += LengthOf(instruction);
        }
        return false;
    }
}
