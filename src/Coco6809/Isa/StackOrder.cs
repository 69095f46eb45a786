using System.Runtime.CompilerServices;

namespace Coco6809.Isa;

/// <summary>The registers of a push or a pull, from the lowest address up.</summary>
static class StackOrder
{
    /// <summary>Bits of a postbyte. W is the 6309's, which lies between B and DP and has no bit of its own.</summary>
    public const int Cc = 0x01, Pc = 0x80, W = 0x100;

    /// <summary>U stands for whichever stack is not the one in use.</summary>
    static readonly (int Bit, Holder Register)[] Order =
    [
        (Cc, Holder.Cc), (0x02, Holder.A), (0x04, Holder.B), (W, Holder.W), (0x08, Holder.Dp), (0x10, Holder.X),
        (0x20, Holder.Y), (0x40, Holder.U), (Pc, Holder.Pc),
    ];

    static readonly Holder[]?[] Known = new Holder[2 * W][];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Holder[] Of(int postbyte) => Known[postbyte] ?? Find(postbyte);

    /// <summary>In bytes.</summary>
    public static int Size(int postbyte) => int.PopCount(postbyte) + int.PopCount(postbyte & ~0x0F);

    /// <summary>The postbyte that would push what an interrupt did, by the CC that it stacked.</summary>
    public static int OfInterrupt(int stackedCc, bool isNative) =>
        (stackedCc & ConditionCodes.Entire) == 0 ? Pc | Cc : isNative ? 0xFF | W : 0xFF;

    static Holder[] Find(int postbyte) =>
        Known[postbyte] = [.. Order.Where(each => (postbyte & each.Bit) != 0).Select(each => each.Register)];
}
