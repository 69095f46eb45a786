using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Media;

/// <summary>A double-sided drive at 300 turns a minute. Where the disk stands follows from the time alone.</summary>
sealed class FloppyDrive
{
    /// <summary>32 microseconds: double density.</summary>
    public const int ByteTime = 458;
    public const int TrackBytes = 6250;
    public const long TurnTime = (long)TrackBytes * ByteTime;

    public const int LastCylinder = 83;
    const int IndexPulseBytes = 125;
    const int FirstIdByte = 60;

    public MountedDisk? Disk { get; set; }

    public int Cylinder { get; private set; }

    public static long NextIndex(long time) => time + TurnTime - time % TurnTime;

    public static bool IsAtIndex(long time) => time % TurnTime < IndexPulseBytes * ByteTime;

    /// <summary>When the next of a track's evenly spaced ID fields reaches the head.</summary>
    public static long NextId(long time, int count)
    {
        long spacing = IdSpacing(count), first = time - time % TurnTime + FirstIdByte * ByteTime;
        long slot = time < first ? 0 : (time - first) / spacing + 1;
        return slot < count ? first + slot * spacing : first + TurnTime;
    }

    /// <summary>The ID field that reaches the head at just that time, if one does.</summary>
    public static SectorId? IdAt(long time, SectorId[] ids)
    {
        if (ids.Length == 0)
            return null;
        var (slot, rest) = Math.DivRem(time % TurnTime - FirstIdByte * ByteTime, IdSpacing(ids.Length));
        return rest == 0 && slot >= 0 && slot < ids.Length ? ids[slot] : null;
    }

    public void Step(int direction) => Cylinder = Math.Clamp(Cylinder + direction, 0, LastCylinder);

    public void Serialize(StateCodec state) => Cylinder = state.Value(Cylinder, 0, LastCylinder);

    static long IdSpacing(int count) => (TrackBytes - 2 * FirstIdByte) / count * ByteTime;
}
