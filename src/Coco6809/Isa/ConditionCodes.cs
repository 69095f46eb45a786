namespace Coco6809.Isa;

/// <summary>The bits of the CC register.</summary>
static class ConditionCodes
{
    public const int Carry = 0x01;
    public const int Overflow = 0x02;
    public const int Zero = 0x04;
    public const int Negative = 0x08;
    public const int IrqMask = 0x10;
    public const int HalfCarry = 0x20;
    public const int FirqMask = 0x40;
    public const int Entire = 0x80;

    /// <summary>The set bits by their letters and the clear ones as dots, as in <c>E..I.Z..</c>.</summary>
    public static string Letters(int cc) =>
        string.Concat("EFHINZVC".Select((letter, index) => (cc & (0x80 >> index)) != 0 ? letter : '.'));
}
