namespace Coco6809.Hardware.Board;

enum CpuRate
{
    /// <summary>0.89 MHz.</summary>
    Slow,

    /// <summary>The SAM's mixed rate: slow for RAM and the first PIA, fast for everything else.</summary>
    AddressDependent,

    /// <summary>1.79 MHz.</summary>
    Fast,
}

/// <summary>Converts between the CPU's count of cycles and ticks, so that a cycle costs nothing to time.</summary>
sealed class CpuClock
{
    long baseCycle;
    long baseTime;
    long lastStretched;
    int shift = 4;

    public CpuRate Rate { get; private set; }

    /// <summary>When that cycle begins.</summary>
    public long TimeOf(long cycle) => baseTime + ((cycle - baseCycle) << shift);

    /// <summary>The first cycle that begins at or after that time.</summary>
    public long CycleAt(long time) => baseCycle + ((time - baseTime + (1 << shift) - 1) >> shift);

    /// <summary>A cycle to which the CPU can run from <paramref name="cycle"/> without passing that time.</summary>
    public long Deadline(long cycle, long time) => Rate == CpuRate.AddressDependent
        ? cycle + Math.Max(1, (time - TimeOf(cycle)) / (2 * Ticks.PerSlowCycle))
        : CycleAt(time);

    /// <summary>Changes the rate from that cycle on.</summary>
    public void SetRate(CpuRate rate, long cycle)
    {
        (baseTime, baseCycle) = (TimeOf(cycle), cycle);
        // Slow cycles keep in step with the video's turns at the RAM.
        if (rate == CpuRate.Slow)
            baseTime += baseTime & Ticks.PerFastCycle;
        (Rate, shift) = (rate, rate == CpuRate.Slow ? 4 : 3);
    }

    /// <summary>
    /// At the address-dependent rate, makes that cycle a slow one. The first of a run waits for its turn at the RAM,
    /// and the cycle after the last is slow too (measured on XRoar).
    /// </summary>
    public void Stretch(long cycle)
    {
        if (cycle != lastStretched + 1)
            baseTime += Ticks.PerFastCycle + (TimeOf(cycle) & Ticks.PerFastCycle);
        baseTime += Ticks.PerFastCycle;
        lastStretched = cycle;
    }

    public void Serialize(StateCodec state)
    {
        state.Field(ref baseCycle, StateCodec.LatestTime);
        state.Field(ref baseTime, StateCodec.LatestTime);
        state.Field(ref lastStretched, StateCodec.LatestTime);
        Rate = (CpuRate)state.Value((int)Rate, 0, (int)CpuRate.Fast, nameof(Rate));
        shift = Rate == CpuRate.Slow ? 4 : 3;
    }
}
