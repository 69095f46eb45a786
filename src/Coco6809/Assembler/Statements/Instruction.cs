using Coco6809.Isa;

namespace Coco6809.Assembler;

abstract class Instruction(Opcode opcode) : Statement
{
    /// <summary>May change when the size is chosen.</summary>
    public Opcode Opcode { get; protected set; } = opcode;

    public override CycleCount? Cycles => BaseCycles == 0 ? null : new(BaseCycles, null, IsVariable);

    protected CpuModel Cpu => Pragmas.Has(Pragmas.Only6809) ? CpuModel.Mc6809 : CpuModel.Hd6309;

    protected int BaseCycles => Cpu == CpuModel.Mc6809 ? Opcode.Cycles : Opcode.NativeCycles;

    // A native 6309 takes as long over a long branch whether or not it is taken.
    bool IsVariable => Opcode.Has(OpcodeTraits.VariableTime)
        && (Cpu == CpuModel.Mc6809 || Opcode.Mode != AddressingMode.Relative16);

    protected void WarnOfSize(Emitter emitter, string hint)
    {
        if (Pragmas.Has(Pragmas.OperandSizeWarning))
        {
            emitter.Reporter.Warn(
                Warnings.OperandSize, Line, "a shorter form would do", hint, "Operand size larger than required");
        }
    }
}

/// <summary>An instruction with no operand, or with a postbyte that its registers fix.</summary>
sealed class PlainInstruction : Instruction
{
    readonly int? postbyte;

    public PlainInstruction(Opcode opcode, int? postbyte = null) : base(opcode) =>
        (this.postbyte, Size) = (postbyte, opcode.Length + (postbyte is null ? 0 : 1));

    public override CycleCount? Cycles => Opcode.Mode == AddressingMode.RegisterList
        ? new(BaseCycles, InstructionTable.StackCycles(postbyte!.Value))
        : base.Cycles;

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        if (postbyte is { } value)
            emitter.Byte(value);
    }
}

/// <summary>An instruction followed by a value: an immediate operand, or the call number of <c>os9</c>.</summary>
sealed class ImmediateInstruction : Instruction
{
    readonly Value operand;

    public ImmediateInstruction(Opcode opcode, Value operand, int width) : base(opcode) =>
        (this.operand, Size) = (operand, opcode.Length + width);

    /// <summary>The operand is one label, give or take a number.</summary>
    public bool IsPlainLabel { get; init; }

    public override Value? Operand => operand;

    public override CycleCount? Cycles => Opcode.Mode == AddressingMode.RegisterList ? new(BaseCycles, 0) : base.Cycles;

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        int width = Size - Opcode.Length;
        if (width > 1 || Opcode.Mode == AddressingMode.Inherent)
            emitter.Data(operand, width);
        else if (emitter.Field(operand, 1) is (< -128 or > 255) and var value)
            emitter.Error($"{Reporter.Show(value)} does not fit in a byte, which holds -128 to 255");
        if (IsPlainLabel && Opcode.Mnemonic is "ldx" or "ldy" or "ldu")
            emitter.CheckPositionIndependent($"lea{Opcode.Mnemonic[^1]} {{0}},pcr");
    }
}

/// <summary>BAND, LDBT and the like.</summary>
sealed class BitInstruction : Instruction
{
    readonly int register, page;
    readonly Value firstBit, secondBit, address;

    public BitInstruction(Opcode opcode, int register, Value firstBit, Value secondBit, Value address, int page)
        : base(opcode)
    {
        (this.register, this.firstBit, this.secondBit) = (register, firstBit, secondBit);
        (this.address, this.page, Size) = (address, page, opcode.Length + 2);
    }

    public override Value? Operand => address;

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        emitter.Byte((register << 6) | (BitNumber(emitter, firstBit) << 3) | BitNumber(emitter, secondBit));
        if (emitter.Field(address, 1) is { } value && ((value >> 8) & 0xFF) != page)
            emitter.Error($"${value:X4} is outside the direct page, ${page:X2}00 to ${page:X2}FF");
    }

    static int BitNumber(Emitter emitter, Value bit)
    {
        int number = emitter.Constant(bit, "a bit number") ?? 0;
        if (number is < 0 or > 7)
            emitter.Error($"there is no bit {number}; bits are numbered 0 to 7");
        return number & 7;
    }
}

/// <summary>A mnemonic that stands for a fixed run of real instructions.</summary>
sealed class IdiomStatement : Statement
{
    readonly Idiom idiom;

    public IdiomStatement(Idiom idiom) => (this.idiom, Size) = (idiom, idiom.Hex.Length / 2);

    public override CycleCount? Cycles => idiom.Cycles;

    public override void Emit(Emitter emitter) => emitter.Bytes(Convert.FromHexString(idiom.Hex));
}
