using System.Globalization;
using Coco6809.Cpu;

namespace Coco6809.Os9.Kernel;

/// <summary>The guest's time, which comes from cycles alone: 60 ticks a second, one for each video field.</summary>
sealed class GuestClock(Processor cpu, int level, DateTime? start)
{
    public const int TicksPerSecond = 60;

    const long MostSeconds = 10_000_000L * 24 * 60 * 60;

    /// <summary>A field is 262 lines of 57 cycles at 0.89 MHz. Level 2 runs the CPU twice as fast.</summary>
    readonly int cyclesPerTick = 262 * 57 * level;

    // Looking up the host's time zone is slow, so it waits until the guest asks.
    readonly DateTime startedUtc = DateTime.UtcNow;
    DateTime? origin = start;

    /// <summary>The second of the run at which the time was <see cref="origin"/>.</summary>
    long originSecond;

    /// <summary>Cycles that passed while every process slept.</summary>
    long idleCycles;

    public long Ticks { get; private set; }

    /// <summary>The value of the CPU's cycle count at which the next tick falls.</summary>
    public long NextTickCycle => (Ticks + 1) * cyclesPerTick - idleCycles;

    /// <summary>
    /// Sleep is free, so a guest can outlast what this can hold; it then stays at about 27,000 years.
    /// </summary>
    public TimeSpan Elapsed => TimeSpan.FromSeconds(
        Ticks / TicksPerSecond < MostSeconds
            ? (double)(cpu.Cycles + idleCycles) / cyclesPerTick / TicksPerSecond
            : MostSeconds);

    public DateTime Now
    {
        get => After(origin ??= startedUtc.ToLocalTime(), Ticks / TicksPerSecond - originSecond);
        set => (origin, originSecond) = (value, Ticks / TicksPerSecond);
    }

    /// <summary>Year less 1900, month, day, hour, minute and second, as F$Time gives them.</summary>
    public static byte[] Packet(DateTime time) =>
        [.. new[] { time.Year - 1900, time.Month, time.Day, time.Hour, time.Minute, time.Second }.Select(n => (byte)n)];

    /// <summary>
    /// The reverse of <see cref="Packet"/>, of three to six bytes. A field out of range carries over.
    /// </summary>
    public static DateTime Time(ReadOnlySpan<byte> packet) => new DateTime(1900 + packet[0], 1, 1)
        .AddMonths(packet[1] - 1).AddDays(packet[2] - 1)
        .Add(new TimeSpan(Names.At(packet, 3), Names.At(packet, 4), Names.At(packet, 5)));

    /// <summary>
    /// Null unless it is a time that OS-9 can hold. The year comes first, so that no date can be read two ways. A zone
    /// is ignored: OS-9 has none.
    /// </summary>
    public static DateTime? Parse(string text) =>
        text is [_, _, _, _, '-' or '/', _, _, _, ..]
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        && CanHold(time.DateTime)
            ? time.DateTime
            : null;

    public static bool CanHold(DateTime time) => time.Year is >= 1900 and <= 2155;

    public void Tick() => Ticks++;

    /// <summary>Moves on to a later tick with no instruction run.</summary>
    public void SkipTo(long tick)
    {
        idleCycles += Math.Max(tick * cyclesPerTick - idleCycles - cpu.Cycles, 0);
        Ticks = tick;
    }

    /// <summary>The first tick at which it is that time or later.</summary>
    public long TickAt(DateTime time) =>
        (Ticks / TicksPerSecond + (long)Math.Ceiling((time - Now).TotalSeconds)) * TicksPerSecond;

    // Sleep is free, so a guest can reach the end of the calendar.
    static DateTime After(DateTime time, long seconds) =>
        new(Math.Min(time.Ticks + Math.Min(seconds, 1L << 38) * TimeSpan.TicksPerSecond, DateTime.MaxValue.Ticks));
}
