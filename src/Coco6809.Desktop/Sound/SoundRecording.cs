using Coco6809.Hardware.Machines;
using NAudio.Wave;

namespace Coco6809.Desktop.Sound;

/// <summary>Gathers a machine's sound as a WAV file in memory: 16 bits, mono.</summary>
sealed class SoundRecording : IDisposable
{
    public const int SampleRate = 48_000;
    public const int LongestSeconds = 3600;

    readonly MemoryStream file = new();
    readonly WaveFileWriter writer;
    readonly LevelResampler resampler;

    public SoundRecording()
    {
        writer = new(file, new WaveFormat(SampleRate, 16, 1));
        resampler = new(SampleRate, samples =>
        {
            foreach (float sample in IsFull ? [] : samples)
                writer.WriteSample(sample);
        });
    }

    /// <summary>Whether it has passed <see cref="LongestSeconds"/>, and takes no more.</summary>
    public bool IsFull => file.Length > (LongestSeconds + 1L) * SampleRate * sizeof(short);

    public void Flush(long time) => resampler.Flush(time);

    /// <summary>Goes on from another time, with no sound for the gap.</summary>
    public void JumpTo(long time) => resampler.JumpTo(time);

    /// <summary>For <see cref="Computer.Listen"/>.</summary>
    public void LevelChanged(long time, float level) => resampler.LevelChanged(time, level);

    /// <summary>The file, with the sound up to that time.</summary>
    public ReadOnlySpan<byte> Finish(long time)
    {
        resampler.Flush(time);
        writer.Flush();
        return file.GetBuffer().AsSpan(0, (int)file.Length);
    }

    public void Dispose()
    {
        writer.Dispose();
        file.Dispose();
    }
}
