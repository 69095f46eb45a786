namespace Coco6809.Debugging.Checks;

/// <summary>
/// What is known of a byte or a word besides its value: which bits nothing has set, or which symbol it is the address
/// of, and the instruction that loaded it. The default is an ordinary value.
/// </summary>
readonly record struct Taint(long Bits)
{
    /// <summary>The value is a label's offset in its module, taken for an address.</summary>
    public const long LabelOffset = 1L << 48;

    /// <summary>The value is a variable's offset in the data, which is its address only at Level 2.</summary>
    public const long VariableOffset = 1L << 49;

    /// <summary>The value was rightly made from a symbol, which is kept to name what is overrun.</summary>
    public const long Pointer = 1L << 50;

    /// <summary>That pointer has bounds, whose number stands in <see cref="Source"/>.</summary>
    public const long Bounded = 1L << 52;

    public const long AllBits = (1L << 53) - 1;

    const long Loaded = 1L << 51, Mask = 0xFFFF, Offsets = LabelOffset | VariableOffset;

    public static Taint NeverSet => new(0xFF);

    public int Unset => (ushort)Bits;

    /// <summary>The address of the instruction that it came from.</summary>
    public int Origin => (ushort)(Bits >> 16);

    /// <summary>Where the unset bits were first read.</summary>
    public int Source => (ushort)(Bits >> 32);

    public bool IsOffset => (Bits & Offsets) != 0;

    public bool IsBounded => (Bits & (Bounded | Mask)) == Bounded;

    /// <summary>It is set, and is no mere offset.</summary>
    public bool IsPlain => (Bits & (Mask | Offsets)) == 0;

    public Taint High => IsOffset ? this : With(Unset >> 8);

    public Taint Low => IsOffset ? this : With(Unset & 0xFF);

    public static Taint Naming(long kind, int origin) => new(kind | (long)origin << 16);

    public static Taint Bounding(int origin, int bounds) => Naming(Pointer | Bounded | (long)bounds << 32, origin);

    public static Taint Join(Taint high, Taint low) =>
        high == low && high.Unset == 0 ? high : Either(high, low).With(high.Unset << 8 | low.Unset);

    /// <summary>The one to blame for a result made from both.</summary>
    public static Taint Either(Taint one, Taint other) => one.Unset != 0 ? one : other;

    public bool Is(long kind) => (Bits & kind) != 0;

    /// <summary>The same origin with other bits unset.</summary>
    public Taint With(int unset) => unset == 0 ? default : new((Bits & ~(Mask | Bounded)) | (uint)unset);

    /// <summary>A copy keeps the first load as its origin.</summary>
    public Taint LoadedBy(int instruction, int address) =>
        Unset == 0 || Is(Loaded) ? this : new(Bits | Loaded | (long)instruction << 16 | (long)address << 32);
}
