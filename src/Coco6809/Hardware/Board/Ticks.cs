namespace Coco6809.Hardware.Board;

/// <summary>Time inside a machine is counted in ticks of the 14.31818 MHz crystal that every clock divides.</summary>
static class Ticks
{
    public const long PerSecond = 14_318_180;
    public const int PerMillisecond = 14_318;
    public const int PerSlowCycle = 16;
    public const int PerFastCycle = 8;
    public const int PerLine = 57 * PerSlowCycle;
    public const long Never = long.MaxValue / 2;

    public static long FromSeconds(double seconds) => (long)Math.Min(seconds * PerSecond, Never / 2);

    /// <summary>The first moment after <paramref name="time"/> at which a line is that many ticks old.</summary>
    public static long NextInLine(long time, int phase) => time + PerLine - (time + PerLine - phase) % PerLine;
}
