using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

/// <summary>What an instruction does, as far as the checks tell instructions apart.</summary>
enum Effect : byte
{
    None,
    Load,
    Store,
    Clear,

    // These combine the target with the source.
    Add,
    Subtract,
    And,
    Or,
    Eor,

    // These have only a target.
    Keep,
    Count,
    Negate,
    ShiftLeft,
    ShiftRight,
    ShiftSigned,

    /// <summary>Any unset bit of the inputs spoils all the outputs, as in MUL.</summary>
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
}

/// <summary>Where a value is: a register, by its number in TFR's postbyte, or one of the three after those.</summary>
enum Holder : byte
{
    D, X, Y, U, S, Pc, W, V, A, B, Cc, Dp, Zero, OtherZero, E, F,
    Memory,
    Immediate,

    /// <summary>The 6309's D and W together.</summary>
    Q,
}

/// <summary>An instruction at one address, decoded once.</summary>
sealed class Step
{
    public int Address, Length;

    /// <summary>Its bytes as the host reads them, to notice code that has been changed.</summary>
    public ulong Bytes, BytesMask;

    public Effect Effect;
    public Holder Target = Holder.Zero, Source = Holder.Zero;

    /// <summary>Of the operand, in bytes.</summary>
    public int Width = 1;

    /// <summary>An immediate value, a postbyte, a branch's target, or a set of holders for a mix.</summary>
    public int Value;

    public int FlagsRead, FlagsWritten;

    /// <summary>False for the instructions that only set flags.</summary>
    public bool KeepsResult = true;

    /// <summary>The address is <see cref="Base"/> plus <see cref="Index"/> plus <see cref="Offset"/>.</summary>
    public bool HasAddress, IsIndirect;

    public Holder Base = Holder.Zero, Index = Holder.Zero;
    public int Offset;

    /// <summary>What the addressing adds to the base register.</summary>
    public int Adjustment;

    /// <summary>The symbol that the source line names.</summary>
    public DebugOperand? Operand;

    /// <summary>What naming that symbol makes of the value that is loaded.</summary>
    public Taint Named;

    /// <summary>For a direct or extended operand, where that symbol really is; otherwise -1.</summary>
    public int Meant = -1;

    public int Next => (Address + Length) & 0xFFFF;
}
