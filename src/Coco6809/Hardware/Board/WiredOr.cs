namespace Coco6809.Hardware.Board;

/// <summary>
/// A line that any of several devices may pull. A device calls <see cref="Update"/> when it may have changed.
/// </summary>
/// <param name="drive">Takes whether the line is pulled.</param>
sealed class WiredOr(Action<bool> drive)
{
    Func<bool>[] drivers = [];

    public bool IsPulled
    {
        get
        {
            foreach (var pulls in drivers)
            {
                if (pulls())
                    return true;
            }
            return false;
        }
    }

    public void Connect(Func<bool> pulls) => drivers = [.. drivers, pulls];

    public void Update() => drive(IsPulled);
}
