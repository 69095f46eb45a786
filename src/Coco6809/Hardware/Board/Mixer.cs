namespace Coco6809.Hardware.Board;

/// <summary>Adds up the sources of sound. It does nothing unless someone listens.</summary>
sealed class Mixer
{
    float[] levels = [];
    float total;
    Action<long, float>? speaker;

    /// <summary>A source that changes on its own must now <see cref="Put"/> its changes up to that time.</summary>
    public event Action<long>? Generate;

    public bool IsHeard => speaker is not null;

    /// <summary>The number of a new input. The levels of all inputs add up to at most 1.</summary>
    public int AddInput()
    {
        levels = [.. levels, 0];
        return levels.Length - 1;
    }

    public void Listen(Action<long, float>? levelChanged)
    {
        (speaker, total) = (levelChanged, float.NaN);
        Array.Clear(levels);
    }

    public void Flush(long time)
    {
        if (IsHeard)
            Generate?.Invoke(time);
    }

    /// <summary>Changes an input now.</summary>
    public void Set(int input, float level, long time)
    {
        Flush(time);
        Put(input, level, time);
    }

    /// <summary>Changes an input from within <see cref="Generate"/>.</summary>
    public void Put(int input, float level, long time)
    {
        levels[input] = level;
        float sum = 0;
        foreach (float each in levels)
            sum += each;
        if (sum != total)
            speaker?.Invoke(time, total = sum);
    }
}
