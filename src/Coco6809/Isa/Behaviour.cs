using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Isa;

/// <summary>What an instruction does to its operands.</summary>
enum Operation : byte
{
    None,
    Load,
    Store,
    Clear,

    // These combine the register with the source.
    Add,
    Subtract,
    And,
    Or,
    Eor,

    // These have one operand. Keep is TST and COM, in which no bit affects another; Count is INC and DEC.
    Keep,
    Count,
    Negate,
    ShiftLeft,
    ShiftRight,
    ShiftSigned,

    /// <summary>Any bit of the inputs may affect every bit of the result, as in MUL.</summary>
    Mix,
    Extend,
    Lea,
    Transfer,
    Exchange,
    BlockTransfer,
    BitTransfer,
    Push,
    Pull,
    Branch,
    Jump,
    Call,
    SoftwareInterrupt,
    ReturnFromInterrupt,

    /// <summary>ORCC.</summary>
    SetFlags,

    /// <summary>ANDCC and CWAI.</summary>
    ClearFlags,
}

/// <summary>What the instructions of one family do, whichever register and addressing mode they have.</summary>
/// <param name="KeepsResult">False for those that only set flags, such as CMP.</param>
/// <param name="Source">A register that the opcode implies as its source.</param>
readonly record struct Behaviour(
    Operation Operation, byte FlagsWritten = 0, byte FlagsRead = 0, bool KeepsResult = true,
    Holder Source = Holder.Zero)
{
    const byte Nz = Negative | Zero, Nzv = Nz | Overflow, Nzvc = Nzv | Carry;

    public static Behaviour Nop => new(Operation.None);
    public static Behaviour Ld => new(Operation.Load, Nzv);
    public static Behaviour St => new(Operation.Store, Nzv);
    public static Behaviour Clr => new(Operation.Clear, Nzvc);
    public static Behaviour Add => new(Operation.Add, Nzvc);
    public static Behaviour Adc => new(Operation.Add, Nzvc, Carry);
    public static Behaviour Abx => new(Operation.Add, Source: Holder.B);
    public static Behaviour Sub => new(Operation.Subtract, Nzvc);
    public static Behaviour Sbc => new(Operation.Subtract, Nzvc, Carry);
    public static Behaviour Cmp => new(Operation.Subtract, Nzvc, KeepsResult: false);
    public static Behaviour And => new(Operation.And, Nzv);
    public static Behaviour Bit => new(Operation.And, Nzv, KeepsResult: false);
    public static Behaviour Or => new(Operation.Or, Nzv);
    public static Behaviour Eor => new(Operation.Eor, Nzv);
    public static Behaviour Tst => new(Operation.Keep, Nzv, KeepsResult: false);
    public static Behaviour Com => new(Operation.Keep, Nzvc);
    public static Behaviour IncDec => new(Operation.Count, Nzv);
    public static Behaviour Neg => new(Operation.Negate, Nzvc);
    public static Behaviour Asl => new(Operation.ShiftLeft, Nzvc);
    public static Behaviour Rol => new(Operation.ShiftLeft, Nzvc, Carry);
    public static Behaviour Lsr => new(Operation.ShiftRight, Nz | Carry);
    public static Behaviour Ror => new(Operation.ShiftRight, Nz | Carry, Carry);
    public static Behaviour Asr => new(Operation.ShiftSigned, Nz | Carry);
    public static Behaviour Daa => new(Operation.Mix, Nzvc, Carry | HalfCarry);
    public static Behaviour Mul => new(Operation.Mix, Zero | Carry);
    public static Behaviour Muld => new(Operation.Mix, Nz);
    public static Behaviour Div => new(Operation.Mix, Nzvc);
    public static Behaviour Sex => new(Operation.Extend, Nz, Source: Holder.B);
    public static Behaviour Sexw => new(Operation.Extend, Nz, Source: Holder.W);

    /// <summary>A branch, by the low four bits of its opcode.</summary>
    public static Behaviour Branch(int condition) => new(Operation.Branch, FlagsRead: (condition >> 1) switch
    {
        0 => 0,
        1 => Carry | Zero,
        2 => Carry,
        3 => Zero,
        4 => Overflow,
        5 => Negative,
        6 => Negative | Overflow,
        _ => Negative | Overflow | Zero,
    });
}
