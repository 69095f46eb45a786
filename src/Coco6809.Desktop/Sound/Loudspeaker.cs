using Coco6809.Hardware.Machines;

namespace Coco6809.Desktop.Sound;

/// <summary>Takes a machine's sound to a device's queue and to a recording, of which either may be absent.</summary>
sealed class Loudspeaker(Computer computer, SoundQueue? queue, SoundRecording? recording)
{
    readonly LevelResampler? resampler = queue is null ? null : new(SoundQueue.SampleRate, queue.Write);
    bool isAudible;

    /// <summary>Listens from the machine's present time. A recording goes on even when nothing is heard.</summary>
    public void Connect(bool audible)
    {
        isAudible = audible && resampler is not null;
        resampler?.JumpTo(computer.Time);
        recording?.JumpTo(computer.Time);
        queue?.Cut();
        computer.Listen(isAudible || recording is not null ? LevelChanged : null);
    }

    /// <summary>Must come before the machine's time jumps, or the gap would be filled with sound.</summary>
    public void Disconnect() => computer.Listen(null);

    public void EndFrame()
    {
        recording?.Flush(computer.Time);
        if (!isAudible)
            return;
        resampler!.Flush(computer.Time);
        resampler.SetSampleRate(queue!.NextRate());
    }

    void LevelChanged(long time, float level)
    {
        recording?.LevelChanged(time, level);
        if (isAudible)
            resampler!.LevelChanged(time, level);
    }
}
