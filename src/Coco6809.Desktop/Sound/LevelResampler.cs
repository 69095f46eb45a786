using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using NAudio.Dsp;

namespace Coco6809.Desktop.Sound;

/// <summary>
/// Turns a machine's steps of level into band-limited samples with no DC. The steps are averaged into samples at
/// 447 kHz, where little can alias, and a windowed sinc takes those down to the rate that is wanted.
/// </summary>
sealed class LevelResampler
{
    const int TicksPerInput = 32;
    const int SincTaps = 256;
    const float LowestHertz = 15;

    readonly WdlResampler resampler = new();
    readonly BiQuadFilter highPass;
    readonly Action<ReadOnlySpan<float>> deliver;
    readonly float[] input = new float[4096], output = new float[4096];
    int inputCount, ticksSummed;
    float sum, level, restingLevel = float.NaN;
    long time;

    /// <param name="deliver">Takes each block of samples, which lie between -1 and 1.</param>
    public LevelResampler(int sampleRate, Action<ReadOnlySpan<float>> deliver)
    {
        this.deliver = deliver;
        highPass = BiQuadFilter.HighPassFilter(sampleRate, LowestHertz, 0.707f);
        resampler.SetMode(interp: false, filtercnt: 0, sinc: true, SincTaps, sinc_interpsize: 32);
        resampler.SetFeedMode(wantInputDriven: true);
        SetSampleRate(sampleRate);
    }

    /// <summary>A sound device's clock drifts from the machine's; a slight change of rate follows it.</summary>
    public void SetSampleRate(double sampleRate) =>
        resampler.SetRates((double)Ticks.PerSecond / TicksPerInput, sampleRate);

    /// <summary>For <see cref="Computer.Listen"/>.</summary>
    public void LevelChanged(long at, float newLevel)
    {
        // The first level is silence, so that starting makes no click.
        if (float.IsNaN(restingLevel))
            (restingLevel, time) = (newLevel, at);
        AdvanceTo(at);
        level = newLevel - restingLevel;
    }

    /// <summary>Goes on from another time, as after a state is loaded, with no sound for the gap.</summary>
    public void JumpTo(long at) => time = at;

    /// <summary>
    /// Delivers the samples up to that time, but for the few that the filter still needs to see past.
    /// </summary>
    public void Flush(long at)
    {
        AdvanceTo(at);
        Resample();
    }

    void AdvanceTo(long at)
    {
        while (time < at)
        {
            int ticks = (int)Math.Min(at - time, TicksPerInput - ticksSummed);
            (sum, ticksSummed, time) = (sum + level * ticks, ticksSummed + ticks, time + ticks);
            if (ticksSummed < TicksPerInput)
                return;
            input[inputCount++] = sum / TicksPerInput;
            (sum, ticksSummed) = (0, 0);
            if (inputCount == input.Length)
                Resample();
        }
    }

    void Resample()
    {
        if (inputCount == 0)
            return;
        resampler.ResamplePrepare(inputCount, 1, out var space);
        input.AsSpan(0, inputCount).CopyTo(space);
        var samples = output.AsSpan(0, resampler.ResampleOut(output, inputCount, output.Length, 1));
        inputCount = 0;
        // A full swing overshoots, in the sinc and again in the high-pass filter.
        foreach (ref float sample in samples)
            sample = Math.Clamp(0.8f * highPass.Transform(sample), -1, 1);
        deliver(samples);
    }
}
