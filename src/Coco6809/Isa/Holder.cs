namespace Coco6809.Isa;

/// <summary>Where a value is: a register, by its number in TFR's postbyte, or one of the three after those.</summary>
enum Holder : byte
{
    D, X, Y, U, S, Pc, W, V, A, B, Cc, Dp, Zero, OtherZero, E, F,
    Memory,
    Immediate,

    /// <summary>The 6309's D and W together.</summary>
    Q,
}

/// <summary>A set of registers. Each has the bit of its <see cref="Holder"/>; D, W and Q are their parts.</summary>
[Flags]
enum RegisterSet
{
    None = 0,
    X = 1 << Holder.X,
    Y = 1 << Holder.Y,
    U = 1 << Holder.U,
    S = 1 << Holder.S,
    V = 1 << Holder.V,
    A = 1 << Holder.A,
    B = 1 << Holder.B,
    Dp = 1 << Holder.Dp,
    E = 1 << Holder.E,
    F = 1 << Holder.F,
    D = A | B,
    W = E | F,
    All = D | W | X | Y | U | S | V | Dp,
}

static class Holders
{
    /// <summary>In bytes.</summary>
    public static int Width(this Holder holder) => holder < Holder.A ? 2 : holder == Holder.Q ? 4 : 1;

    /// <summary>Empty for PC, CC, memory and constants.</summary>
    public static RegisterSet Registers(this Holder holder) => holder switch
    {
        Holder.D => RegisterSet.D,
        Holder.W => RegisterSet.W,
        Holder.Q => RegisterSet.D | RegisterSet.W,
        _ => (RegisterSet)(1 << (int)holder) & RegisterSet.All,
    };
}
