using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>
/// The MC6883 SAM's control register, which the GIME imitates. Each bit has an address to clear it and one to set it.
/// </summary>
sealed class Mc6883
{
    public const int VideoBits = 0x03FF, RateBits = 0x1800;

    int bits;

    /// <summary>V2 to V0.</summary>
    public int VideoMode => bits & 7;

    /// <summary>F6 to F0, as an address.</summary>
    public int VideoAddress => (bits >> 3 & 0x7F) << 9;

    public bool P1 => (bits & 0x0400) != 0;

    public bool R0 => (bits & 0x0800) != 0;

    public bool R1 => (bits & 0x1000) != 0;

    /// <summary>The bytes that M1 and M0 let it address: two banks of 4K or of 16K chips, or one of 64K.</summary>
    public int Reach => (bits >> 13 & 3) switch
    {
        0 => 0x2000,
        1 => 0x8000,
        _ => 0x10000,
    };

    public bool Ty => (bits & 0x8000) != 0;

    /// <summary>The bit that a write to that address clears or sets.</summary>
    public static int BitAt(int address) => 1 << (address >> 1 & 15);

    public void Reset() => bits = 0;

    public void Write(int address) => bits = (address & 1) != 0 ? bits | BitAt(address) : bits & ~BitAt(address);

    public void Serialize(StateCodec state) => state.Field(ref bits, 0xFFFF);
}
