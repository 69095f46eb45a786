using static Coco6809.Isa.AddressingMode;

namespace Coco6809.Isa;

/// <summary>An instruction with its text.</summary>
sealed record DisassembledInstruction : DecodedInstruction
{
    /// <summary>In the assembler's syntax; empty if there is none.</summary>
    public string Operand { get; set; } = "";

    /// <summary>Assembling <see cref="Text"/> gives exactly these bytes.</summary>
    public bool Reassembles { get; set; }

    public string Text => Operand.Length == 0 ? Mnemonic : $"{Mnemonic,-7} {Operand}";
}

/// <summary>Spells an instruction as the assembler reads it.</summary>
readonly struct Disassembler(DisassembledInstruction found, Func<int, string?>? nameOf)
{
    /// <param name="peek">Reads the byte at an address from $0000 to $FFFF.</param>
    /// <param name="nameOf">The label to show for the instruction's target, if it has one.</param>
    public static DisassembledInstruction Decode(
        Func<int, int> peek, int address, CpuModel cpu, Func<int, string?>? nameOf = null)
    {
        var found = InstructionDecoder.Decode<DisassembledInstruction>(peek, address, cpu);
        var speller = new Disassembler(found, nameOf);
        found.Operand = found.Opcode is { } opcode
            ? (opcode.Has(OpcodeTraits.Masked) ? $"#${found.Value:X2}," : "") + speller.Operand()
            : string.Join(',', Enumerable.Range(address, found.Length).Select(at => $"${peek(at & 0xFFFF):X2}"));
        found.Reassembles = found.Opcode is null || (found.IsDocumented && speller.IsCanonical());
        return found;
    }

    string Target => nameOf?.Invoke(found.Target!.Value) ?? $"${found.Target:X4}";

    static string Name(Holder register) => InstructionTable.PairRegisters[(int)register];

    string Operand() => found.Mode switch
    {
        Immediate8 => $"#${found.Value:X2}",
        Immediate16 => $"#${found.Value:X4}",
        Immediate32 => $"#${found.Value:X8}",
        Direct => $"<${found.Offset:X2}",
        Extended => found.Offset < 0x100 ? ">" + Target : Target,
        Indexed => found.IsIndirect ? $"[{Index()}]" : Index(),
        Relative8 or Relative16 => Target,
        RegisterPair => $"{InstructionTable.PairRegisters[found.Value >> 4]},{Name(found.Subject)}",
        RegisterList => List(found.Value, found.Subject == Holder.U),
        BlockTransfer =>
            $"{Name(found.Source)}{Sign(found.TransferSteps.From)},{Name(found.Subject)}{Sign(found.TransferSteps.To)}",
        BitTransfer => $"{(found.Value < 0xC0 ? Name(found.BitRegister) : "?")},{(found.Value >> 3) & 7},"
            + $"{found.Value & 7},<${found.Offset:X2}",
        _ => "",
    };

    static string Sign(int step) => new(step < 0 ? '-' : '+', Math.Abs(step));

    string Index()
    {
        string register = Name(found.Base);
        int offset = found.Offset, form = found.Postbyte < 0x80 ? -1 : found.Postbyte & 0x0F;
        return found switch
        {
            { Base: Holder.Pc } => $"{(form == 0xC ? '<' : '>')}{Target},pcr",
            { Base: Holder.Zero } => Target,
            { Adjustment: > 0 } => $",{register}{Sign(found.Adjustment)}",
            { Adjustment: < 0 } => $",{Sign(found.Adjustment)}{register}",
            { Index: not Holder.Zero } => $"{Name(found.Index)},{register}",
            { Base: Holder.W } => (found.Postbyte & 0x60) == 0 ? ",w" : $">{offset},w",
            _ => form switch
            {
                0x4 => $",{register}",
                0x8 when offset is >= -16 and <= 15 && !found.IsIndirect => $"<{offset},{register}",
                0x9 when offset is >= -128 and <= 127 => $">{offset},{register}",
                _ => $"{offset},{register}",
            },
        };
    }

    static string List(int postbyte, bool onUserStack) => postbyte == 0 ? "#0" : string.Join(
        ',', StackOrder.Of(postbyte).Select(each => each == Holder.U && onUserStack ? "s" : Name(each)));

    /// <summary>
    /// The assembler has one encoding for each spelling, and does not let 8 bits reach around memory.
    /// </summary>
    bool IsCanonical()
    {
        int end = found.Address + found.Length;
        bool Reaches(int target) => end + (sbyte)(target - end) is >= 0 and <= 0xFFFF;
        return found.Mode switch
        {
            Relative8 => Reaches(found.Target!.Value),
            Indexed when found.Base == Holder.Pc =>
                (found.Postbyte & 0x60) == 0 && ((found.Postbyte & 1) != 0 || Reaches(found.Offset)),
            RegisterPair => (Holder)(found.Value >> 4) != Holder.OtherZero && found.Subject != Holder.OtherZero,
            _ => true,
        };
    }
}
