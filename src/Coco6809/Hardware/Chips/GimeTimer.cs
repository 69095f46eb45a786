using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>The GIME's 12-bit timer, kept as the time at which it next runs out. It also makes text blink.</summary>
sealed class GimeTimer
{
    /// <summary>The 1986 chip spends two more counts than it is given.</summary>
    const int ExtraCounts = 2;

    /// <summary>279 ns.</summary>
    const int FastUnit = 4;

    long expiry = Ticks.Never;
    int reload, unit = Ticks.PerLine;
    bool blink;

    public long Expiry => expiry;

    long Period => (long)(reload + ExtraCounts) * unit;

    public void Reset() => (expiry, reload, unit, blink) = (Ticks.Never, 0, Ticks.PerLine, false);

    /// <summary>Says whether it has run out since it was last asked.</summary>
    public bool CatchUp(long time)
    {
        if (time < expiry)
            return false;
        blink = BlinkAt(time);
        expiry = reload == 0 ? Ticks.Never : expiry + ((time - expiry) / Period + 1) * Period;
        return true;
    }

    public bool BlinkAt(long time) =>
        time < expiry ? blink : blink ^ (reload == 0 || (time - expiry) / Period % 2 == 0);

    /// <summary>$FF94, which also starts the count. A value of zero stops it.</summary>
    public void WriteHigh(int value, long time)
    {
        reload = (value & 0x0F) << 8 | (reload & 0xFF);
        Restart(time);
    }

    /// <summary>$FF95, which waits for the next count.</summary>
    public void WriteLow(int value) => reload = (reload & 0xF00) | value;

    /// <summary>TINS: count at 3.58 MHz rather than in lines. A change starts the count again.</summary>
    public void SelectInput(bool fast, long time)
    {
        int next = fast ? FastUnit : Ticks.PerLine;
        if (next == unit)
            return;
        unit = next;
        Restart(time);
    }

    public void Serialize(StateCodec state)
    {
        state.Due(ref expiry);
        state.Require(expiry > state.Now, nameof(expiry));
        state.Field(ref reload, 0xFFF);
        unit = state.Value(unit == FastUnit) ? FastUnit : Ticks.PerLine;
        state.Field(ref blink);
    }

    void Restart(long time) => expiry = reload == 0 ? Ticks.Never : time - time % unit + Period;
}
