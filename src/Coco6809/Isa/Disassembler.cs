using static Coco6809.Isa.AddressingMode;

namespace Coco6809.Isa;

/// <summary>Turns the bytes of one instruction into text.</summary>
sealed class Disassembler
{
    /// <summary>A 6809 skips any run of prefix bytes; a longer run than this is shown in pieces.</summary>
    const int MostPrefixes = 8;

    readonly Func<int, int> peek;
    readonly Func<int, string?>? nameOf;
    readonly CpuModel cpu;
    readonly int start;
    int length;
    int? target;
    bool documented = true;
    bool canonical = true;

    Disassembler(Func<int, int> peek, int start, CpuModel cpu, Func<int, string?>? nameOf) =>
        (this.peek, this.start, this.cpu, this.nameOf) = (peek, start, cpu, nameOf);

    /// <param name="peek">Reads the byte at an address from $0000 to $FFFF.</param>
    /// <param name="nameOf">The label to show for the instruction's target, if it has one.</param>
    public static DecodedInstruction Decode(
        Func<int, int> peek, int address, CpuModel cpu, Func<int, string?>? nameOf = null) =>
        new Disassembler(peek, address, cpu, nameOf).Decode();

    DecodedInstruction Decode()
    {
        if (ReadOpcode() is not { } opcode)
        {
            string bytes = string.Join(',', Enumerable.Range(start, length).Select(at => $"${peek(at & 0xFFFF):X2}"));
            return new(start, length, "fcb", bytes, Inherent, null, false, true);
        }
        documented &= !opcode.Has(OpcodeTraits.Undocumented);
        string operand = (opcode.Has(OpcodeTraits.Masked) ? $"#${Byte():X2}," : "") + Operand(opcode);
        return new(start, length, opcode.Mnemonic, operand, opcode.Mode, target, documented, documented && canonical);
    }

    Opcode? ReadOpcode()
    {
        int first = Byte();
        if (first is not (0x10 or 0x11))
            return OpcodeMap.Find(first, cpu);
        int code = Byte();
        if (cpu == CpuModel.Hd6309)
            return OpcodeMap.Find((first << 8) | code, cpu);
        for (; code is 0x10 or 0x11 && length <= MostPrefixes; code = Byte())
            documented = false;
        var opcode = OpcodeMap.Find((first << 8) | code, cpu);
        documented &= opcode is not null;
        return opcode ?? OpcodeMap.Find(code, cpu);
    }

    string Operand(Opcode opcode) => opcode.Mode switch
    {
        Immediate8 => $"#${Byte():X2}",
        Immediate16 => $"#${Word():X4}",
        Immediate32 => $"#${Word():X4}{Word():X4}",
        Direct => $"<${Byte():X2}",
        Extended => Absolute(Word()),
        Indexed => Index(Byte()),
        Relative8 => ShortRelative(),
        Relative16 => Relative((short)Word()),
        RegisterPair => Pair(Byte()),
        RegisterList => List(Byte(), opcode.Mnemonic[^1] == 'u'),
        BlockTransfer => Block(Byte(), opcode.Code & 3),
        BitTransfer => Bit(Byte()),
        _ => "",
    };

    int Byte() => peek((start + length++) & 0xFFFF);

    int Word() => (Byte() << 8) | Byte();

    string Name(int address)
    {
        target = address;
        return nameOf?.Invoke(address) ?? $"${address:X4}";
    }

    string Absolute(int address) => address < 0x100 ? ">" + Name(address) : Name(address);

    string Relative(int offset) => Name((start + length + offset) & 0xFFFF);

    string ShortRelative()
    {
        int offset = (sbyte)Byte();
        // The assembler does not let 8 bits reach around the end of memory.
        canonical &= start + length + offset is >= 0 and <= 0xFFFF;
        return Relative(offset);
    }

    string Index(int postbyte)
    {
        char register = "xyus"[(postbyte >> 5) & 3];
        if (postbyte < 0x80)
            return $"{(postbyte << 27) >> 27},{register}";
        bool indirect = (postbyte & 0x10) != 0;
        string inner = cpu == CpuModel.Hd6309 && (postbyte & 0x9F) is 0x8F or 0x90
            ? IndexW((postbyte >> 5) & 3)
            : Index(postbyte, register, indirect);
        return indirect ? $"[{inner}]" : inner;
    }

    string Index(int postbyte, char register, bool indirect)
    {
        int form = postbyte & 15;
        documented &= form switch
        {
            0 or 2 => !indirect,
            7 or 10 or 14 => cpu == CpuModel.Hd6309,
            15 => postbyte == 0x9F,
            _ => true,
        };
        canonical &= form is not (12 or 13) || register == 'x';
        return form switch
        {
            0 => $",{register}+",
            1 => $",{register}++",
            2 => $",-{register}",
            3 => $",--{register}",
            4 => $",{register}",
            8 => $"{ShortOffset((sbyte)Byte(), indirect)},{register}",
            9 => $"{LongOffset((short)Word())},{register}",
            12 => $"<{ShortRelative()},pcr",
            13 => $">{Relative((short)Word())},pcr",
            15 => Name(Word()),
            _ => $"{"bae??fd??w"[form - 5]},{register}",
        };
    }

    string IndexW(int form) => form switch
    {
        0 => ",w",
        1 => $">{(short)Word()},w",
        2 => ",w++",
        _ => ",--w",
    };

    static string ShortOffset(int offset, bool indirect) =>
        offset is >= -16 and <= 15 && !indirect ? $"<{offset}" : $"{offset}";

    static string LongOffset(int offset) => offset is >= -128 and <= 127 ? $">{offset}" : $"{offset}";

    string Pair(int postbyte)
    {
        int from = postbyte >> 4, to = postbyte & 15;
        if (cpu == CpuModel.Mc6809)
        {
            documented &= InstructionTable.Is6809Register(from) && InstructionTable.Is6809Register(to)
                && (from < 8) == (to < 8);
        }
        canonical &= from != 13 && to != 13;
        return $"{InstructionTable.PairRegisters[from]},{InstructionTable.PairRegisters[to]}";
    }

    static string List(int postbyte, bool onUserStack) => postbyte == 0 ? "#0" : string.Join(
        ',',
        Enumerable.Range(0, 8).Where(bit => (postbyte & (1 << bit)) != 0)
            .Select(bit => bit == 6 && onUserStack ? "s" : InstructionTable.ListRegisters[bit]));

    string Block(int postbyte, int form)
    {
        int from = postbyte >> 4, to = postbyte & 15;
        documented &= from <= 4 && to <= 4;
        var (source, destination) = form switch { 0 => ("+", "+"), 1 => ("-", "-"), 2 => ("+", ""), _ => ("", "+") };
        return $"{InstructionTable.PairRegisters[from]}{source},{InstructionTable.PairRegisters[to]}{destination}";
    }

    string Bit(int postbyte)
    {
        documented &= postbyte < 0xC0;
        string register = (postbyte >> 6) switch { 0 => "cc", 1 => "a", 2 => "b", _ => "?" };
        return $"{register},{(postbyte >> 3) & 7},{postbyte & 7},<${Byte():X2}";
    }
}
