namespace Coco6809.Hardware.Video;

/// <summary>
/// The SAM's video address counter. It repeats a row by dividing the carry into bit 4 or bit 5, and by clearing the
/// bits below at line sync. It knows nothing of the VDG's mode, which is how Semigraphics 8, 12 and 24 come about.
/// </summary>
struct SamVideoCounter(int start)
{
    const int DmaMode = 7;

    int xCount, yCount;

    public int Address { get; private set; } = start;

    static ReadOnlySpan<byte> XDivisors => [1, 3, 1, 2, 1, 1, 1, 1];

    static ReadOnlySpan<byte> YDivisors => [12, 1, 3, 1, 2, 1, 1, 1];

    public static int LinesPerRow(int mode) => XDivisors[mode] * YDivisors[mode];

    /// <param name="mode">V2 to V0.</param>
    public void Step(int mode)
    {
        Address = (Address & ~0x0F) | ((Address + 1) & 0x0F);
        if ((Address & 0x0F) == 0)
            CarryIntoBit4(mode);
    }

    /// <summary>A bit that falls when it is cleared carries like any other.</summary>
    public void LineSync(int mode)
    {
        if (mode == DmaMode)
            return;
        bool clearsBit4 = (mode & 1) == 0;
        int before = Address;
        Address &= clearsBit4 ? ~0x1F : ~0x0F;
        if (clearsBit4 && (before & 0x10) != 0)
            CarryIntoBit5(mode);
        else if (!clearsBit4 && (before & 0x08) != 0)
            CarryIntoBit4(mode);
    }

    void CarryIntoBit4(int mode)
    {
        if (++xCount < XDivisors[mode])
            return;
        (xCount, Address) = (0, Address ^ 0x10);
        if ((Address & 0x10) == 0)
            CarryIntoBit5(mode);
    }

    void CarryIntoBit5(int mode)
    {
        if (++yCount >= YDivisors[mode])
            (yCount, Address) = (0, (Address + 0x20) & 0xFFFF);
    }
}
