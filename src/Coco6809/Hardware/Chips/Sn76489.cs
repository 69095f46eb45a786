using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>
/// The SN76489 sound generator at 4 MHz: three square waves and noise. The CPU cannot read it, so its counters run only
/// while someone listens, and only its registers are saved.
/// </summary>
sealed class Sn76489
{
    const int Channels = 4, Noise = 3, Off = 15, NoiseSeed = 0x4000, WhiteNoise = 4;

    /// <summary>The counters step at a sixteenth of the clock.</summary>
    const long StepsPerSecond = 4_000_000 / 16;

    /// <summary>Each step of attenuation is 2 dB.</summary>
    static readonly float[] Amplitudes =
        [.. Enumerable.Range(0, 16).Select(step => step == Off ? 0 : MathF.Pow(10, step / -10f) / Channels)];

    /// <summary>For each channel its period (for noise, its control) and its attenuation.</summary>
    readonly int[] registers = [0, Off, 0, Off, 0, Off, 0, Off];

    /// <summary>The step at which each counter next runs out, counted from <see cref="origin"/>.</summary>
    readonly long[] due = new long[Channels];
    readonly bool[] high = new bool[Channels];
    long origin;
    int latched, shifter = NoiseSeed;

    /// <summary>From 0 to 1.</summary>
    public float Level
    {
        get
        {
            float level = (shifter & 1) * Amplitudes[registers[2 * Noise + 1]];
            for (int tone = 0; tone < Noise; tone++)
                level += high[tone] ? Amplitudes[registers[2 * tone + 1]] : 0;
            return level;
        }
    }

    public long NextChange => origin + NextStep * Ticks.PerSecond / StepsPerSecond;

    long NextStep => Math.Min(Math.Min(due[0], due[1]), Math.Min(due[2], due[3]));

    /// <summary>A byte with bit 7 set names a register and gives its low four bits. Any other gives the rest.</summary>
    public void Write(int value)
    {
        bool names = (value & 0x80) != 0;
        if (names)
            latched = value >> 4 & 7;
        ref int register = ref registers[latched];
        bool isPeriod = latched is 0 or 2 or 4;
        register = !isPeriod ? value & 0x0F
            : names ? (register & 0x3F0) | (value & 0x0F)
            : (value & 0x3F) << 4 | (register & 0x0F);
        if (latched == 2 * Noise)
            shifter = NoiseSeed;
    }

    public void Silence()
    {
        for (int channel = 0; channel < Channels; channel++)
            registers[2 * channel + 1] = Off;
    }

    /// <summary>Starts the counters again at that time.</summary>
    public void JumpTo(long time)
    {
        origin = time;
        Array.Clear(due);
    }

    /// <summary>Goes on to <see cref="NextChange"/>.</summary>
    public void Advance()
    {
        long step = NextStep;
        for (int channel = 0; channel < Channels; channel++)
        {
            if (due[channel] != step)
                continue;
            due[channel] += Period(channel);
            high[channel] = !high[channel];
            if (channel == Noise && high[channel])
            {
                int feedback = (registers[2 * Noise] & WhiteNoise) != 0 ? shifter ^ shifter >> 1 : shifter;
                shifter = shifter >> 1 | (feedback & 1) * NoiseSeed;
            }
        }
    }

    public void Serialize(StateCodec state)
    {
        state.Field(ref latched, 7);
        for (int i = 0; i < registers.Length; i++)
            state.Field(ref registers[i], i is 0 or 2 or 4 ? 0x3FF : 0x0F, nameof(registers));
    }

    /// <summary>A period of 0 counts as 1,024. Noise has three rates of its own, or that of the third tone.</summary>
    int Period(int channel) =>
        channel != Noise ? ((registers[2 * channel] - 1) & 0x3FF) + 1
        : (registers[2 * Noise] & 3) == 3 ? Period(2)
        : 0x10 << (registers[2 * Noise] & 3);
}
